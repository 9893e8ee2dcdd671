"""Short ways to write rounds, and a strategy that draws awkward ones."""

from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from hypothesis import strategies as st

from tr_clearing.domain.auction_clearing import round_terms
from tr_shared import bounds
from tr_shared.events.bids import Step
from tr_shared.events.clearing import RoundOffer
from tr_shared.market_time import at, first_day
from tr_shared.rulebook import Rulebook

MICH, NY, MAN = "ON-MICH", "ON-NY", "ON-MAN"
TIE_BREAKS = ("pro-rata", "largest-remainder", "equal-share")


class Bid(NamedTuple):
    participant: str
    path: str
    steps: tuple
    submitted_at: object
    sell_steps: tuple = ()


def bid(participant, path, *steps, minute=None):
    """Steps are (MW, price)."""
    moment = None if minute is None else at(first_day("2025-08"), 9) + timedelta(minutes=minute)
    steps = tuple(Step(mw=mw, price=Decimal(price)) for mw, price in steps)
    return Bid(participant, path, steps, moment)


def sell(participant, path, *steps, minute=None):
    buying = bid(participant, path, *steps, minute=minute)
    return buying._replace(steps=(), sell_steps=buying.steps)


def terms(offered, reserve="0.01", own_share="0.75", **options):
    offers = [
        RoundOffer(path=path, mw=mw, reserve_price=Decimal(reserve)) for path, mw in offered.items()
    ]
    return round_terms(offers, Rulebook(coupling_own_share=Decimal(own_share)), **options)


def won(clearing):
    return {
        (participant, award.path): award.mw
        for participant, awards in clearing.awards.items()
        for award in awards
    }


def resold(clearing):
    return {(name, each.path): each.mw for name, own in clearing.sales.items() for each in own}


def mw_of(clearing):
    return {name: sum(award.mw for award in awards) for name, awards in clearing.awards.items()}


def sales(clearing):
    return {
        result.path: (result.sold_mw, None if result.price is None else str(result.price))
        for result in clearing.results
    }


_TOP = int(bounds.AMOUNT * 100)
# Few prices, many of them in the ratio of the loads, so that ties are the rule. In the last set a
# cent is far below the solver's tolerance.
_CENTS = (
    (100, 300, 900),
    (2, 3, 4, 6, 9, 12),
    (1, 2, 3, _TOP // 3 - 1, _TOP // 3, _TOP // 3 + 1, _TOP - 1, _TOP),
)


def random_round(chance):
    """A coupled pair and a lone path, with MW so small that limits are often met exactly."""
    cents = chance.choice(_CENTS)
    scale = chance.choice((1, 1, 1, 7, 5000))
    offered = {
        path: scale * chance.choice((0, 1, 2, 3, 4, 6, 6, 9, 12, 20)) for path in (MICH, NY, MAN)
    }
    bids = [
        bid(
            name,
            path,
            *(
                (scale * chance.randint(1, 6), Decimal(price) / 100)
                for price in chance.sample(cents, chance.randint(1, 2))
            ),
            minute=chance.choice((None, 0, 1, 2)),
        )
        for path in offered
        for name in chance.sample("ABCDE", chance.randint(0, 4))
    ]
    return terms(
        offered,
        reserve=chance.choice(("0.01", Decimal(cents[0]) / 100)),
        own_share=chance.choice(("0.75", "0.75", "0.75", "0.6", "0.5001", "0.9999")),
        tie_break=chance.choice(TIE_BREAKS),
    ), bids


rounds = st.randoms(use_true_random=True).map(random_round)
