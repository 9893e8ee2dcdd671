"""When the operator can correct the terms of an announced auction.

A round keeps the terms under which its window opened, because bidders have relied on them.
"""

from collections.abc import Iterator
from datetime import datetime

from pydantic import Field, field_validator

from tr_clearing.domain import announcements
from tr_clearing.domain.auctions import Auction
from tr_clearing.domain.calendar import MOST_ROUNDS
from tr_clearing.domain.quantities import Supply
from tr_shared.events.certificates import UncongestedPrice
from tr_shared.events.clearing import AuctionTermsCorrected
from tr_shared.market_time import day_of
from tr_shared.models import Reason
from tr_shared.money import dollars
from tr_shared.paths import no_path_twice
from tr_shared.refusal import Refusal
from tr_shared.rulebook import Share, TieBreak

_TERMS_OF_ALL_ROUNDS = ("coupling", "tie_break", "round_shares", "uncongested_price")
_TERMS_OF_THE_OFFERS = ("times_of_use", "resale")


class TermsCorrection(Reason):
    """A term that is left out stays as it is."""

    reserve_prices: announcements.ReservePrices | None = Field(
        default=None, examples=[{"ON-NY": "5.00"}]
    )
    """All of the auction's reserve prices. A path that is not listed uses the rulebook's."""
    coupling: bool | None = None
    """Whether sales on the Michigan and New York paths limit each other."""
    tie_break: TieBreak | None = None
    """How bid steps tied at the margin share the last MW. Null returns to the rulebook's method."""
    round_shares: tuple[Share, ...] | None = Field(
        default=None, max_length=MOST_ROUNDS, examples=[None]
    )
    """Each round's share of the auction's quantities. Null returns to the default shares."""
    times_of_use: announcements.TimesOfUse | None = Field(default=None, examples=[None])
    """The products to sell on each path."""
    resale: bool | None = None
    """Whether holders can offer their rights for sale."""
    uncongested_price: UncongestedPrice | None = None
    """What a product costs if it loads no full limit."""

    _no_path_twice = field_validator("reserve_prices", mode="before")(no_path_twice)


def correct(supply: Supply, auction: Auction, wanted: TermsCorrection) -> AuctionTermsCorrected:
    """The auction's terms after a correction, which must pass the checks of an announcement."""
    name = auction.auction
    corrected = AuctionTermsCorrected.of(auction, reason=wanted.reason)
    if wanted.reserve_prices is not None:
        on_offer = {*(auction.paths or supply.paths), *auction.overrides}
        announcements.check_reserves(supply, name, wanted.reserve_prices, on_offer)
        corrected = corrected.but(reserve_prices=wanted.reserve_prices)
    for term in ("coupling", "uncongested_price", *_TERMS_OF_THE_OFFERS):
        if (value := getattr(wanted, term)) is not None:
            corrected = corrected.but(**{term: value})
    if "tie_break" in wanted.model_fields_set:
        corrected = corrected.but(tie_break=wanted.tie_break)
    if "round_shares" in wanted.model_fields_set:
        rulebook = supply.market.rulebook(day_of(auction.rounds[0].opens_at))
        shares = announcements.shares(name, len(auction.rounds), wanted.round_shares, rulebook)
        corrected = corrected.but(round_shares=shares)
    check_in_time(auction, corrected, supply.now)
    return corrected


def changes(auction: Auction, corrected: AuctionTermsCorrected) -> Iterator[str]:
    """A sentence for each term that a correction changes."""
    before, after = auction.reserve_prices, corrected.reserve_prices
    for path in sorted(before.keys() | after.keys()):
        if before.get(path) != after.get(path):
            price = dollars(after[path]) if path in after else "the rulebook's"
            yield f"The reserve price of {path} is now {price}."
    if corrected.coupling != auction.coupling:
        yield f"Coupling is now {'on' if corrected.coupling else 'off'}."
    if corrected.tie_break != auction.tie_break:
        method = corrected.tie_break or "the rulebook's"
        yield f"The tie-break is now {method}."
    if corrected.round_shares != auction.round_shares:
        yield f"The rounds' shares are now {', '.join(map(str, corrected.round_shares))}."
    if corrected.times_of_use != auction.times_of_use:
        yield f"The times of use are now {', '.join(corrected.times_of_use)}."
    if corrected.resale != auction.resale:
        yield f"Resale is now {'on' if corrected.resale else 'off'}."
    if corrected.uncongested_price != auction.uncongested_price:
        yield f"The price when no limit is full is now {corrected.uncongested_price}."


def check_in_time(auction: Auction, corrected: AuctionTermsCorrected, now: datetime) -> None:
    """Refuse a correction that comes too late.

    - At least one round must be yet to open. New reserve prices apply only to such rounds.
    - Coupling, the tie-break, the shares and the price when no limit is full can change only until
      the first window opens. A cancelled round does not count.
    - The times of use and resale can change only until a round's offers are fixed.
    - Between the fixing of a round's offers and its opening, a reserve price can only be lowered.
    """
    if not any(each.is_yet_to_open(now) for each in auction.rounds):
        detail = f"Terms change only until a window opens, and {auction.auction} has no round "
        raise Refusal("window_opened", f"{detail}still to open.")
    opened = [each for each in auction.rounds if each.has_opened(now) and not each.cancelled]
    for term in _TERMS_OF_ALL_ROUNDS:
        if opened and getattr(corrected, term) != getattr(auction, term):
            detail = (
                f"{opened[0].round} has opened, so {term} can no longer change. Only the reserve "
                "prices of later rounds can."
            )
            raise Refusal("window_opened", detail)
    fixed_rounds = [each for each in auction.rounds if each.offered and not each.cancelled]
    for term in _TERMS_OF_THE_OFFERS:
        if fixed_rounds and getattr(corrected, term) != getattr(auction, term):
            detail = f"The offers of {fixed_rounds[0].round} are fixed, so {term} cannot change."
            raise Refusal("offers_fixed", detail)
    round_ = auction.current
    if round_ is None or round_.has_opened(now):
        return
    for path, fixed in round_.reserve_prices.items():
        price = corrected.reserve_prices.get(path, fixed)
        if price > fixed and price != auction.reserve_prices.get(path):
            detail = (
                f"The offers of {round_.round} are fixed, so the reserve price of {path} can fall "
                f"below {dollars(fixed)}, but cannot rise."
            )
            raise Refusal("offers_fixed", detail)
