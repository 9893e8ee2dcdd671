import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings

from tests.clearing.domain.auction_clearing.rounds import MAN, MICH, NY, bid, rounds, terms, won
from tr_clearing.domain.auction_clearing import Clearing, check, clear
from tr_shared.events.certificates import BindingLimit, Certificate, PathResult, PathSolution
from tr_shared.events.clearing import Award


def claim(round_terms, solution, binding, prices, awards):
    """A clearing as a faulty or dishonest operator might store it, with its sums in order."""
    prices = {path: Decimal(price) for path, price in prices.items()}
    results = [
        PathResult(
            path=offer.path,
            offered_mw=offer.mw,
            sold_mw=sum(mw for path, mw in awards.values() if path == offer.path),
            price=prices.get(offer.path),
        )
        for offer in round_terms.offers
    ]
    certificate = Certificate(
        solution=[PathSolution(path=p, mw=mw, shadow_price=y) for p, (mw, y) in solution.items()],
        binding=[BindingLimit(kind=k, path=p, shadow_price=y) for (k, p), y in binding.items()],
    )
    stored = {
        name: (Award(path=path, mw=mw, price=prices[path], amount=prices[path] * mw),)
        for name, (path, mw) in awards.items()
    }
    return Clearing(tuple(results), stored, certificate)


def codes(round_terms, bids, clearing):
    return {violation.code for violation in check(round_terms, bids, clearing)}


LONE_BIDS = [
    bid("A", MAN, (90, 90), minute=1),
    bid("B", MAN, (31, 90), minute=2),
    bid("C", MAN, (150, 100)),
    bid("D", MAN, (10, 50)),
]


def lone(mw=230, shadow=90, price=90, kind="offer", rule="pro-rata", **changes):
    round_terms = terms({MAN: 230}, tie_break=rule)
    awards = {n: (MAN, mw) for n, mw in ({"A": 59, "B": 20, "C": 150} | changes).items() if mw}
    binding = {(kind, MAN): shadow} if kind else {}
    return (
        round_terms,
        LONE_BIDS,
        claim(round_terms, {MAN: (mw, shadow)}, binding, {MAN: price}, awards),
    )


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, None),
        ({"kind": "coupling"}, "malformed"),
        ({"mw": 231}, "limit_exceeded"),
        ({"mw": -1, "kind": None}, "limit_exceeded"),
        ({"mw": 229}, "wrong_binding_limits"),
        ({"kind": None}, "wrong_binding_limits"),
        ({"mw": 229, "kind": None, "shadow": 0}, "not_optimal"),
        ({"mw": 229, "kind": None}, "wrong_shadow_price"),
        ({"shadow": 100}, "not_optimal"),
        ({"shadow": "8999/100"}, "not_optimal"),
        ({"C": 149}, "wrong_award"),
        ({"C": 0}, "wrong_award"),
        ({"D": 1}, "wrong_award"),
        ({"STRANGER": 1}, "wrong_award"),
        ({"A": 60}, "wrong_tie_share"),
        ({"A": 58}, "wrong_tie_share"),
        ({"rule": "largest-remainder", "A": 60}, None),
        ({"rule": "largest-remainder", "B": 21}, "wrong_tie_share"),
        ({"rule": "largest-remainder"}, "wrong_tie_share"),
        ({"rule": "equal-share", "A": 49, "B": 31}, None),
        ({"rule": "equal-share", "A": 50, "B": 30}, "wrong_tie_share"),
        ({"price": "90.01"}, "wrong_price"),
        ({"price": "89.99"}, "wrong_price"),
    ],
)
def test_each_kind_of_wrong_result_on_one_path_is_named(changes, expected):
    assert codes(*lone(**changes)) == ({expected} if expected else set())


def test_a_negative_shadow_price_is_rejected():
    assert "wrong_shadow_price" in codes(*lone(shadow=-1))


def coupled(bids, mw, shadow, prices, sold=None, reserve="0.01"):
    """New York's coupling limit of 300 MW binds, at the given shadow price."""
    round_terms = terms({MICH: 1000, NY: 300}, reserve=reserve)
    solution = {MICH: (mw[0], Fraction(shadow) / 4), NY: (mw[1], Fraction(shadow) * 3 / 4)}
    sold = sold or mw
    return codes(
        round_terms,
        [bid("M", MICH, *bids[0]), bid("N", NY, *bids[1])],
        claim(
            round_terms,
            solution,
            {("coupling", NY): shadow},
            {MICH: prices[0], NY: prices[1]},
            {"M": (MICH, sold[0]), "N": (NY, sold[1])},
        ),
    )


