"""The search for a round's best solution, in floating point, by OR-Tools' GLOP.

With x[s] the MW accepted of step s, and T[p] the net MW sold of product p, the programme is:

    maximise    the sum of price[s] * x[s] over bids to buy, less the same over offers to sell
    subject to  0 <= x[s] <= mw[s]
                T[p] = the sum of x[s] over p's bids to buy, less that over its offers to sell
                the sum over p of load[l, p] * T[p] <= mw[l]                  for each limit l

A large book would make this slow, and only the steps near each stack's margin matter. So GLOP is
given each stack in blocks, which are fine near the expected margin and coarse far from it. It is
run again with finer blocks until every margin lies among blocks of a single price.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median_low

from tr_clearing.domain.auction_clearing.book import Stack
from tr_clearing.domain.auction_clearing.limits import Limit
from tr_clearing.domain.auction_clearing.outcome import ClearingFailed

# GLOP may get only near the optimum. It is told not to report that as a failure, because
# `exact_optimum` makes the answer exact afterwards. The cap on iterations turns a loop into a
# failure that the operator sees. Presolving a model this small costs more than it saves.
_GLOP_PARAMETERS = (
    "change_status_to_imprecise: false use_dual_simplex: true max_number_of_iterations: 1000000 "
    "use_preprocessing: false"
)
_WIDEST_RATIO = 1e5
"""Prices can be 14 orders of magnitude apart, which can make GLOP loop. So it is given each price
as a multiple of a typical one, and never as more than this."""
_MOST_RUNS = 40
_BLOCK_GROWTH = 4


def solve(stacks: Sequence[Stack], limits: Sequence[Limit]) -> dict[Stack, float]:
    """The MW to accept from each stack, to the solver's tolerance. No stack may be empty."""
    cuts = {stack: {0, len(stack.prices)} for stack in stacks}
    for stack in stacks:
        _cut_around(stack, stack.offer.mw if stack.side == "buy" else 0, cuts[stack])
    rows = [
        (float(limit.mw), {str(product): float(load) for product, load in limit.loads.items()})
        for limit in limits
    ]
    typical = median_low([float(stack.prices[len(stack.prices) // 2]) for stack in stacks] or [1])
    for _ in range(_MOST_RUNS):
        accepted = _run_glop(cuts, rows, typical)
        if not sum(_cut_around(stack, accepted[stack], cuts[stack]) for stack in stacks):
            break
    return accepted


def _cut_around(stack: Stack, mw: float, cuts: set[int]) -> bool:
    """Add cuts between blocks, ever further apart from a margin. False if none were needed."""
    last = len(stack.prices) - 1

    def level_steps(step: int) -> range:
        return stack.level(stack.prices[min(max(step, 0), last)]).steps

    below, above = (level_steps(bisect_right(stack.edges, mw + by) - 1) for by in (-0.01, 0.01))
    needed = {below.start, below.stop, above.start, above.stop}
    if needed <= cuts:
        return False
    cuts |= needed
    distance = 1
    while distance <= last:
        cuts |= {max(below.start - distance, 0), min(above.stop + distance, last)}
        distance *= _BLOCK_GROWTH
    return True


def _run_glop(
    cuts: Mapping[Stack, set[int]],
    rows: Sequence[tuple[float, Mapping[str, float]]],
    typical_price: float,
) -> dict[Stack, float]:
    """Solve with one variable for each block, which is priced like the block's middle step."""
    from ortools.linear_solver import linear_solver_pb2, pywraplp  # type: ignore[import-untyped]

    request = linear_solver_pb2.MPModelRequest(
        solver_type=linear_solver_pb2.MPModelRequest.GLOP_LINEAR_PROGRAMMING,
        solver_specific_parameters=_GLOP_PARAMETERS,
    )
    model = request.model
    model.maximize = True
    totals = {name: at for at, name in enumerate(dict.fromkeys(each.offer.path for each in cuts))}
    for column in totals.values():
        model.variable.add()
        model.constraint.add(lower_bound=0, upper_bound=0, var_index=[column], coefficient=[-1])
    columns: dict[Stack, range] = {}
    for stack, places in cuts.items():
        columns[stack] = range(len(model.variable), len(model.variable) + len(places) - 1)
        edges, prices, sign = stack.edges, stack.prices, stack.sign
        for first, after in pairwise(sorted(places)):
            price = float(prices[(first + after - 1) // 2]) / typical_price
            model.variable.add(
                lower_bound=0,
                upper_bound=edges[after] - edges[first],
                objective_coefficient=sign * min(price, _WIDEST_RATIO),
            )
        total = model.constraint[totals[stack.offer.path]]
        total.var_index.extend(columns[stack])
        total.coefficient.extend([sign] * len(columns[stack]))
    for mw, loads in rows:
        with_bids = {totals[name]: load for name, load in loads.items() if name in totals}
        model.constraint.add(upper_bound=mw, var_index=with_bids, coefficient=with_bids.values())

    response = linear_solver_pb2.MPSolutionResponse()
    pywraplp.Solver.SolveWithProto(request, response)
    if response.status != linear_solver_pb2.MPSOLVER_OPTIMAL:
        status = linear_solver_pb2.MPSolverResponseStatus.Name(response.status)
        cause = f"The solver found no optimum: {status} {response.status_str}".strip()
        raise ClearingFailed("solver_failed", [f"{cause}."])
    accepted = list(response.variable_value)
    return {stack: sum(accepted[span.start : span.stop]) for stack, span in columns.items()}
