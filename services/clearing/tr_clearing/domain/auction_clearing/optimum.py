"""From the solver's floating-point answer to the one exact optimum that the rules name.

Every price is above zero, so a path sells all that it can unless a coupling limit stops it. Where
one does, the optimum lies on that limit, and the solver says about where. The last stretch is
walked in exact arithmetic, so neither its tolerances nor its choice among optima can show.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from tr_clearing.domain.auction_clearing.book import Stack
from tr_clearing.domain.auction_clearing.limits import Limit, restricting_couplings


def exact_optimum(
    stacks: Mapping[str, Stack], limits: Sequence[Limit], estimate: Mapping[str, float]
) -> dict[str, Fraction]:
    """Each path's MW before rounding."""
    sold = {path: Fraction(stack.saleable_mw) for path, stack in stacks.items()}
    for limit in restricting_couplings(limits):
        if limit.used(sold) > limit.mw:
            own, other = (_Side(stacks[path], limit.loads[path]) for path in limit.loads)
            start = round(estimate[limit.path]) * own.load
            flow = _best_split(own, other, limit.mw, start)
            sold[limit.path] = flow / own.load
            sold[limit.partner] = (limit.mw - flow) / other.load
    return sold


class _Level(NamedTuple):
    """A price level, measured in flow over the limited intertie."""

    worth: Fraction
    """Cents per MW of flow."""
    start: Fraction
    end: Fraction


class _Side(NamedTuple):
    """One path of a pair, as it competes for the limit."""

    stack: Stack
    load: Fraction

    @property
    def most(self) -> Fraction:
        return self.stack.saleable_mw * self.load

    def last(self, flow: Fraction) -> _Level:
        return self._level(self.stack.last_level(flow / self.load))

    def next(self, flow: Fraction) -> _Level:
        return self._level(self.stack.next_level(flow / self.load))

    def _level(self, index: int) -> _Level:
        start, end = (mw * self.load for mw in self.stack.edges[index : index + 2])
        return _Level(self.stack.cents[index] / self.load, start, min(end, self.most))


def _best_split(own: _Side, other: _Side, capacity: int, start: Fraction) -> Fraction:
    """How much of a full limit goes to `own`. Value is concave in that, so a local best is best."""
    flow = min(max(start, capacity - other.most, Fraction()), own.most, Fraction(capacity))
    flow = _gain(own, other, capacity, flow)
    return capacity - _gain(other, own, capacity, capacity - flow)


def _gain(taker: _Side, giver: _Side, capacity: int, flow: Fraction) -> Fraction:
    """Move the limit's MW to `taker` for as long as the rules prefer it, and give its flow.

    Levels of equal worth are tied. They then get equal flow, as far as their sizes allow: with
    loads of 25% and 75%, that is 3 MW on the one path for each 1 MW on the other.
    """
    while flow < taker.most and flow < capacity:
        gaining, losing = taker.next(flow), giver.last(capacity - flow)
        furthest = min(gaining.end, capacity - losing.start)
        if gaining.worth < losing.worth:
            break
        if gaining.worth == losing.worth:
            even = gaining.start + (capacity - gaining.start - losing.start) / 2
            return max(flow, min(even, furthest))
        flow = furthest
    return flow
