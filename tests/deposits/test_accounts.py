from datetime import date, timedelta
from decimal import Decimal

import pytest

from tests.deposits.story import START, Story, code_of
from tr_deposits.domain import defaults, limits, refunds
from tr_shared.events.clearing import RoundWindow
from tr_shared.events.deposits import RefundPaid, RefundRefused, StandingChanged
from tr_shared.market_time import at
from tr_shared.rulebook import Rulebook


@pytest.mark.parametrize(
    ("cash", "letter", "won", "book_value", "limit", "owed", "limit_once_paid"),
    [
        (0, 10_000, "5000", 9_500, 95_000, 5_000, 100_000),
        (10_000, 0, "5000", 5_000, 50_000, 0, 50_000),
        (10_000, 0, "975.50", 9_025, 90_250, 0, 90_250),
        (2_000, 10_000, "5000", 9_700, 97_000, 3_000, 100_000),
    ],
)
def test_awards_take_cash_in_full_and_a_tenth_of_the_rest_from_a_letter(
    cash, letter, won, book_value, limit, owed, limit_once_paid
):
    story = Story(cash, letter)
    applied = story.win(won)
    assert limits.book_value(story.account) == book_value
    assert (story.limit(), applied.awards - applied.cash_applied) == (limit, owed)
    story.pay()
    assert story.limit() == limit_once_paid


def test_a_5000_deposit_allows_bids_of_50000():
    assert Story(cash=5000).limit() == 50_000


def test_the_ledger_keeps_the_cents_that_the_book_value_rounds_up():
    story = Story(cash=10_000)
    story.win("975.50")
    assert story.account.balance("cash") == Decimal("9024.50")


def test_book_value_stops_at_zero():
    story = Story(cash=100)
    story.win(1000)
    assert story.limit() == 0


def test_a_deposit_counts_only_for_rounds_due_on_or_after_its_day():
    story = Story(cash=100)
    round_ = RoundWindow(round="R", opens_at=at(START), closes_at=at(START), deposits_due=START)
    assert story.deposit(50, rounds=[round_]).too_late_for == ("R",)
    days = (START + timedelta(days=n) for n in (-1, 0, 1))
    assert [story.limit(day) for day in days] == [0, 1000, 1500]


def test_late_cash_is_applied_too_but_timely_cash_goes_first():
    story = Story(cash=100)
    story.deposit(500)
    assert story.win(300).cash_applied == 300
    assert (story.limit(START), story.limit()) == (0, 3000)


def test_a_deposit_that_breaks_a_rule_is_refused():
    deposit, listed = Story().deposit, Rulebook(approved_banks=["Lake Bank"])
    assert code_of(deposit, "0.99") == "deposit_too_small"
    assert code_of(deposit, 5, received_on=date(2030, 1, 1)) == "future_date"
    assert code_of(deposit, 5, "letter", bank=None) == "bank_missing"
    assert code_of(deposit, 5, "letter", rules=listed) == "bank_not_approved"
    assert deposit(1, "letter", rules=listed, bank="lake bank").amount == 1


def test_a_default_forfeits_a_tenth_from_cash_first_and_returns_the_rest():
    story = Story(cash=2000, letter=10_000)
    story.win(5000)
    forfeit = story.default(paid=700)
    assert (forfeit.from_cash, forfeit.from_letters, forfeit.still_owed) == (500, 0, 0)
    assert story.account.balance("cash") == 2000 - 500 + 700
    assert story.limit() == 8 * 12_200


def test_a_letter_pays_the_forfeit_that_cash_cannot():
    story = Story(cash=200, letter=10_000)
    story.win(5000)
    story.default()
    assert (story.account.balance("cash"), story.account.balance("letter")) == (0, 9700)


def test_the_forfeit_is_no_more_than_the_deposit():
    story = Story(cash="99.01")  # Rounded up, it allows awards of $1,000.
    story.win(1000)
    forfeit = story.default()
    assert (forfeit.from_cash, forfeit.still_owed) == (Decimal("99.01"), 0)


def test_a_forfeit_that_another_auction_used_up_stays_owed_and_zeroes_the_limit():
    story = Story(cash=1000)
    story.win(900, "short")
    story.pay("short")
    story.win(9000, "long", opened=START)
    forfeit = story.default("long")
    assert (forfeit.from_cash, forfeit.still_owed) == (100, 800)
    story.deposit(5000, "letter")
    assert story.limit() == 0
    assert code_of(story.pay_debt, "800.01") == "not_owed"
    story.pay_debt(300)
    story.deposit(600)
    assert (story.account.debt, story.cash, story.limit()) == (0, 100, 8 * 5100)


