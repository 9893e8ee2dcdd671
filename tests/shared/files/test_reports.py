from datetime import date, datetime
from decimal import Decimal

import pytest

from tr_shared.files import BadFile, Source, is_xml, read_report
from tr_shared.market_time import EST
from tr_shared.refusal import Refusal

REPORT = """
<?xml version="1.0" encoding="UTF-8"?>
<i:Document xmlns:i="urn:any" docID="Prices">
<i:DocHeader><i:CreatedAt>2025-09-01T12:30:00</i:CreatedAt></i:DocHeader>
<i:DocBody><i:Day>2025-09-02</i:Day><i:Deep>
<i:Item><i:Hour>1</i:Hour><i:LMP> -1.250 </i:LMP></i:Item>
<i:Item><i:DeliveryHour>2</i:DeliveryHour><i:LMP/></i:Item>
</i:Deep></i:DocBody></i:Document>"""


def report(text, *kinds, encoding="utf-8"):
    return read_report(Source("r.xml", text.encode(encoding)), *kinds)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_elements_are_found_by_local_name_at_any_depth(encoding):
    found = report(REPORT, "Flows", "Prices", encoding=encoding)
    assert found.created_at == datetime(2025, 9, 1, 12, 30, tzinfo=EST)
    assert found.day("Day") == date(2025, 9, 2)
    items = [(i.whole("Hour", "DeliveryHour"), i.decimal("LMP")) for i in found.all("Item")]
    assert items == [(1, Decimal("-1.25")), (2, None)]


def test_a_malformed_value_is_refused_with_its_line():
    with pytest.raises(BadFile, match="row 6: LMP: 'n/a' is not a number"):
        report(REPORT.replace("-1.250", "n/a")).first("Item").decimal("LMP")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (REPORT, "this is IESO's 'Prices' report, not IESO's Flows report"),
        (REPORT[:-20], "row 8: the XML is damaged or cut short"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "DTD or entities"),
        ("<!DOCTYPE html><html>", "web page"),
        ("<a>" * 65, "64 levels"),
        ("path,mw", "not XML"),
    ],
)
def test_anything_but_the_report_asked_for_is_refused_by_its_cause(text, cause):
    with pytest.raises(Refusal, match=cause):
        report(text, "Flows")


@pytest.mark.parametrize(
    ("name", "created"),
    [
        ("IntertieScheduleFlow_20170630.xml", "2017-07-01T00:30:42-05:00"),
        ("DAHourlyOntarioZonalPrice_20260528.xml", "2026-05-27T12:31:16-05:00"),
    ],
)
def test_both_of_the_published_envelopes_are_read(reference, name, created):
    source = Source.open(reference / "published" / name)
    assert is_xml(source)
    assert read_report(source, name.partition("_")[0]).created_at.isoformat() == created
