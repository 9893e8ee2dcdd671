"""The exact MW accepted from each stack, worked out from the solver's floating-point estimate.

The programme is solved again in exact fractions, with only the price levels next to the estimate.
That solution is the best of the whole book if its shadow prices would also accept every better
level, and reject every worse one. If they would not, more levels are brought in. So neither the
solver's tolerances nor its choice among equally good answers can affect the result.

If several solutions are worth the same, the tied levels get equal dollar value, as far as their
sizes and the limits allow. The smallest value is made as large as it can be, then the next
smallest, and so on. A level's value is its price times its MW accepted, on either side. Hence:

- A buyer and a seller at the same price trade all that they can.
- Bids of $100 at a load of 25% and of $300 at a load of 75% get 3 MW for each 1 MW.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from tr_clearing.domain.auction_clearing.book import Level, Stack
from tr_clearing.domain.auction_clearing.limits import Limit
from tr_clearing.domain.auction_clearing.simplex import Programme
from tr_shared.products import Product

_NEAR = Fraction(1, 10_000)
"""How many MW the solver's estimate is expected to be wrong by, at most."""


class Optimum(NamedTuple):
    accepted: dict[Stack, Fraction]
    limit_prices: dict[Limit, Fraction]
    """One set of shadow prices that fits the solution. A limit that is left out has none."""


def exact_optimum(estimate: Mapping[Stack, float], limits: Sequence[Limit]) -> Optimum:
    """The MW accepted from each stack, before they are rounded to whole MW."""
    accepted = _within_limits(estimate, limits)
    reach = dict.fromkeys(accepted, _NEAR)
    while True:
        levels = {stack: _levels_near(stack, mw, reach[stack]) for stack, mw in accepted.items()}
        nearby = _NearbyProgramme(levels, accepted, limits)
        limit_prices = nearby.maximise_value()
        prices = product_prices(limit_prices)
        too_narrow = [
            stack
            for stack in accepted
            if _leaves_out_a_contender(stack, levels[stack], prices[stack.offer.product])
        ]
        if not too_narrow:
            nearby.equalise_ties()
            return Optimum(nearby.accepted(), limit_prices)
        accepted = nearby.accepted()
        reach |= {stack: 2 * reach[stack] + 1 for stack in too_narrow}


def net_mw(accepted: Mapping[Stack, Fraction]) -> dict[Product, Fraction]:
    """By product, the MW that buyers win less the MW that holders sell."""
    net: dict[Product, Fraction] = defaultdict(Fraction)
    for stack, mw in accepted.items():
        net[stack.offer.product] += stack.sign * mw
    return net


def product_prices(limit_prices: Mapping[Limit, Fraction]) -> dict[Product, Fraction]:
    """A product's shadow price is the cost of the limits that 1 MW of it uses."""
    prices: dict[Product, Fraction] = defaultdict(Fraction)
    for limit, price in limit_prices.items():
        for product, load in limit.loads.items():
            prices[product] += price * load
    return prices


def _within_limits(
    estimate: Mapping[Stack, float], limits: Sequence[Limit]
) -> dict[Stack, Fraction]:
    """Exact MW near the estimate that exceed no limit. Buying less never adds to a limit's load."""
    accepted = {}
    for stack, mw in estimate.items():
        exact = Fraction(round(mw))
        if abs(mw - exact) > _NEAR / 10:
            exact = (round(mw / _NEAR * 10) - stack.sign) * _NEAR / 10
        accepted[stack] = min(max(exact, Fraction()), Fraction(stack.total_mw))
    net = net_mw(accepted)
    for limit in limits:
        if (excess := limit.used(net) - limit.mw) > 0:
            buying = {
                stack: mw
                for stack, mw in accepted.items()
                if stack.side == "buy" and stack.offer.path in limit.loads
            }
            kept = 1 - excess / limit.used(net_mw(buying))
            accepted |= {stack: mw * kept for stack, mw in buying.items()}
            net = net_mw(accepted)
    return accepted


def _levels_near(stack: Stack, mw: Fraction, reach: Fraction) -> list[Level]:
    levels, level = [], stack.next_level(max(mw - reach, Fraction()))
    while level and level.start <= mw + reach:
        levels.append(level)
        level = stack.next_level(level.end)
    return levels


def _leaves_out_a_contender(stack: Stack, levels: Sequence[Level], price: Fraction) -> bool:
    """Whether a level beyond these is tied with the shadow price, or is on the wrong side of it."""
    before, after = stack.last_level(levels[0].start), stack.next_level(levels[-1].end)
    return any(
        level and side * stack.sign * (Fraction(level.price) - price) <= 0
        for side, level in ((1, before), (-1, after))
    )


class _NearbyProgramme:
    """The round with only some levels in play. Better ones are accepted, and worse ones are not."""

    def __init__(
        self,
        levels: Mapping[Stack, Sequence[Level]],
        start: Mapping[Stack, Fraction],
        limits: Sequence[Limit],
    ) -> None:
        self._programme = programme = Programme()
        self._taken = {stack: Fraction(each[0].start) for stack, each in levels.items()}
        self._levels: dict[int, tuple[Stack, Level]] = {}
        signs: dict[str, dict[int, int]] = defaultdict(dict)
        # Levels that are accepted in part are numbered first, because they move first.
        pairs = [(stack, level) for stack, each in levels.items() for level in each]
        for stack, level in sorted(
            pairs, key=lambda at: not at[1].start < start[at[0]] < at[1].end
        ):
            size = Fraction(level.end - level.start)
            within = min(max(start[stack] - level.start, Fraction()), size)
            variable = programme.variable(within, 0, size)
            self._levels[variable] = stack, level
            signs[stack.offer.path][variable] = stack.sign
        taken = net_mw(self._taken)
        heaviest = net_mw(
            {
                stack: Fraction(each[-1].end if stack.side == "buy" else each[0].start)
                for stack, each in levels.items()
            }
        )
        self._limits = {
            programme.total(
                {
                    variable: sign * load
                    for product, load in limit.loads.items()
                    for variable, sign in signs[product].items()
                },
                high=limit.mw - limit.used(taken),
            ): limit
            for limit in limits
            if limit.used(heaviest) > limit.mw
        }

    def maximise_value(self) -> dict[Limit, Fraction]:
        """Returns the shadow price of each limit that holds the value back."""
        gains = self._programme.maximise(
            {at: stack.sign * Fraction(level.price) for at, (stack, level) in self._levels.items()}
        )
        return {self._limits[at]: gain for at, gain in (gains or {}).items() if at in self._limits}

    def equalise_ties(self) -> None:
        """Each pass raises the least value of the tied levels, which settles at least one."""
        programme = self._programme
        while tied := {
            variable: Fraction(level.price)
            for variable, (_, level) in self._levels.items()
            if not programme.is_settled(variable)
        }:
            least = programme.variable(min(tied[at] * programme.values[at] for at in tied))
            for variable, price in tied.items():
                programme.total({variable: price, least: -1}, low=0)
            programme.maximise({least: 1})

    def accepted(self) -> dict[Stack, Fraction]:
        accepted = dict(self._taken)
        for variable, (stack, _) in self._levels.items():
            accepted[stack] += self._programme.values[variable]
        return accepted
