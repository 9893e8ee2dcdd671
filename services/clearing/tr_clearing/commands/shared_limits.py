"""Defining and withdrawing the limits that several paths share."""

from tr_clearing.commands.offers import emit_and_revise
from tr_clearing.domain import cautions, offers, shared_limits
from tr_clearing.queries.auctions import supply
from tr_clearing.tables import SHARED_LIMITS
from tr_shared.events.clearing import SharedLimitDefined, SharedLimitWithdrawn
from tr_shared.store.transaction import Transaction


async def define(
    tx: Transaction, name: str, wanted: shared_limits.NewSharedLimit
) -> SharedLimitDefined:
    defined = shared_limits.define(await supply(tx), name, wanted)
    before = await tx.get(SHARED_LIMITS, name)
    if before == defined:
        tx.warn(f"No figure changed, because {name} is defined in this way already.")
    elif before and (dropped := sorted(before.shares.keys() - defined.shares.keys())):
        tx.warn(f"The new shares leave out {', '.join(dropped)}, which {name} no longer limits.")
    await emit_and_revise(tx, defined)
    after = await supply(tx)
    tx.warn(*cautions.opened_before_limit(after))
    for auction in (each for each in after.auctions if each.current):
        limits = offers.limits_outlook(after, auction, offers.outlook(after, auction))
        own = [each for each in limits if each.limit == name]
        tx.warn(*cautions.without_room(auction, own), *cautions.costly_rounding(auction, own))
    return defined


async def withdraw(tx: Transaction, name: str) -> SharedLimitWithdrawn:
    withdrawn = SharedLimitWithdrawn.of(await tx.require(SHARED_LIMITS, name, "shared limit"))
    await emit_and_revise(tx, withdrawn)
    tx.warn(*cautions.opened_before_limit(await supply(tx)))
    return withdrawn
