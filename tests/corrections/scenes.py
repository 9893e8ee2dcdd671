"""Steps that the tests of corrections share. Payouts are for 100 MW of ON-NY."""

from tests.settlement.desk import REASON, day_ahead_csv, day_ahead_xml, hours, invoice, own
from tests.support.market import AFTER_CLOSE, IN_WINDOW

DAY = "2025-09-09"
INVOICED = "2025-08-26T10:00"
"""The invoice is out, and is due tomorrow."""


async def win(market, until=INVOICED, **deposits):
    """Each participant wins 100 MW of ON-NY for September at $650: $65,000."""
    traders = [await market.join(name, **deposit) for name, deposit in deposits.items()]
    await market.announce({"ON-NY": 100 * len(traders)})
    await market.move_clock(IN_WINDOW)
    for trader in traders:
        await trader.bid("ON-NY", (100, 650))
    await market.move_clock(AFTER_CLOSE)
    await market.move_clock(until)
    return traders


async def pay(market, participant, amount=65_000, route=None, **more):
    body = {"amount": str(amount), **more}
    paid = await market.operator.post(f"{route or invoice(participant)}/payments", body)
    await market.settle()
    return paid


async def reverse(market, participant, number=1, route=None, **options):
    route = f"{route or invoice(participant)}/payments/{number}/reverse"
    reopened = await market.operator.post(route, REASON, **options)
    await market.settle()
    return reopened


async def default(market, participant):
    await market.operator.post(invoice(participant, "/declare-default"), REASON)
    await market.settle()


async def correct(market, participant, amount):
    """Correct the participant's first deposit."""
    route = f"deposits/participants/{participant}/deposits"
    first = (await market.operator.items(route))[0]["deposit_id"]
    answer = await market.operator.post(
        f"{route}/{first}/correct", REASON | {"amount": str(amount)}
    )
    await market.settle()
    return answer


async def held(market, participant):
    holdings = await market.operator.items(own(participant, "holdings"))
    return [(each["mw"], each["frozen"]) for each in holdings]


def table(price, day=DAY):
    return day_ahead_csv({day: hours(str(price))}, "NY")


def report(price, made_at):
    xml = day_ahead_xml(DAY, hours(str(price)), f"2025-09-08T{made_at}:00")
    return xml.replace(b"PQ.OUTAOUAIS_PQAT", b"NY.ROSETON_NYSI")


def fields(document, *names):
    return tuple(document[name] for name in names)
