"""Playing a story in a market: cleanly, or with mistakes that are corrected early or late.

The firms believe what the market tells them. Each pays what its invoice shows, asks for the cash
that its account shows, and assigns any rights that it was issued.
"""

from collections import Counter, defaultdict
from decimal import Decimal
from random import Random

from tests.corrections.twice import mistakes, model
from tests.corrections.twice.books import Books
from tests.corrections.twice.story import FIRMS, LONG, OFFERED_MW, PATHS, PRICED_DAYS, SHORT, cents
from tests.settlement.desk import own
from tests.support.market import IN_WINDOW, OPENS

AT_ONCE, AFTER_AWARDS, AFTER_PAYOUTS = "at once", "after the awards", "after the payouts"


class Player:
    def __init__(self, market, story, mode, seed):
        self.market, self.books, self.story = market, Books(market), story
        self.mode, self.random, self.diary = mode, Random(f"{mode} {seed}"), []
        self.awards, self.to_correct = model.awards(story), defaultdict(list)
        self.traders, self.limits = {}, {}
        self.defaulted, self.assigned = set(), set()
        self.paid_in = Counter()
        """By firm, the true deposits and payments for rights, less the refunds. Letters count."""
        self.payouts_sent = Counter()
        self.wrong_deposits, self.wrong_payments = set(), set()
        """The firms whose deposits, or payments for rights, stay wrong until after the payouts."""

    async def play(self):
        await self.open_accounts()
        await self.bid()
        await self.move_to("08-21")
        await self.correct(AFTER_AWARDS)
        await self.note_wrong_deposits()
        for auction, paid_on, overdue_on in ((SHORT, "08-26", "08-29"), (LONG, "09-03", "09-08")):
            await self.move_to(paid_on)
            await self.pay_for(auction)
            await self.move_to(overdue_on)
            await self.declare_defaults()
            await self.assign(auction)
        for firm in FIRMS:
            await self.refund(firm)
        for auction, loaded_on in ((SHORT, "09-12"), (LONG, "10-03")):
            await self.move_to(loaded_on)
            await self.load(PRICED_DAYS[auction])
        await self.move_to("10-16")
        await self.pay_monthly_invoices()
        await self.move_to("10-20")
        await self.correct(AFTER_PAYOUTS)
        await self.pay_reopened_invoices()
        await self.move_to("10-23")
        await self.declare_defaults()
        await self.move_to("11-17")

    async def move_to(self, day):
        await self.market.move_clock(f"2025-{day}T10:00")

    def slips(self, chance=0.5):
        return self.mode != "clean" and self.random.random() < chance

    def when(self, *late):
        return self.random.choice(late) if self.mode == "late" else AT_ONCE

    async def make(self, choices, when, *about):
        mistake = self.random.choice(choices)
        subject = ", ".join(str(each) for each in about if not isinstance(each, list))
        self.diary.append(f"{mistake.__name__}, corrected {when}: {subject}")
        steps = mistake(self.books, self.random, *about)
        await anext(steps)
        self.to_correct[when].append(steps)
        await self.correct(AT_ONCE)

    async def correct(self, when):
        waiting = self.to_correct.pop(when, [])
        for steps in self.random.sample(waiting, len(waiting)):
            await anext(steps, None)

    async def open_accounts(self):
        self.traders = {firm: await self.market.join(firm) for firm in FIRMS}
        await self.market.announce(dict.fromkeys(PATHS, OFFERED_MW))
        offers = dict.fromkeys(PATHS, 4 * OFFERED_MW)
        await self.market.announce(offers, LONG, [OPENS, "2025-08-19"])
        await self.move_to("08-08")
        for deposit in self.story.deposits:
            self.paid_in[deposit.firm] += deposit.amount
            if not self.slips():
                await self.books.deposit(deposit)
                continue
            when = self.when(AFTER_AWARDS, AFTER_PAYOUTS)
            needed = deposit.backs_bids and when != AT_ONCE
            await self.make(
                mistakes.KEEPING_THE_LIMIT if needed else mistakes.OF_DEPOSITS, when, deposit
            )

    async def bid(self):
        await self.market.move_clock(IN_WINDOW)
        for firm in FIRMS:
            rounds = (await self.books.account(firm))["rounds"]
            self.limits[firm] = Decimal(rounds[0]["limit"])
        for bid in self.story.bids:
            step, round_ = (bid.mw, bid.price), f"{bid.auction}-R1"
            await self.traders[bid.firm].bid(bid.path, step, round_=round_)

    async def note_wrong_deposits(self):
        for firm in FIRMS:
            entries = await self.market.operator.items(f"deposits/participants/{firm}/deposits")
            shown = [(e["kind"], Decimal(e["amount"]), e["received_on"]) for e in entries]
            own_deposits = (each for each in self.story.deposits if each.firm == firm)
            true = [(each.kind, each.amount, str(each.received_on)) for each in own_deposits]
            if sorted(each for each in shown if each[1]) != sorted(true):
                self.wrong_deposits.add(firm)

    async def wire(self, firm, name, amount):
        if amount and self.slips(0.3):
            await self.make(mistakes.OF_PAYMENTS, AT_ONCE, firm, name, amount)
        elif amount:
            await self.books.pay(firm, name, amount)

    async def pay_for(self, auction):
        for award in (each for each in self.awards if each.bid.auction == auction):
            firm = award.bid.firm
            owed = await self.books.owed(firm, auction)
            first = cents(owed * award.bid.first_wire)
            await self.wire(firm, auction, first)
            self.paid_in[firm] += first
            if owed and self.slips():
                when = self.when(AFTER_PAYOUTS)
                await self.make([mistakes.payment_that_bounces], when, firm, auction)
                if when != AT_ONCE:
                    self.wrong_payments.add(firm)
                    continue
            if award not in model.defaults(self.story):
                await self.wire(firm, auction, owed - first)
                self.paid_in[firm] += owed - first

    async def pay_reopened_invoices(self):
        for award in (each for each in self.awards if each not in model.defaults(self.story)):
            firm, auction = award.bid.firm, award.bid.auction
            owed = await self.books.owed(firm, auction)
            await self.wire(firm, auction, owed)
            self.paid_in[firm] += owed

    async def declare_defaults(self):
        for invoice in await self.books.invoices(status="overdue", subject="purchase"):
            key = firm, auction = invoice["participant"], invoice["invoice"]
            await self.books.post(own(firm, f"invoices/{auction}/declare-default"))
            self.defaulted |= {
                each for each in self.awards if (each.bid.firm, each.bid.auction) == key
            }

    async def assign(self, auction):
        for award in self.awards:
            bid = award.bid
            if bid.auction != auction or not bid.assignee or award in self.defaulted:
                continue
            terms = {"holding": f"{auction}-{bid.path}", "assignee": bid.assignee}
            terms |= {"mw": award.assigned_mw, "start": str(bid.assigned_from)}
            proposed = await self.traders[bid.firm].post(own(bid.firm, "assignments"), terms)
            route = f"assignments/{proposed['assignment']}"
            await self.traders[bid.assignee].post(own(bid.assignee, f"{route}/accept"))
            await self.market.operator.post(f"settlement/{route}/approve")
            self.assigned.add(award)

    async def refund(self, firm):
        shown = await self.books.account(firm)
        if Decimal(shown["forfeit_owed"]):
            return
        cash = Decimal(shown["cash"])
        if cash and self.slips():
            await self.make([mistakes.refund_never_sent], AT_ONCE, firm, cash)
        if wanted := cents(cash * self.story.refund_shares[firm]):
            await self.send_refund(firm, wanted, cash=wanted)
        # A letter that has gone back cannot be corrected, so a wrong one stays.
        if firm in self.story.letters_back and firm not in self.wrong_deposits:
            for letter in (each for each in shown["deposits"] if each["kind"] == "letter"):
                await self.send_refund(firm, Decimal(letter["amount"]), letter=letter["deposit_id"])

    async def send_refund(self, firm, amount, **wanted):
        await self.market.operator.post(f"{await self.books.refund(firm, **wanted)}/sent", {})
        self.paid_in[firm] -= amount

    async def load(self, days):
        for day in days:
            prices = self.story.prices[day]
            if self.slips():
                await self.make(mistakes.OF_PRICES, self.when(AFTER_PAYOUTS), day, prices)
            else:
                await self.books.prices(day, prices)
        for outage in (each for each in self.story.outages if each.day in days):
            if self.slips():
                await self.make(mistakes.OF_OUTAGES, self.when(AFTER_PAYOUTS), outage)
            else:
                await self.books.outage(outage)

    async def pay_monthly_invoices(self, late=AFTER_PAYOUTS):
        """Whichever side owes pays. A wire whose bounce is noticed late is not sent again."""
        for invoice in await self.books.invoices(subject="payouts"):
            firm, name, owed = invoice["participant"], invoice["invoice"], Decimal(invoice["owed"])
            if owed and self.slips(0.3):
                when = self.when(late)
                await self.make([mistakes.payment_that_bounces], when, firm, name)
                if when != AT_ONCE:
                    continue
            await self.wire(firm, name, owed)
            self.payouts_sent[firm] += owed if invoice["payer"] == "operator" else -owed

    async def pay_all_debts(self, accounts):
        await self.pay_monthly_invoices(late=AT_ONCE)
        for firm, account in accounts.items():
            if account.debt:
                route = f"deposits/participants/{firm}/forfeit-payments"
                await self.books.post(route, {"amount": str(account.debt)})
                self.paid_in[firm] += account.debt
        await self.market.settle()
