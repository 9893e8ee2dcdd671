"""Warnings about an auction that the rules allow, but that the operator may not intend.

A `Caution` is part of the auction's public detail. A plain sentence goes only to the operator, in
the answer to a write.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Literal

from tr_clearing.domain.auction_clearing import blocked_paths, round_terms
from tr_clearing.domain.auctions import Auction
from tr_clearing.domain.calendar import is_long_term
from tr_clearing.domain.pre_auction import PRICE_HISTORY_MONTHS
from tr_clearing.domain.quantities import Supply, concurrent
from tr_shared.auctions import months_sold
from tr_shared.events.clearing import ReportedLimit, ReportedOffer, RoundOffer
from tr_shared.market_time import day_of, month_of, months_before
from tr_shared.models import Model
from tr_shared.money import dollars, to_cents
from tr_shared.people import ApiKey
from tr_shared.roles import Role

FAR_ABOVE_HISTORY = 5
"""A reserve price draws a warning if it is more than this many times the path's highest price."""
FAR_APART_SHARES = 3
"""With resale, a limit draws a warning if one share is more than this many times another."""


class Caution(Model):
    code: Literal[
        "payment_after_delivery_starts",
        "coupled_path_blocked",
        "report_date_past",
        "deposits_date_past",
        "override_cut",
    ]
    detail: str


def late_payment(start: date, payment_due: date) -> Iterator[Caution]:
    """Warn if payment is due on or after the first day of the period sold.

    The period starts at midnight, so a payment that is due on its first day is late too.
    """
    if payment_due >= start:
        detail = f"Payment falls due on {payment_due}, after delivery starts on {start}."
        yield Caution(code="payment_after_delivery_starts", detail=detail)


def short_notice(report_on: date, deposits_due: date, today: date) -> Iterator[Caution]:
    """Warn if the date of the pre-auction report, or the first deposit date, has passed."""
    if report_on < today:
        detail = f"The pre-auction report was due on {report_on}, and can only come out late."
        yield Caution(code="report_date_past", detail=detail)
    if deposits_due < today:
        detail = f"Deposits for the first round were due on {deposits_due}. No new one can count."
        yield Caution(code="deposits_date_past", detail=detail)


def about_offers(
    supply: Supply, auction: Auction, offers: Sequence[ReportedOffer]
) -> Iterator[Caution]:
    """Warn of overrides that are cut, and of paths on which coupling prevents any sale.

    An override is cut when the path's seasonal ATC has too few MW left unsold. A coupled path can
    sell nothing in a round that offers 0 MW on the other path of its pair.
    """
    for offer in offers:
        if offer.override_mw is not None and offer.mw < offer.override_mw:
            detail = (
                f"{offer.path} offers {offer.mw} MW, not the {offer.override_mw} MW asked for: "
                f"{offer.sold_mw} MW of its {offer.seasonal_atc_mw} MW ATC are sold or on offer."
            )
            yield Caution(code="override_cut", detail=detail)
    for index, round_ in enumerate(auction.rounds):
        if auction.coupling and not auction.resale and not round_.is_over:
            rulebook = supply.market.rulebook(day_of(round_.opens_at))
            round_offers = (
                RoundOffer.of(each, mw=each.round_mw[index], reserve_price=rulebook.reserve_price)
                for each in offers
            )
            for path, blocker in blocked_paths(round_terms(round_offers, rulebook)).items():
                detail = f"{round_.round} can sell no {path}: it offers 0 MW on coupled {blocker}."
                yield Caution(code="coupled_path_blocked", detail=detail)


def without_room(auction: Auction, limits: Sequence[ReportedLimit]) -> Iterator[str]:
    """Warn of a shared limit that leaves a round nothing, so that its paths can sell no new MW."""
    unless = ", unless holders sell" if auction.resale else ""
    for limit in limits:
        for round_, mw in zip(auction.rounds, limit.round_mw, strict=True):
            if not mw and not round_.is_over:
                hours = "" if limit.time_of_use == "all" else f" in {limit.time_of_use} hours"
                paths = ", ".join(path for path, share in limit.shares.items() if share)
                yield (
                    f"{round_.round} has 0 MW of the limit {limit.limit}{hours}, so it can sell "
                    f"no new rights on {paths}{unless}."
                )


def about_resale(
    supply: Supply, auction: Auction, limits: Sequence[ReportedLimit]
) -> Iterator[str]:
    if auction.resale:
        yield from costly_rounding(auction, limits)
        yield from _nothing_to_resell(supply, auction)


