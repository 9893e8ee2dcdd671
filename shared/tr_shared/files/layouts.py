"""Kinds of table, and how a header row is recognised as one of them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

# Only our own units are dropped from a heading: `price (USD)` must not pass for `price`.
_UNIT = re.compile(r"[(\[]\s*(?:(?:c?\$|cad)(?:\s*/\s*mwh?)?|mw|est|min|minutes)\s*[)\]]$")
_LONGEST_HEADING = 200


def key_of(heading: str) -> str:
    """What is left of a heading or keyword without its case, spacing, punctuation and unit."""
    text = unicodedata.normalize("NFKC", heading[:_LONGEST_HEADING]).casefold().strip()
    return re.sub(r"[\W_]+", "", _UNIT.sub("", text) or text)


@dataclass(frozen=True, eq=False)
class Layout:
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
        present = {self.columns.get(key) for key in keys}
        return [column for column in self.required if column not in present]

    def found(self, keys: Sequence[str]) -> int:
        return len({self.columns[key] for key in keys if key in self.columns})


# Enough of each table that the market uses to name it when it is given in the wrong place.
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
