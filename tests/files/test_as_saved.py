"""The same bids, holdings and prices give the same results, however they were saved."""

import csv
import io
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from tests.support.commands import run_now
from tests.support.market import IN_WINDOW

DAY = date(2025, 9, 14)
OFFERS = [["path", "mw"], ["ON-MAN", 30]]
STEPS = [["ON-MAN", Decimal("1250.50"), 20], ["ON-MAN", Decimal("7.25"), 10]]
BIDS = [["participant", "path", "price", "mw"], *(["Hydro Québec", *step] for step in STEPS)]
HOLDINGS = [["participant", "path", "mw", "start", "end"], ["Hydro Québec", "ON-MAN", 3, DAY, DAY]]
PRICES = [
    ["DeliveryDate", "IntertiePLName", "LMPComponent", *(f"HE{hour}" for hour in range(1, 25))],
    [
        DAY,
        "MB.WHITESHELL_MBSI:LMP",
        "External Congestion Price",
        Decimal("1250.50"),
        *[Decimal("-2.25")] * 23,
    ],
]


def text(rows, encoding="utf-8", cell=str, **dialect):
    output = io.StringIO()
    csv.writer(output, **dialect).writerows([cell(each) for each in row] for row in rows)
    return output.getvalue().encode(encoding)


def workbook(rows):
    book, output = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([float(each) if isinstance(each, Decimal) else each for each in row])
    book.save(output)
    return output.getvalue()


def spelt(kind, spell):
    return lambda each: spell(each) if isinstance(each, kind) else each


def french(amount):
    return f"{amount:,}".replace(",", " ").replace(".", ",")


FORMS = {
    "plain": text,
    "xlsx": workbook,
    "xlsx with a title": lambda rows: workbook([["September"], [], *rows]),
    "tabs": lambda rows: text(rows, delimiter="\t"),
    "utf-8 with a mark": lambda rows: text(rows, "utf-8-sig"),
    "utf-16": lambda rows: text(rows, "utf-16", delimiter="\t"),
    "windows-1252": lambda rows: text(rows, "cp1252"),
    "old mac line ends": lambda rows: text(rows, lineterminator="\r"),
    "headers in capitals and spaces": lambda rows: text(
        [[f" {h.upper()} " for h in rows[0]], *rows[1:]]
    ),
    "columns reversed": lambda rows: text([row[::-1] for row in rows]),
    "an extra column": lambda rows: text(
        [[*rows[0], "Desk"], *([*row, "East"] for row in rows[1:])]
    ),
    "title and blank rows": lambda rows: text([["September"], [], rows[0], [], *rows[1:], []]),
    "dollars": lambda rows: text(
        rows, cell=spelt(Decimal, lambda a: f"{'-' * (a < 0)}${abs(a):,}")
    ),
    "semicolons": lambda rows: text(rows, cell=spelt(Decimal, french), delimiter=";"),
    "lower-case paths": lambda rows: text(
        rows, cell=spelt(str, lambda s: s.replace("ON-MAN", "on-man"))
    ),
    "day first": lambda rows: text(rows, cell=spelt(date, lambda d: f"{d:%d/%m/%Y}")),
    "month first": lambda rows: text(rows, cell=spelt(date, lambda d: f"{d:%m/%d/%Y}")),
    "month in words": lambda rows: text(rows, cell=spelt(date, lambda d: f"Sep {d.day}, {d.year}")),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_calculators_read_every_form_alike(form, tmp_path):
    def options(**tables):
        for name, rows in tables.items():
            (tmp_path / name).write_bytes(FORMS[form](rows))
            yield from (f"--{name}", tmp_path / name)

    [award] = run_now("clear", *options(offers=OFFERS, bids=BIDS), "--json").json()["awards"]
    assert (award["participant"], award["mw"], award["amount"]) == ("Hydro Québec", 30, "217.50")
    [payout] = run_now("payout", *options(holdings=HOLDINGS, prices=PRICES), "--json").json()[
        "payouts"
    ]
    assert payout == {"participant": "Hydro Québec", "path": "ON-MAN", "amount": "3751.50"}


async def test_the_uploads_read_every_form_alike(market):
    trader = await market.join("A", cash=10_000)
    await market.announce({"ON-MAN": 30})
    await market.move_clock(IN_WINDOW)
    for name, save in FORMS.items():
        portfolio = save([["path", "price", "mw"], *STEPS])
        answer = await trader.post(f"{trader.in_round()}/portfolio/file", content=portfolio)
        steps = answer["receipts"][0]["bid"]["steps"]
        assert steps == [{"price": "1250.50", "mw": 20}, {"price": "7.25", "mw": 10}], name
        await market.operator.post("settlement/prices", content=save(PRICES))
    assert len(await market.events("settlement", "PricesLoaded")) == 1
    per_mw = (await market.public.get(f"settlement/days/{DAY}"))["per_mw"]
    assert (per_mw["ON-MAN"], per_mw["MAN-ON"]) == ("1250.50", "51.75")


def test_a_date_with_two_meanings_is_refused_by_name(tmp_path):
    (tmp_path / "h.csv").write_text(
        "participant,path,mw,start,end\nA,ON-MAN,1,03/04/2026,03/04/2026\n"
    )
    (tmp_path / "p.csv").write_bytes(text(PRICES))
    finished = run_now("payout", "--holdings", tmp_path / "h.csv", "--prices", tmp_path / "p.csv")
    assert finished.code == 2
    assert "h.csv, row 2, column start: '03/04/2026'" in finished.err
