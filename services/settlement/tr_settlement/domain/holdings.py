"""Who holds which rights, and who is paid for them."""

from collections.abc import Iterable
from datetime import date
from typing import Literal

from tr_shared.events.settlement import (
    AssignmentApproved,
    AssignmentDropped,
    AssignmentKind,
    AssignmentProposed,
    RightsIssued,
)
from tr_shared.market_time import ONE_DAY
from tr_shared.models import Model

HoldingEvent = RightsIssued | AssignmentProposed | AssignmentApproved | AssignmentDropped
Basis = Literal["payouts", "rights"]


class Position(Model):
    """A row of holdings.csv: the same MW on every day from `start` to `end`."""

    participant: str
    path: str
    mw: int
    start: date
    end: date

    def overlaps(self, first: date, last: date) -> bool:
        return self.start <= last and self.end >= first


class HeldPeriod(Model):
    """Days on which somebody holds rights on a path."""

    path: str
    start: date
    end: date


class AssignedPart(Model):
    assignment: str
    kind: AssignmentKind
    mw: int
    start: date
    approved: bool


class Holding(Position):
    """Rights as they were bought or received, and the parts since assigned to others."""

    holding: str
    auction: str
    kind: AssignmentKind
    """`payouts` if only those were received, and the rights stay with the assignor."""
    assigned: tuple[AssignedPart, ...] = ()
    """Each runs to the holding's last day, so no two can share a MW."""

    @property
    def assignable_mw(self) -> int:
        return self.mw - sum(part.mw for part in self.assigned) if self.kind == "rights" else 0

    def positions(self, basis: Basis = "payouts") -> list[Position]:
        """The MW that the participant is paid for, or else those whose rights it owns."""
        if basis == "rights" and self.kind == "payouts":
            return []
        gone = [p for p in self.assigned if p.approved and basis in ("payouts", p.kind)]
        if not gone:
            return [self]
        starts = sorted({self.start, *(part.start for part in gone)})
        ends = [start - ONE_DAY for start in starts[1:]] + [self.end]
        return [
            Position.of(self, mw=mw, start=start, end=end)
            for start, end in zip(starts, ends, strict=True)
            if (mw := self.mw - sum(part.mw for part in gone if part.start <= start))
        ]


def positions(holdings: Iterable[Holding], basis: Basis = "payouts") -> list[Position]:
    return [position for holding in holdings for position in holding.positions(basis)]


def by_participant(holdings: Iterable[Holding]) -> dict[str, list[Position]]:
    """One who has assigned everything away is still listed, since its payouts may have to fall."""
    grouped: dict[str, list[Position]] = {}
    for holding in holdings:
        grouped.setdefault(holding.participant, []).extend(holding.positions())
    return dict(sorted(grouped.items()))


def keys(event: HoldingEvent) -> list[str]:
    """A key starts with the holding's last day, so that expired ones need never be read."""
    if isinstance(event, RightsIssued):
        names = [f"{event.auction}-{path}" for path in event.mw]
    elif event.participant == event.assignor:
        names = [event.holding]
    else:
        names = [event.assignment] if isinstance(event, AssignmentApproved) else []
    return [f"{event.end}/{event.participant}/{name}" for name in names]


def evolve(key: str, holding: Holding | None, event: HoldingEvent) -> Holding:
    name = key.rpartition("/")[2]
    if isinstance(event, RightsIssued):
        path = name.removeprefix(f"{event.auction}-")
        return Holding.of(event, holding=name, path=path, mw=event.mw[path], kind="rights")
    if event.participant == event.assignee:
        return Holding.of(event, holding=name)
    if holding is None:
        raise LookupError(f"{event.assignment} assigns {key}, which is not held")
    parts = [part for part in holding.assigned if part.assignment != event.assignment]
    if not isinstance(event, AssignmentDropped):
        parts.append(AssignedPart.of(event, approved=isinstance(event, AssignmentApproved)))
    return holding.but(assigned=tuple(parts))


def period_keys(event: RightsIssued) -> list[str]:
    return [f"{event.end}/{event.start}/{path}" for path in event.mw]


def held(key: str, period: HeldPeriod | None, event: RightsIssued) -> HeldPeriod:
    return period or HeldPeriod.of(event, path=key.rpartition("/")[2])