def test_an_optimum_that_breaks_the_coupled_tie_rule_is_rejected():
    bids = [(1000, 100)], [(300, 300)]
    assert coupled(bids, (600, 200), 400, (100, 300)) == set()
    assert coupled(bids, (603, 199), 400, (100, 300)) == {"wrong_coupled_tie"}
    assert coupled(bids, (597, 201), 400, (100, 300)) == {"wrong_coupled_tie"}


def test_a_solution_beyond_a_coupling_limit_is_rejected():
    assert coupled(([(1000, 100)], [(300, 300)]), (601, 200), 400, (100, 300)) == {"limit_exceeded"}


def test_valid_shadow_prices_that_are_not_the_highest_are_rejected():
    bids = [(600, 500)], [(200, 600), (50, 300)]
    assert coupled(bids, (600, 200), 800, (200, 600)) == set()
    assert coupled(bids, (600, 200), 400, (100, 300)) == {"wrong_shadow_price"}


def test_a_sold_out_coupled_path_must_be_priced_at_its_own_last_bid():
    round_terms = terms({MICH: 1000, NY: 500})
    bids = [bid("M", MICH, (1000, 500)), bid("N", NY, (500, 700))]
    low = claim(
        round_terms,
        {MICH: (1000, "700/3"), NY: ("1000/3", 700)},
        {("offer", MICH): 0, ("coupling", NY): "2800/3"},
        {MICH: "233.33", NY: 700},
        {"M": (MICH, 1000), "N": (NY, 333)},
    )
    assert codes(round_terms, bids, low) == {"wrong_shadow_price"}


def test_rounding_up_and_ignoring_the_reserve_are_rejected():
    given = ([(601, 500)], [(300, 200)]), (601, "599/3"), "800/3"
    assert coupled(*given, ("66.66", 200), (601, 199)) == set()
    assert coupled(*given, ("66.66", 200), (601, 200)) == {"wrong_tie_share"}
    assert coupled(*given, ("66.67", 200), (601, 199)) == {"wrong_price"}
    assert coupled(*given, (500, 200), (601, 199)) == {"wrong_price"}
    assert coupled(*given, ("66.66", 200), (601, 199), reserve="70.00") == {"wrong_price"}


def test_wrong_totals_amounts_and_lists_are_rejected():
    round_terms, bids, right = lone()
    (result,), (award,) = right.results, right.awards["A"]
    for changes, code in (
        ({"results": (result.but(sold_mw=230),)}, "wrong_total"),
        ({"results": (result.but(offered_mw=229),)}, "wrong_total"),
        ({"results": ()}, "malformed"),
        ({"awards": right.awards | {"A": (award.but(amount=award.amount + 1),)}}, "wrong_amount"),
        ({"awards": right.awards | {"A": (award.but(price=1, amount=59),)}}, "wrong_amount"),
        ({"awards": right.awards | {"A": (award, award)}}, "malformed"),
        ({"awards": right.awards | {"A": (award.but(path=NY),)}}, "malformed"),
        ({"awards": right.awards | {"D": (award.but(mw=0, amount=0),)}}, "wrong_award"),
    ):
        assert codes(round_terms, bids, replace(right, **changes)) == {code}


def test_a_path_that_sold_nothing_cannot_have_a_price():
    round_terms = terms({MAN: 5})
    assert codes(round_terms, [], claim(round_terms, {MAN: (0, 0)}, {}, {MAN: 1}, {})) == {
        "wrong_price"
    }


def test_a_result_that_left_out_a_bid_is_rejected():
    round_terms, bids, right = lone()
    assert codes(round_terms, [*bids, bid("E", MAN, (1, 95))], right) == {"wrong_award"}


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(rounds)
def test_a_clearing_under_another_rule_passes_only_if_it_is_the_same(drawn):
    round_terms, bids = drawn
    right = clear(round_terms, bids)
    for rule in ("pro-rata", "largest-remainder", "equal-share"):
        other = clear(round_terms.but(tie_break=rule), bids)
        assert (check(round_terms, bids, other) == []) == (won(other) == won(right))


def test_checking_needs_no_solver():
    script = """
import sys
sys.modules["ortools"] = None
from tr_clearing.domain.auction_clearing import Clearing, check
from tr_shared.events.certificates import *
terms = RoundTerms(offers=[PathTerms(path="ON-NY", mw=5)])
result = PathResult(path="ON-NY", offered_mw=5, sold_mw=1, price=None)
proof = Certificate(solution=[PathSolution(path="ON-NY", mw=0, shadow_price=0)], binding=[])
print(check(terms, [], Clearing((result,), {}, proof))[0].code)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "wrong_total\n"
