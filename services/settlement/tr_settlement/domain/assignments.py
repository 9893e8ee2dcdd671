"""Assigning rights, or only their payouts: proposed, accepted, then approved."""

from datetime import date
from typing import Literal

from pydantic import Field

from tr_settlement.domain.holdings import Holding
from tr_shared.deadline import Deadline
from tr_shared.events.settlement import (
    AssignmentAccepted,
    AssignmentApproved,
    AssignmentDropped,
    AssignmentEnding,
    AssignmentKind,
    AssignmentProposed,
)
from tr_shared.market_time import Day, at
from tr_shared.models import Body, Identifier, Megawatts, Model
from tr_shared.participants import Participant
from tr_shared.refusal import Forbidden, Invalid, Refusal

AssignmentEvent = AssignmentProposed | AssignmentAccepted | AssignmentApproved | AssignmentDropped
AssignmentStatus = Literal["proposed", "accepted", "approved", AssignmentEnding]
Side = Literal["assignor", "assignee"]


class NewAssignment(Body):
    holding: Identifier = Field(examples=["ST_20250901-ON-MICH"])
    assignee: Identifier = Field(examples=["BIRCH"])
    mw: Megawatts = Field(gt=0, examples=[10])
    start: Day = Field(examples=["2025-09-16"])
    """A future day. The assignment runs from it to the holding's last day."""
    kind: AssignmentKind = "rights"
    """With `payouts` the assignor keeps the rights."""


class Assignment(Model):
    """As one of its two parties sees it."""

    participant: str
    side: Side
    assignment: str
    assignor: str
    assignee: str
    kind: AssignmentKind
    holding: str
    auction: str
    path: str
    mw: int
    start: date
    end: date
    status: AssignmentStatus
    reason: str | None = None

    @property
    def pending(self) -> bool:
        return self.status in ("proposed", "accepted")

    @property
    def deadline(self) -> Deadline | None:
        if self.pending and self.side == "assignor":
            return Deadline(at(self.start), f"Assignment {self.assignment} lapses")
        return None


def evolve(event: AssignmentEvent) -> Assignment:
    status: AssignmentStatus
    match event:
        case AssignmentProposed():
            status = "proposed"
        case AssignmentAccepted():
            status = "accepted"
        case AssignmentApproved():
            status = "approved"
        case AssignmentDropped():
            status = event.ending
    side = "assignor" if event.participant == event.assignor else "assignee"
    return Assignment.of(event, status=status, side=side)


def for_both(event: AssignmentEvent) -> list[AssignmentEvent]:
    return [event.but(participant=party) for party in (event.assignor, event.assignee)]


def propose(name: str, holding: Holding, wanted: NewAssignment, today: date) -> AssignmentProposed:
    if wanted.assignee == holding.participant:
        raise Invalid("same_participant", "A participant cannot assign rights to itself.")
    if holding.kind == "payouts":
        detail = f"{holding.holding} is payouts only. Only the holder of the rights can assign."
        raise Refusal("payouts_only", detail)
    if wanted.start <= today or not holding.start <= wanted.start <= holding.end:
        detail = (
            f"An assignment must start after today, {today}, and within the holding, "
            f"{holding.start} to {holding.end}; {wanted.start} does not."
        )
        raise Refusal("bad_start", detail, today=today, start=holding.start, end=holding.end)
    if wanted.mw > (free := holding.assignable_mw):
        detail = (
            f"The same MW cannot be assigned twice: {free} of the {holding.mw} MW in "
            f"{holding.holding} are free, not {wanted.mw}."
        )
        raise Refusal("not_enough_mw", detail, mw=wanted.mw, assignable_mw=free)
    return AssignmentProposed.of(
        holding, **dict(wanted), assignment=name, assignor=holding.participant
    )


def accept(assignment: Assignment, today: date) -> AssignmentAccepted:
    _only(assignment, "assignee", "accept")
    _at_step(assignment, "proposed", "accepted", today)
    return AssignmentAccepted.of(assignment)


def approve(assignment: Assignment, today: date) -> AssignmentApproved:
    _at_step(assignment, "accepted", "approved", today)
    return AssignmentApproved.of(assignment)


def drop(assignment: Assignment, ending: AssignmentEnding, reason: str | None) -> AssignmentDropped:
    if ending == "withdrawn":
        _only(assignment, "assignor", "withdraw")
    if ending == "declined":
        _only(assignment, "assignee", "decline")
    if not assignment.pending:
        detail = f"{assignment.assignment} is {assignment.status}, so it cannot be {ending}."
        raise Refusal("wrong_status", detail, assignment_status=assignment.status)
    return AssignmentDropped.of(assignment, ending=ending, reason=reason)


def check_authorised(party: Participant) -> None:
    if party.authorised_at is None:
        detail = f"Both parties must be authorised, and {party.participant} is not."
        raise Refusal("not_authorised", detail)


def _only(assignment: Assignment, side: Side, verb: str) -> None:
    if assignment.side != side:
        raise Forbidden("wrong_party", f"Only the {side} can {verb} an assignment.")


def _at_step(assignment: Assignment, needed: AssignmentStatus, next_: str, today: date) -> None:
    status = "lapsed" if assignment.pending and assignment.start <= today else assignment.status
    if status != needed:
        detail = (
            f"{assignment.assignment} is {status}. It can be {next_} only once {needed}, "
            f"and before its first day, {assignment.start}."
        )
        raise Refusal("wrong_status", detail, assignment_status=status)
