from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings, strategies as st

from tests.settlement.desk import ZONES, day_ahead_csv, day_ahead_xml, hours
from tr_settlement.domain.holdings import Position
from tr_settlement.domain.outages import Outage
from tr_settlement.domain.payouts import payouts, rates_from
from tr_settlement.domain.rates import terms_for
from tr_settlement.domain.readings import DayReadings, check_published
from tr_settlement.domain.rents import rents
from tr_settlement.files.flows import read_flows
from tr_settlement.files.prices import read_prices
from tr_shared.files import Source
from tr_shared.market_time import at
from tr_shared.refusal import Invalid
from tr_shared.rulebook import Rulebook

DAY = date(2025, 9, 9)


def read(content, administered=False):
    return read_prices(Source("prices", content), ZONES, administered)


def real_time(*rows, day="2024-03-01"):
    return read(
        "\n".join(["date,hour,zone,price,congestion", *(f"{day},1,{r}" for r in rows)]).encode()
    )


def settle(loads, path="ON-PQAT", mw=1, outages=(), failed=()):
    held = Position(
        participant="A", path=path, mw=mw, start=date(2024, 1, 1), end=date(2025, 12, 31)
    )
    return payouts([held], rates_from(loads, outages, failed, Rulebook(), ZONES))


def outage(start, end, day=DAY, **more):
    def moment(clock):
        hour, minute = map(int, clock.split(":"))
        return at(day, hour).replace(minute=minute)

    return Outage(outage="O", path="ON-PQAT", start=moment(start), end=end and moment(end), **more)


@pytest.mark.parametrize(
    ("rows", "path", "mw", "amount"),
    [
        (("ON,50,", "MICH,60,"), "ON-MICH", 100, 1000),
        (("ON,50,", "MICH,60,"), "MICH-ON", 100, 0),
        (("ON,100,", "MICH,95,"), "MICH-ON", 100, 500),
        (("ON,1960,", "MICH,,50"), "ON-MICH", 1, 40),
        (("ON,-1990,", "MICH,,-50"), "MICH-ON", 1, 10),
        (("ON,1960,", "MICH,2010,"), "ON-MICH", 1, 40),
    ],
)
def test_real_time_pays_the_price_difference_within_the_cap(rows, path, mw, amount):
    assert settle(real_time(*rows), path, mw).total == amount


def test_a_zones_price_without_ontarios_settles_nothing():
    assert len(settle(real_time("MICH,60,"), "ON-MICH").missing) == 24


def test_day_ahead_pays_external_congestion_by_direction_with_no_cap():
    loads = read(day_ahead_csv({DAY: hours(h1="2466.67", h2="-3.50")}))
    assert settle(loads, "ON-PQAT", 2).total == Decimal("4933.34")
    assert settle(loads, "PQAT-ON", 2).total == 7


def test_one_holding_can_span_both_methods():
    loads = real_time("ON,50,", "PQAT,60,", day="2025-04-30")
    loads += read(day_ahead_csv({"2025-04-30": hours("999"), "2025-05-01": hours(h1="7")}))
    assert settle(loads).total == 17


def test_a_missing_component_leaves_the_hour_unsettled():
    result = settle(read(day_ahead_csv({DAY: hours("30")}, component="Intertie LMP")))
    assert (result.total, len(result.missing)) == (0, 24)


def test_an_empty_price_is_missing_and_so_is_a_day_between_files():
    result = settle(
        read(day_ahead_csv({"2025-09-01": hours("1", h5=""), "2025-09-03": hours("1")}))
    )
    missing = [(each.date.day, each.hour) for each in result.missing]
    assert (result.total, missing) == (47, [(1, 5), *((2, hour) for hour in range(1, 25))])


def test_prices_round_to_the_cent_half_away_from_zero():
    loads = read(day_ahead_csv({DAY: hours(h1="1.005", h2="-2.005", h3="0.004")}))
    assert (settle(loads).total, settle(loads, "PQAT-ON").total) == (
        Decimal("1.01"),
        Decimal("2.01"),
    )


