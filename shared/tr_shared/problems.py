"""A refusal as an RFC 9457 problem document."""

from http import HTTPStatus
from typing import Any

from pydantic import Field
from pydantic_core import to_jsonable_python

from tr_shared.models import Model
from tr_shared.refusal import Refusal

MEDIA_TYPE = "application/problem+json"


class Problem(Model):
    type: str = Field(examples=["urn:trmarket:problem:not_found"])
    title: str = Field(examples=["Not Found"])
    status: int = Field(examples=[404])
    code: str = Field(examples=["not_found"])
    """Names the cause. Programs should test this code, which is stable, and not the wording."""
    detail: str = Field(examples=["There is no round ST_20250901-R2."])
    figures: dict[str, Any]
    """The values that led to the refusal, such as a limit that was exceeded."""

    @classmethod
    def about(cls, refusal: Refusal) -> "Problem":
        return cls(
            type=f"urn:trmarket:problem:{refusal.code}",
            title=HTTPStatus(refusal.status).phrase,
            status=refusal.status,
            code=refusal.code,
            detail=refusal.detail,
            figures=to_jsonable_python(refusal.figures),
        )
