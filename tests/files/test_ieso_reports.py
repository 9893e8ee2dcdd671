"""IESO's own reports are read as they are, with no warning about their usual parts."""

import pytest

from tests.files.saving import as_zip
from tests.files.test_meanings import outages, read, refusal
from tr_settlement.files.flows import read_flows
from tr_settlement.files.prices import read_prices


def limits(*names, mw=0, end="12:05", made="08:00", kind="TxLimitsOutage3to34Days"):
    def records(facility, *interfaces):
        return (
            f"<TransmissionFacilityData><TransmissionFacility>{facility}</TransmissionFacility>"
            + "".join(
                f"<InterfaceData><InterfaceName>{name}</InterfaceName>"
                f"<StartDate>2025-09-09T09:20:00</StartDate><EndDate>2025-09-09T{end}:00</EndDate>"
                f"<OperatingLimit>{mw}</OperatingLimit><Comments/></InterfaceData>"
                for name in interfaces
            )
            + "</TransmissionFacilityData>"
        )

    body = records("Internal", "Flow North") + records("Intertie", *names)
    created = f"<CreatedAt>2025-09-08T{made}:00</CreatedAt>"
    return f'<Document docID="{kind}">{created}{body}</Document>'.encode()


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("Ontario-New York Import ", "NY-ON"),
        ("Ontario-Michigan Export Summer", "ON-MICH"),
        ("Manitoba X Ontario Import", "MAN-ON"),
        ("Ontario-Quebec Kipawa 115 kV Export Winter or Summer", "ON-PQHZ"),
    ],
)
def test_an_interface_is_matched_to_its_path(name, path):
    found = [(path, "2025-09-09 09:20", "2025-09-09 12:05", 125)]
    assert read(outages, limits(name, mw=125)) == (found, "")


@pytest.mark.parametrize(
    "name",
    [
        "Ontario-Manitoba 115 kV Import",
        "Ontario-Quebec Import",
        "Ontario-New York",
        "Ontario-New York Niagara Export",
    ],
)
def test_an_interface_that_fits_no_path_exactly_is_listed(name):
    said = f"These interfaces match no path, and were left out: '{name}'."
    assert read(outages, limits(name)) == ([], said)


def test_a_limit_under_another_name_is_not_taken_for_zero():
    renamed = limits("Ontario-New York Import").replace(b"OperatingLimit", b"Limit")
    assert "needs StartDate, EndDate and OperatingLimit" in refusal(outages, renamed)


def test_the_limits_with_all_in_service_are_not_outages():
    report = limits("Ontario-New York Import", kind="TxLimitsAllInService0to34Days")
    assert "this is IESO's 'TxLimitsAllInService0to34Days' report" in refusal(outages, report)


def test_in_an_archive_the_report_that_was_made_last_gives_an_outages_end():
    name = "Ontario-New York Export"
    files = {"a": limits(name, end="10:00", made="09:00"), "b": limits(name, end="23:00")}
    assert read(outages, as_zip(files))[0] == [("ON-NY", "2025-09-09 09:20", "2025-09-09 10:00", 0)]


def test_the_published_outage_limit(reference):
    content = (reference / "published" / "TxLimitsOutage_excerpt.xml").read_bytes()
    assert read(outages, content) == ([("PQXY-ON", "2025-10-27 07:00", "2026-12-31 09:00", 0)], "")


def test_the_published_year_of_flows(reference):
    content = (reference / "published" / "IntertieScheduleFlowYear_2024.csv").read_bytes()
    (loads, unknown), warnings = read(read_flows, content)
    imports, exports = (
        [mw for load in loads for mw in load.series[measure]["NY"]]
        for measure in ("scheduled_imports", "scheduled_exports")
    )
    assert (len(imports), sum(imports), sum(exports)) == (8_784, 249_452, 6_518_401)
    assert (unknown, warnings, f"{loads[0].created_at:%F %T}") == ([], "", "2025-01-27 08:02:07")


@pytest.mark.parametrize(
    ("reader", "name"),
    [
        (read_flows, "published/IntertieScheduleFlow_20170630.xml"),
        (read_prices, "intertie-prices/rebuilt_DAHourlyIntertieLMP_20260204.xml"),
        (read_prices, "intertie-prices/2025-09.csv"),
    ],
)
def test_a_published_report_brings_no_warning(reference, reader, name):
    assert read(reader, (reference / name).read_bytes())[1] == ""
