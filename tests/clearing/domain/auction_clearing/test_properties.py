import random
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given, settings, strategies as st

from benchmarks.clearing import generate_book, solve_with_one_variable_per_step
from tests.clearing.domain.auction_clearing.brute_force import brute_force
from tests.clearing.domain.auction_clearing.rounds import MAN, MICH, NY, bid, rounds, terms, won
from tr_clearing.domain.auction_clearing import clear

shuffles = st.randoms(use_true_random=True)


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


def assert_matches_brute_force(round_terms, bids):
    clearing = clear(round_terms, bids)
    awards, prices, totals = brute_force(round_terms, bids)
    assert {each.path: each.mw for each in clearing.certificate.solution} == totals
    assert won(clearing) == awards
    assert {each.path: each.price and Fraction(each.price) for each in clearing.results} == prices


@seeded(700)
@given(rounds)
def test_clearing_equals_an_independent_exact_calculation(drawn):
    assert_matches_brute_force(*drawn)


@seeded(200)
@given(rounds)
def test_no_limit_is_exceeded_and_no_winner_pays_above_its_bid(drawn):
    round_terms, bids = drawn
    clearing = clear(round_terms, bids)
    offered = {offer.path: offer.mw for offer in round_terms.offers}
    sold = {path: sum(mw for (_, p), mw in won(clearing).items() if p == path) for path in offered}
    own = round_terms.coupled[0].own_share
    assert all(sold[path] <= offered[path] for path in offered)
    assert own * sold[MICH] + (1 - own) * sold[NY] <= offered[MICH]
    assert (1 - own) * sold[MICH] + own * sold[NY] <= offered[NY]
    steps = {(each.participant, each.path): each.steps for each in bids}
    for participant, awards in clearing.awards.items():
        for award in awards:
            willing = [s.mw for s in steps[participant, award.path] if s.price >= award.price]
            assert award.mw <= sum(willing)


def shuffled(bids, chance):
    bids = [each._replace(steps=chance.sample(each.steps, len(each.steps))) for each in bids]
    return chance.sample(bids, len(bids))


@seeded(150)
@given(rounds, shuffles)
def test_the_order_of_bids_steps_and_offers_does_not_matter(drawn, chance):
    round_terms, bids = drawn
    reversed_terms = round_terms.but(offers=round_terms.offers[::-1])
    assert repr(clear(reversed_terms, shuffled(bids, chance))) == repr(clear(round_terms, bids))


@seeded(150)
@given(rounds, shuffles)
def test_which_point_the_solver_stops_at_does_not_matter(drawn, chance):
    expected = clear(*drawn)

    def anywhere(stacks, _limits):
        return {stack: chance.uniform(-1, stack.total_mw + 1) for stack in stacks}

    with patch("tr_clearing.domain.auction_clearing.clearing.solve", anywhere):
        assert clear(*drawn) == expected


@pytest.mark.parametrize("seed", range(10))
def test_shuffled_bids_that_exactly_fill_a_limit_give_the_same_result(seed):
    # 25% of 200 MW and 75% of 100 MW fill New York's 125 MW, with losing bids on every path.
    bids = [
        bid(f"FIRM{n}", path, (mw, top + n), (mw, 1 + n))
        for path, mw, top in ((MICH, 5, 300), (NY, 2, 600), (MAN, 1, 90))
        for n in range(40 if path != NY else 50)
    ]
    clearing = clear(terms({MICH: 400, NY: 125, MAN: 40}), shuffled(bids, random.Random(seed)))
    assert [(r.sold_mw, r.price) for r in clearing.results] == [(40, 90), (200, 200), (100, 600)]
    assert won(clearing) == {(each.participant, each.path): each.steps[0].mw for each in bids}


@pytest.mark.parametrize("seed", range(5))
def test_leaving_out_steps_far_below_the_margin_changes_nothing(seed):
    chance = random.Random(seed)
    bids = [
        bid(f"FIRM{n}", MAN, *((chance.randint(1, 9), p) for p in chance.sample(range(1, 40), 8)))
        for n in range(100)
    ]
    offered = {MAN: chance.randint(1, 900)}
    assert_matches_brute_force(terms(offered, tie_break="largest-remainder"), bids)


def test_the_benchmark_and_its_baseline_reach_the_same_optimum():
    book = generate_book(steps=5000, seed=3, offered_mw=300)
    certificate = clear(book.terms, book.bids).certificate
    assert any(limit.kind == "coupling" for limit in certificate.binding)
    exact = {each.path: float(each.mw) for each in certificate.solution}
    assert exact == pytest.approx(solve_with_one_variable_per_step(book))
