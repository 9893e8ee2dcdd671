"""A participant's result as spreadsheet rows."""

from tr_clearing.schemas import ExplainedResult, ResultRow
from tr_shared.money import ZERO


def rows(result: ExplainedResult) -> list[ResultRow]:
    """One row for each step of the participant's bids, or one row that says it had no bid."""
    steps = [
        ResultRow.of(
            result,
            path=path.path,
            time_of_use=path.time_of_use,
            bid_price=step.price,
            bid_mw=step.mw,
            awarded_mw=step.awarded_mw,
            clearing_price=path.price,
            amount=(path.price or ZERO) * step.awarded_mw,
            outcome=step.code,
            detail=step.detail,
            price_detail=path.price_detail,
        )
        for path in result.explanations
        for step in path.steps
    ]
    steps += [
        ResultRow.of(
            result,
            path=path.path,
            time_of_use=path.time_of_use,
            side="sell",
            ask_price=step.price,
            ask_mw=step.mw,
            awarded_mw=0,
            resold_mw=step.sold_mw,
            clearing_price=path.price,
            amount=ZERO,
            proceeds=(path.price or ZERO) * step.sold_mw,
            sale_outcome=step.code,
            detail=step.detail,
            price_detail=path.price_detail,
        )
        for path in result.sale_explanations
        for step in path.steps
    ]
    return steps or [ResultRow.of(result, awarded_mw=0, detail=result.summary)]
