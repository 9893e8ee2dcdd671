"""The columns of each kind of table, and how headings are matched to them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

# Only the market's own units are dropped from a heading: `price (USD)` must not match `price`.
_UNIT = re.compile(r"[(\[]\s*(?:(?:c?\$|cad)(?:\s*/\s*mwh?)?|mw|est|min|minutes)\s*[)\]]$")
_LONGEST_HEADING = 200


def key_of(heading: str) -> str:
    """The form in which headings and keywords are compared.

    Case, spacing, punctuation and a trailing unit are ignored, so `Reserve Price ($/MW)` and
    `reserve_price` have the same key.
    """
    text = unicodedata.normalize("NFKC", heading[:_LONGEST_HEADING]).casefold().strip()
    return re.sub(r"[\W_]+", "", _UNIT.sub("", text) or text)


@dataclass(frozen=True, eq=False)
class Layout:
    """The columns that one kind of table must have, and those that it may have."""

    name: str
    """Completes the sentence "This is ...", such as `a holdings table`."""
    required: Sequence[str]
    optional: Sequence[str] = ()
    aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Other headings for a column: `{"mw": ("quantity",)}`."""

    @cached_property
    def columns(self) -> dict[str, str]:
        """The column that each accepted heading stands for, by the heading's key."""
        return {
            key_of(heading): column
            for column in (*self.required, *self.optional)
            for heading in (column, *self.aliases.get(column, ()))
        }

    def missing(self, keys: Sequence[str]) -> list[str]:
        """The required columns that a header with these keys lacks."""
        present = {self.columns.get(key) for key in keys}
        return [column for column in self.required if column not in present]

    def found(self, keys: Sequence[str]) -> int:
        """How many of the layout's columns a header with these keys has."""
        return len({self.columns[key] for key in keys if key in self.columns})


# The telling columns of each table that the market uses. When someone gives the wrong file, these
# let the refusal say what kind of table it seems to be.
KNOWN_TABLES = (
    Layout("a CMSC transactions table", ("kind", "market_price", "schedule_mw", "dispatch_mw")),
    Layout("a day-ahead intertie price table", ("DeliveryDate", "IntertiePLName", "LMPComponent")),
    Layout("a real-time price table", ("date", "hour", "zone", "price")),
    Layout("a holdings table", ("participant", "path", "mw", "start", "end")),
    Layout("a capacity offers table", ("offer", "mw", "type")),
    Layout("a bids table", ("path", "price", "mw")),
    Layout("an outages table", ("path", "start", "end")),
    Layout("a table of offered MW", ("path", "mw")),
)
