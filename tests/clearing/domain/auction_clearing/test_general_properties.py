import random
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from unittest.mock import patch

import pytest

from tests.clearing.domain.auction_clearing.general_rounds import general_round
from tests.clearing.domain.auction_clearing.highs import by_highs
from tests.clearing.domain.auction_clearing.rounds import resold, won
from tr_clearing.domain.auction_clearing import (
    ClearingFailed,
    check,
    clear,
    clearing as stages,
    explain_all,
    explain_sales,
    optimum,
    simplex,
)

HUGE = Decimal("999999999999.99")


def drawn(count, prices=None):
    return [general_round(random.Random(seed), prices) for seed in range(count)]


def assert_matches_highs(terms, bids):
    clearing = clear(terms, bids)
    prices = {each.path: each.price and Fraction(each.price) for each in clearing.results}
    assert (won(clearing), resold(clearing), prices) == by_highs(terms, bids)


def test_awards_sales_and_prices_equal_those_worked_out_with_highs():
    for terms, bids in drawn(120):
        assert_matches_highs(terms, bids)


@pytest.mark.parametrize("prices", [None, (Decimal("0.01"), 1, HUGE / 3, HUGE - 1, HUGE)])
def test_neither_the_order_of_bids_nor_the_solvers_answer_matters(prices):
    chance = random.Random(1)

    def anywhere(stacks, _limits):
        return {stack: chance.uniform(-1, stack.total_mw + 1) for stack in stacks}

    for terms, bids in drawn(100, prices):
        expected = clear(terms, bids)
        with patch.object(stages, "solve", anywhere):
            turned = terms.but(offers=terms.offers[::-1], limits=terms.limits[::-1])
            assert clear(turned, chance.sample(bids, len(bids))) == expected


def test_nobody_trades_at_a_worse_price_than_its_own_and_explanations_add_up():
    for terms, bids in drawn(200):
        clearing = clear(terms, bids)
        prices = {each.path: each.price for each in clearing.results}
        for explain, traded, field, sign in (
            (explain_all, won(clearing), "awarded_mw", 1),
            (explain_sales, resold(clearing), "sold_mw", -1),
        ):
            told = {
                (name, each.path): each
                for name, own in explain(terms, bids, clearing).items()
                for each in own
            }
            assert traded.keys() <= told.keys()
            for key, each in told.items():
                steps = [step for step in each.steps if getattr(step, field)]
                assert sum(getattr(step, field) for step in steps) == traded.get(key, 0)
                assert all(sign * (step.price - prices[each.path]) >= 0 for step in steps)
                if each.limits and each.price_code != "reserve_price":
                    gap = each.price - sum(limit.adds for limit in each.limits)
                    assert 0 <= gap < Decimal("0.01") * len(each.limits)


def _skip_ties(monkeypatch):
    monkeypatch.setattr(optimum._NearbyProgramme, "equalise_ties", lambda self: None)


def _lowest_prices_first(monkeypatch):
    certify, maximise = stages.certify, simplex.Programme.maximise

    def turned(self, weights):
        return maximise(self, {at: -abs(each) for at, each in weights.items()})

    def with_lowest(*given):
        with patch.object(simplex.Programme, "maximise", turned):
            return certify(*given)

    monkeypatch.setattr(stages, "certify", with_lowest)


def _give_nothing_back(monkeypatch):
    def rounded_up(_books, _limits, solution, _bought):
        return {each.product: -(-each.resold_mw // 1) for each in solution}

    monkeypatch.setattr(stages, "whole_sales", rounded_up)


def _round_sales_down(monkeypatch):
    def rounded_down(_books, _limits, solution, _bought):
        return {each.product: each.resold_mw // 1 for each in solution}

    monkeypatch.setattr(stages, "whole_sales", rounded_down)


@pytest.mark.parametrize(
    "break_rule", [_skip_ties, _lowest_prices_first, _give_nothing_back, _round_sales_down]
)
def test_the_checker_stops_every_result_that_a_broken_rule_changes(break_rule, monkeypatch):
    rounds = drawn(150)
    right, stopped = [clear(*each) for each in rounds], 0
    break_rule(monkeypatch)
    for (terms, bids), expected in zip(rounds, right, strict=True):
        try:
            passed = clear(terms, bids)
        except ClearingFailed as failure:
            assert failure.code == "check_failed"
            stopped += 1
        else:
            assert replace(passed, certificate=None) == replace(expected, certificate=None)
    assert stopped >= 5


def test_the_checker_notices_a_seller_that_is_left_out():
    terms, bids = next(each for each in drawn(50) if resold(clear(*each)))
    clearing = clear(terms, bids)
    unpaid = replace(clearing, sales=dict.fromkeys(clearing.sales, ()))
    assert {each.code for each in check(terms, bids, unpaid)} >= {"wrong_total"}
    assert [each.code for each in check(terms, bids, replace(clearing, sales={}))] == ["malformed"]
