"""Answering with a report in the format that the caller asks for."""

import asyncio
from collections.abc import Callable, Sequence
from typing import Annotated, Any, Literal

from fastapi import Query
from starlette.responses import Response

from tr_shared.files import exports
from tr_shared.models import Model

TableFormat = Annotated[Literal["json", "csv", "xlsx"], Query()]
ReportFormat = Annotated[Literal["json", "csv", "xlsx", "xml"], Query()]
TABLE_TYPES = ("text/csv", exports.XLSX_TYPE)
REPORT_TYPES = (*TABLE_TYPES, exports.XML_TYPE)


async def download(
    format_: str,
    name: str,
    document: Model,
    row_model: type[Model],
    rows: Sequence[Model],
    xml: Callable[[], bytes] | None = None,
) -> Response:
    """Answer with `document` as JSON, with `rows` as CSV or XLSX, or with the result of `xml`.

    `name` goes into a header unescaped, so it must not be text that a user wrote.
    """

    def render() -> tuple[bytes, str]:
        if format_ == "json":
            return document.model_dump_json().encode(), "application/json"
        if format_ == "xml" and xml:
            return xml(), exports.XML_TYPE
        columns, lines = _table(row_model, rows, "json" if format_ == "csv" else "python")
        if format_ == "csv":
            return exports.to_csv(lines, columns), exports.CSV_TYPE
        return exports.to_xlsx(lines, columns, name), exports.XLSX_TYPE

    return attachment(format_, name, *await asyncio.to_thread(render))


def _table(
    row_model: type[Model], rows: Sequence[Model], mode: str
) -> tuple[list[str], list[dict[str, Any]]]:
    """A column that JSON leaves out by default, such as `side`, appears only if a row uses it."""
    lines = [row.model_dump(mode=mode) for row in rows]
    fields = row_model.model_fields | row_model.model_computed_fields
    columns = [
        name
        for name, field in fields.items()
        if not field.exclude_if or any(name in line for line in lines)
    ]
    for name in (name for name in columns if fields[name].exclude_if):
        for row, line in zip(rows, lines, strict=True):
            line.setdefault(name, getattr(row, name))
    return columns, lines


def attachment(format_: str, name: str, content: bytes, media_type: str) -> Response:
    """A response that a browser saves as a file, unless the format is JSON."""
    headers = {"Content-Disposition": f'attachment; filename="{name}.{format_}"'}
    return Response(content, 200, None if format_ == "json" else headers, media_type)
