"""What truly happens in one random market, whatever the operator records.

Four firms bid in a short-term and a long-term auction whose windows open together, so one deposit
backs both. Each firm then pays or defaults, assigns some rights, and takes some money back.
"""

from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from random import Random

FIRMS = ("ASPEN", "BIRCH", "CEDAR", "MAPLE")
PATHS = ("ON-NY", "NY-ON")
SHORT, LONG = "ST_20250901", "LT_20251001"
OFFERED_MW = 100
"""On each path, in the first round of each auction. Nobody bids in the second long-term round."""
PRICED_DAYS = {
    SHORT: (date(2025, 9, 4), date(2025, 9, 9), date(2025, 9, 11)),
    LONG: (date(2025, 10, 1), date(2025, 10, 2)),
}


@dataclass(frozen=True)
class Deposit:
    firm: str
    kind: str
    amount: Decimal
    received_on: date
    backs_bids: bool
    """The firm's bids rely on this deposit, and fit within its limit without the others."""


@dataclass(frozen=True)
class Bid:
    """A bid, and what the firm does if it wins."""

    firm: str
    auction: str
    path: str
    mw: int
    price: Decimal
    pays: bool
    first_wire: Decimal
    """The share of the invoice that comes first. A firm that does not pay sends nothing more."""
    assignee: str | None
    assigned_from: date
    """The first day on which the assignee, if any, has half of the MW, rounded up."""


@dataclass(frozen=True)
class Outage:
    """It runs from 20 minutes past one hour of the clock to 10 minutes past a later one."""

    path: str
    day: date
    start: int
    end: int


@dataclass(frozen=True)
class Story:
    deposits: list[Deposit]
    bids: list[Bid]
    refund_shares: dict[str, Decimal]
    """The share of its cash that each firm asks for, once both auctions are settled."""
    letters_back: list[str]
    """The firms that also ask for their letters."""
    prices: dict[date, list[Decimal]]
    outages: list[Outage]


def cents(amount):
    return Decimal(amount).quantize(Decimal("0.01"), ROUND_HALF_UP)


def money(random, least, most):
    return cents(Decimal(random.randint(least * 100, most * 100)) / 100)


def day_of_prices(random):
    return [money(random, -15, 15) for _ in range(24)]


def outage_on(random, day):
    start = random.randint(0, 15)
    return Outage(random.choice(PATHS), day, start, start + random.randint(1, 8))


def tell(seed):
    random, deposits, bids = Random(seed), [], []
    for firm in FIRMS:
        own = [_deposit(random, firm, number == 0) for number in range(random.randint(1, 3))]
        deposits += own
        bids += [_bid(random, firm, auction, own[0].amount) for auction in (SHORT, LONG)]
    days = [*PRICED_DAYS[SHORT], *PRICED_DAYS[LONG]]
    return Story(
        deposits=deposits,
        bids=bids,
        refund_shares={firm: Decimal(random.choice(["0", "0.4", "1", "1"])) for firm in FIRMS},
        letters_back=random.sample(FIRMS, 2),
        prices={day: day_of_prices(random) for day in days},
        outages=[outage_on(random, day) for day in random.sample(days, 3)],
    )


def _deposit(random, firm, backs_bids):
    kind = random.choice(["cash", "cash", "letter"])
    amount = money(random, 5_000, 12_000) if backs_bids else money(random, 500, 25_000)
    return Deposit(firm, kind, amount, date(2025, 7, random.randint(2, 31)), backs_bids)


def _bid(random, firm, auction, backing):
    mw = random.randint(20, 70)
    dollars = int(backing * random.randint(5, 49) / 10 / mw)
    others = [each for each in FIRMS if each != firm]
    return Bid(
        firm=firm,
        auction=auction,
        path=random.choice(PATHS),
        mw=mw,
        price=dollars + Decimal(FIRMS.index(firm) * 23 + 7) / 100,  # The cents prevent ties.
        pays=random.random() < 0.55,
        first_wire=Decimal(random.choice(["0", "0", "0.05", "0.5"])),
        assignee=random.choice([None, None, *others]),
        assigned_from=random.choice(PRICED_DAYS[auction]),
    )
