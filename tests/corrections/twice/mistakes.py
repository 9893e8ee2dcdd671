"""The operator's mistakes.

Each is a generator that records something wrongly, yields, and then puts it right. The player
chooses how much of the market happens in between.
"""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from tests.corrections.twice.books import times
from tests.corrections.twice.story import FIRMS, PATHS, cents, day_of_prices, outage_on


def _other(random, choices, right):
    return random.choice([each for each in choices if each != right])


async def deposit_too_large(books, random, deposit):
    route = await books.deposit(replace(deposit, amount=deposit.amount * random.choice([2, 10])))
    yield
    await books.correct(route, deposit.amount)


async def deposit_too_small(books, _random, deposit):
    route = await books.deposit(replace(deposit, amount=cents(deposit.amount / 10)))
    yield
    await books.correct(route, deposit.amount)


async def deposit_recorded_twice(books, random, deposit):
    routes = [await books.deposit(deposit) for _ in range(2)]
    yield
    await books.correct(random.choice(routes), 0)


async def _record_again(books, random, route, deposit):
    """The operator can void the wrong entry before or after it makes the right one."""
    if random.random() < 0.5:
        await books.correct(route, 0)
        await books.deposit(deposit)
    else:
        await books.deposit(deposit)
        await books.correct(route, 0)


async def deposit_on_wrong_firm(books, random, deposit):
    route = await books.deposit(replace(deposit, firm=_other(random, FIRMS, deposit.firm)))
    yield
    await _record_again(books, random, route, deposit)


async def deposit_of_wrong_kind(books, random, deposit):
    kind = "cash" if deposit.kind == "letter" else "letter"
    route = await books.deposit(replace(deposit, kind=kind))
    yield
    await _record_again(books, random, route, deposit)


async def deposit_dated_too_late(books, random, deposit):
    route = await books.deposit(replace(deposit, received_on=date(2025, 8, 7)))
    yield
    await _record_again(books, random, route, deposit)


async def payment_of_wrong_amount(books, _random, firm, name, amount):
    owed = await books.owed(firm, name)
    route = await books.pay(firm, name, owed if amount < owed else cents(amount / 2))
    yield
    await books.post(f"{route}/reverse")
    await books.pay(firm, name, amount)


async def payment_on_wrong_firm(books, random, firm, name, amount):
    """It is cut to what the other invoice owes. With no other open, it lands on the right one."""
    unpaid = [each for each in await books.invoices(status="open") if each["invoice"] == name]
    wrong = random.choice([each for each in unpaid if each["participant"] != firm] or unpaid)
    route = await books.pay(wrong["participant"], name, min(amount, Decimal(wrong["owed"])))
    yield
    await books.post(f"{route}/reverse")
    await books.pay(firm, name, amount)


async def payment_that_bounces(books, _random, firm, name):
    route = await books.pay(firm, name, await books.owed(firm, name))
    yield
    await books.post(f"{route}/reverse")


async def refund_never_sent(books, _random, firm, cash):
    route = await books.refund(firm, cash=cash)
    yield
    await books.post(f"{route}/cancel")


async def wrong_prices_first(books, random, day, prices):
    route = await books.prices(day, day_of_prices(random))
    yield
    if random.random() < 0.5:
        await books.post(f"{route}/withdraw")
    await books.prices(day, prices)


async def wrong_prices_on_top(books, random, day, prices):
    await books.prices(day, prices)
    route = await books.prices(day, day_of_prices(random))
    yield
    if random.random() < 0.5:
        await books.post(f"{route}/withdraw")
    else:
        await books.prices(day, prices, again=True)


async def prices_loaded_as_administered(books, random, day, prices):
    route = await books.prices(day, day_of_prices(random), administered=True)
    await books.prices(day, prices)
    yield
    await books.post(f"{route}/withdraw")


async def outage_on_wrong_path(books, random, outage):
    route = await books.outage(replace(outage, path=_other(random, PATHS, outage.path)))
    yield
    await books.post(f"{route}/withdraw")
    await books.outage(outage)


async def outage_at_wrong_time(books, random, outage):
    route = await books.outage(replace(outage_on(random, outage.day), path=outage.path))
    yield
    await books.operator.put(route, times(outage))


KEEPING_THE_LIMIT = (deposit_too_large, deposit_recorded_twice, deposit_of_wrong_kind)
OF_DEPOSITS = (*KEEPING_THE_LIMIT, deposit_too_small, deposit_on_wrong_firm, deposit_dated_too_late)
OF_PAYMENTS = (payment_of_wrong_amount, payment_on_wrong_firm)
OF_PRICES = (wrong_prices_first, wrong_prices_on_top, prices_loaded_as_administered)
OF_OUTAGES = (outage_on_wrong_path, outage_at_wrong_time)