def test_defaults_step_the_multiplier_down_and_timely_payments_step_it_back():
    story, seen = Story(letter=1_000_000), []
    for number in range(8):
        story.win(100, str(number))
        (story.default if number < 4 else story.pay)(str(number))
        seen.append(story.multiplier)
    assert seen == [8, 5, 1, 1, 5, 8, 10, 10]


def test_neither_a_late_payment_nor_an_earlier_auction_earns_a_step():
    story = Story(letter=1000)
    story.win(10, "earlier")
    story.win(10, "defaulted")
    story.default("defaulted")
    story.win(10, "late")
    story.pay("earlier")
    story.pay("late", on_time=False)
    assert story.multiplier == 8
    story.happen(defaults.waive_step(story.account, "Bank error"))
    assert story.multiplier == 10
    assert code_of(defaults.waive_step, story.account, "Again") == "no_step_to_waive"


def test_a_letter_counts_for_nothing_when_cash_is_required():
    story = Story(cash=100, letter=10_000)
    story.happen(StandingChanged(participant="A", steps_down=0, cash_only=True, reason="-"))
    assert story.limit() == 1000


def test_a_letter_is_returned_only_once_the_invoice_is_paid():
    story = Story(letter=10_000)
    letter = story.account.deposits[0].deposit_id
    story.win(5000)
    assert code_of(story.ask_back, letter=letter) == "awards_unpaid"
    story.pay()
    story.ask_back(letter=letter)
    assert story.limit() == 100_000
    assert isinstance(story.happen(refunds.pay_or_refuse(story.account)), RefundPaid)
    assert story.limit() == 0


def test_a_refund_is_refused_if_an_auction_took_the_money_before_consent_came():
    story = Story(cash=1000)
    assert code_of(story.ask_back, cash="1000.01") == "not_enough_cash"
    story.ask_back(cash="600")
    assert code_of(story.ask_back, cash="1") == "refund_pending"
    story.win(500)
    assert isinstance(story.happen(refunds.pay_or_refuse(story.account)), RefundRefused)
    assert story.account.balance("cash") == 500


def test_excess_cash_goes_back_only_if_that_was_asked_for():
    story = Story()
    story.deposit(1000, return_excess=True)
    story.deposit(70)
    story.win(400)
    assert story.marked_refund().amount == 600
    assert Story(cash=5).marked_refund() is None


def test_a_marked_letter_goes_back_only_once_the_awards_are_paid_for():
    story = Story(letter=70)
    story.deposit(1000, "letter", return_after_payment=True)
    story.win(400)
    assert story.marked_refund() is None
    story.pay()
    assert story.marked_refund().parts == {"D2": 1000}


def test_a_letter_counts_only_for_auctions_whose_payment_falls_due_by_its_expiry():
    story, expiry = Story(cash=100), date(2025, 8, 27)
    story.deposit(1000, "letter", expires_on=expiry)
    payment_due = {"on the day": expiry, "a day later": expiry + timedelta(days=1)}
    found = limits.limits(story.account, limits.LimitTerms(Rulebook(), payment_due))
    seen = [found.for_round(story.today, auction) for auction in (*payment_due, "unknown")]
    assert seen == [11_000, 1000, 1000]


def test_no_forfeit_is_drawn_on_a_letter_that_had_expired_before_the_awards():
    story = Story()
    story.deposit(9000, "letter", expires_on=START)
    story.deposit(1000, "letter")
    story.win(5000)
    story.default()
    assert story.left == {"D1": 9000, "D2": 500}


def test_only_a_letter_expires_and_only_cash_has_an_excess():
    deposit = Story().deposit
    assert code_of(deposit, 5, expires_on=date(2030, 1, 1)) == "not_a_letter"
    assert code_of(deposit, 5, return_after_payment=True) == "not_a_letter"
    assert code_of(deposit, 5, "letter", return_excess=True) == "not_cash"
    assert code_of(deposit, 5, "letter", expires_on=START - timedelta(days=1)) == "bad_expiry"


@pytest.mark.parametrize("order", [("short", "long"), ("long", "short")])
def test_cash_that_backs_two_defaults_meets_both_forfeits(order):
    story = Story(cash=10_000)
    story.win(50_000, "short", opened=START)
    story.win(50_000, "long", opened=START)
    for auction in order:
        story.default(auction)
    assert (story.cash, story.account.debt, story.account.forfeits.from_cash) == (0, 0, 10_000)
