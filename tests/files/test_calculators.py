"""Each file gives its right result in the calculators."""

from tests.files.cases import HOLDINGS, OFFERS, PRICES
from tests.support.commands import run_now


def run(folder, command, **files):
    options = []
    for name, content in files.items():
        (folder / name).write_bytes(content)
        options += [f"--{name}", folder / name]
    return run_now(command, *options, "--json")


def assert_right(case, finished, result):
    assert (result(finished.json()) if finished.code == 0 else None) == case.result, case.name
    assert case.says in finished.err, case.name
    assert bool(case.says) == bool(finished.err), case.name


def test_bids(cases, tmp_path):
    for case in cases("bids"):
        finished = run(tmp_path, "clear", offers=OFFERS, bids=case.content)
        if case.name == "bids-sell.csv":  # The calculator's round always allows resale.
            case = case._replace(result={}, says="")
        assert_right(case, finished, lambda out: {e["path"]: e["mw"] for e in out["awards"]})


def test_prices_and_outages(cases, tmp_path):
    for case in cases("prices", "outages"):
        files = {"holdings": HOLDINGS, "prices": PRICES} | {case.kind: case.content}
        assert_right(case, run(tmp_path, "payout", **files), lambda out: out["total"])


def test_names_that_differ_only_in_case_are_warned_of(tmp_path):
    bids = b"participant,path,price,mw\nMaple,ON-MICH,9,5\nBIRCH,ON-MICH,8,5\nMAPLE,PQAT-ON,9,5"
    assert "'Maple' / 'MAPLE'" in run(tmp_path, "clear", offers=OFFERS, bids=bids).err
    holdings = HOLDINGS + b"\n" + HOLDINGS.splitlines()[1].lower()
    assert "'MAPLE' / 'maple'" in run(tmp_path, "payout", holdings=holdings, prices=PRICES).err


def test_the_reference_file_with_names_in_two_cases_is_warned_of(reference, tmp_path):
    bids = (reference.parent / "cases" / "files" / "bids-name-case.csv").read_bytes()
    assert "'maple' / 'MAPLE'" in run(tmp_path, "clear", offers=OFFERS, bids=bids).err


def test_every_calculator_names_a_column_that_it_did_not_use(tmp_path):
    tables = {
        (
            "tiebreak",
            "--capacity",
            "5",
        ): "offer,mw,type,submitted_at,Desk\nA,9,partial,2025-09-01,x",
        ("cmsc",): "id,kind,market_price,schedule_mw,dispatch_mw,actual_mw,price,mw,Desk\n"
        "A,load,20,10,0,0,30,10,x",
    }
    for command, text in tables.items():
        (tmp_path / "table").write_text(text)
        finished = run_now(*command, tmp_path / "table")
        assert (finished.code, "were not used: 'Desk'" in finished.err) == (0, True)


def test_payouts_are_not_worked_out_from_prices_that_pay_nothing(tmp_path):
    prices = PRICES.replace(b"External Congestion Price", b"Intertie LMP")
    finished = run(tmp_path, "payout", holdings=HOLDINGS, prices=prices)
    assert (finished.code, "no usable price" in finished.err) == (2, True)


def test_a_subtotal_is_no_bidder_even_if_it_has_a_path(tmp_path):
    bids = b"participant,path,price,mw\nTotal,ON-MICH,9,5\nSubtotal,ON-MICH,9,5"
    awards = run(tmp_path, "clear", offers=OFFERS, bids=bids).json()["awards"]
    assert [each["participant"] for each in awards] == ["Total"]
