"""Random rounds with resale, peak products and shared limits, rich in ties and full limits."""

from decimal import Decimal

from tests.clearing.domain.auction_clearing.rounds import (
    MAN,
    MICH,
    NY,
    TIE_BREAKS,
    bid,
    sell,
    terms,
)
from tr_shared.events.certificates import FreeLimit

ON, OFF = ".on-peak", ".off-peak"
_SIZES = (0, 1, 2, 3, 4, 6, 6, 9, 12)
_SHARES = ("0", "0.2", "0.25", "0.5", "0.5", "0.75", "1", "1")


def shared(name, mw, shares, hours="all"):
    return FreeLimit(limit=name, mw=mw, shares=shares, time_of_use=hours)


def peak(offered):
    """The three products of each path, from its MW or from its on-peak and off-peak MW."""
    products = {}
    for path, mw in offered.items():
        on, off = mw if isinstance(mw, tuple) else (mw, mw)
        products |= {path: min(on, off), path + ON: on, path + OFF: off}
    return products


def general_round(chance, prices=None):
    prices = prices or chance.choice(((2, 4), (1, 2, 3, 4, 6), (3, 4, 6, 8, 9, 12)))
    paths = chance.sample((MICH, NY, MAN, "ON-MIN"), chance.randint(1, 4))
    offered = {path: chance.choice(_SIZES) for path in paths}
    if has_peak := chance.random() < 0.6:
        offered = peak({p: (mw, chance.choice((mw, *_SIZES))) for p, mw in offered.items()})
    limits = []
    for number in range(chance.randint(0, 3)):
        shares = {path: chance.choice(_SHARES) for path in paths}
        for hours in ("on-peak", "off-peak") if has_peak else ("all",):
            mw = chance.choice((*_SIZES, Decimal("2.5")))
            limits.append(shared(f"L{number}", mw, shares, hours))
    resale, bids = chance.random() < 0.7, []
    for product in offered:
        for name in chance.sample("ABCDE", chance.randint(0, 4)):
            steps = [(chance.randint(1, 5), p) for p in chance.sample(prices, chance.randint(1, 2))]
            side = sell if resale and chance.random() < 0.35 else bid
            bids.append(side(name, product, *steps, minute=chance.choice((None, 0, 1, 2))))
    return terms(
        offered,
        reserve=chance.choice(("0.01", prices[0])),
        limits=limits,
        resale=resale,
        tie_break=chance.choice(TIE_BREAKS),
        uncongested_price=chance.choice(("lowest-bid", "reserve")),
        **chance.choice(({}, {"coupled": ()})),
    ), bids
