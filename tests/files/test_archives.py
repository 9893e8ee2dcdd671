"""Gzip files, zips and folders of reports, and the limits on what they unpack to."""

import asyncio
import gzip
import os
import pty
import resource
import struct
import subprocess
import sys
import zipfile
import zlib
from contextlib import suppress
from datetime import date, timedelta

import pytest

from tests.files.cases import DAY, HOLDINGS, PRICES, REPORT
from tests.files.saving import as_xlsx, as_zip, cells
from tests.files.test_meanings import read, refusal
from tests.settlement.desk import day_ahead_xml
from tests.support import processes
from tr_settlement.files.holdings import read_holdings
from tr_settlement.files.prices import read_prices

MEBIBYTE = 2**20
COMMAND = [sys.executable, "-m", "trmarket"]


def version(made, *prices):
    return day_ahead_xml(DAY, prices, f"2025-09-08T{made}:00")


def test_the_report_that_was_made_last_wins_hour_by_hour():
    files = {
        "a_v10.xml": version("15:00", "5", ""),
        "a_v9.xml.gz": gzip.compress(version("13:00", "3", "4")),
    }
    [load], warnings = read(read_prices, as_zip(files))
    assert load.series["external_congestion"]["PQ.OUTAOUAIS_PQAT"][:3] == (5, 4, None)
    assert (load.created_at.hour, "overrule figures in 'a_v9.xml.gz'" in warnings) == (15, True)


def test_what_is_no_report_is_left_out_by_name():
    files = {
        "a.xml": REPORT,
        "b.xml": b"<html><h1>404</h1>",
        "c.pdf": b"%PDF-",
        "d.xml": version("09:00"),
    }
    files["e.xlsx"] = as_xlsx({"Prices": cells(PRICES.decode())})
    [_], warnings = read(read_prices, as_zip(files))
    assert "'b.xml': Left out, because this is a saved web page" in warnings
    assert "'c.pdf': Left out, because this is a PDF" in warnings
    assert "'d.xml': Left out, because there is no usable price" in warnings
    assert "'e.xlsx': The sheet 'Prices' was read" in warnings


def test_a_zip_of_one_table_is_that_table():
    assert read(read_holdings, as_zip({"h.csv": HOLDINGS})) == read(read_holdings, HOLDINGS)
    two = as_zip({"a.csv": HOLDINGS, "b.csv": HOLDINGS})
    assert "one file is needed, but the zip holds 'a.csv' and 'b.csv'" in refusal(
        read_holdings, two
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            as_zip({"a": PRICES, "b": PRICES.replace(b",7,", b",70,")}),
            "nothing says which is later",
        ),
        (as_zip({"a": REPORT, "b": REPORT[:-9]}), "f/b, row 1: the XML is damaged"),
        (as_zip({"a": REPORT, "b": PRICES.replace(b"HE7,", b"")}), "lacks the column HE7"),
        (as_zip({"a": b"%PDF-"}), "f/a: this is a PDF"),
        (as_zip({"a": as_zip({"b": REPORT})}), "an archive inside another"),
        (as_zip({}), "no file in it"),
        (as_zip({"a": REPORT})[:-30], "damaged or cut short"),
        (as_zip({"a": REPORT}, zipfile.ZIP_BZIP2), "unusual kind of compression"),
        (as_zip(dict.fromkeys(map(str, range(5_001)), b"")), "5,000 files"),
        (gzip.compress(REPORT)[:-12], "damaged or cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_archive_is_refused_whole(content, cause):
    assert cause in refusal(read_prices, content)


def zeros(mebibytes):
    """A deflate stream of any length, made without deflating all of it."""
    deflater = zlib.compressobj(9, wbits=-15)
    block = deflater.compress(bytes(MEBIBYTE)) + deflater.flush(zlib.Z_FULL_FLUSH)
    return block * mebibytes + deflater.flush()


def zip_of_zeros(mebibytes, declared, files=1):
    """A stored file's header is edited to say that its content is deflated."""
    content = bytearray(as_zip(dict.fromkeys(map(str, range(files)), zeros(mebibytes)), 0))
    for mark, method, size in ((b"PK\x03\x04", 8, 22), (b"PK\x01\x02", 10, 24)):
        place = -1
        for _ in range(files):
            place = content.index(mark, place + 1)
            struct.pack_into("<H", content, place + method, zipfile.ZIP_DEFLATED)
            struct.pack_into("<I", content, place + size, declared)
    return bytes(content)


BOMBS = {
    "a gzip file": (
        lambda: gzip.compress(b"")[:10] + zeros(3000),
        "33,554,432 bytes when unpacked",
    ),
    "one large file": (lambda: zip_of_zeros(100, 100 * MEBIBYTE), "33,554,432 bytes when unpacked"),
    "many files": (lambda: zip_of_zeros(30, 30 * MEBIBYTE, 100), "134,217,728 bytes in all"),
    "a false size": (lambda: zip_of_zeros(3000, 1000), "damaged"),
    "gzip files in a zip": (
        lambda: as_zip(dict.fromkeys(map(str, range(100)), gzip.compress(bytes(30 * MEBIBYTE)))),
        "134,217,728 bytes in all",
    ),
}


@pytest.mark.parametrize("bomb", BOMBS)
def test_an_archive_that_unpacks_too_far_is_refused_within_400_mib_of_memory(bomb, tmp_path):
    make, cause = BOMBS[bomb]
    (tmp_path / "h").write_bytes(HOLDINGS)
    (tmp_path / "p").write_bytes(make())
    finished = subprocess.run(
        [*COMMAND, "payout", "--holdings", tmp_path / "h", "--prices", tmp_path / "p"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (400 * MEBIBYTE,) * 2),
        capture_output=True,
        text=True,
        check=False,
    )
    assert (finished.returncode, cause in finished.stderr) == (2, True), finished.stderr


def in_a_terminal(arguments, environment):
    """What a command shows on a terminal."""
    ours, theirs = pty.openpty()
    environment |= {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen([*COMMAND, *arguments], stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # Linux reports the other end's closing as an error.
            while more := os.read(ours, 65_536):
                shown += more
    os.close(ours)
    return shown.decode()


async def test_a_year_of_daily_reports_is_one_load_with_a_progress_bar(market, tmp_path):
    days = [date(2025, 7, 2) + timedelta(days=n) for n in range(365)]
    files = {f"{day}.xml": day_ahead_xml(day, [str(day.day)] * 24) for day in days}
    (tmp_path / "year.zip").write_bytes(as_zip(files))
    environment = processes.environment(url=market.host.url, key=market.operator.key)
    arguments = ["load", "prices", tmp_path / "year.zip"]
    shown = await asyncio.to_thread(in_a_terminal, arguments, environment)
    assert ("Reading" in shown, "365/365" in shown) == (True, True), shown
    [load] = await market.operator.items("settlement/loads")
    assert (load["name"], load["days"]) == ("year.zip", 365)
    last = await market.public.get("settlement/days/2026-06-30")
    assert last["per_mw"]["ON-PQAT"] == "720.00"
