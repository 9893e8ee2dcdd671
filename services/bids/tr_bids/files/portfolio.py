"""A portfolio as a file: a table with one row for each step, or the JSON that the API takes."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from pydantic import ValidationError

from tr_bids.domain.submissions import MOST_BIDS, MOST_STEPS, NewStep, PathBid, Portfolio
from tr_shared import strict_json
from tr_shared.events.bids import Fault
from tr_shared.files import BadFile, FileFault, Source, bid_tables, read_table
from tr_shared.files.archives import single
from tr_shared.files.product_columns import product_in, side_in
from tr_shared.files.source import is_xls, is_zip, text_of
from tr_shared.products import Side
from tr_shared.refusal import Invalid

PORTFOLIO = bid_tables.bids_layout(
    "a portfolio of bids", ("path", "price", "mw"), ("participant", "round"), ("submitted_at",)
)


class Submission(NamedTuple):
    """Bids that are accepted or rejected together, with their rows if they came from a file."""

    bids: list[PathBid]
    rows: Mapping[str, list[int]] = {}
    """The row of each step, by product."""
    faults: Sequence[Fault] = ()
    """The faults of rows that could not be read. They are reported with any broken rules."""

    def located(self, fault: Fault) -> Fault:
        rows = self.rows.get(fault.path or "")
        return fault.but(row=rows[(fault.step or 1) - 1]) if rows else fault


def read_portfolio(
    source: Source, participant: str, round_: str, zones: Collection[str]
) -> Submission:
    source = single(source)
    is_workbook = is_zip(source) or is_xls(source)
    if not is_workbook and (text := text_of(source)).lstrip().startswith("{"):
        return _from_json(Source(source.name, text.encode()))
    sheet = read_table(source, PORTFOLIO)
    if bid_tables.leave_out_unbid_paths(sheet) or sheet.cancelled:
        source.warn("A row that is left out deletes no bid that already stands.")
    if not 0 < len(sheet) <= MOST_BIDS * 20:
        cause = (
            f"a portfolio has 1 to {MOST_BIDS * 20:,} rows with a bid, and this has {len(sheet):,}"
        )
        raise BadFile.because(source.name, " ".join([f"{cause}.", *source.warnings]))
    bid_tables.check_upload(sheet, round_)
    steps: dict[str, list[NewStep]] = defaultdict(list)
    rows: dict[str, list[int]] = defaultdict(list)
    sides: dict[str, Side] = {}
    for row in sheet.until_too_faulty(sheet.rows):
        if (named := row.text("participant", participant)).casefold() != participant.casefold():
            row.fault("participant", f"this upload is for {participant}, not {named}")
        path, price, mw = product_in(row, zones), row.decimal("price"), row.decimal("mw")
        side = side_in(row)
        if row.ok and sides.setdefault(path, side) != side:
            row.fault("side", f"{path} has rows that buy and rows that sell; a bid has one side")
        if row.ok:
            try:
                steps[path].append(NewStep(price=price, mw=mw))
                rows[path].append(row.number)
            except ValidationError as error:
                row.refused(error)
    faults = [Fault(code="unreadable", detail=str(each), row=each.row) for each in sheet.faults]
    for name in [each for each in rows if len(rows[each]) > MOST_STEPS]:
        numbers = rows.pop(name)
        cause = f"{name} has {len(numbers):,} rows, and no bid of over {MOST_STEPS} rows is read"
        fault = FileFault(source.name, numbers[0], None, cause)
        faults.append(Fault(code="unreadable", detail=str(fault), row=fault.row))
    bids = [PathBid(path=path, steps=steps[path], side=sides[path]) for path in rows]
    return Submission(bids, dict(rows), faults)


def _from_json(source: Source) -> Submission:
    try:
        document = Portfolio.shortened(strict_json.parse(source.content))
        return Submission(Portfolio.model_validate(document).bids)
    except Invalid as refusal:
        raise BadFile.because(source.name, refusal.detail, code=refusal.code) from None
    except ValidationError as error:
        causes = (f"{'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors())
        raise BadFile([FileFault(source.name, None, None, cause) for cause in causes]) from None
