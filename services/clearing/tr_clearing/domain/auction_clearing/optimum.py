"""The exact MW that each path sells, worked out from the solver's floating-point estimate.

Every bid is above $0, so a path sells all that it can unless a coupling limit stops it. If a
coupled pair's sales would exceed a coupling limit, the two paths compete for that limit:

- Each MW sold puts a flow on the limit. That flow is the path's load: 0.75 MW for the path that the
  limit belongs to, and 0.25 MW for the other path.
- The limit goes to the bids that pay the most per MW of flow. A bid of $10 at a load of 0.25
  therefore beats a bid of $29 at a load of 0.75.
- Price levels on the two paths that pay the same per MW of flow are tied. They get equal flow, as
  far as their sizes allow. That is 3 MW at a load of 0.25 for each 1 MW at a load of 0.75.

The solver's estimate is only the starting point of a search in exact fractions. Neither the
solver's tolerances nor its choice among equally good answers can affect the result.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from tr_clearing.domain.auction_clearing.book import Stack
from tr_clearing.domain.auction_clearing.limits import Limit, restricting_couplings


def exact_optimum(
    stacks: Mapping[str, Stack], limits: Sequence[Limit], estimate: Mapping[str, float]
) -> dict[str, Fraction]:
    """The MW that each path sells, before they are rounded down to whole MW."""
    sold = {path: Fraction(stack.saleable_mw) for path, stack in stacks.items()}
    for limit in restricting_couplings(limits):
        if limit.used(sold) > limit.mw:
            own, other = (_CoupledPath(stacks[path], limit.loads[path]) for path in limit.loads)
            start = round(estimate[limit.path]) * own.load
            flow = _best_split(own, other, limit.mw, start)
            sold[limit.path] = flow / own.load
            sold[limit.partner] = (limit.mw - flow) / other.load
    return sold


class _Level(NamedTuple):
    """A price level, measured in MW of flow on the coupling limit instead of in MW sold."""

    cents_per_flow: Fraction
    start: Fraction
    end: Fraction


class _CoupledPath(NamedTuple):
    """One path of a coupled pair, as it competes for a coupling limit."""

    stack: Stack
    load: Fraction

    @property
    def most_flow(self) -> Fraction:
        return self.stack.saleable_mw * self.load

    def last(self, flow: Fraction) -> _Level:
        """The lowest level that is accepted, at least in part, when the path has this flow."""
        return self._level(self.stack.last_level(flow / self.load))

    def next(self, flow: Fraction) -> _Level:
        """The level that would be accepted next if the path had more than this flow."""
        return self._level(self.stack.next_level(flow / self.load))

    def _level(self, index: int) -> _Level:
        start, end = (mw * self.load for mw in self.stack.edges[index : index + 2])
        return _Level(self.stack.cents[index] / self.load, start, min(end, self.most_flow))


def _best_split(own: _CoupledPath, other: _CoupledPath, capacity: int, start: Fraction) -> Fraction:
    """The flow that `own` gets when the two paths fill a limit of `capacity` MW.

    The search begins at the feasible flow nearest to `start`. It shifts flow towards `own`, and
    then towards `other`. Each path's bids fall in price as its flow grows, so a split that no small
    shift improves is the best of all.
    """
    least = max(capacity - other.most_flow, Fraction())
    most = min(own.most_flow, Fraction(capacity))
    flow = min(max(start, least), most)
    flow = _shift_flow(own, other, capacity, flow)
    return capacity - _shift_flow(other, own, capacity, capacity - flow)


def _shift_flow(
    taker: _CoupledPath, giver: _CoupledPath, capacity: int, flow: Fraction
) -> Fraction:
    """Shift flow from `giver` to `taker`, which starts with `flow`. Returns the taker's new flow.

    Flow shifts for as long as the taker's next level pays more per MW of flow than the giver's last
    level. If the two levels pay the same, flow shifts until they have equal flow, as far as their
    sizes allow.
    """
    while flow < taker.most_flow and flow < capacity:
        gaining, losing = taker.next(flow), giver.last(capacity - flow)
        furthest = min(gaining.end, capacity - losing.start)
        if gaining.cents_per_flow < losing.cents_per_flow:
            break
        if gaining.cents_per_flow == losing.cents_per_flow:
            even = gaining.start + (capacity - gaining.start - losing.start) / 2
            return max(flow, min(even, furthest))
        flow = furthest
    return flow
