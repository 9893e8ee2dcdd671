"""Recording what a path can carry."""

from tr_clearing.commands.offers import emit_and_revise
from tr_clearing.domain import paths
from tr_clearing.domain.restrictions import NewRestriction
from tr_clearing.queries import paths as queries
from tr_clearing.queries.auctions import supply
from tr_clearing.schemas import PathCapability
from tr_clearing.tables import RESTRICTIONS
from tr_shared.events.clearing import RestrictionRecorded, RestrictionWithdrawn
from tr_shared.paths import known_path
from tr_shared.store.transaction import Transaction


async def define(tx: Transaction, name: str, wanted: paths.Capability) -> PathCapability:
    name, current = known_path(name, tx.market.zones), await supply(tx)
    committed_mw = current.committed_mw()[name]
    before = current.paths.get(name)
    await emit_and_revise(tx, *paths.define(name, before, wanted, committed_mw))
    if await queries.require(tx, name) == before:
        tx.warn(f"No figure changed, because {name} has this capability already.")
    return await queries.capability(tx, name)


async def reset_limit(tx: Transaction, name: str, wanted: paths.LimitReset) -> PathCapability:
    path = await queries.require(tx, name)
    await emit_and_revise(tx, paths.reset_limit(path, wanted))
    if path.resets.get(wanted.month) == wanted.limit_mw:
        tx.warn(f"No limit changed, because {name} has this reset from {wanted.month} already.")
    return await queries.capability(tx, name)


async def record_restriction(
    tx: Transaction, name: str, restriction_id: str, wanted: NewRestriction
) -> RestrictionRecorded:
    path = await queries.require(tx, name)
    recorded = RestrictionRecorded.of(wanted, path=path.path, restriction_id=restriction_id)
    if await tx.get(RESTRICTIONS, f"{path.path}/{restriction_id}") == recorded:
        tx.warn(f"No offer changed, because {restriction_id} is recorded in this way already.")
    elif wanted.atc_mw >= path.seasonal_atc_mw:
        tx.warn(
            f"{restriction_id} lowers no offer, because it leaves {wanted.atc_mw} MW and the lower "
            f"seasonal ATC of {path.path} is {path.seasonal_atc_mw} MW."
        )
    await emit_and_revise(tx, recorded)
    return recorded


async def withdraw_restriction(
    tx: Transaction, name: str, restriction_id: str
) -> RestrictionWithdrawn:
    recorded = await tx.require(RESTRICTIONS, f"{name}/{restriction_id}", "restriction")
    withdrawn = RestrictionWithdrawn.of(recorded)
    await emit_and_revise(tx, withdrawn)
    return withdrawn