def test_the_later_report_wins_whatever_the_order_and_else_the_later_file():
    early = read(day_ahead_xml(DAY, hours("1"), "2025-09-08T13:00:00"))
    late = read(day_ahead_xml(DAY, hours("2", h1=""), "2025-09-08T15:00:00"))
    table = read(day_ahead_csv({DAY: hours("3")}))
    assert settle(early + late).total == settle(late + early).total == 1 + 23 * 2
    assert (settle(late + table).total, settle(table + early).total) == (72, 24)


def test_administered_prices_replace_market_ones_even_those_loaded_later():
    administered = read(day_ahead_csv({DAY: hours("", h1="100")}), administered=True)
    market = read(day_ahead_csv({DAY: hours("1")}))
    assert settle(administered + market).total == 123
    failed = settle(administered + market, failed=[DAY])
    assert (failed.total, failed.missing) == (100, [])


@pytest.mark.parametrize(
    ("start", "end", "stopped"),
    [
        ("10:20", "13:05", [12, 13, 14]),
        ("10:05", "10:55", []),
        ("10:00", "11:00", [12]),
        ("21:30", None, [23, 24]),
        ("23:10", "25:10", []),
    ],
)
def test_an_outage_stops_payouts_from_the_next_hour_through_its_last(start, end, stopped):
    assert list(outage(start, end).stopped_hours(DAY)) == stopped


def test_an_outage_runs_over_midnight_and_never_backwards():
    overnight = outage("23:10", "25:10")
    assert list(overnight.stopped_hours(date(2025, 9, 10))) == [1, 2]
    assert not overnight.stopped_hours(date(2025, 9, 8))
    assert not overnight.stopped_hours(date(2025, 9, 11))


def test_a_derating_and_an_outage_of_the_other_direction_change_nothing():
    loads = read(day_ahead_csv({DAY: hours("1")}))
    others = [outage("0:00", None, capability_mw=5), outage("0:00", None).but(path="PQAT-ON")]
    assert settle(loads, outages=others).total == 24


def test_a_stopped_hour_needs_no_price():
    result = settle(
        read(day_ahead_csv({DAY: hours("1", h12="")})), outages=[outage("10:20", "13:05")]
    )
    assert (result.total, result.missing) == (21, [])


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.lists(st.integers(-5000, 5000), min_size=24, max_size=24),
    st.lists(st.tuples(st.integers(0, 1439), st.integers(0, 600)), max_size=4),
)
def test_payouts_match_a_count_of_hours_that_began_with_the_path_in_service(cents, spans):
    outages = [outage(f"{a // 60}:{a % 60}", f"{(a + n) // 60}:{(a + n) % 60}") for a, n in spans]
    paying = [c for i, c in enumerate(cents) if not any(a < 60 * i <= a + n for a, n in spans)]
    loads = read(day_ahead_csv({DAY: [str(Decimal(each) / 100) for each in cents]}))
    assert settle(loads, mw=7, outages=outages).total * 100 == 7 * sum(c for c in paying if c > 0)


def test_rent_is_booked_to_the_congested_direction():
    prices = DayReadings(
        day=DAY, loads=read(day_ahead_csv({DAY: hours(h1="10", h2="-4", h3="5", h4="9")}))
    )
    rows = ["1,PQAT,20,120", "2,PQAT,300,50", "3,PQAT,10,0", "4,PQAT,,80"]
    table = "\n".join(["date,hour,zone,imports,exports", *(f"{DAY},{row}" for row in rows)])
    flows = DayReadings(day=DAY, loads=read_flows(Source("flows", table.encode()), ZONES)[0])
    terms = terms_for(DAY, Rulebook(), ZONES)
    assert rents(prices, flows, terms) == {"ON-PQAT": 1000 - 50, "PQAT-ON": 1000}


def test_only_a_sandbox_takes_prices_beyond_tomorrow():
    check_published(DAY, date(2025, 9, 8), sandbox=False)
    check_published(DAY, date(2025, 8, 1), sandbox=True)
    with pytest.raises(Invalid, match="Nothing is published for 2025-09-09"):
        check_published(DAY, date(2025, 9, 7), sandbox=False)
