"""The clearing rules worked out the slow way, sharing nothing with the code under test.

The optimum is found by trying every corner. A shadow price is found from its meaning: the value
lost when a sliver of the path is taken away from the bidders.
"""

from fractions import Fraction
from itertools import combinations
from math import floor

SLIVER = Fraction(1, 10**15)


def brute_force(terms, bids):
    """MW by participant and path, price by path, and each path's total before rounding."""
    offers = {offer.path: offer for offer in terms.offers}
    steps = {path: [] for path in offers}
    for bid in bids:
        steps[bid.path] += [(Fraction(step.price), step.mw, bid) for step in bid.steps]
    for each in steps.values():
        each.sort(key=lambda step: -step[0])
    totals = {path: min(offers[path].mw, sum(s[1] for s in steps[path])) for path in offers}
    shadow = {}
    for pair in terms.coupled:
        first, second = pair.paths
        own, a, b = Fraction(pair.own_share), offers[first].mw, offers[second].mw
        limits = [(1, 0, a), (0, 1, b), (own, 1 - own, a), (1 - own, own, b)]
        both = steps[first], steps[second]
        point = totals[first], totals[second] = _chosen_optimum(both, limits)
        if any(u * point[0] + v * point[1] == mw for u, v, mw in limits[2:]):
            for side, path in enumerate(pair.paths):
                if point[side]:
                    less = [(*row[:2], row[2] - SLIVER * row[side]) for row in limits]
                    shadow[path] = (_optima(both, limits)[0] - _optima(both, less)[0]) / SLIVER

    won, prices = {}, dict.fromkeys(offers)
    for path in offers:
        for price, bid, mw in fill(steps[path], floor(totals[path]), terms.tie_break):
            if mw:
                won[bid.participant, path] = won.get((bid.participant, path), 0) + mw
                prices[path] = price
        if prices[path] and path in shadow:
            in_cents = Fraction(floor(shadow[path] * 100), 100)
            prices[path] = max(in_cents, Fraction(offers[path].reserve_price))
    return won, prices, totals


def _value(steps, mw):
    value = 0
    for price, size, _ in steps:
        value += price * min(size, mw)
        mw -= min(size, mw)
    return value


def _optima(both, limits):
    edges = [{sum(s[1] for s in steps if s[0] >= at[0]) for at in steps} | {0} for steps in both]
    lines = limits + [(1, 0, mw) for mw in edges[0]] + [(0, 1, mw) for mw in edges[1]]
    corners = {
        (Fraction(c * e - b * f) / det, Fraction(a * f - c * d) / det)
        for (a, b, c), (d, e, f) in combinations(lines, 2)
        if (det := a * e - b * d)
    }
    values = {
        (x, y): _value(both[0], x) + _value(both[1], y)
        for x, y in corners
        if 0 <= x <= max(edges[0]) and 0 <= y <= max(edges[1])
        if all(u * x + v * y <= mw for u, v, mw in limits)
    }
    best = max(values.values())
    return best, sorted(point for point in values if values[point] == best)


def _chosen_optimum(both, limits):
    optima = _optima(both, limits)[1]
    (x0, y0), (x1, y1) = optima[0], optima[-1]
    if x0 == x1:
        return x0, y0
    untied = []
    for steps, middle in zip(both, ((x0 + x1) / 2, (y0 + y1) / 2), strict=True):
        price = next(
            p for i, (p, *_) in enumerate(steps) if sum(s[1] for s in steps[: i + 1]) > middle
        )
        untied.append(sum(mw for p, mw, _ in steps if p > price))
    u, v, _ = next(row for row in limits if row[0] * (x1 - x0) + row[1] * (y1 - y0) == 0)
    # Along the range, find where the tied MW stand as v to u.
    gap = u * (x0 - untied[0]) - v * (y0 - untied[1])
    along = min(max(-gap / (u * (x1 - x0) - v * (y1 - y0)), 0), 1)
    return x0 + along * (x1 - x0), y0 + along * (y1 - y0)


def fill(steps, left, tie_break):
    for price in sorted({step[0] for step in steps}, reverse=True):
        level = [(mw, bid) for p, mw, bid in steps if p == price]
        level.sort(key=lambda s: (s[1].submitted_at.minute if s[1].submitted_at else 99, s[1][0]))
        sizes = [mw for mw, _ in level]
        room = min(left, sum(sizes))
        left -= room
        for (_, bid), mw in zip(level, _share(room, sizes, tie_break), strict=True):
            yield price, bid, mw


def _share(room, sizes, tie_break):
    everyone = range(len(sizes))
    if tie_break == "equal-share":
        got = [min(size, room // len(sizes)) for size in sizes]
        left, unfilled = room - sum(got), sum(sizes) - sum(got)
        if left:
            got = [got[i] + floor(Fraction(sizes[i] - got[i], unfilled) * left) for i in everyone]
        while sum(got) < room:
            got[next(i for i in everyone if got[i] < sizes[i])] += 1
        return got
    quotas = [Fraction(size, sum(sizes)) * room for size in sizes]
    got = [floor(quota) for quota in quotas]
    while tie_break == "largest-remainder" and sum(got) < room:
        got[max(everyone, key=lambda i: (quotas[i] - got[i], sizes[i], -i))] += 1
    return got
