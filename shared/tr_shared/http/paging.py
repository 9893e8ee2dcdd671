"""The query parameters of a list that is read a page at a time."""

from typing import Annotated

from fastapi import Query

from tr_shared import bounds

Cursor = Annotated[str | None, Query(max_length=300, description="`next` of the page before.")]
PageSize = Annotated[int, Query(ge=1, le=bounds.PAGE_ITEMS, description="Most items on the page.")]
