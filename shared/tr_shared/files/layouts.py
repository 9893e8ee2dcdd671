"""The columns of each kind of table, and how headings are matched to them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from tr_shared.files.meanings import Meaning

STEP_COLUMNS = ("price", "mw")
PATH_ENDS = {
    "source": ("source", "source_zone", "from", "from_zone", "injection", "injection_zone"),
    "sink": ("sink", "sink_zone", "to", "to_zone", "withdrawal", "withdrawal_zone"),
}
_STEP = re.compile("([a-z]*)([0-9]{1,3})([a-z]*)")
LONGEST_HEADING = 200


def key_of(heading: str) -> str:
    """The form in which headings and keywords are compared.

    Case, spacing and punctuation are ignored, so `Reserve Price` has the key of `reserve_price`.
    """
    text = unicodedata.normalize("NFKC", heading[:LONGEST_HEADING]).casefold()
    return re.sub(r"[\W_]+", "", text)


@dataclass(frozen=True, eq=False)
class Layout:
    """The columns that one kind of table must have, and those that it may have."""

    name: str
    """Completes the sentence "This is ...", such as `a holdings table`."""
    required: Sequence[str]
    optional: Sequence[str] = ()
    aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Other headings for a column: `{"mw": ("quantity",)}`."""
    fallbacks: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Headings that give a column only if it is not there under its name or an alias."""
    irrelevant: Sequence[str] = ()
    """Headings that a known producer of the table writes, and that need no warning."""
    meanings: Sequence[Meaning] = ()
    """What an unread column must not say."""
    moments: Sequence[str] = ()
    """Columns of times. Each can be split into a date and a time, and can name a time zone."""
    has_steps: bool = False
    """The price and MW columns can be repeated, for several steps in one row."""
    has_status: bool = False
    """A `status` column can mark rows as cancelled."""
    per_hour: bool = False
    """Headings can say `$/MWh` and `MWh`."""
    grouped_by: str | None = None
    """What the columns are grouped by, as in `New York Import`. At least one such column is needed.
    The groups' names can stand in a row of their own, above the header."""

    @cached_property
    def columns(self) -> dict[str, str]:
        """The column that each name or alias stands for, by the heading's key."""
        return {
            key_of(heading): column
            for column in (*self.required, *self.optional)
            for heading in (column, *self.aliases.get(column, ()))
        }

    @cached_property
    def all_columns(self) -> dict[str, str]:
        """The same, with the fallbacks too."""
        fallbacks = dict(self.fallbacks)
        if "path" in self.required:
            fallbacks |= PATH_ENDS | {"path": ("path_name",)}
        if self.moments:
            fallbacks["time_zone"] = ("time_zone", "tz", "utc_offset", "offset")
        keys = {key_of(each): column for column, names in fallbacks.items() for each in names}
        return keys | self.columns

    def column_of(self, key: str) -> tuple[str | None, str]:
        """The column that a heading stands for, if any, and the number of its step, if any."""
        if key not in self.all_columns and self.has_steps and (step := _STEP.fullmatch(key)):
            name = re.sub("step|bid|block|tier|tranche|segment", "", step[1] + step[3])
            column = {"p": "price", "q": "mw"}.get(name) or self.all_columns.get(name)
            return (column, step[2]) if column in STEP_COLUMNS else (None, "")
        return self.all_columns.get(key), ""

    def missing(self, keys: Sequence[str]) -> list[str]:
        """The required columns that a header with these keys lacks."""
        present = self._present(keys)
        missing = [column for column in self.required if column not in present]
        if self.grouped_by and present <= {*self.required, *self.optional, "time_zone"}:
            missing.append(f"of any {self.grouped_by}")
        return missing

    def found(self, keys: Sequence[str]) -> int:
        """How many of the layout's columns a header with these keys has."""
        return len(self._present(keys))

    def _present(self, keys: Sequence[str]) -> set[str]:
        present = {column for key in keys if (column := self.column_of(key)[0])}
        return present - PATH_ENDS.keys() | ({"path"} if PATH_ENDS.keys() <= present else set())


# The telling columns of each table that the market uses. When someone gives the wrong file, these
# let the refusal say what kind of table it seems to be.
KNOWN_TABLES = (
    Layout("a CMSC transactions table", ("kind", "market_price", "schedule_mw", "dispatch_mw")),
    Layout("a day-ahead intertie price table", ("DeliveryDate", "IntertiePLName", "LMPComponent")),
    Layout("a real-time price table", ("date", "hour", "zone", "price")),
    Layout("a holdings table", ("participant", "path", "mw", "start", "end")),
    Layout("a capacity offers table", ("offer", "mw", "type")),
    Layout("a table of shared limits", ("limit", "mw", "path", "share")),
    Layout("a bids table", ("path", "price", "mw")),
    Layout("an outages table", ("path", "start", "end")),
    Layout("a table of offered MW", ("path", "mw")),
)
