"""The round's linear programme, solved in floating point by OR-Tools' GLOP."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from tr_clearing.domain.auction_clearing.book import Stack
from tr_clearing.domain.auction_clearing.limits import Limit
from tr_clearing.domain.auction_clearing.outcome import ClearingFailed

# Prices can be 14 orders of magnitude apart, so GLOP may get only near the optimum. It is told
# not to report that as a failure, because `exact_optimum` makes the answer exact afterwards.
_GLOP_PARAMETERS = "change_status_to_imprecise: false use_dual_simplex: true"


def solve(stacks: Mapping[str, Stack], limits: Sequence[Limit]) -> dict[str, float]:
    """The MW on each path that maximise the value of accepted bids, to the solver's tolerance.

    With x[p,l] the MW accepted at price level l of path p, and T[p] their sum over l:

        maximise    sum of price[p,l] * x[p,l]
        subject to  0 <= x[p,l] <= mw[p,l]
                    T[p] <= offered[p]                       for each path          (dual a[p])
                    s * T[p] + (1 - s) * T[q] <= offered[p]  for p coupled with q   (dual c[p])

    where s is the share of a right's flow that stays on its own intertie. A path's shadow price is

        y[p] = a[p] + s * c[p] + (1 - s) * c[q]

    A solution is optimal if, and only if, there are duals that meet these conditions:

    - Every dual is at least zero, and is zero if its limit has room left.
    - Every level priced above y[p] is accepted in full.
    - No level priced below y[p] is accepted at all.

    Paths that share no limit do not affect each other. The prices of each path, or coupled pair,
    are therefore divided by its own highest price. This keeps one huge bid from pushing the prices
    of an unrelated path below the solver's tolerance.
    """
    from ortools.linear_solver import linear_solver_pb2, pywraplp  # type: ignore[import-untyped]

    request = linear_solver_pb2.MPModelRequest(
        solver_type=linear_solver_pb2.MPModelRequest.GLOP_LINEAR_PROGRAMMING,
        solver_specific_parameters=_GLOP_PARAMETERS,
    )
    model = request.model
    model.maximize = True
    columns: dict[str, range] = {}
    for path, stack in stacks.items():
        linked = {other for limit in limits if path in limit.loads for other in limit.loads}
        scale = max((cents for other in linked for cents in stacks[other].cents[:1]), default=1)
        columns[path] = range(len(model.variable), len(model.variable) + len(stack.cents))
        for cents, (start, end) in zip(stack.cents, pairwise(stack.edges), strict=True):
            model.variable.add(
                lower_bound=0, upper_bound=end - start, objective_coefficient=cents / scale
            )
    for limit in limits:
        row = model.constraint.add(upper_bound=limit.mw)
        for path, load in limit.loads.items():
            row.var_index.extend(columns[path])
            row.coefficient.extend([float(load)] * len(columns[path]))

    response = linear_solver_pb2.MPSolutionResponse()
    pywraplp.Solver.SolveWithProto(request, response)
    if response.status != linear_solver_pb2.MPSOLVER_OPTIMAL:
        status = linear_solver_pb2.MPSolverResponseStatus.Name(response.status)
        cause = f"The solver found no optimum: {status} {response.status_str}".strip()
        raise ClearingFailed("solver_failed", [f"{cause}."])
    accepted = list(response.variable_value)
    return {path: sum(accepted[span.start : span.stop]) for path, span in columns.items()}