def costly_rounding(auction: Auction, limits: Sequence[ReportedLimit]) -> Iterator[str]:
    """Warn that a whole MW may be bought back to make room for a small part of a MW."""
    for limit in {each.limit: each for each in limits if auction.resale}.values():
        by_share = sorted((share, path) for path, share in limit.shares.items() if share)
        (least, light_path), (most, heavy_path) = by_share[0], by_share[-1]
        if most > FAR_APART_SHARES * least:
            yield (
                f"{auction.auction} has resale, and sales round up to whole MW. Under the limit "
                f"{limit.limit}, the clearing account could pay a seller of {heavy_path} "
                f"{most / least:,.0f} times what a buyer of {light_path} pays. To see the result "
                "first, hold the clearing and clear the exported book with the calculator."
            )


def _nothing_to_resell(supply: Supply, auction: Auction) -> Iterator[str]:
    """Warn of resale in a period for all of which nobody can hold rights yet."""
    sold = concurrent(supply.others(auction), auction.start, auction.end)
    if unsold := [month for month in months_sold(auction.auction) if month not in sold]:
        yield (
            f"No other auction sells rights for {month_of(unsold[0])}. Until one has, nobody holds "
            f"rights for the whole period of {auction.auction}, so none can be resold in it."
        )


def opened_before_limit(supply: Supply) -> Iterator[str]:
    """Warn that a change to a shared limit does not reach a round that has opened."""
    for round_ in (each for auction in supply.auctions for each in auction.rounds):
        if round_.has_opened(supply.now) and not round_.is_over:
            yield f"{round_.round} has opened, so it keeps the limits that it opened with."


def without_capability(supply: Supply, offers: Mapping[str, int | None]) -> Iterator[str]:
    """Warn of MW offered on a path whose ATC is not recorded, because nothing caps them."""
    for path, mw in offers.items():
        if mw and path not in supply.paths:
            yield (
                f"{path} has no capability recorded, so nothing checks that it can carry the "
                f"{mw} MW offered."
            )


def high_reserves(supply: Supply, auction: str, reserves: Mapping[str, Decimal]) -> Iterator[str]:
    """Warn of a reserve price far above every price at which its path has lately cleared.

    Prices are compared for periods of the same length, with a year counted as twelve months.
    """
    since = months_before(day_of(supply.now), PRICE_HISTORY_MONTHS)
    for path, reserve in reserves.items():
        prices = [
            result.price * _months(auction) / _months(past.auction)
            for past in supply.auctions
            for round_ in past.rounds
            if day_of(round_.closes_at) >= since
            for result in round_.results or ()
            if result.path == path and result.price
        ]
        if prices and reserve > FAR_ABOVE_HISTORY * max(prices):
            yield (
                f"The reserve price of {path} in {auction} is {dollars(reserve)}. Since {since}, "
                f"the path has not cleared above {dollars(to_cents(max(prices)))} for a period of "
                "this length."
            )


def opened_before_amendment(supply: Supply, effective_on: date) -> Iterator[str]:
    """Warn that an amendment does not reach an auction in which bidding has opened."""
    for auction in supply.auctions:
        first = auction.first_offered
        has_opened = first is not None and first.has_opened(supply.now)
        if has_opened and not auction.completed and effective_on <= auction.trading_day:
            yield (
                f"Bidding in {auction.auction} has opened. The amendment does not change its hold "
                "and forfeit shares, its payment dates, or the rules of a round that has opened."
            )


def windows_on_holiday(supply: Supply, day: date) -> Iterator[str]:
    """Warn of each announced window that would lose business hours to a new holiday."""
    for round_ in (each for auction in supply.auctions for each in auction.rounds):
        if not round_.is_over and day_of(round_.opens_at) <= day <= day_of(round_.closes_at):
            yield (
                f"The window of {round_.round} runs on {day}. It stays as announced, but that "
                "day's hours no longer count towards a valid round."
            )


def _months(auction: str) -> int:
    return 12 if is_long_term(auction) else 1


def keys_seen_by_nobody_known(keys: Sequence[ApiKey], now: datetime) -> Iterator[str]:
    """Operator keys that weaken the second approval, or that it stops from working."""
    ownerless = {key.caller.actor for key in keys if key.owner is None}
    for key in keys:
        if key.role is not Role.OPERATOR or not key.is_live(now):
            continue
        if key.owner is None:
            yield f"The key {key.name} has no owner, so it can neither ask nor approve."
        elif key.issued_by in ownerless:
            yield (
                f"{key.name} was issued with a key that has no owner. Whoever issued it saw its "
                "secret, and could use it as a second person."
            )
