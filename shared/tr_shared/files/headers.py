"""Deciding which of a header's columns gives each column of a layout."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from tr_shared.files.dates import time_zone
from tr_shared.files.faults import quoted
from tr_shared.files.layouts import LONGEST_HEADING, PATH_ENDS, STEP_COLUMNS, Layout, key_of
from tr_shared.files.meanings import OTHER_UNITS, PRICES_PER_HOUR, plain
from tr_shared.market_time import EST

TIME_ZONE = (
    r"(?:utc|gmt)(?: ?[-+\u2212] ?[0-9]{1,2}(?::?[0-9]{2})?)?|[ecmp][sdp]?t"
    r"|(?:eastern|central|pacific|local)(?: (?:standard|daylight|prevailing))?(?: time)?"
)
_UNIT_WORD = r"[$€£¢%]|\b(?:cad|usd|eur|cents?|[kmg]wh?|min|minutes|thousands)\b"
_BARE_UNIT = r"(?:(?:us|ca?)?\$|usd|cad) ?(?:/|per ).+|per [kmg]wh?\b.*|us\$|usd|cad|[kg]wh?|mwh"
_WITH_ZONE = re.compile(rf"(.+?)(?: ?[(\[] ?|,? (?:in )?)({TIME_ZONE}) ?[)\]]?")
_WITH_UNIT = (
    re.compile(rf"(.+?) ?[(\[](?:in )?((?=[^(\[]*(?:{_UNIT_WORD}))[^(\[]*)[)\]]"),
    re.compile(rf"(.+?),? (?:in )?({_BARE_UNIT})"),
)
_UNITS = ("", "$", "$/mw", "mw", "min", "minutes")
_HOURLY_UNITS = (*_UNITS, "$/mwh", "mwh")
_MISSPELLING_LIKENESS = 0.85


@dataclass(frozen=True)
class Heading:
    place: int
    text: str
    key: str
    """The key of the heading without any unit or time zone at its end."""
    unit: str = ""
    zone: str = ""

    def __str__(self) -> str:
        return quoted(self.text) if self.text else f"column {self.place + 1} (no heading)"


def heading_of(place: int, text: str) -> Heading:
    tidy = unicodedata.normalize("NFKC", text[:LONGEST_HEADING]).casefold().replace("_", " ")
    tidy = " ".join(tidy.split())
    if found := _WITH_ZONE.fullmatch(tidy):
        return Heading(place, text, key_of(found[1]), zone=found[2])
    for pattern in _WITH_UNIT:
        if found := pattern.fullmatch(tidy):
            return Heading(place, text, key_of(found[1]), unit=plain(found[2]))
    return Heading(place, text, key_of(text))


@dataclass
class Header:
    """A header row that has a layout's required columns, and the use that is made of each."""

    number: int
    headings: Sequence[Heading]
    layout: Layout
    places: dict[str, int] = field(default_factory=dict)
    """The index of each column. The second half of a split time has ` 2` after its name."""
    steps: list[dict[str, int]] = field(default_factory=list)
    """The same for each step in a row, with that step's price and MW. The first is `places`."""
    time_zones: dict[str, str] = field(default_factory=dict)
    """The time zone that a column's heading names."""
    time_zone: str = ""
    """The time zone that a title names."""
    faults: list[tuple[str | None, str]] = field(default_factory=list)
    """Each with its column, if it has one."""

    def __post_init__(self) -> None:
        candidates: dict[tuple[str, str], list[Heading]] = defaultdict(list)
        for heading in self.headings:
            column, step = self.layout.column_of(heading.key)
            if column:
                candidates[column, step].append(heading)
        has_ends = ("path", "") not in candidates
        chosen = {
            (column, step): self._preferred(column, found)
            for (column, step), found in candidates.items()
            if has_ends or column not in PATH_ENDS
        }
        steps = self._paired_steps(chosen) if self.layout.has_steps else []
        for (column, step), found in chosen.items():
            if not (step or (steps and column in STEP_COLUMNS)):
                self._place(column, found)
        self.steps = [self.places | step for step in steps or [{}]]
        self.places = self.steps[0]
        self.faults += self._doubts()
        # A zone that only the start's heading names holds for the end too.
        if len(zones := set(self.time_zones.values())) == 1:
            self.time_zones = dict.fromkeys(self.layout.moments, *zones)

    @property
    def used(self) -> dict[int, str]:
        """By index, the column that each heading gives."""
        return {place: column for step in self.steps for column, place in step.items()}

    def _preferred(self, column: str, found: list[Heading]) -> list[Heading]:
        """A column's own name beats a fallback, and the market's unit or time zone beats others."""
        if column not in self.layout.moments:
            found = [each for each in found if each.key in self.layout.columns] or found
        elif len(found) > 2:
            found = [each for each in found if not each.key.endswith("date")]

        def rank(heading: Heading) -> tuple[bool, bool]:
            return bool(self._unit_fault(column, heading)), time_zone(heading.zone) != EST

        best = {each.key: rank(each) for each in sorted(found, key=rank, reverse=True)}
        return [each for each in found if rank(each) == best[each.key]]

    def _place(self, column: str, found: list[Heading]) -> None:
        self.places[column] = found[0].place
        if column in self.layout.moments:
            if zone := max(each.zone for each in found):
                self.time_zones[column] = zone
            if len(found) == 2 and found[0].key != found[1].key:
                self.places[f"{column} 2"] = found[1].place
                return
        for other in found[1:]:
            cause = f"columns {found[0].place + 1} and {other.place + 1} both give it; keep one"
            self.faults.append((column, cause))

    def _paired_steps(self, chosen: dict[tuple[str, str], list[Heading]]) -> list[dict[str, int]]:
        """Pair each price with the MW that has the same number, or that is its turn in the row."""
        steps, numbers = [], []
        for number in dict.fromkeys(step for column, step in chosen if column in STEP_COLUMNS):
            prices, mws = (chosen.get((column, number), []) for column in STEP_COLUMNS)
            if not (prices and mws):
                continue
            for column, own, other in (("price", prices, mws), ("mw", mws, prices)):
                if len(own) > len(other) or len({each.key for each in own}) > 1:
                    self._place(column, own)
            steps += [{"price": p.place, "mw": m.place} for p, m in zip(prices, mws, strict=False)]
            # pandas calls the second of two columns `Price.1`.
            numbers.append(int(number or 1) + prices[0].text.endswith(f".{number or '-'}"))
        if not steps:
            self.faults.append((None, "no price column has an MW column with the same number"))
        elif sorted(numbers) != list(range(1, len(numbers) + 1)):
            cause = "the pairs of price and MW columns are not numbered 1, 2, 3 and so on"
            self.faults.append((None, f"{cause}, so they may not all be steps"))
        return steps

    def _doubts(self) -> Iterator[tuple[str | None, str]]:
        used = self.used
        # Ignoring a misspelt optional column would quietly put its default in place of its values.
        absent = [key for key, column in self.layout.columns.items() if column not in self.places]
        for heading in self.headings:
            if heading.place in used:
                if cause := self._unit_fault(used[heading.place].removesuffix(" 2"), heading):
                    yield None, cause
            elif heading.key and not self.layout.column_of(heading.key)[0]:
                for like in get_close_matches(heading.key, absent, 1, _MISSPELLING_LIKENESS):
                    column = self.layout.columns[like]
                    yield None, f"{heading} looks like {column}; rename or remove it"

    def _unit_fault(self, column: str, heading: Heading) -> str | None:
        if column not in self.layout.moments and time_zone(heading.zone) != EST:
            return f"{heading} names a time zone, but days and hours are in EST all year"
        if heading.unit in (_HOURLY_UNITS if self.layout.per_hour else _UNITS):
            return None
        is_rate = "price" in column and heading.unit.startswith("$/mw")
        return (
            f"{heading} is in another unit: {(PRICES_PER_HOUR if is_rate else OTHER_UNITS).advice}"
        )
