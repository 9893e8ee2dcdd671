"""Who holds which rights on each day, and who is paid for them.

A participant gets a holding for each product of a purchase that it has paid for, and a holding for
each approved assignment that it receives. An approved assignment moves its MW to the assignee from
the assignment's first day. A pending assignment moves nothing, but reserves its MW. A sale in a
later auction takes its MW out of the holding for that auction's months only.
"""

from collections.abc import Iterable
from datetime import date
from itertools import groupby
from typing import Literal

from tr_shared.events.settlement import (
    AssignmentApproved,
    AssignmentDropped,
    AssignmentKind,
    AssignmentProposed,
    RightsFrozen,
    RightsIssued,
    RightsRevoked,
    RightsSold,
    RightsUnfrozen,
)
from tr_shared.market_time import ONE_DAY
from tr_shared.models import Model
from tr_shared.products import OfProduct

_FreezingEvent = RightsFrozen | RightsUnfrozen | RightsRevoked
HoldingEvent = (
    RightsIssued
    | _FreezingEvent
    | RightsSold
    | AssignmentProposed
    | AssignmentApproved
    | AssignmentDropped
)
Basis = Literal["payouts", "rights"]
"""Whether to count the MW that a participant is paid for, or the MW whose rights it owns."""


class Position(OfProduct):
    """A participant's MW of a product, the same on every day from `start` to `end`.

    A position is one row of holdings.csv.
    """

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
    """MW of a holding that are in a pending or approved assignment to another participant."""

    assignment: str
    kind: AssignmentKind
    mw: int
    start: date
    approved: bool


class SoldPart(Model):
    """MW of a holding that were resold for one month."""

    auction: str
    mw: int
    start: date
    end: date


class Holding(Position):
    """Rights as they were bought or received, and the parts since assigned or resold."""

    holding: str
    """The holding's name: `<auction>-<product>` if bought, or the assignment's id if received."""
    auction: str
    kind: AssignmentKind
    """`payouts` if the participant received only the payouts, and the assignor kept the rights."""
    assigned: tuple[AssignedPart, ...] = ()
    """Every part runs to the holding's last day, so no two parts can use the same MW."""
    sold: tuple[SoldPart, ...] = ()
    frozen: bool = False
    """The purchase owes money again, so the rights cannot be assigned and are not paid for."""

    @property
    def is_bought(self) -> bool:
        """A bought holding is named after its auction, and a received one after its assignment."""
        return self.holding == f"{self.auction}-{self.path}"

    def unencumbered_mw(self, first: date, last: date) -> int:
        """The MW whose rights are held on all these days, and are neither assigned nor resold."""
        if self.kind == "payouts" or first < self.start or last > self.end:
            return 0
        changes = [part.start for part in self.assigned] + [part.start for part in self.sold]
        days = [first, *(day for day in changes if first < day <= last)]
        return min(self._mw_on(day, self.assigned) for day in days)

    def assignable_mw(self, start: date) -> int:
        """The MW that can be assigned from a day. A frozen holding has none."""
        first = min(max(start, self.start), self.end)
        return 0 if self.frozen else self.unencumbered_mw(first, self.end)

    def _mw_on(self, day: date, assigned: Iterable[AssignedPart]) -> int:
        resold = sum(part.mw for part in self.sold if part.start <= day <= part.end)
        return self.mw - resold - sum(part.mw for part in assigned if part.start <= day)

    def positions(self, basis: Basis = "payouts") -> list[Position]:
        """The holding after sales and approved assignments, as periods of unchanging MW.

        On the `payouts` basis, assignments of both kinds reduce the MW. On the `rights` basis, only
        assignments of rights reduce the MW, and a payouts-only holding counts for nothing. A period
        with no MW left is omitted.
        """
        if basis == "rights" and self.kind == "payouts":
            return []
        assigned_away = [
            part
            for part in self.assigned
            if part.approved and (basis == "payouts" or part.kind == "rights")
        ]
        if not assigned_away and not self.sold:
            return [self]
        changes = {self.start, *(part.start for part in assigned_away)}
        changes |= {part.start for part in self.sold}
        changes |= {part.end + ONE_DAY for part in self.sold if part.end < self.end}
        runs = groupby(sorted(changes), lambda day: self._mw_on(day, assigned_away))
        starts = {next(days): mw for mw, days in runs}
        ends = [start - ONE_DAY for start in list(starts)[1:]] + [self.end]
        return [
            Position.of(self, mw=mw, start=start, end=end)
            for (start, mw), end in zip(starts.items(), ends, strict=True)
            if mw
        ]


def positions(holdings: Iterable[Holding], basis: Basis = "payouts") -> list[Position]:
    return [position for holding in holdings for position in holding.positions(basis)]


def by_participant(holdings: Iterable[Holding]) -> dict[str, list[Position]]:
    """The positions that each participant is paid for.

    A participant that has assigned all its MW away is still listed, with no positions, because the
    payouts that it has already accrued may have to be reduced.
    """
    grouped: dict[str, list[Position]] = {}
    for holding in holdings:
        grouped.setdefault(holding.participant, []).extend(holding.positions())
    return dict(sorted(grouped.items()))


def keys(event: HoldingEvent) -> list[str]:
    """The table keys of the holdings that an event creates or changes.

    Issued rights create a holding for each path. The assignor's copy of an assignment event changes
    the holding that the MW come from. The assignee's copy creates a holding, but only on approval.
    A key starts with the holding's last day, so that a query can skip expired holdings.
    """
    if isinstance(event, RightsSold):
        return sorted(
            {f"{cut.holding_end}/{event.participant}/{cut.holding}" for cut in event.cuts}
        )
    if isinstance(event, RightsIssued):
        names = [f"{event.auction}-{path}" for path in event.mw]
    elif isinstance(event, _FreezingEvent):
        names = [f"{event.auction}-{path}" for path in event.paths]
    elif event.participant == event.assignor:
        names = [event.holding]
    else:
        names = [event.assignment] if isinstance(event, AssignmentApproved) else []
    return [f"{event.end}/{event.participant}/{name}" for name in names]


def evolve(key: str, holding: Holding | None, event: HoldingEvent) -> Holding | None:
    name = key.rpartition("/")[2]
    if isinstance(event, RightsIssued):
        path = name.removeprefix(f"{event.auction}-")
        return Holding.of(event, holding=name, path=path, mw=event.mw[path], kind="rights")
    if isinstance(event, _FreezingEvent):
        if holding is None or isinstance(event, RightsRevoked):
            return None
        return holding.but(frozen=isinstance(event, RightsFrozen))
    if isinstance(event, RightsSold):
        if holding is None:
            raise LookupError(f"{event.auction} sold {key}, which is not held")
        sold = (
            SoldPart.of(cut, auction=event.auction) for cut in event.cuts if cut.holding == name
        )
        return holding.but(sold=(*holding.sold, *sold))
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


def evolve_period(key: str, period: HeldPeriod | None, event: RightsIssued) -> HeldPeriod:
    return period or HeldPeriod.of(event, path=key.rpartition("/")[2])
