"""Whether a participant's bids are accepted. A rejection gives every reason, unless it is huge.

- The participant must have been authorised before the window opened, and must not be suspended.
- The round's window must be open.
- A submission has at most one bid for each product, and the round must offer that product.
- A bid has 1 to `max_bid_steps` steps. A bid to buy asks for no more MW in all than the round
  offers plus, in a round with resale, those that others hold.
- An offer to sell needs a round with resale, and MW that `resale.py` finds free. It uses no limit.
- Each step has whole MW, and its own price in whole cents that is at least the reserve price.
- With the new bids in place of the old, the participant's deposits must back all its bids and
  awards, as `backing.py` explains. A participant that is already over its limit can still lower its
  bids, or leave them unchanged.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from tr_bids.domain import windows
from tr_bids.domain.backing import Room
from tr_bids.domain.exposure import Bidder, value
from tr_bids.domain.resale import NO_RIGHTS, HolderRights
from tr_bids.domain.submissions import NewStep, PathBid
from tr_bids.domain.windows import Window
from tr_shared.events.bids import Bid, Fault, Step
from tr_shared.events.clearing import RoundOffer
from tr_shared.money import ZERO, dollars, to_cents, total
from tr_shared.products import Product

MOST_FAULTS = 1_000
"""Once there are this many faults, no further bid is checked by itself."""
MOST_STEPS_CHECKED = 5_000
"""Nor is one after this many steps, once any fault is found. Other bids wait meanwhile."""


class Situation:
    """The facts that decide on one participant's bids in one round."""

    def __init__(
        self,
        now: datetime,
        window: Window,
        bidder: Bidder,
        authorised_at: datetime | None,
        standing: Mapping[str, Bid],
        deposits_due: Mapping[str, date],
        rights: HolderRights = NO_RIGHTS,
    ) -> None:
        """`deposits_due` has the date of every other round in which the participant has a stake."""
        self.now = now
        self.window = window
        self.bidder = bidder
        self.authorised_at = authorised_at
        self.rights = rights
        self.standing = standing
        """The participant's present bids, on the products that are being submitted or deleted."""
        self.limit = bidder.limit(window.round, window.deposits_due)
        self._room = bidder.room(window.round, {**deposits_due, window.round: window.deposits_due})
        self._values = {path: value(bid.steps) for path, bid in standing.items()}

    def standing_value(self, path: str) -> Decimal:
        return self._values.get(path, ZERO)

    def room_after(self, rise: Decimal) -> Room:
        """The tightest limit, once the participant's bids in this round have risen by an amount."""
        return Room(self._room.limit, self._room.exposure + rise)


class Verdict(NamedTuple):
    faults: list[Fault]
    """Empty if the bids are accepted. No fault states the exposure, because staff can read the
    faults once this round is sealed, and the exposure may include rounds that are still open."""
    rise: Decimal
    """What these bids would add to the participant's exposure. Negative if they lower it."""


def judge(situation: Situation, bids: Sequence[PathBid]) -> Verdict:
    faults = [*_authorisation_faults(situation), *window_faults(situation)]
    changes: dict[str, Decimal] = {}
    steps_checked = 0
    for bid in bids:
        if (product := bid.product) in changes:
            detail = "One bid per path and time of use, which either buys or sells."
            faults.append(Fault(code="path_repeated", detail=detail, path=product))
        if not faults or (len(faults) < MOST_FAULTS and steps_checked < MOST_STEPS_CHECKED):
            faults += _bid_faults(situation, product, bid)
            steps_checked += len(bid.steps)
        positive = (step for step in bid.steps if step.price > 0 and step.mw > 0)
        worth = total(step.price * step.mw for step in positive) if bid.side == "buy" else ZERO
        changes[product] = worth - situation.standing_value(product)
    rise = total(changes.values())
    if situation.room_after(rise).headroom < 0 and not _only_lowers(situation, bids, changes):
        detail = "All bids and unsettled awards together would exceed the bidding limit."
        faults.append(Fault(code="over_limit", detail=detail))
    return Verdict(faults, rise)


def window_faults(situation: Situation) -> Iterator[Fault]:
    window = situation.window
    if (phase := window.phase(situation.now)) != "open":
        detail = f"{window.round} is {phase}. Its window runs {windows.describe(window)}."
        yield Fault(code="outside_window", detail=detail)


