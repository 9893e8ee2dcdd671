"""Routes for statements and notices of disagreement."""

from typing import Annotated

from fastapi import Path
from starlette.responses import Response

from tr_settlement.commands import billing
from tr_settlement.domain.disagreements import (
    Disagreement,
    DisagreementStatus,
    NewDisagreement,
    Resolution,
)
from tr_settlement.domain.statements import StatementSummary
from tr_settlement.queries import statements
from tr_settlement.schemas import LineDetail, StatementRow
from tr_settlement.tables import DISAGREEMENTS, STATEMENTS
from tr_shared.events.settlement import Stage, StatementIssued, Subject
from tr_shared.http.call import Call
from tr_shared.http.downloads import TABLE_TYPES, TableFormat, download
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.market_time import Month
from tr_shared.models import Identifier, Page, Reason
from tr_shared.roles import OPERATOR, PARTICIPANT, STAFF, TRADER
from tr_shared.routes import Router

router = Router("Statements")
_STATEMENTS = "/participants/{participant}/statements"
_NOTICES = "/participants/{participant}/disagreements"


@router.get(_STATEMENTS, allow=STAFF | PARTICIPANT)
async def list_statements(
    call: Call,
    participant: Identifier,
    subject: Subject | None = None,
    stage: Stage | None = None,
    month: Month | None = None,
    cursor: Cursor = None,
    limit: PageSize = 100,
) -> Page[StatementSummary]:
    """Payout statements by trading day, then purchase statements. `month` selects payouts only."""
    prefix = f"{participant}/{month or ''}"
    return await call.read(
        lambda view: view.page(
            STATEMENTS, cursor, limit, prefix=prefix, subject=subject, stage=stage
        )
    )


@router.get(
    _STATEMENTS + "/{statement}",
    allow=STAFF | PARTICIPANT,
    also_as=TABLE_TYPES,
    answer=StatementIssued,
)
async def get_statement(
    call: Call, participant: Identifier, statement: Identifier, format: TableFormat = "json"
) -> Response:
    """A statement as issued, such as `2025-09-09-final` or `ST_20250901-preliminary`."""
    issued = await call.read(statements.statement, participant, statement)
    rows = [
        *map(StatementRow.of, issued.lines),
        *(StatementRow.of(each, side="sell") for each in issued.sales),
    ]
    return await download(format, issued.statement, issued, StatementRow, rows)


@router.get(_STATEMENTS + "/{statement}/lines/{line}", allow=STAFF | PARTICIPANT)
async def get_statement_line(
    call: Call,
    participant: Identifier,
    statement: Identifier,
    line: Annotated[int, Path(ge=1, description="The first line is 1.")],
) -> LineDetail:
    """The hours, prices, MW, outages and events behind a line, as they stood when it was issued."""
    return await call.read(statements.line_detail, participant, statement, line)


@router.get("/disagreements", allow=STAFF)
async def list_all_disagreements(
    call: Call,
    status: DisagreementStatus | None = None,
    cursor: Cursor = None,
    limit: PageSize = 100,
) -> Page[Disagreement]:
    """Every participant's notices of disagreement."""
    return await call.read(lambda view: view.page(DISAGREEMENTS, cursor, limit, status=status))


@router.get(_NOTICES, allow=STAFF | PARTICIPANT)
async def list_disagreements(
    call: Call, participant: Identifier, cursor: Cursor = None, limit: PageSize = 100
) -> Page[Disagreement]:
    """A participant's notices of disagreement, and the rulings on them."""
    prefix = f"{participant}/"
    return await call.read(lambda view: view.page(DISAGREEMENTS, cursor, limit, prefix=prefix))


@router.post(_NOTICES, allow=TRADER, status=201)
async def file_disagreement(
    call: Call, participant: Identifier, body: NewDisagreement
) -> Disagreement:
    """Dispute a preliminary or adjustment statement, by its `disagree_by` day.

    If the same notice was filed before, the answer is that notice, with a warning.
    """
    return await call.write(billing.file_disagreement, participant, body)


@router.post(_NOTICES + "/{disagreement}/resolve", allow=OPERATOR)
async def resolve_disagreement(
    call: Call, participant: Identifier, disagreement: Identifier, body: Resolution
) -> Disagreement:
    """Uphold or reject a notice. Any adjustment goes on the next monthly invoice."""
    return await call.write(billing.resolve_disagreement, participant, disagreement, body)


@router.post(_NOTICES + "/{disagreement}/withdraw-ruling", allow=OPERATOR)
async def withdraw_ruling(
    call: Call, participant: Identifier, disagreement: Identifier, body: Reason
) -> Disagreement:
    """Open a notice again. The next monthly invoice takes back the ruling's adjustment."""
    return await call.write(billing.withdraw_ruling, participant, disagreement, body.reason)
