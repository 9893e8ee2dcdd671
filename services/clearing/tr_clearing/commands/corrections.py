"""Correcting the terms of an announced auction, and telling participants."""

from tr_clearing.commands.contingency import advise
from tr_clearing.commands.offers import emit_and_revise
from tr_clearing.domain import cautions, corrections
from tr_clearing.queries import auctions as queries
from tr_clearing.schemas import AuctionDetail
from tr_clearing.tables import AUCTIONS
from tr_shared.store.transaction import Transaction


async def correct(tx: Transaction, name: str, wanted: corrections.TermsCorrection) -> AuctionDetail:
    auction, supply = await tx.require(AUCTIONS, name, "auction"), await queries.supply(tx)
    corrected = corrections.correct(supply, auction, wanted)
    if not (changes := " ".join(corrections.changes(auction, corrected))):
        tx.warn(f"Nothing changed, because {name} has these terms already.")
        return await queries.detail(tx, name)
    rounds = ", ".join(each.round for each in auction.rounds if each.is_yet_to_open(tx.now))
    await advise(
        tx, f"The terms of {rounds} are corrected. {changes} Reason: {wanted.reason}", name
    )
    await emit_and_revise(tx, corrected)
    tx.warn(*cautions.high_reserves(supply, name, wanted.reserve_prices or {}))
    for path in sorted(auction.reserve_prices.keys() - corrected.reserve_prices.keys()):
        tx.warn(f"{path} is not in the new reserve prices, so it now has the rulebook's.")
    detail, after = await queries.detail(tx, name), await tx.require(AUCTIONS, name, "auction")
    tx.warn(*cautions.about_resale(supply, after, detail.limits))
    return detail
