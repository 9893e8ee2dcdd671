"""The operator's entries, and what the market's books then say, all over HTTP."""

from collections import Counter
from decimal import Decimal

from tests.corrections.twice.model import Account, Ending
from tests.corrections.twice.story import FIRMS
from tests.settlement.desk import REASON, accounts, day_ahead_csv, load, own


class Books:
    """Each entry returns the route of what it recorded, from which a correction can follow."""

    def __init__(self, market):
        self.market, self.operator = market, market.operator

    async def post(self, route, body=REASON):
        return await self.operator.post(route, body)

    async def deposit(self, deposit):
        firm, received_on = deposit.firm, str(deposit.received_on)
        made = await self.market.deposit(
            firm, deposit.amount, deposit.kind, received_on=received_on
        )
        await self.market.settle(("settlement", "deposits"))
        return f"deposits/participants/{firm}/deposits/{made['deposit_id']}"

    async def correct(self, route, amount):
        await self.post(f"{route}/correct", REASON | {"amount": str(amount)})
        await self.market.settle(("settlement", "deposits"))

    async def pay(self, firm, name, amount):
        route = own(firm, f"invoices/{name}/payments")
        return f"{route}/{len((await self.post(route, {'amount': str(amount)}))['payments'])}"

    async def refund(self, firm, **wanted):
        route = f"deposits/participants/{firm}/refunds"
        refund = await self.operator.post(route, {key: str(each) for key, each in wanted.items()})
        await self.market.settle(("bids", "deposits"))
        return f"{route}/{refund['refund_id']}"

    async def prices(self, day, prices, **options):
        content = day_ahead_csv({day: [str(each) for each in prices]}, "NY")
        return f"settlement/loads/{(await load(self.market, content, **options))['load_id']}"

    async def outage(self, outage):
        made = await self.operator.post("settlement/outages", times(outage) | {"path": outage.path})
        return f"settlement/outages/{made['outage']}"

    async def account(self, firm):
        return await self.operator.get(f"deposits/participants/{firm}/account")

    async def invoices(self, **wanted):
        return await self.operator.items("settlement/invoices", **wanted)

    async def owed(self, firm, name):
        return Decimal((await self.operator.get(own(firm, f"invoices/{name}")))["owed"])

    async def total(self, field):
        """One figure of the deposit accounts, added up over all firms."""
        return sum(Decimal(each[field]) for each in await self.operator.items("deposits/accounts"))

    async def ledger(self, *groups):
        """The credits less the debits of settlement's accounts whose names start so."""
        balances = await accounts(self.market)
        return -sum(Decimal(each) for name, each in balances.items() if name.startswith(groups))

    async def ending(self):
        rights, earned, owed = Counter(), dict.fromkeys(FIRMS, 0), dict.fromkeys(FIRMS, 0)
        for each in await self.operator.items("settlement/holdings"):
            assert not each["frozen"], each
            key = each["participant"], each["auction"], each["path"]
            rights[key] += each["mw"] - each["assigned_mw"]
        for each in (await self.operator.get("settlement/reports/payouts"))["payouts"]:
            earned[each["participant"]] += Decimal(each["amount"])
        for each in await self.invoices(subject="payouts"):
            sign = 1 if each["payer"] == "operator" else -1
            owed[each["participant"]] += sign * Decimal(each["owed"])
        return Ending(
            accounts={firm: _account(await self.account(firm)) for firm in FIRMS},
            rights=dict(+rights),
            earned=earned,
            payouts_owed=owed,
            revenue=await self.ledger("clearing:auction_revenue"),
            forfeits=await self.ledger("clearing:forfeits"),
        )


def times(outage):
    return {
        "start": f"{outage.day}T{outage.start:02}:20:00-05:00",
        "end": f"{outage.day}T{outage.end:02}:10:00-05:00",
    }


def _account(shown):
    assert shown["held"] == "0.00", shown
    debt = Decimal(shown["forfeit_owed"]) + Decimal(shown["refund_owed"])
    return Account(Decimal(shown["cash"]), Decimal(shown["letters"]), debt, shown["multiplier"])
