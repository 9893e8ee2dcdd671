"""Writing the hourly report a day at a time.

A year has over 100,000 rows. One call that serialised them all would hold Python's interpreter
lock, even from another thread, and so would delay every bid that this process is handling.
"""

from collections.abc import Iterable, Sequence
from datetime import date

from tr_settlement.domain.hours import IntertieHour
from tr_settlement.schemas import HourlyReport
from tr_shared.files import exports

_COLUMNS = list(IntertieHour.model_fields)


def write(
    format_: str, start: date, end: date, days: Iterable[Sequence[IntertieHour]]
) -> tuple[bytes, str]:
    """The content, and its media type."""
    if format_ == "json":
        empty = HourlyReport(start=start, end=end, hours=[]).model_dump_json()
        rows = ",".join(row.model_dump_json() for day in days for row in day)
        return empty.replace("[]", f"[{rows}]").encode(), "application/json"
    if format_ == "xlsx":
        lines = [row.model_dump() for day in days for row in day]
        return exports.to_xlsx(lines, _COLUMNS, "hourly"), exports.XLSX_TYPE
    tables = ([row.model_dump(mode="json") for row in day] for day in days)
    header = exports.to_csv([], _COLUMNS)
    bodies = (exports.to_csv(table, _COLUMNS).removeprefix(header) for table in tables)
    return header + b"".join(bodies), exports.CSV_TYPE
