"""After a correction, the account is what it would have been had the entry been right."""

import random
from contextlib import suppress
from datetime import timedelta

import pytest

from tests.deposits.story import START, Story, code_of
from tr_shared.refusal import Refusal


@pytest.mark.parametrize("kind", ["cash", "letter"])
@pytest.mark.parametrize("true_amount", [0, 10_000, 250_000])
def test_the_limit_follows_the_true_amount_from_the_day_of_receipt(kind, true_amount):
    story = Story(**{kind: 100_000})
    story.correct("D1", true_amount)
    assert story.limit(START) == 10 * true_amount
    entry = story.history.deposits["D1"]
    assert (entry.first_amount, entry.amount, len(entry.corrections)) == (100_000, true_amount, 1)


def test_awards_that_lose_their_cash_are_unpaid_again_and_held():
    story = Story(cash=100_000)
    story.win(65_000)
    story.pay()
    assert story.correct("D1", 10_000).cash_applied_changes == {"first": -55_000}
    assert (story.cash, story.cover()) == (0, (10_000, 5_500, "unpaid"))


@pytest.mark.parametrize(
    ("later", "cash", "cover"),
    [(70_000, 15_000, (65_000, 0, "paid")), (20_000, 0, (30_000, 3_500, "unpaid"))],
)
def test_other_cash_takes_the_place_of_cash_that_never_came(later, cash, cover):
    story = Story(cash=100_000)
    story.win(65_000)
    story.pay()
    story.deposit(later)
    story.correct("D1", 10_000)
    assert (story.cash, story.cover()) == (cash, cover)


def test_more_cash_goes_towards_an_unpaid_invoice_but_not_a_paid_one():
    story = Story(cash=1000)
    story.win(4000, "paid")
    story.pay("paid")
    story.win(2500, "open")
    story.correct("D1", 10_000)
    assert (story.cover("paid")[0], story.cover("open")[0], story.cash) == (1000, 2500, 6500)


def test_a_mistaken_correction_is_undone_by_correcting_it_again():
    story = Story(cash=100_000)
    story.win(65_000)
    story.deposit(20_000)
    before = story.account
    story.correct("D1", 0)
    story.correct("D1", 100_000)
    assert story.account == before


def test_a_letter_recorded_as_cash_is_voided_and_recorded_again():
    wrong, right = Story(cash=10_000), Story(letter=10_000)
    for story in (wrong, right):
        story.win(5000)
    wrong.correct("D1", 0)
    wrong.deposit(10_000, "letter", received_on=START)
    assert wrong.account.purchases == right.account.purchases
    assert wrong.limit(START) == right.limit(START) == 95_000


def test_cash_recorded_with_too_late_a_date_is_voided_and_recorded_again():
    story = Story(letter=10_000)
    story.win(5000)
    story.deposit(3000)
    story.correct("D2", 0)
    story.deposit(3000, received_on=START - timedelta(days=1))
    assert (story.cash, story.cover()) == (0, (3000, 200, "unpaid"))


@pytest.mark.parametrize("kind", ["cash", "letter"])
@pytest.mark.parametrize(
    ("recorded", "true_amount", "forfeit"), [(100_000, 1000, 1000), (1000, 100_000, 6500)]
)
def test_a_forfeit_is_worked_out_again_from_the_true_deposit(kind, recorded, true_amount, forfeit):
    story = Story(**{kind: recorded})
    story.win(65_000)
    story.default()
    story.correct("D1", true_amount)
    forfeits = story.account.forfeits
    assert (forfeits.from_cash + forfeits.from_letters, story.account.debt) == (forfeit, 0)
    assert story.account.balance(kind) == true_amount - forfeit


def test_cash_that_was_refunded_but_never_came_is_owed_and_zeroes_the_limit():
    story = Story(cash=100_000, letter=5000)
    story.refund(cash="40000")
    story.correct("D1", 10_000)
    assert (story.cash, story.account.refund_owed, story.limit()) == (0, 30_000, 0)
    assert code_of(story.ask_back, letter="D2") == "refund_owed"
    story.pay_debt(29_999)
    assert story.limit() == 0
    story.deposit(101)
    assert (story.account.debt, story.limit()) == (0, 51_000)


