"""How a participant disputes a statement, and how the operator rules on the dispute.

The participant files a notice of disagreement. The operator upholds or rejects the notice, and can
adjust the participant's next monthly invoice if it is upheld. The statement never changes.
"""

from datetime import date
from typing import Literal

from pydantic import Field

from tr_shared.events.settlement import (
    DisagreementFiled,
    DisagreementResolved,
    RulingWithdrawn,
    StatementIssued,
)
from tr_shared.market_time import month_of
from tr_shared.models import Body, Identifier, Model, Text
from tr_shared.money import ZERO, Money, SignedAmount
from tr_shared.products import ProductName
from tr_shared.refusal import Invalid, Refusal

DisagreementStatus = Literal["open", "upheld", "rejected"]


class NewDisagreement(Body):
    statement: Identifier = Field(examples=["2025-09-09-preliminary"])
    path: ProductName | None = None
    """The path of the line in dispute, if the notice is about one line."""
    reason: Text = Field(examples=["The outage ended an hour earlier"])
    claimed: SignedAmount | None = None
    """How much better off the participant says it should be."""


class Resolution(Body):
    outcome: Literal["upheld", "rejected"]
    resolution: Text = Field(examples=["The outage record was corrected"])
    adjustment: SignedAmount = ZERO
    """Owed to the participant, or by the participant if negative.

    Leave out anything that correcting a price or an outage already gives the participant.
    """


class Disagreement(Model):
    participant: str
    disagreement: str
    statement: str
    path: str | None
    reason: str
    claimed: Money | None
    """How much better off the participant says it should be."""
    filed_on: date
    status: DisagreementStatus = "open"
    resolution: str | None = None
    adjustment: Money = ZERO
    """What the ruling gave the participant, or charged it if negative."""
    ruled_in: str | None = None
    """The month in which the ruling is booked."""


def resolved(notice: Disagreement, event: DisagreementResolved) -> Disagreement:
    return notice.but(
        status=event.outcome,
        resolution=event.resolution,
        adjustment=event.adjustment,
        ruled_in=event.month,
    )


def reopened(notice: Disagreement, _event: RulingWithdrawn) -> Disagreement:
    return notice.but(status="open", resolution=None, adjustment=ZERO, ruled_in=None)


def is_repeat(notice: NewDisagreement, earlier: Disagreement) -> bool:
    """Whether a notice makes the same claim about the same line, for the same reason."""

    def claim(each: NewDisagreement | Disagreement) -> tuple[object, ...]:
        return each.statement, each.path, each.claimed, each.reason.casefold().split()

    return claim(notice) == claim(earlier)


def file(
    name: str, statement: StatementIssued, notice: NewDisagreement, today: date
) -> DisagreementFiled:
    """File a notice of disagreement with a preliminary or adjustment statement.

    A final statement cannot be disputed. The notice must be filed on or before the statement's
    `disagree_by` day. If the notice names a path, the statement must have a line for that path.
    """
    last_day = statement.disagree_by
    if last_day is None:
        detail = f"{statement.statement} is final. Only the statements before it can be disputed."
        raise Refusal("statement_final", detail)
    if today > last_day:
        detail = f"A notice about {statement.statement} was due by {last_day}; today is {today}."
        raise Refusal("too_late", detail, disagree_by=last_day, today=today)
    if notice.path and all(
        line.path != notice.path for line in (*statement.lines, *statement.sales)
    ):
        raise Invalid("no_such_line", f"{statement.statement} has no line for {notice.path}.")
    return DisagreementFiled.of(
        notice, participant=statement.participant, disagreement=name, filed_on=today
    )


def resolve(notice: Disagreement, ruling: Resolution, today: date) -> DisagreementResolved:
    """Uphold or reject an open notice. A notice has only one ruling at a time.

    Only an upheld notice can carry an adjustment, which is booked in the month of the ruling.
    """
    if notice.status != "open":
        raise Refusal("already_resolved", f"{notice.disagreement} was already {notice.status}.")
    if ruling.adjustment and ruling.outcome == "rejected":
        raise Invalid("rejected_with_adjustment", "Only an upheld notice takes an adjustment.")
    return DisagreementResolved.of(notice, **dict(ruling), month=month_of(today))


def withdraw_ruling(notice: Disagreement, reason: str, by: str) -> RulingWithdrawn:
    """Take back a ruling and its adjustment, so that the operator can rule again."""
    if notice.ruled_in is None:
        raise Refusal("not_resolved", f"{notice.disagreement} is open, so it has no ruling.")
    return RulingWithdrawn.of(notice, month=notice.ruled_in, reason=reason, corrected_by=by)
