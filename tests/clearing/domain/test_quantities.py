import csv
from collections import Counter
from contextlib import suppress
from datetime import date
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings, strategies as st

from tests.clearing.desk import PATH, Desk
from tr_clearing.domain import contingency
from tr_clearing.domain.calendar import Calendar
from tr_clearing.domain.proposal import propose
from tr_clearing.files.pre_auction import xml
from tr_clearing.schemas import PreAuctionReport
from tr_shared.market_time import at, month_start
from tr_shared.refusal import Refusal

LT, LT_DAYS = "LT_20241001", ("2024-08-12", "2024-08-15")
ST, ST_DAY = "ST_20241001", "2024-09-10"


def offered(desk, name):
    outlook = desk.outlook(name)
    return outlook.mw, outlook.limited_by


@pytest.mark.parametrize(("first_sells", "second_offers"), [(50, 150), (40, 160), (0, 200)])
def test_800_mw_a_year_offers_50_and_then_all_that_is_left_of_200(desk, first_sells, second_offers):
    desk.define(3200)
    desk.announce(LT, *LT_DAYS)
    assert offered(desk, LT) == (200, "share_of_base")
    assert desk.open(LT) == 50
    desk.sell(LT, first_sells)
    assert desk.open(LT) == second_offers


def test_the_first_round_is_rounded_down_and_a_cancelled_one_passes_its_mw_on(desk):
    desk.announce(LT, *LT_DAYS, offers={PATH: 7})
    assert desk.open(LT) == 1
    desk.apply(contingency.cancel(desk.auction(LT).current, "Fault", desk.state.now))
    assert desk.open(LT) == 7


def test_the_workbooks_michigan_path_offers_275_long_term_and_its_steps_short_term(desk):
    desk.amend(quantity_method="quarterly")
    desk.define(1650, base_mw=1100)
    desk.balance("2024-06", revenue=1)
    desk.announce(LT, *LT_DAYS)
    desk.announce(ST, ST_DAY)
    assert sum(desk.sell_out(LT)) == 275
    assert offered(desk, ST) == (1100 - 275 + 44, "quarterly_quantity")


def test_with_a_circuit_out_and_nothing_unsold_no_short_term_rights_are_offered(desk):
    desk.amend(quantity_method="quarterly")
    desk.define(1650, base_mw=1100)
    desk.balance("2024-06", revenue=1)
    desk.announce(LT, *LT_DAYS, offers={PATH: 1100})
    desk.announce(ST, ST_DAY)
    desk.sell_out(LT)
    assert desk.outlook(ST).mw == 44
    desk.restrict("outage", 1100, "2024-10-01T00:00", "2024-10-20T00:00", name="L4D")
    assert (*offered(desk, ST), desk.outlook(ST).restriction_ids) == (0, "outage", ("L4D",))


@pytest.mark.parametrize(
    ("end", "short_term", "long_term"),
    [
        ("2024-10-03T12:00", 400, 100),
        ("2024-10-03T12:01", 30, 100),
        ("2024-10-09T00:00", 30, 100),
        ("2024-10-31T00:00", 30, 100),
        ("2024-10-31T00:01", 30, 30),
        (None, 30, 30),
    ],
)
def test_an_outage_counts_beyond_two_and_a_half_days_or_thirty(desk, end, short_term, long_term):
    desk.define(1600)
    desk.restrict("outage", 30, "2024-10-01T00:00", end)
    desk.announce(LT, *LT_DAYS)
    desk.announce(ST, ST_DAY)
    assert (desk.outlook(ST).mw, desk.outlook(LT).mw) == (short_term, long_term)


def test_consecutive_outages_count_together_at_the_level_that_lasts(desk):
    desk.define(1600)
    desk.announce(ST, ST_DAY)
    desk.restrict("outage", 0, "2024-09-01T00:00", "2024-10-01T00:00")
    desk.restrict("outage", 10, "2024-10-05T00:00", "2024-10-07T00:00")
    assert offered(desk, ST) == (400, "financial_limit")
    desk.restrict("outage", 90, "2024-10-07T00:00", "2024-10-08T00:00")
    assert offered(desk, ST) == (90, "outage")
    desk.restrict("constraint", 70, "2024-10-31T23:00", "2024-11-01T00:00")
    assert offered(desk, ST) == (70, "constraint")


def test_unpaid_awards_count_as_sold_until_they_are_revoked(desk):
    desk.define(1600)
    desk.announce(LT, *LT_DAYS)
    desk.announce(ST, ST_DAY)
    assert desk.sell_out(LT) == [25, 75]
    assert desk.outlook(ST).mw == 300
    desk.default(LT, 60)
    assert desk.outlook(ST).mw == 360


def test_two_open_rounds_never_offer_the_same_headroom(desk):
    desk.define(1600, starting_limit_mw=120)
    desk.announce("LT_20250101", "2024-11-04", "2024-11-29")
    desk.announce("ST_20250101", "2024-12-02")
    assert desk.open("LT_20250101") == 25
    desk.sell("LT_20250101", 25)
    assert desk.open("LT_20250101") == 75
    assert desk.open("ST_20250101") == 20


def test_a_long_term_offer_uses_the_first_months_limit_and_the_fullest_month(desk):
    desk.define(1600, starting_limit_mw=130)
    desk.reset("2025-02", 1)
    desk.announce(LT, *LT_DAYS)
    desk.announce("LT_20250101", "2024-11-12", "2024-11-14")
    assert desk.outlook("LT_20250101").mw == 100
    desk.sell_out(LT)
    assert offered(desk, "LT_20250101") == (30, "financial_limit")


