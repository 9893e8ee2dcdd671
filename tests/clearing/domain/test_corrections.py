from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest

from tests.clearing.desk import PATH
from tr_clearing.domain import cautions, contingency, corrections, offers
from tr_clearing.domain.calendar import Calendar
from tr_clearing.domain.proposal import propose
from tr_clearing.tables import AUCTIONS
from tr_shared import editions
from tr_shared.events.clearing import RightsReturned
from tr_shared.refusal import Refusal

ST, LT = "ST_20241001", "LT_20241001"
LT_DAYS = ("2024-08-13", "2024-08-20")


def corrected(desk, name, **terms):
    wanted = corrections.TermsCorrection(reason="Mistyped", **terms)
    return corrections.correct(desk.supply, desk.auction(name), wanted)


def refusal(act, *arguments, **more):
    with pytest.raises(Refusal) as caught:
        act(*arguments, **more)
    return caught.value.code


def offered(desk, name):
    return offers.offer(desk.supply, desk.auction(name), desk.auction(name).current)


def fix_offers(desk, name):
    desk.state.now = desk.auction(name).current.opens_at - timedelta(minutes=5)
    desk.apply(offered(desk, name))


def cancel(desk, name):
    desk.apply(*contingency.cancel_auction(desk.auction(name), "Mistyped", desk.state.now))
    desk.apply(desk.completion(name))


def test_a_term_that_is_left_out_stays_and_null_restores_the_default(desk):
    terms = {"tie_break": "equal-share", "round_shares": ("0.1", "0.9")}
    desk.announce(LT, *LT_DAYS, offers={PATH: 100}, reserve_prices={PATH: 500}, **terms)
    desk.apply(corrected(desk, LT, coupling=False))
    auction = desk.auction(LT)
    assert (auction.coupling, auction.tie_break) == (False, "equal-share")
    assert (auction.reserve_prices, desk.outlook(LT).round_mw) == ({PATH: 500}, (10, 90))
    desk.apply(corrected(desk, LT, tie_break=None, round_shares=None))
    auction = desk.auction(LT)
    assert (auction.tie_break, auction.round_shares) == (None, (Fraction(1, 4), Fraction(3, 4)))


def test_a_correction_passes_the_checks_of_an_announcement(desk):
    desk.announce(LT, *LT_DAYS, offers={PATH: 100})
    assert refusal(corrected, desk, LT, reserve_prices={"ON-NY": 5}) == "path_not_offered"
    assert refusal(corrected, desk, LT, round_shares=("0.5", "0.5")) == "bad_round_shares"


def test_once_offers_are_fixed_a_reserve_can_fall_but_not_rise(desk):
    desk.announce(ST, "2024-09-10", offers={PATH: 100}, reserve_prices={PATH: 500})
    fix_offers(desk, ST)
    assert refusal(corrected, desk, ST, reserve_prices={PATH: 501}) == "offers_fixed"
    desk.apply(corrected(desk, ST, reserve_prices={PATH: 5}))
    assert offered(desk, ST).offers[0].reserve_price == 5


def test_once_a_window_opens_only_the_reserves_of_later_rounds_can_change(desk):
    desk.announce(LT, *LT_DAYS, offers={PATH: 100}, reserve_prices={PATH: 5})
    too_late = corrected(desk, LT, coupling=False)
    desk.open(LT)
    assert refusal(corrected, desk, LT, coupling=False) == "window_opened"
    assert "should have been refused" in desk.faults(too_late)[0]
    desk.apply(corrected(desk, LT, reserve_prices={PATH: 7}))
    desk.sell(LT, 25)
    desk.open(LT)
    assert [each.reserve_prices[PATH] for each in desk.auction(LT).rounds] == [5, 7]
    assert refusal(corrected, desk, LT, reserve_prices={}) == "window_opened"


