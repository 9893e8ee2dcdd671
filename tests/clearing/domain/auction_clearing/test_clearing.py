from decimal import Decimal
from fractions import Fraction

import pytest
from pydantic import ValidationError

from tests.clearing.domain.auction_clearing.rounds import MAN, MICH, NY, bid, mw_of, sales, terms
from tr_clearing.domain.auction_clearing import (
    ClearingFailed,
    bid_stacks,
    blocked_paths,
    clear,
    solver,
    tie_break,
)
from tr_shared.events.certificates import Certificate, RoundTerms


def pair(michigan, new_york, offered=(1000, 500), paths=(MICH, NY), **options):
    bids = [bid("M", paths[0], *michigan), bid("N", paths[1], *new_york)]
    return clear(terms(dict(zip(paths, offered, strict=True)), **options), bids)


def test_steps_tied_at_the_margin_share_in_proportion():
    steps = {"A": (90, 90), "B": (30, 90), "C": (50, 100), "D": (100, 125)}
    clearing = clear(terms({MAN: 230}), [bid(name, MAN, step) for name, step in steps.items()])
    assert mw_of(clearing) == {"A": 60, "B": 20, "C": 50, "D": 100}
    assert sales(clearing) == {MAN: (230, "90.00")}
    assert clearing.awards["D"][0].amount == Decimal("9000.00")


@pytest.mark.parametrize("paths", [(MICH, NY), ("MICH-ON", "NY-ON")])
@pytest.mark.parametrize(
    ("michigan", "new_york", "expected"),
    [
        ([(1000, 500)], [(500, 700)], [(1000, "500.00"), (333, "700.00")]),
        ([(1000, 500)], [(500, 1500)], [(1000, "500.00"), (333, "1500.00")]),
        ([(1000, 500)], [(500, 1600)], [(500, "500.00"), (500, "1600.00")]),
        ([(900, 500)], [(500, 700)], [(900, "233.33"), (366, "700.00")]),
        ([(100, 500)], [(500, 700)], [(100, "500.00"), (500, "700.00")]),
        ([(900, 500)], [(300, 700), (100, "0.01")], [(900, "0.01"), (366, "0.01")]),
    ],
)
def test_the_coupled_examples(michigan, new_york, expected, paths):
    assert list(sales(pair(michigan, new_york, paths=paths)).values()) == expected


def test_michigans_limit_counts_75_percent_of_michigan_and_not_25():
    # The workbook's false statement, 25% M + 75% N <= Michigan's offer, would allow 600 and 200.
    clearing = pair([(300, 10)], [(1000, 10)], offered=(300, 1000))
    assert sales(clearing) == {MICH: (66, "10.00"), NY: (1000, "10.00")}


def test_exports_and_imports_are_not_coupled_with_each_other():
    clearing = pair([(1000, 500)], [(500, 700)], paths=(MICH, "NY-ON"))
    assert mw_of(clearing) == {"M": 1000, "N": 500}


def test_coupling_can_be_switched_off():
    assert mw_of(pair([(1000, 500)], [(500, 700)], coupled=())) == {"M": 1000, "N": 500}


def test_0_mw_offered_blocks_the_coupled_path():
    assert sales(pair([(10, 5)], [(10, 7)], offered=(1000, 0))) == {MICH: (0, None), NY: (0, None)}
    assert blocked_paths(terms({MICH: 1000, NY: 0})) == {MICH: NY}
    assert blocked_paths(terms({MICH: 0, NY: 0})) == blocked_paths(terms({MICH: 9, NY: 1})) == {}


def test_equal_offers_that_sell_out_bind_both_coupling_limits():
    clearing = pair([(80, 5), (80, 4)], [(100, 70), (5, 1)], offered=(100, 100))
    assert sales(clearing) == {MICH: (100, "4.00"), NY: (100, "70.00")}
    assert len(clearing.certificate.binding) == 4


@pytest.mark.parametrize(
    ("michigan", "new_york", "expected"),
    [
        ([(1000, 100)], [(1000, 300)], {"M": 600, "N": 200}),
        # The higher steps use 100 MW of the limit, and the tied ones get 400 and 133 1/3.
        ([(100, 999), (900, 100)], [(100, 999), (900, 300)], {"M": 500, "N": 233}),
        ([(300, 100)], [(1000, 300)], {"M": 300, "N": 300}),
        ([(1000, 100)], [(100, 300)], {"M": 900, "N": 100}),
    ],
)
def test_tied_coupled_steps_get_3_mw_to_1_or_as_near_as_can_be(michigan, new_york, expected):
    assert mw_of(pair(michigan, new_york, offered=(1000, 300))) == expected


def test_a_cent_decides_between_the_largest_prices():
    third = "333333333333.33"
    assert mw_of(pair([(900, third)], [(500, "999999999999.98")])) == {"M": 900, "N": 366}
    clearing = pair([(900, "333333333333.32")], [(500, "999999999999.97")])
    assert mw_of(clearing) == {"M": 500, "N": 500}


def test_a_shadow_price_below_the_reserve_is_raised_to_it():
    clearing = pair([(900, 500)], [(500, 700)], reserve="300.00")
    assert sales(clearing) == {MICH: (900, "300.00"), NY: (366, "700.00")}


