"""A portfolio as a table: one row for each step."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from pydantic import ValidationError

from tr_bids.domain.submissions import MOST_BIDS, MOST_STEPS, NewStep, PathBid
from tr_shared.events.bids import Fault
from tr_shared.files import BadFile, Layout, Row, Source, read_table

PORTFOLIO = Layout("a portfolio of bids", ("path", "price", "mw"), ("participant", "round"))


@dataclass(frozen=True)
class Upload:
    bids: list[PathBid]
    rows: dict[str, list[int]] = field(default_factory=dict)
    """The row of each step, by path."""
    faults: list[Fault] = field(default_factory=list)
    """Of rows that could not be read, to be reported with those that break a rule."""

    def located(self, fault: Fault) -> Fault:
        rows = self.rows.get(fault.path or "")
        return fault.but(row=rows[(fault.step or 1) - 1]) if rows else fault


def read_portfolio(source: Source, participant: str, round_: str, zones: Collection[str]) -> Upload:
    sheet = read_table(source, PORTFOLIO)
    if not 0 < len(sheet) <= MOST_BIDS * 20:
        raise BadFile.because(source.name, f"a portfolio has 1 to {MOST_BIDS * 20:,} rows")
    steps: dict[str, list[NewStep]] = defaultdict(list)
    rows: dict[str, list[int]] = defaultdict(list)
    for row in sheet.rows:
        _check_label(row, "participant", participant)
        _check_label(row, "round", round_)
        path, price, mw = row.path("path", zones), row.decimal("price"), row.decimal("mw")
        if len(steps.get(path, ())) >= MOST_STEPS:
            row.fault("path", f"{path} has more than {MOST_STEPS} rows")
        if row.ok:
            try:
                steps[path].append(NewStep(price=price, mw=mw))
                rows[path].append(row.number)
            except ValidationError as error:
                row.refused(error)
    faults = [Fault(code="unreadable", detail=str(each), row=each.row) for each in sheet.faults]
    bids = [PathBid(path=path, steps=steps[path]) for path in rows]
    return Upload(bids, dict(rows), faults)


def _check_label(row: Row, column: str, expected: str) -> None:
    if (label := row.text(column, default=expected)).casefold() != expected.casefold():
        row.fault(column, f"this upload is for {expected}, not {label}")
