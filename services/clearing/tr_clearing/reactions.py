"""What the clearing service does in response to other services' events.

The operator can cancel a round in this service just as the bids service moves, suspends or seals
its window. The cancellation stands, so those events are ignored for a round that is over.
"""

from tr_clearing.commands.contingency import advise
from tr_clearing.commands.offers import emit_and_revise
from tr_clearing.domain import path_limits
from tr_clearing.domain.calendar import Calendar
from tr_clearing.queries.auctions import locate
from tr_clearing.tables import BALANCES, PATHS
from tr_shared.events.base import Event
from tr_shared.events.bids import AssignmentAnswered, BookSealed, WindowMoved, WindowSuspended
from tr_shared.events.clearing import (
    AssignmentAnswerPosted,
    RightsReturned,
    RoundClosed,
    RoundRescheduled,
    RoundSuspended,
    SaleableRightsPosted,
)
from tr_shared.events.settlement import DefaultDeclared, MonthBalanced, SaleableRightsCounted
from tr_shared.market_time import EST, day_of
from tr_shared.service import Reaction
from tr_shared.store.transaction import Transaction


async def _window_moved(tx: Transaction, moved: WindowMoved) -> None:
    auction, round_ = await locate(tx, moved.round)
    if round_.is_over:
        return
    report_on = auction.report_on
    if round_ is auction.rounds[0] and not auction.report_version:
        report_on = Calendar.of(tx.market).report_on(day_of(moved.opens_at))
    opens, closes = (
        f"{each.astimezone(EST):%Y-%m-%d %H:%M} EST" for each in (moved.opens_at, moved.closes_at)
    )
    notice = f"{moved.round} now takes bids from {opens} until {closes}: {moved.reason}"
    await advise(tx, notice, auction.auction)
    await emit_and_revise(tx, RoundRescheduled.of(moved, report_on=report_on))


async def _window_suspended(tx: Transaction, suspended: WindowSuspended) -> None:
    auction, round_ = await locate(tx, suspended.round)
    if not round_.is_over:
        await advise(tx, f"{suspended.round} is suspended: {suspended.reason}", auction.auction)
        await tx.emit(RoundSuspended.of(suspended))


async def _book_sealed(tx: Transaction, book: BookSealed) -> None:
    _, round_ = await locate(tx, book.round)
    if not round_.is_over:
        await tx.emit(RoundClosed.of(book, accepted_at=tx.now if round_.suspended else None))


async def _default_declared(tx: Transaction, default: DefaultDeclared) -> None:
    await emit_and_revise(tx, RightsReturned.of(default))


async def _month_balanced(tx: Transaction, balance: MonthBalanced) -> None:
    quarter = await tx.get_many(BALANCES, path_limits.quarter_of(balance.month))
    if moved := path_limits.moves_after_balance(
        balance.month, quarter, await tx.find(PATHS), tx.rulebook
    ):
        await emit_and_revise(tx, *moved)


async def _saleable_rights_counted(tx: Transaction, counted: SaleableRightsCounted) -> None:
    await tx.emit(SaleableRightsPosted.of(counted))


async def _assignment_answered(tx: Transaction, answer: AssignmentAnswered) -> None:
    await tx.emit(AssignmentAnswerPosted.of(answer))


REACTIONS: dict[type[Event], Reaction] = {
    WindowMoved: _window_moved,
    WindowSuspended: _window_suspended,
    BookSealed: _book_sealed,
    DefaultDeclared: _default_declared,
    MonthBalanced: _month_balanced,
    SaleableRightsCounted: _saleable_rights_counted,
    AssignmentAnswered: _assignment_answered,
}