def test_an_override_may_pass_the_limit_but_never_the_lower_atc(desk):
    desk.define(500, winter_atc_mw=600)
    desk.announce(LT, *LT_DAYS, offers={PATH: 300})
    desk.announce(ST, ST_DAY, offers={PATH: 400})
    assert offered(desk, ST) == (400, "override")
    desk.sell_out(LT)
    assert offered(desk, ST) == (200, "seasonal_atc")
    with pytest.raises(Refusal, match="300 MW are sold"):
        desk.override(ST, 201)
    desk.override(ST, None)
    assert offered(desk, ST) == (0, "financial_limit")


def test_an_override_cannot_change_a_window_that_has_opened(desk):
    desk.announce(LT, *LT_DAYS, offers={PATH: 200})
    desk.open(LT)
    with pytest.raises(Refusal, match="taken 50 MW"):
        desk.override(LT, 49)
    desk.override(LT, 80)
    assert desk.outlook(LT).round_mw == (50, 30)
    desk.sell(LT, 50)
    desk.open(LT)
    with pytest.raises(Refusal, match="until its window opens"):
        desk.override(LT, 90)


def test_atc_cannot_be_lowered_below_rights_that_are_still_to_be_delivered(desk):
    desk.define(1600)
    desk.announce(ST, ST_DAY)
    desk.open(ST)
    with pytest.raises(Refusal, match="400 MW of MICH-ON"):
        desk.define(399)
    desk.sell(ST, 150)
    desk.define(150)
    with pytest.raises(Refusal, match="operating constraint of 149 MW"):
        desk.define(149)
    desk.state.now = at(date(2024, 11, 1))
    desk.define(0)


YEAR, _ = propose(Calendar.default(), 2025, {}, at(date(2024, 7, 2)))
MAYBE_MW = st.none() | st.integers(0, 400)


@settings(derandomize=True, max_examples=15, deadline=None)
@given(st.lists(st.tuples(MAYBE_MW, st.integers(0, 400), MAYBE_MW), min_size=20, max_size=20))
def test_no_month_is_oversold_whatever_the_overrides_demand_and_changes_of_atc(rounds):
    desk, atc, sold = Desk(), 400, Counter()
    desk.define(atc)
    for name, windows in YEAR.items():
        desk.announce(name, *(each.opens_at.date() for each in windows))
    order = sorted((each.opens_at, name) for name, windows in YEAR.items() for each in windows)
    for (_, name), (override, demand, new_atc) in zip(order, rounds, strict=True):
        with suppress(Refusal):
            desk.override(name, override)
        with suppress(Refusal):
            desk.define(new_atc or atc)
            atc = new_atc or atc
        mw = min(desk.open(name), demand)
        desk.sell(name, mw)
        for later in range(12 if name.startswith("LT") else 1):
            sold[month_start(desk.auction(name).start, later)] += mw
        assert all(mw <= atc for month, mw in sold.items() if month >= desk.state.now.date())


def published(reference, name):
    with (reference / "published" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def elements(desk, name):
    auction, offers = desk.auction(name), [desk.outlook(name)]
    report = PreAuctionReport.model_construct(
        **dict(auction), offers=offers, version=1, published_at=desk.state.now
    )
    found = ElementTree.fromstring(xml(report)).iter()
    return {each.tag.partition("}")[2]: each.text for each in found}


@pytest.fixture
def manitoba():
    """The limit's fraction is not published. Only 5.29 to 5.34 fits all the rows."""
    desk = Desk(date(2025, 4, 1))
    desk.define(240, "MAN-ON", starting_limit_mw="5.3")
    desk.restrict("constraint", 75, "2025-01-01T00:00", path="MAN-ON")
    desk.announce("LT_20250701", "2025-05-12", "2025-05-15", offers={"MAN-ON": 5})
    desk.sell_out("LT_20250701", "MAN-ON")
    for later in range(8):
        desk.balance(f"{month_start(date(2025, 8, 1), later):%Y-%m}", "534325.57", path="MAN-ON")
    return desk


def test_the_published_short_term_offers_are_reproduced(manitoba, reference):
    rows = published(reference, "pre-auction-short-term.csv")
    assert len(rows) == 8
    for start in {date.fromisoformat(row["ValidityPeriodStart"]) for row in rows}:
        opens = manitoba.state.market.business_days.add(month_start(start, -1), 2)
        manitoba.announce(f"ST_{start:%Y%m%d}", opens)
    for row in rows:
        ours = elements(manitoba, f"ST_{row['ValidityPeriodStart'].replace('-', '')}")
        columns = [name for name in row if name != "source_url"]
        assert set(columns) <= ours.keys()
        figures = [name for name in columns if name not in ("CreatedAt", "OutageIds", "Notes")]
        assert [ours[name] for name in figures] == [row[name] for name in figures]


def test_the_long_term_report_has_the_published_elements(manitoba, reference):
    (row,) = published(reference, "pre-auction-long-term.csv")
    manitoba.announce("LT_20260701", "2026-05-11", "2026-05-14")
    ours = elements(manitoba, "LT_20260701")
    assert row.keys() - ours.keys() == {"source_url"}
    for name in ("ValidityPeriodEnd", "ExpectedATC", "FinancialUpperLimit", "BaseQuantity"):
        assert ours[name] == row[name]