def accepted_steps(bid: PathBid) -> tuple[Step, ...]:
    """The steps as the book holds them, highest price first to buy, and lowest first to sell."""
    steps = (Step(price=to_cents(step.price), mw=int(step.mw)) for step in bid.steps)
    return tuple(sorted(steps, key=lambda step: step.price, reverse=bid.side == "buy"))


def _only_lowers(
    situation: Situation, bids: Sequence[PathBid], changes: Mapping[str, Decimal]
) -> bool:
    """A participant that is over its limit may still lower its bids, repeat them, or sell."""

    def unchanged(bid: PathBid) -> bool:
        before = situation.standing.get(bid.product)
        return before is not None and before.steps == accepted_steps(bid)

    return all(bid.side == "sell" or changes[bid.product] < 0 or unchanged(bid) for bid in bids)


def _authorisation_faults(situation: Situation) -> Iterator[Fault]:
    since = situation.authorised_at
    if since is None or since >= situation.window.opens_at:
        cause = "is suspended" if since is None else "was not authorised before the window opened"
        yield Fault(code="not_authorised", detail=f"{situation.bidder.participant} {cause}.")


def _bid_faults(situation: Situation, path: Product, bid: PathBid) -> Iterator[Fault]:
    window = situation.window
    offer, rulebook = window.offers.get(path), window.rulebook
    if rulebook and offer is None:
        detail = f"{path} is not offered. {window.round} offers {', '.join(window.offers)}."
        yield Fault(code="path_not_offered", detail=detail, path=path)
    if rulebook and not 1 <= len(bid.steps) <= rulebook.max_bid_steps:
        detail = f"A bid has 1 to {rulebook.max_bid_steps} steps, not {len(bid.steps)}."
        yield Fault(code="step_count", detail=detail, path=path)
    prices: set[Decimal] = set()
    for number, step in enumerate(bid.steps, 1):
        for code, detail in _step_faults(step, offer, prices):
            yield Fault(code=code, detail=detail, path=path, step=number)
        prices.add(step.price)
    mw = sum(step.mw for step in bid.steps if step.mw > 0)
    if offer and bid.side == "sell":
        yield from _sale_faults(situation, path, mw)
    elif offer and mw > offer.mw:
        others = max(offer.held_mw - situation.rights.own_mw(path, window.round), 0)
        if mw > offer.mw + others:
            held = f", plus the {others} MW that others hold" if window.resale else ""
            detail = f"{mw} MW is more than the {offer.mw} MW offered on {path}{held}."
            yield Fault(code="mw_above_offer", detail=detail, path=path)


def _sale_faults(situation: Situation, product: Product, mw: Decimal | int) -> Iterator[Fault]:
    """No fault gives the MW on offer in another round, which may still be secret."""
    round_, rights = situation.window.round, situation.rights
    if not situation.window.resale:
        detail = f"{round_} has no resale, so it takes no offer to sell."
        yield Fault(code="no_resale", detail=detail, path=product)
    elif mw > (saleable := rights.saleable_mw(product, round_)):
        detail = (
            f"{mw} MW is more than the {saleable} MW of {product} that "
            f"{situation.bidder.participant} can sell. A right is sold as the product that it is. "
            "It must be paid for, held for the whole period, and neither frozen nor assigned."
        )
        yield Fault(code="mw_above_holding", detail=detail, path=product)
    elif mw > rights.free_mw(product, round_):
        detail = "Some of these MW are on offer, or have been sold, in another round."
        yield Fault(code="mw_offered_elsewhere", detail=detail, path=product)


def _step_faults(
    step: NewStep, offer: RoundOffer | None, earlier_prices: set[Decimal]
) -> Iterator[tuple[str, str]]:
    if step.price <= 0:
        yield "price_not_positive", f"The price must be above zero, not {step.price}."
    elif offer and step.price < offer.reserve_price:
        yield (
            "price_below_reserve",
            f"{step.price} is below the reserve of {dollars(offer.reserve_price)}.",
        )
    if step.price != to_cents(step.price):
        yield "price_finer_than_cent", f"The price {step.price} is finer than a cent."
    if step.price in earlier_prices:
        yield "price_repeated", f"Two steps have the price {step.price}."
    if step.mw <= 0 or step.mw != step.mw.to_integral_value():
        yield "mw_not_whole", f"MW must be a positive whole number, not {step.mw}."
