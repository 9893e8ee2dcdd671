from datetime import date

import pytest

from tests.clearing.desk import PATH
from tr_clearing.domain import contingency, offers, results
from tr_shared.events.clearing import RightsReturned, RoundCancelled

ST = "ST_20241001"
BIDS = {"A": (90, 90), "B": (30, 90), "C": (50, 100), "D": (100, 125), "E": (5, 1)}


@pytest.fixture
def cleared(desk):
    desk.announce(ST, "2024-09-10", offers={PATH: 230})
    desk.open(ST)
    return desk.seal(ST, BIDS)


def test_a_clearing_that_the_book_does_not_give_is_at_fault(desk, cleared):
    awards = cleared.awards
    assert desk.faults(cleared) == []
    for wrong in (
        cleared.but(awards=awards | {"A": awards["B"], "B": awards["A"]}),
        cleared.but(awards=awards | {"E": awards["B"]}),
        cleared.but(awards=awards | {"Z": ()}),
        cleared.but(awards={who: won for who, won in awards.items() if who != "E"}),
        cleared.but(results=(cleared.results[0].but(price=100),)),
        cleared.but(terms=cleared.terms.but(tie_break="largest-remainder")),
        cleared.but(root="cd"),
    ):
        assert desk.faults(wrong)


def test_a_held_or_cancelled_round_cannot_be_cleared(desk, cleared):
    for decide, phase in ((contingency.hold, "held"), (contingency.cancel, "cancelled")):
        desk.apply(decide(desk.auction(ST).current, "Inquiry", desk.state.now))
        assert desk.faults(cleared) == [f"The round was {phase}, so it could not be cleared."]


def test_a_wrong_extra_or_missing_award_is_named(desk, cleared):
    a, b, c, d, e = (results.awarded(cleared, who) for who in BIDS)
    assert "No clearing" in desk.faults(a)[0]
    desk.apply(cleared)
    assert "amount is 1, but should be 5400.00" in desk.faults(a.but(amount=1))[0]
    assert "awards" in desk.faults(a.but(awards=b.awards))[0]
    assert "No clearing" in desk.faults(a.but(participant="Z"))[0]
    assert "A should have come before it" in desk.faults(b)[0]
    desk.apply(a, b, c, d)
    assert "already" in desk.faults(d)[0]
    assert desk.faults(desk.completion(ST)) == [f"The result of E in {ST}-R1 is missing."]
    desk.apply(e)
    assert desk.faults(desk.completion(ST).but(payment_due=date(2024, 12, 2)))
    assert desk.faults(RoundCancelled(round=cleared.round, reason="Too late"))


def test_an_offer_beyond_the_rules_or_after_the_opening_is_at_fault(desk):
    desk.define(1600)
    desk.announce(ST, "2024-09-10")
    right = offers.offer(desk.supply, desk.auction(ST), desk.auction(ST).current)
    over_limit, over_atc = (right.but(offers=(right.offers[0].but(mw=mw),)) for mw in (401, 1601))
    assert len(desk.faults(over_limit)) == 1
    assert "1601 MW of MICH-ON in 2024-10" in desk.faults(over_atc)[1]
    desk.open(ST)
    assert "had opened" in desk.faults(right)[0]


def test_rights_return_only_by_a_default(desk):
    assert desk.faults(RightsReturned(auction=ST, revoked_mw={PATH: 5}))