def test_a_cancelled_period_is_proposed_and_announced_with_the_next_round_numbers(desk):
    for numbers in ("12", "34", "56", "78"):
        assert LT in propose(Calendar.default(), 2024, desk.state.rows(AUCTIONS), desk.state.now)[0]
        desk.announce(LT, *LT_DAYS, offers={PATH: 100})
        assert [each.round for each in desk.auction(LT).rounds] == [f"{LT}-R{n}" for n in numbers]
        cancel(desk, LT)
    assert desk.auction(LT).round(f"{LT}-R1").cancelled
    assert refusal(desk.announce, LT, *LT_DAYS, offers={PATH: 100}) == "wrong_round_count"
    left_out = propose(Calendar.default(), 2024, desk.state.rows(AUCTIONS), desk.state.now)[1]
    assert "round numbers" in left_out[LT]


def test_a_period_with_a_cleared_round_cannot_be_announced_again(desk):
    desk.announce(LT, *LT_DAYS, offers={PATH: 100})
    desk.open(LT)
    desk.sell(LT, 25)
    cancel(desk, LT)
    days = ("2024-08-22", "2024-08-27")
    assert refusal(desk.announce, LT, *days, offers={PATH: 100}) == "already_announced"


@pytest.mark.parametrize(
    ("minutes", "share", "payment_due"),
    [(-1, Decimal(1), date(2024, 9, 24)), (0, Decimal("0.1"), date(2024, 9, 25))],
)
def test_an_amendment_reaches_an_auction_only_before_it_opens(desk, minutes, share, payment_due):
    desk.announce(ST, "2024-09-10", offers={PATH: 100})
    desk.state.now = desk.auction(ST).current.opens_at + timedelta(minutes=minutes)
    if minutes >= 0:
        desk.open(ST)
    desk.amend(forfeit_share=1, letter_hold_share=1, purchase_payment_days=1)
    if minutes < 0:
        desk.open(ST)
    desk.sell(ST, 100)
    completed = desk.auction(ST).completed
    assert (completed.forfeit_share, completed.letter_hold_share) == (share, share)
    assert completed.payment_due == payment_due


def test_the_audit_judges_a_first_edition_event_by_its_own_rules(desk):
    desk.announce(ST, "2024-09-10", offers={PATH: 100})
    desk.amend(reserve_price="9.00")
    fix_offers(desk, ST)
    kept = desk.auction(ST).current.offered.offers
    desk.amend(reserve_price="1.00")
    old_revision = offered(desk, ST).but(offers=kept)
    assert desk.faults(old_revision)
    desk.state.edition = editions.FIRST
    desk.apply(old_revision, *contingency.cancel_auction(desk.auction(ST), "Why", desk.state.now))
    old_completion = desk.completion(ST).but(letter_hold_share=None, forfeit_share=None)
    assert desk.faults(old_completion) == []
    desk.state.edition = editions.SECOND
    assert len(desk.faults(old_completion)) == 2


@pytest.mark.parametrize(("revoked_mw", "left"), [({PATH: 40}, 340), ({}, 300)])
def test_a_default_returns_only_the_mw_that_it_revoked(desk, revoked_mw, left):
    desk.define(1600)
    desk.announce(LT, *LT_DAYS)
    desk.announce(ST, "2024-09-10")
    assert desk.sell_out(LT) == [25, 75]
    desk.default(LT, 0)
    desk.state.cause = desk.state.cause.but(revoked_mw=revoked_mw)
    desk.apply(RightsReturned.of(desk.state.cause))
    assert desk.outlook(ST).mw == left


@pytest.mark.parametrize(
    ("auction", "reserve", "warns"),
    [(ST, "50.00", 0), (ST, "50.01", 1), (LT, "600.00", 0), (LT, "600.01", 1)],
)
def test_a_reserve_over_five_times_the_highest_price_draws_a_warning(desk, auction, reserve, warns):
    desk.announce("ST_20240801", "2024-07-09", offers={PATH: 100})
    desk.sell_out("ST_20240801")  # At $10 for one month.
    reserves = dict.fromkeys((PATH, "ON-NY"), Decimal(reserve))
    assert len(list(cautions.high_reserves(desk.supply, auction, reserves))) == warns
