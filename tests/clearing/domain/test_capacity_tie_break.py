from decimal import Decimal

import pytest
from hypothesis import given, settings, strategies as st
from pydantic import ValidationError

from tr_clearing.domain.capacity_tie_break import CapacityTie, break_tie


def offer(name, mw, kind="partial", minute=None, **more):
    """Stamped in the order of the alphabet, unless a minute is given."""
    stamp = f"2025-11-26T09:{ord(name) - ord('A') if minute is None else minute:02}:00"
    return {"offer": name, "mw": mw, "type": kind, "submitted_at": stamp, **more}


def shared(capacity, *offers, **limits):
    tie = CapacityTie(capacity_mw=capacity, offers=offers, limits=limits)
    return break_tie(tie).model_dump(mode="json")


def column(result, name="mw"):
    return [allotment[name] for allotment in result["allotments"]]


def test_the_published_example_step_by_step():
    result = shared(40, offer("A", 5, "full"), offer("B", 25), offer("C", 40))
    assert column(result) == ["5.0", "15.9", "19.1"]
    assert column(result, "steps") == [
        ["5.0", "0.0", "0.0"],
        ["13.3", "2.5", "0.1"],
        ["13.3", "5.8", "0.0"],
    ]
    (sharing,) = result["sharings"]
    assert (sharing["equal_share_mw"], sharing["left_mw"]) == ("13.3", ["8.4", "0.1", "0.0"])
    assert result["unallotted_mw"] == "0.0"


def test_it_gives_50_and_30_where_pro_rata_gives_60_and_20():
    assert column(shared(80, offer("A", 90), offer("B", 30))) == ["50.0", "30.0"]


def test_a_full_offer_above_the_equal_share_is_out_even_if_capacity_is_left():
    result = shared(20, offer("A", "10.1", "full"), offer("B", 4))
    assert (column(result), result["unallotted_mw"]) == (["0.0", "4.0"], "16.0")
    assert column(result, "outcome") == ["full_offer_too_large", "filled"]


def test_a_full_offer_of_exactly_the_equal_share_is_filled():
    assert column(shared(20, offer("A", 10, "full"), offer("B", 40))) == ["10.0", "10.0"]


def test_the_last_tenths_go_to_the_earliest_and_then_by_name():
    offers = offer("A", 9, minute=5), offer("C", 9, minute=1), offer("B", 9, minute=1)
    assert column(shared(10, *offers)) == ["3.3", "3.3", "3.4"]


def test_the_latest_offer_under_1_mw_is_dropped_until_none_is():
    result = shared("2.5", *(offer(name, 5) for name in "ABCD"))
    assert column(result) == ["1.3", "1.2", "0.0", "0.0"]
    assert result["sharings"][0]["dropped"] == ["D", "C"]


def test_what_a_resource_cleared_already_counts_towards_1_mw():
    result = shared("1.5", offer("A", 5), offer("B", 5, cleared_mw=3))
    assert (column(result), column(result, "outcome")[0]) == (["0.0", "1.5"], "under_1_mw")


def test_an_inner_limit_that_is_not_exceeded_changes_nothing():
    result = shared(30, offer("A", 40, limit="NY"), offer("B", 40), NY=15)
    assert (column(result), len(result["sharings"])) == (["15.0", "15.0"], 1)


def test_exceeded_limits_are_settled_lowest_first_and_the_rest_is_shared():
    offers = [
        offer(n, 40, limit=limit) for n, limit in zip("ABCD", ("NY", "NY", "PQ", None), strict=True)
    ]
    result = shared(40, *offers, NY=8, PQ=12)
    # PQ's 12 MW are exceeded only once NY's offers have left 32 MW to the other two.
    assert column(result) == ["4.0", "4.0", "12.0", "20.0"]
    assert column(result, "limit") == ["NY", "NY", "PQ", None]
    both = shared(40, *offers, NY=8, PQ=5)
    assert [each["limit"] for each in both["sharings"] if not each["exceeded"]] == [
        "PQ",
        "NY",
        None,
    ]


@pytest.mark.parametrize(
    ("offers", "cause"),
    [
        ([offer("A", "1.25")], "finer than 0.1 MW"),
        ([offer("A", 0)], "at least 0.1 MW"),
        ([offer("A", "1e40")], "less than or equal to 100000"),
        ([offer("A", 1), offer("A", 2)], "A repeats"),
        ([offer("A", 1, limit="NY")], "NY, which has no MW"),
    ],
)
def test_faulty_offers_are_refused(offers, cause):
    with pytest.raises(ValidationError, match=cause):
        shared(10, *offers)


@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(st.randoms(use_true_random=True))
def test_no_limit_or_offer_is_exceeded_no_full_offer_split_and_none_gets_under_1_mw(chance):
    def tenths(least=0):
        return Decimal(chance.randint(least, chance.choice((15, 60, 400)))) / 10

    offers = [
        offer(
            name,
            tenths(1),
            chance.choice(("full", "partial", "partial")),
            chance.randint(0, 3),
            cleared_mw=chance.choice((0, 0, tenths())),
            limit=chance.choice((None, "NY", "PQ")),
        )
        for name in "ABCDEFG"[: chance.randint(0, 7)]
    ]
    tie = CapacityTie(capacity_mw=tenths(), limits={"NY": tenths(), "PQ": tenths()}, offers=offers)
    result = break_tie(tie)
    pairs = list(zip(tie.offers, (each.mw for each in result.allotments), strict=True))
    assert 0 <= result.unallotted_mw == tie.capacity_mw - sum(mw for _, mw in pairs)
    for name, limit in tie.limits.items():
        assert sum(mw for each, mw in pairs if each.limit == name) <= limit
    for each, mw in pairs:
        assert 0 <= mw <= each.mw
        assert each.type == "partial" or mw in (0, each.mw)
        assert mw == 0 or mw + each.cleared_mw >= 1
    if any(each.outcome == "part_filled" and not each.limit for each in result.allotments):
        assert result.unallotted_mw == 0
    assert break_tie(tie.but(offers=tie.offers[::-1])).allotments == result.allotments[::-1]
