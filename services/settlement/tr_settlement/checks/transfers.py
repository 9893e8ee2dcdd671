"""The checks of rights that change hands, by assignment or by resale."""

from tr_settlement import tables
from tr_settlement.checks.rows import holdings_of
from tr_settlement.domain import assignments, resale
from tr_shared.events import settlement as own
from tr_shared.events.base import Event
from tr_shared.events.clearing import AssignmentAnswerPosted, AuctionCompleted
from tr_shared.market_time import day_of
from tr_shared.models import Model
from tr_shared.store.replay import Check, Replay, decided_by


def _own_copy(
    state: Replay, event: assignments.AssignmentEvent | own.AssignmentConsented
) -> assignments.Assignment:
    return state.rows(tables.ASSIGNMENTS)[f"{event.participant}/{event.assignment}"]


def _assignment_proposed(state: Replay, event: own.AssignmentProposed) -> Model | None:
    # A proposal is recorded for each party. The assignee's copy must repeat the assignor's.
    if event.participant != event.assignor:
        first = state.rows(tables.ASSIGNMENTS)[f"{event.assignor}/{event.assignment}"]
        return own.AssignmentProposed.of(first, participant=first.assignee)
    holding = {each.holding: each for each in holdings_of(state, event.assignor)}[event.holding]
    wanted = assignments.NewAssignment.of(event)
    auctions = state.rows(tables.RESALE_AUCTIONS).values()
    needs_consent = resale.needs_consent(auctions, wanted.start, holding.end)
    return assignments.propose(event.assignment, holding, wanted, day_of(state.now), needs_consent)


def _assignment_accepted(state: Replay, event: own.AssignmentAccepted) -> Model | None:
    assignment = _own_copy(state, event)
    return assignments.accept(assignment.but(side="assignee"), day_of(state.now))


def _assignment_approved(state: Replay, event: own.AssignmentApproved) -> Model | None:
    assignment = _own_copy(state, event)
    return assignments.approve(assignment, day_of(state.now))


def _assignment_consented(state: Replay, event: own.AssignmentConsented) -> Model | None:
    answer = state.cause
    if not isinstance(answer, AssignmentAnswerPosted) or answer.assignment != event.assignment:
        return None
    assignment = _own_copy(state, event)
    return assignments.answered(assignment, answer.consented)


def _saleable_rights_counted(state: Replay, event: own.SaleableRightsCounted) -> Model:
    auctions = state.under(tables.RESALE_AUCTIONS, "")
    counted = resale.count(event.participant, holdings_of(state, event.participant), auctions)
    return counted.but(request=event.request, after_freeze=event.after_freeze)


def _rights_sold(state: Replay, event: own.RightsSold) -> Model | None:
    if not isinstance(state.cause, AuctionCompleted):
        return None
    seller, auction = event.participant, state.cause.auction
    results = state.under(tables.AWARDS, f"{seller}/{auction}")
    return resale.sold(seller, auction, results, holdings_of(state, seller), day_of(state.now))


CHECKS: dict[type[Event], Check] = {
    own.AssignmentProposed: decided_by(_assignment_proposed),
    own.AssignmentAccepted: decided_by(_assignment_accepted),
    own.AssignmentConsented: decided_by(_assignment_consented),
    own.AssignmentApproved: decided_by(_assignment_approved),
    own.SaleableRightsCounted: decided_by(_saleable_rights_counted),
    own.RightsSold: decided_by(_rights_sold),
}
