"""Opening the market, and moving a sandbox's clock."""

from datetime import datetime

from tr_clearing.domain import clock
from tr_shared.events.clearing import MarketOpened
from tr_shared.paths import DEFAULT_ZONES
from tr_shared.refusal import Refusal
from tr_shared.rulebook import Rulebook
from tr_shared.store.transaction import Transaction
from tr_shared.store.view import View


async def open_market(tx: Transaction) -> None:
    sandbox = tx.settings.sandbox
    if not tx.is_open:
        chosen_start = tx.settings.clock_start if sandbox else None
        start = chosen_start or tx.database_time
        await tx.emit(
            MarketOpened(
                sandbox=sandbox,
                clock_offset_microseconds=clock.offset_microseconds(start, tx.database_time),
                rulebook=Rulebook(),
                zones=DEFAULT_ZONES,
            )
        )
    elif sandbox and not tx.market.sandbox:
        raise Refusal("not_a_sandbox", "This database holds a real market. It cannot be a sandbox.")


async def read(view: View) -> clock.Clock:
    return clock.Clock(now=view.now, sandbox=view.market.sandbox)


async def move(tx: Transaction, to: datetime) -> clock.Clock:
    await tx.emit(clock.move(await read(tx), to, tx.database_time))
    return await read(tx)
