import csv
import io
import zipfile
from datetime import UTC, date, datetime

from hypothesis import given, settings, strategies as st
from openpyxl import Workbook

from tr_shared.files import Layout, Source, read_report, read_table
from tr_shared.market_time import EST
from tr_shared.refusal import Refusal

COLUMNS = ("firm", "path", "mw", "amount", "first_day", "sent_at")
LAYOUT = Layout("a table", COLUMNS)


def seeded(examples):
    return settings(derandomize=True, deadline=None, database=None, max_examples=examples)


def read(content):
    return read_table(Source("f", content), LAYOUT).map(
        lambda row: (
            row.text("firm"),
            row.path("path", ["NY"]),
            row.whole("mw"),
            row.money("amount"),
            row.day("first_day"),
            row.moment("sent_at"),
        )
    )


def as_xlsx(lines):
    book, output = Workbook(), io.BytesIO()
    for line in lines:
        book.active.append(line)
    book.save(output)
    return output.getvalue()


records = st.tuples(
    st.sampled_from(["MAPLE", "Énergie Nord", 'Birch "B", Inc; 2', "L\u2019Étoile", "007"]),
    st.sampled_from(["ON-NY", "NY-ON"]),
    st.integers(0, 100_000),
    st.decimals("-999999999999.99", "999999999999.99", places=2),
    st.dates(date(2001, 1, 1), date(2098, 1, 1)),
    st.integers(10**9, 4 * 10**9).map(lambda seconds: datetime.fromtimestamp(seconds, EST)),
)
AMOUNTS = [
    str,
    lambda amount: f"${amount:,}",
    lambda amount: f"{amount:,} $".replace(",", "\u00a0").replace(".", ","),
]
DAYS = [str, "{:%Y/%m/%d}".format, "{:%d-%b-%y}".format, "{:%A, %B %d, %Y}".format]
MOMENTS = [str, "{:%d %b %Y %I:%M:%S %p}".format, lambda moment: moment.astimezone(UTC).isoformat()]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]


@seeded(120)
@given(st.lists(records, min_size=1, max_size=4), st.data())
def test_any_form_of_the_same_table_reads_the_same(table, data):
    def pick(options):
        return data.draw(st.sampled_from(options))

    form = pick([",", ";", "\t", "xlsx"])
    spellings = [str, pick([str, str.lower]), int, pick(AMOUNTS), pick(DAYS), pick(MOMENTS)]
    if form == "xlsx" and pick([True, False]):
        spellings[3:] = [float, lambda day: day, lambda moment: moment.replace(tzinfo=None)]
    heading = pick([str, str.upper, lambda name: f" {name.replace('_', ' ').title()} "])
    rows = [[*map(heading, COLUMNS), "extra"]]
    rows += [[*(f(cell) for f, cell in zip(spellings, r, strict=True)), "x"] for r in table]
    order = data.draw(st.permutations(range(7)))
    lines = pick([[], [["Report, 2025"], []]])
    for row in rows:
        lines = [*lines, [row[place] for place in order], *pick([[], [[]], [[""] * 7]])]
    if form == "xlsx":
        assert read(as_xlsx(lines)) == table
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=form, lineterminator=pick(["\n", "\r\n", "\r"])).writerows(lines)
        assert read(text.getvalue().encode(pick(ENCODINGS))) == table


ROW = ["MAPLE", "ON-NY", 5, 1250.5, date(2025, 9, 1), "13/09/2025 10:20:00-04:00"]
CSV = "\n".join(",".join(map(str, line)) for line in (COLUMNS, ROW)).encode()
XLSX = as_xlsx([COLUMNS, ROW])
XML = b'<?xml version="1.0"?><D docID="A"><CreatedAt>2025-09-01T10:00:00</CreatedAt></D>'
pieces = st.binary(max_size=4) | st.text('09,.;:"\n-+e/<>& ', max_size=6).map(str.encode)
edits = st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 4), pieces), min_size=1, max_size=3)


def mutated(content, changes):
    for place, length, piece in changes:
        place %= len(content)
        content = content[:place] + piece + content[place + length :]
    return content


def read_or_refused(content):
    """Any other exception escapes, and fails the test."""
    for reader in (read, lambda content: read_report(Source("f", content)).created_at):
        try:
            reader(content)
        except Refusal as refusal:
            assert refusal.detail.replace("\n", "").isprintable()


@seeded(400)
@given(st.binary(max_size=80) | st.builds(mutated, st.sampled_from([CSV, XML, XLSX]), edits))
def test_any_bytes_are_read_or_refused(content):
    read_or_refused(content)


@seeded(60)
@given(st.sampled_from(["worksheets/sheet1.xml", "workbook.xml", "styles.xml"]), edits)
def test_a_workbook_damaged_inside_is_read_or_refused(part, changes):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(XLSX)) as before, zipfile.ZipFile(output, "w") as after:
        for name in before.namelist():
            content = before.read(name)
            after.writestr(name, mutated(content, changes) if name == f"xl/{part}" else content)
    read_or_refused(output.getvalue())


@seeded(200)
@given(st.text("0123456789,.-+eE$(): /TZhpm", max_size=24) | st.text(max_size=8))
def test_any_cell_is_read_or_refused(cell):
    text = io.StringIO()
    csv.writer(text).writerows([COLUMNS, [cell] * 5 + [f"2025-09-01 {cell}"]])
    read_or_refused(text.getvalue().encode())
