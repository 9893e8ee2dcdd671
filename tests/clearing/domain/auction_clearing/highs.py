"""The clearing rules worked out with the HiGHS solver, sharing nothing with the code under test.

Every stage is a linear programme over the whole book, in floating point. The books are small, so
each figure is a simple fraction, which can be recovered exactly.
"""

from collections import Counter
from fractions import Fraction
from math import ceil, floor

from ortools.math_opt.python import mathopt

from tests.clearing.domain.auction_clearing.brute_force import fill

HOURS = ("on-peak", "off-peak")
SLACK = 1e-9


def by_highs(terms, bids):
    """MW bought and MW sold by participant and product, and the price of each product."""
    order = ("", *HOURS)
    names = [offer.path for offer in terms.offers]
    names.sort(key=lambda name: (name.partition(".")[0], order.index(name.partition(".")[2])))
    limits, steps = _limits(terms), {(name, sign): [] for name in names for sign in (1, -1)}
    for bid in bids:
        steps[bid.path, 1] += [(Fraction(s.price), s.mw, bid) for s in bid.steps]
        steps[bid.path, -1] += [(-Fraction(s.price), s.mw, bid) for s in bid.sell_steps]
    sizes = Counter()
    for (name, sign), own in steps.items():
        for worth, mw, _ in own:
            sizes[name, sign, worth] += mw

    accepted, total = _best_solution(sizes, limits), Counter()
    for (name, sign, _), mw in accepted.items():
        total[name, sign] += mw
    full = [(mw, loads) for mw, loads in limits if _used(loads, total) == mw]
    shadow = _shadow_prices(names, sizes, accepted, total, full)

    bought, sold, whole, lowest = Counter(), Counter(), Counter(), {}
    for name in names:
        for price, bid, mw in fill(steps[name, 1], floor(total[name, 1]), terms.tie_break):
            bought[bid.participant, name] += mw
            whole[name, 1] += mw
            lowest |= {name: price} if mw else {}
        whole[name, -1] = ceil(total[name, -1])
    _give_back(names, steps, whole, limits)
    prices = dict.fromkeys(names)
    for offer in terms.offers:
        name, reserve = offer.path, Fraction(offer.reserve_price)
        for _, bid, mw in fill(steps[name, -1], whole[name, -1], "largest-remainder"):
            sold[bid.participant, name] += mw
        loaded = [loads for _, loads in full if name in loads]
        if not (whole[name, 1] or whole[name, -1]):
            continue
        if any(len(loads) > 1 or steps[name, -1] for loads in loaded):
            prices[name] = max(Fraction(floor(shadow[name] * 100), 100), reserve)
        else:
            at_reserve = not loaded and terms.uncongested_price == "reserve"
            prices[name] = reserve if at_reserve else lowest[name]
    return dict(+bought), dict(+sold), prices


def _limits(terms):
    offered, limits = {offer.path: offer.mw for offer in terms.offers}, []
    paths = {name.partition(".")[0] for name in offered}
    for hours in HOURS:
        free = {path: offered.get(f"{path}.{hours}", offered.get(path)) for path in sorted(paths)}
        rows = [(mw, {path: 1}) for path, mw in free.items()]
        for pair in terms.coupled:
            for one, other in (pair.paths, pair.paths[::-1]):
                rows.append((free[one], {one: pair.own_share, other: 1 - pair.own_share}))
        rows += [(e.mw, e.shares) for e in terms.limits if e.time_of_use in ("all", hours)]
        for mw, shares in rows:
            loads = {
                name: Fraction(share)
                for path, share in shares.items()
                for name in (path, f"{path}.{hours}")
                if share and name in offered
            }
            limits += [(Fraction(mw), loads)] * bool(loads)
    return limits


def _used(loads, total):
    return sum(load * (total[name, 1] - total[name, -1]) for name, load in loads.items())


def _most(model, objective):
    """None if there is no highest value."""
    model.maximize(objective)
    result = mathopt.solve(model, mathopt.SolverType.HIGHS)
    if result.termination.reason != mathopt.TerminationReason.OPTIMAL:
        assert "UNBOUNDED" in result.termination.reason.name
        return None
    return result.objective_value()


def _exact(figure):
    return Fraction(round(figure, 7)).limit_denominator(20_000 if abs(figure) > 1e-5 else 1)


def _keep_most(model, objective):
    if (best := _most(model, objective)) is not None:
        model.add_linear_constraint(expr=objective, lb=best - SLACK)
    return best


def _best_solution(sizes, limits):
    """The greatest value, and then the least dollar value of a level raised again and again."""
    model = mathopt.Model()
    x = {level: model.add_variable(lb=0, ub=mw) for level, mw in sizes.items()}
    for mw, loads in limits:
        load = mathopt.fast_sum(float(loads.get(n, 0)) * sign * v for (n, sign, _), v in x.items())
        model.add_linear_constraint(expr=load, ub=float(mw))
    if x:
        _keep_most(model, mathopt.fast_sum(float(level[2]) * v for level, v in x.items()))
    highest = {level: _most(model, v) for level, v in x.items()}
    tied = {
        level for level, mw in highest.items() if mw > 1e-5 and mw + _most(model, -x[level]) > 1e-5
    }
    while tied:
        least = model.add_variable()
        for level in tied:
            model.add_linear_constraint(float(abs(level[2])) * x[level] >= least)
        value = _keep_most(model, least)
        highest |= {level: _most(model, x[level]) for level in tied}
        tied = {level for level in tied if float(abs(level[2])) * highest[level] > value + 1e-5}
    return {level: _exact(mw) for level, mw in highest.items()}


def _shadow_prices(names, sizes, accepted, total, full):
    model = mathopt.Model()
    worths = [(model.add_variable(lb=0), loads) for _, loads in full]
    price = {name: model.add_variable() for name in names}
    for name in names:
        cost = mathopt.fast_sum(float(loads.get(name, 0)) * worth for worth, loads in worths)
        model.add_linear_constraint(expr=price[name] - cost, lb=0, ub=0)
    for (name, sign, worth), mw in accepted.items():
        if mw > 0:
            model.add_linear_constraint(sign * price[name] <= float(worth))
        if mw < sizes[name, sign, worth]:
            model.add_linear_constraint(sign * price[name] >= float(worth))
    _keep_most(model, mathopt.fast_sum(float(total[name, 1]) * price[name] for name in names))
    chosen = {}
    for name in names:
        best = _keep_most(model, price[name])
        chosen[name] = _exact(-_keep_most(model, -price[name]) if best is None else best)
    return chosen


def _give_back(names, steps, whole, limits):
    """Try each MW that is sold, one at a time, from the highest asking price."""
    sold = []
    for place, name in enumerate(names):
        asks = sorted(-worth for worth, mw, _ in steps[name, -1] for _ in range(mw))
        sold += [(-ask, place, name) for ask in asks[: whole[name, -1]]]
    for _, _, name in sorted(sold):
        whole[name, -1] -= 1
        whole[name, -1] += any(_used(loads, whole) > mw for mw, loads in limits)
