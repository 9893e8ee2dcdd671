"""The reader of CSV, TSV, workbooks, XML and archives that every command and upload uses.

To read a table, describe its columns with a `Layout`, and build a value from each row:

    OFFERS = Layout("an offers table", required=("path", "mw"), optional=("reserve",))

    offers = read_table(Source.open(path), OFFERS).map(
        lambda row: Offer(
            path=row.path("path", zones),
            mw=row.whole("mw"),
            reserve=row.money("reserve", default=None),
        )
    )

Reading goes on past a faulty cell. If there were any faults, `map` or a `for` loop over the sheet
ends by raising one `BadFile` that lists them all. Whatever is in the file but was not used is named
in the source's `warnings`, which the caller must show.
"""

from tr_shared.files.faults import BadFile, FileFault
from tr_shared.files.layouts import Layout
from tr_shared.files.reports import Node, XmlReport, read_report
from tr_shared.files.sheet import Row, Sheet
from tr_shared.files.source import Source, is_xml
from tr_shared.files.tables import read_table

__all__ = [
    "BadFile",
    "FileFault",
    "Layout",
    "Node",
    "Row",
    "Sheet",
    "Source",
    "XmlReport",
    "is_xml",
    "read_report",
    "read_table",
]
