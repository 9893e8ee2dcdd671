"""Stored answers, so that a request repeated with the same idempotency key takes effect once."""

from collections.abc import Collection
from http import HTTPStatus
from typing import Any, NamedTuple

from pydantic_core import to_json, to_jsonable_python
from sqlalchemy.ext.asyncio import AsyncConnection

from tr_shared.approvals import Approval
from tr_shared.models import Model
from tr_shared.problems import Problem
from tr_shared.refusal import Refusal
from tr_shared.reviews import Reviewed
from tr_shared.store.schema import Schema


class Attempt(NamedTuple):
    """A request that was sent with an idempotency key."""

    key: str
    """The id of the caller's API key, followed by the idempotency key."""
    fingerprint: str
    """A hash of the request's method, URL and body."""


class Waiting(Approval):
    """The answer to a write that has not taken effect, because it waits for a second person."""


class StoredAnswer(NamedTuple):
    key: str
    fingerprint: str
    refused_with: int | None
    """The HTTP status of the refusal, 202 if the write waits for approval, or None on success."""
    position: int
    body: bytes

    @classmethod
    def of(cls, attempt: Attempt, position: int, result: Any) -> "StoredAnswer":
        if isinstance(result, Refusal):
            return cls(*attempt, result.status, position, to_json(Problem.about(result)))
        status = HTTPStatus.ACCEPTED.value if isinstance(result, Waiting) else None
        if has_secret(result):
            result = to_jsonable_python(result) | dict.fromkeys(result.secret_fields)
        return cls(*attempt, status, position, to_json(result))

    def repeated_by(self, attempt: Attempt) -> "StoredAnswer | Refusal":
        """This answer if `attempt` is the same request again, or a refusal if it is another."""
        if attempt.fingerprint == self.fingerprint:
            return self
        return Refusal(
            "idempotency_conflict", "This Idempotency-Key was already used for a different request."
        )


def has_secret(result: object) -> bool:
    return isinstance(result, Model | Reviewed) and bool(result.secret_fields)


async def load(
    connection: AsyncConnection, schema: Schema, keys: Collection[str]
) -> dict[str, StoredAnswer]:
    sql = f"SELECT * FROM {schema.answers.fullname} WHERE key = ANY($1::text[])"
    rows: Any = await connection.exec_driver_sql(sql, (tuple(keys),)) if keys else ()
    return {row[0]: StoredAnswer._make(row) for row in rows}