def test_cancelling_a_refund_that_was_never_sent_ends_the_debt():
    story = Story(cash=100_000)
    paid = story.refund(cash="40000")
    story.correct("D1", 10_000)
    story.cancel_refund(paid)
    assert (story.cash, story.account.debt) == (10_000, 0)


def test_a_letter_that_has_gone_back_is_corrected_only_after_its_refund_is_cancelled():
    story = Story(letter=1000)
    paid = story.refund(letter="D1")
    assert code_of(story.correct, "D1", 100) == "letter_returned"
    story.cancel_refund(paid)
    story.correct("D1", 100)
    assert story.left == {"D1": 100}


def owing_a_forfeit():
    """The forfeit is $900: $100 came from cash, and $800 is owed."""
    story = Story(cash=1000)
    story.win(900, "short")
    story.pay("short")
    story.win(9000, opened=START)
    story.default()
    return story


def test_a_reversed_payment_of_a_forfeit_is_owed_again():
    story = owing_a_forfeit()
    story.pay_debt(800)
    story.reverse_forfeit_payment(1)
    assert story.account.forfeit_owed == 800
    assert code_of(story.reverse_forfeit_payment, 1) == "already_reversed"
    assert code_of(story.reverse_forfeit_payment, 2) == "not_found"


def test_a_waived_forfeit_gives_back_all_that_met_it_and_can_be_restored():
    story = owing_a_forfeit()
    story.pay_debt(300)
    story.correct_forfeit(0)
    assert (story.cash, story.account.debt) == (400, 0)
    assert code_of(story.correct_forfeit, "900.01") == "above_forfeit"
    story.correct_forfeit(900)
    assert (story.cash, story.account.debt) == (0, 500)


def take_a_step(story, chance):
    amount, purchases = chance.choice((100, 700, 3000, 20_000)), story.account.purchases
    unpaid = [name for name, each in purchases.items() if each.status == "unpaid"]
    steps = [
        lambda: story.deposit(amount, chance.choice(("cash", "letter"))),
        lambda: story.deposit(amount, received_on=story.today - timedelta(days=3)),
        lambda: story.win(amount, f"auction {len(purchases)}", opened=START),
        lambda: story.refund(cash=str(amount)),
        lambda: story.refund(letter=chance.choice([*story.history.deposits])),
        lambda: story.correct(
            chance.choice([*story.history.deposits]), amount * chance.randint(0, 1)
        ),
    ]
    if unpaid:
        steps.append(lambda: story.pay(chance.choice(unpaid)))
        steps.append(lambda: story.default(chance.choice(unpaid), chance.choice((0, 50))))
    if story.account.debt:
        steps.append(lambda: story.pay_debt(min(amount, story.account.debt)))
    if defaulted := [*story.history.defaults]:
        steps.append(
            lambda: story.correct_forfeit(chance.choice((0, 10)), chance.choice(defaulted))
        )
    if payments := story.history.forfeit_payments:
        steps.append(lambda: story.reverse_forfeit_payment(len(payments)))
    with suppress(Refusal):
        chance.choice(steps)()


@pytest.mark.parametrize("seed", range(4))
def test_no_sequence_of_entries_and_corrections_makes_or_loses_cash(seed):
    chance = random.Random(seed)
    for _ in range(50):
        story = Story(cash=1000)
        for _ in range(25):
            take_a_step(story, chance)
            account, history = story.account, story.history
            came_in = account.forfeits.payments_returned + sum(
                each.amount for each in history.deposits.values() if each.kind == "cash"
            )
            refunded = sum(
                sum(each.parts.values()) for each in history.refunds.values() if each.kind == "cash"
            )
            applied = sum(
                each.cash_applied
                for each in account.purchases.values()
                if each.status != "defaulted"
            )
            went_out = refunded + applied + account.forfeits.from_cash
            assert came_in - went_out == story.cash - account.refund_owed
            assert not (story.cash and account.debt)
            assert story.restated() is None, "the history no longer gives the account"
