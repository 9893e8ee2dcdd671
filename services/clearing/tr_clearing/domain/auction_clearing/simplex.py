"""A small linear programme in exact fractions, solved by the simplex method from a feasible start.

It knows nothing of auctions. GLOP leaves it only a few steps to take, and it then applies the rules
that choose among equal optima, which no floating-point solver can do exactly.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

Number = Fraction | int
Bound = Number | None
"""None is no bound."""


class _Row(NamedTuple):
    """How a dependent variable changes: by `weight / divisor` for each unit of a free variable.

    Whole numbers over one divisor are many times faster than a fraction for each weight.
    """

    weights: dict[int, int]
    divisor: int


class Programme:
    """Variables are known by number. Their values satisfy every bound at all times."""

    def __init__(self) -> None:
        self.values: list[Fraction] = []
        self._bounds: list[tuple[Bound, Bound]] = []
        self._rows: dict[int, _Row] = {}
        self._free: set[int] = set()

    def variable(self, value: Number, low: Bound = None, high: Bound = None) -> int:
        self._free.add(len(self.values))
        return self._add(value, low, high)

    def total(self, weights: Mapping[int, Number], low: Bound = None, high: Bound = None) -> int:
        """A variable that always equals a weighted sum of others. Its bounds are a constraint."""
        terms = [(weight, self._row(variable)) for variable, weight in weights.items()]
        divisor = lcm(*(weight.denominator * row.divisor for weight, row in terms))
        summed: dict[int, int] = {}
        for weight, row in terms:
            factor = weight.numerator * divisor // (weight.denominator * row.divisor)
            for free, each in row.weights.items():
                summed[free] = summed.get(free, 0) + factor * each
        self._rows[len(self.values)] = _reduced(summed, divisor)
        value = sum(weight * self.values[variable] for variable, weight in weights.items())
        return self._add(value, low, high)

    def is_settled(self, variable: int) -> bool:
        """Whether earlier optima have fixed the variable's value."""
        return not self._row(variable).weights

    def maximise(self, weights: Mapping[int, Number]) -> dict[int, Fraction] | None:
        """Make a weighted sum as large as it can be, and keep it so from now on.

        Returns the variables whose bounds hold the sum back, each with what the sum would gain for
        one more unit of it. Returns None, and settles nothing, if the sum has no highest value.
        """
        objective = self.total(weights)
        # Always taking the lowest-numbered variable, here and in `_move`, rules out endless loops.
        while rising := [
            (free, 1 if gain > 0 else -1)
            for free, gain in self._rows[objective].weights.items()
            if self.values[free] != self._bounds[free][gain > 0]
        ]:
            if not self._move(*min(rising)):
                del self._rows[objective]
                return None
        gains, divisor = self._rows.pop(objective)
        self._free -= gains.keys()
        for row in self._rows.values():
            for settled in gains.keys() & row.weights.keys():
                del row.weights[settled]
        return {variable: Fraction(gain, divisor) for variable, gain in gains.items()}

    def _add(self, value: Number, low: Bound, high: Bound) -> int:
        self.values.append(Fraction(value))
        self._bounds.append((low, high))
        return len(self.values) - 1

    def _row(self, variable: int) -> _Row:
        return self._rows.get(variable) or _Row({variable: 1} if variable in self._free else {}, 1)

    def _move(self, free: int, direction: int) -> bool:
        """Move a free variable until some variable meets its bound. False if none ever does."""
        values = self.values
        rates = {free: (direction, 1)} | {
            variable: (direction * row.weights[free], row.divisor)
            for variable, row in self._rows.items()
            if free in row.weights
        }
        bounds = {
            variable: bound
            for variable, (weight, _) in sorted(rates.items())
            if (bound := self._bounds[variable][weight > 0]) is not None
        }
        if not bounds:
            return False
        blocked = next((each for each, bound in bounds.items() if values[each] == bound), None)
        if blocked is None:
            exact = {variable: Fraction(*rate) for variable, rate in rates.items()}
            distance, blocked = min(((bounds[v] - values[v]) / exact[v], v) for v in bounds)
            for variable, rate in exact.items():
                values[variable] += rate * distance
        if blocked != free:
            self._exchange(free, blocked)
        return True

    def _exchange(self, free: int, blocked: int) -> None:
        """Let the variable that was moved depend on the one that met its bound, and not the
        reverse."""
        weights, divisor = self._rows.pop(blocked)
        pivot = weights.pop(free)
        solved = {variable: -weight for variable, weight in weights.items()}
        self._free.remove(free)
        low, high = self._bounds[blocked]
        if low != high:
            self._free.add(blocked)
            solved[blocked] = divisor
        if pivot < 0:
            solved, pivot = {variable: -weight for variable, weight in solved.items()}, -pivot
        for variable, row in self._rows.items():
            if factor := row.weights.pop(free, 0):
                summed = {each: weight * pivot for each, weight in row.weights.items()}
                for each, weight in solved.items():
                    summed[each] = summed.get(each, 0) + factor * weight
                self._rows[variable] = _reduced(summed, row.divisor * pivot)
        self._rows[free] = _Row(solved, pivot)


def _reduced(weights: Mapping[int, int], divisor: int) -> _Row:
    common = gcd(divisor, *weights.values())
    return _Row({at: each // common for at, each in weights.items() if each}, divisor // common)