def test_an_undersubscribed_path_pays_its_lowest_bid():
    assert sales(clear(terms({MAN: 99}), [bid("A", MAN, (5, 9), (1, 2))])) == {MAN: (6, "2.00")}


def test_a_tie_that_rounds_to_nothing_does_not_set_the_price():
    bids = [bid("A", MAN, (9, 50)), bid("B", MAN, (5, 20)), bid("C", MAN, (5, 20), (1, 10))]
    clearing = clear(terms({MAN: 10}), bids)
    assert sales(clearing) == {MAN: (9, "50.00")}
    assert clearing.awards["B"] == clearing.awards["C"] == ()


@pytest.mark.parametrize(
    ("rule", "offered", "sizes", "minutes", "expected"),
    [
        ("pro-rata", 10, (7, 7, 7), (3, 2, 1), (3, 3, 3)),
        ("largest-remainder", 5, (6, 3, 1), (3, 2, 1), (3, 2, 0)),
        ("largest-remainder", 4, (5, 2, 3), (1, 2, 3), (2, 1, 1)),
        ("largest-remainder", 10, (7, 7, 7), (3, 2, 1), (3, 3, 4)),
        ("largest-remainder", 10, (7, 7, 7), (2, 1, 1), (3, 4, 3)),
        ("largest-remainder", 10, (7, 7, 7), (None, None, None), (4, 3, 3)),
        ("largest-remainder", 10, (7, 7, 7), (None, None, 5), (3, 3, 4)),
        ("equal-share", 80, (90, 30), (1, 2), (50, 30)),
        ("equal-share", 40, (5, 25, 40), (1, 2, 3), (5, 16, 19)),
    ],
)
def test_each_tie_break(rule, offered, sizes, minutes, expected):
    bids = [bid("ABC"[i], MAN, (mw, 9), minute=minutes[i]) for i, mw in enumerate(sizes)]
    assert tuple(mw_of(clear(terms({MAN: offered}, tie_break=rule), bids)).values()) == expected


def test_the_certificate_is_exact_and_survives_json():
    certificate = pair([(900, 500)], [(500, 700)]).certificate
    assert certificate.model_dump(mode="json") == {
        "solution": [
            {"path": MICH, "mw": "900", "shadow_price": "700/3"},
            {"path": NY, "mw": "1100/3", "shadow_price": "700"},
        ],
        "binding": [{"kind": "coupling", "path": NY, "shadow_price": "2800/3"}],
    }
    stored = Certificate.model_validate_json(certificate.model_dump_json())
    assert stored.solution[1].mw == Fraction(1100, 3)


@pytest.mark.parametrize("mw", ["1/0", "1e999999999", 0.5, None])
def test_a_stored_certificate_holds_only_exact_numbers(mw):
    with pytest.raises(ValidationError, match="exact number"):
        Certificate(solution=[{"path": MAN, "mw": mw, "shadow_price": "0"}], binding=[])


def test_terms_cannot_offer_a_path_twice():
    with pytest.raises(ValidationError, match="ON-MAN cannot be offered more than once"):
        RoundTerms(offers=terms({MAN: 1}).offers * 2)


@pytest.mark.parametrize(
    ("bids", "cause"),
    [
        ([bid("A", NY, (1, 5))], "does not offer"),
        ([bid("A", MAN, (1, 5)), bid("A", MAN, (1, 6))], "twice"),
        ([bid("A", MAN, (1, 1))], r"below the reserve of \$2.00"),
        ([bid("A", MAN, (1, "5.001"))], "whole cents"),
        ([bid("A", MAN, (0, 5))], "whole MW above 0"),
    ],
)
def test_a_bid_that_does_not_fit_the_terms_stops_the_clearing(bids, cause):
    with pytest.raises(ClearingFailed, match=cause) as failure:
        clear(terms({MAN: 10}, reserve="2.00"), bids)
    assert failure.value.code == "unclearable_bid"


def test_nothing_is_awarded_if_the_solver_fails(monkeypatch):
    no_work = "max_number_of_iterations: 0 use_preprocessing: false initial_basis: NONE"
    monkeypatch.setattr(solver, "_GLOP_PARAMETERS", no_work)
    with pytest.raises(ClearingFailed, match=r"Nothing was awarded\. The solver") as failure:
        pair([(900, 500), (50, 400)], [(500, 700), (50, 600)])
    assert failure.value.code == "solver_failed"


def test_nothing_is_awarded_if_the_check_fails(monkeypatch):
    monkeypatch.setitem(tie_break.SHARING_METHODS, "pro-rata", lambda room, sizes: [room, 0])
    with pytest.raises(ClearingFailed, match="not shared by the pro-rata rule") as failure:
        clear(terms({MAN: 10}), [bid("A", MAN, (10, 5)), bid("B", MAN, (10, 5))])
    assert failure.value.code == "check_failed"


def test_a_bid_stack_merges_steps_by_price():
    stacks = bid_stacks([bid("A", MAN, (5, 2), (1, 9)), bid("B", MAN, (4, 2))])
    assert [(s.price, s.mw, s.cumulative_mw) for s in stacks[MAN]] == [(9, 1, 1), (2, 9, 10)]
