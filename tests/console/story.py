"""A small market whose figures can be worked out by hand.

September's auction sold 100 MW of ON-MICH at $40: 60 MW to MAPLE, which paid from its cash, and
40 MW to BIRCH. CEDAR won 10 MW of ON-NY at $5 and never paid. On 1 September ON-MICH was congested
by $2.50 in every hour, and an outage stopped hours 12 to 14. Now October's window is open.
"""

from dataclasses import dataclass

from tests.support import databases
from tests.support.market import AFTER_CLOSE, AUCTION, IN_WINDOW, hosted_market, sandbox_settings

NOW = "2025-09-15T13:00"
OPEN_AUCTION = "ST_20251001"
OPEN_ROUND = f"{OPEN_AUCTION}-R1"
STATEMENT = "2025-09-01-preliminary"
HOSTILE = "<img src=x onerror=alert(1)><script>alert(2)</script> & \"so\" 'on'"


@dataclass(frozen=True)
class Story:
    database: str
    keys: dict[str, str]
    """By participant for traders, and otherwise by role."""


def prices_csv(day, price):
    hours = ",".join(f"HE{hour}" for hour in range(1, 25))
    row = f"{day},MI.LUDINGTON_MISI,External Congestion Price,{','.join([price] * 24)}"
    return f"DeliveryDate,IntertiePLName,LMPComponent,{hours}\n{row}\n".encode()


async def tell(cluster, template):
    database = await databases.create_database(cluster, template)
    async with hosted_market(sandbox_settings(cluster.url(database), cluster.data_dir)) as market:
        callers = {
            "operator": market.operator,
            "MAPLE": await market.join("MAPLE", cash=10_000),
            "BIRCH": await market.join("BIRCH", letter=10_000),
            "CEDAR": await market.join("CEDAR", letter=10_000),
            "viewer": await market.key("viewer", "MAPLE"),
            "auditor": await market.key("auditor"),
            "subscriber": await market.key("subscriber"),
        }
        await _sell_september(market, callers)
        await _write_hostile_text(market.operator)
        await market.move_clock(NOW)
    return Story(database, {name: caller.key for name, caller in callers.items()})


async def _sell_september(market, callers):
    offers = {"ON-MICH": 100, "ON-NY": 50}
    await market.announce(offers, coupling=False)
    await market.announce(offers, OPEN_AUCTION, ["2025-09-12"], coupling=False)
    await market.move_clock(IN_WINDOW)
    await callers["MAPLE"].bid("ON-MICH", (60, 50))
    await callers["BIRCH"].bid("ON-MICH", (60, 40))
    await callers["CEDAR"].bid("ON-NY", (10, 5))
    await market.move_clock(AFTER_CLOSE)
    await market.move_clock("2025-08-26T10:00")
    payments = f"settlement/participants/BIRCH/invoices/{AUCTION}/payments"
    await market.operator.post(payments, {"amount": "1600.00", "reference": HOSTILE})


async def _write_hostile_text(operator):
    prices = prices_csv("2025-09-01", "2.50")
    await operator.post("settlement/prices", content=prices, filename=HOSTILE)
    outage = {"path": "ON-MICH", "start": "2025-09-01T10:20", "end": "2025-09-01T13:05"}
    await operator.post("settlement/outages", outage | {"reason": HOSTILE})
    await operator.post("deposits/participants", {"participant": "ODD", "name": HOSTILE})
    await operator.post("deposits/keys", {"role": "auditor", "label": HOSTILE})
    await operator.post("clearing/advisories", {"message": HOSTILE, "auction": AUCTION})
