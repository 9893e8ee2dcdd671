"""Routes for holdings and their assignment."""

from tr_settlement.commands import assignments
from tr_settlement.domain.assignments import Assignment, AssignmentStatus, NewAssignment
from tr_settlement.queries import holdings
from tr_settlement.schemas import HoldingSummary
from tr_settlement.tables import ASSIGNMENTS
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.models import Identifier, Page, Reason
from tr_shared.roles import OPERATOR, PARTICIPANT, STAFF, TRADER
from tr_shared.routes import Router

router = Router("Holdings")
_ASSIGNMENTS = "/participants/{participant}/assignments"


@router.get("/holdings", allow=STAFF)
async def list_all_holdings(
    call: Call, cursor: Cursor = None, limit: PageSize = 100
) -> Page[HoldingSummary]:
    """Every participant's holdings, in order of their last day."""
    return await call.read(holdings.page, None, cursor, limit)


@router.get("/participants/{participant}/holdings", allow=STAFF | PARTICIPANT)
async def list_holdings(
    call: Call, participant: Identifier, cursor: Cursor = None, limit: PageSize = 100
) -> Page[HoldingSummary]:
    """Rights as bought or received, and how many MW of each can still be assigned."""
    return await call.read(holdings.page, participant, cursor, limit)


@router.get("/assignments", allow=STAFF)
async def list_all_assignments(
    call: Call, status: AssignmentStatus | None = None, cursor: Cursor = None, limit: PageSize = 100
) -> Page[Assignment]:
    """Every assignment. Those that are `accepted` await the operator."""
    return await call.read(
        lambda view: view.page(ASSIGNMENTS, cursor, limit, side="assignor", status=status)
    )


@router.get(_ASSIGNMENTS, allow=STAFF | PARTICIPANT)
async def list_assignments(
    call: Call,
    participant: Identifier,
    status: AssignmentStatus | None = None,
    cursor: Cursor = None,
    limit: PageSize = 100,
) -> Page[Assignment]:
    """Assignments from or to a participant."""
    prefix = f"{participant}/"
    return await call.read(
        lambda view: view.page(ASSIGNMENTS, cursor, limit, prefix=prefix, status=status)
    )


@router.post(_ASSIGNMENTS, allow=TRADER, status=201)
async def propose_assignment(
    call: Call, participant: Identifier, body: NewAssignment
) -> Assignment:
    """Offer MW of a holding, or only their payouts. The offer lapses unless approved in time."""
    return await call.write(assignments.propose, participant, body)


@router.post(_ASSIGNMENTS + "/{assignment}/accept", allow=TRADER)
async def accept_assignment(
    call: Call, participant: Identifier, assignment: Identifier
) -> Assignment:
    """Accept a proposed assignment, as the assignee. The operator must then approve it."""
    return await call.write(assignments.accept, participant, assignment)


@router.post(_ASSIGNMENTS + "/{assignment}/decline", allow=TRADER)
async def decline_assignment(
    call: Call, participant: Identifier, assignment: Identifier
) -> Assignment:
    """Decline an assignment, as the assignee, at any time before approval."""
    return await call.write(assignments.drop, participant, assignment, "declined")


@router.post(_ASSIGNMENTS + "/{assignment}/withdraw", allow=TRADER)
async def withdraw_assignment(
    call: Call, participant: Identifier, assignment: Identifier
) -> Assignment:
    """Take the offer back, as the assignor, at any time before approval."""
    return await call.write(assignments.drop, participant, assignment, "withdrawn")


@router.post("/assignments/{assignment}/approve", allow=OPERATOR)
async def approve_assignment(call: Call, assignment: Identifier) -> Assignment:
    """Approve an accepted assignment, before its first day."""
    return await call.write(assignments.approve, assignment)


@router.post("/assignments/{assignment}/reject", allow=OPERATOR)
async def reject_assignment(call: Call, assignment: Identifier, body: Reason) -> Assignment:
    """Refuse an assignment, which frees its MW."""
    return await call.write(assignments.reject, assignment, body.reason)
