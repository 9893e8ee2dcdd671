"""The parameters that pick a page of a list, or one of its items."""

from typing import Annotated

from fastapi import Path, Query

from tr_shared import bounds

Cursor = Annotated[str | None, Query(max_length=300, description="`next` of the page before.")]
PageSize = Annotated[int, Query(ge=1, le=bounds.PAGE_ITEMS, description="Most items on the page.")]
Number = Annotated[int, Path(ge=1, le=1_000_000, description="The first is 1.")]
"""The place of an item in a list, as part of a URL."""
