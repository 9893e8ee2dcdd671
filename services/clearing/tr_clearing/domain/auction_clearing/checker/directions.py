"""The directions in which some quantities can move together, in exact arithmetic.

The rules that choose among equal optima are all about convex sets. A point in such a set is the
right one if no small move from it does better. So the checker needs no distances and no objective,
but only to know whether a direction exists.
"""

from collections.abc import Hashable, Mapping
from fractions import Fraction
from math import gcd, lcm
from typing import Any


class Directions:
    """Each quantity is a weighted sum of some unknowns, which at first can all move freely."""

    def __init__(self, quantities: Mapping[Any, Mapping[Any, Fraction | int]]) -> None:
        self._numbers = {name: number for number, name in enumerate(quantities)}
        self._signs: dict[int, int] = {}
        self._rows: dict[int, dict[int, int]] = {}
        """Up to a positive factor, each quantity's move as a sum of the independent moves."""
        unknowns: dict[Hashable, int] = {}
        for number, weights in enumerate(quantities.values()):
            scale = lcm(*(weight.denominator for weight in weights.values()))
            self._rows[number] = {
                unknowns.setdefault(name, -1 - len(unknowns)): int(weight * scale)
                for name, weight in weights.items()
                if weight
            }

    def allow_only(self, name: Hashable, sign: int) -> None:
        """From now on the quantity may only rise (1) or only fall (-1). Both together hold it."""
        number = self._numbers[name]
        if self._signs.setdefault(number, sign) != sign:
            self.hold(name)

    def hold(self, name: Hashable) -> None:
        """From now on the quantity may not move."""
        number = self._numbers[name]
        if row := self._rows[number]:
            self._substitute(min(row), number, is_held=True)

    def can_move(self, name: Hashable, sign: int) -> bool:
        """Whether an allowed direction makes the quantity rise (1) or fall (-1).

        Each pass tries one independent move. If a restricted quantity forbids the move, that
        quantity becomes the independent one. Taking the lowest numbers rules out endless loops.
        """
        while moves := [
            (move, way)
            for move, weight in self._rows[self._numbers[name]].items()
            if self._signs.get(move, way := sign if weight > 0 else -sign) == way
        ]:
            move, way = min(moves)
            forbidding = [
                number
                for number, allowed in self._signs.items()
                if self._rows[number].get(move, 0) * way * allowed < 0
            ]
            if not forbidding:
                return True
            self._substitute(move, min(forbidding), is_held=False)
        return False

    def _substitute(self, move: int, number: int, *, is_held: bool) -> None:
        """Write every quantity in terms of quantity `number`, in place of an independent move."""
        others = dict(self._rows[number])
        pivot = others.pop(move)
        if not is_held:
            others[number] = -1
        for each, row in self._rows.items():
            if factor := row.pop(move, 0) * (-1 if pivot > 0 else 1):
                row = {at: weight * abs(pivot) for at, weight in row.items()}
                for at, weight in others.items():
                    row[at] = row.get(at, 0) + factor * weight
                common = gcd(*row.values())
                self._rows[each] = {at: weight // common for at, weight in row.items() if weight}
