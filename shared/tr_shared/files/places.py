"""The names by which files refer to zones and paths."""

import re
from collections.abc import Collection, Mapping

from tr_shared.files.layouts import key_of
from tr_shared.paths import DEFAULT_ZONES, ONTARIO, known_path

_ONTARIO_NAMES = {"on": ONTARIO, "ontario": ONTARIO}
_PRODUCT = re.compile("(.+)[. ](on|off)[- ]?peak", re.I)
_BETWEEN_ENDS = re.compile("->|[-\u2010-\u2014\u2212>\u2192]| to ", re.I)


def zone_names(zones: Collection[str]) -> dict[str, str]:
    """By key, the zone that a name stands for: its own name, or its name in flow reports."""
    defined = zones.values() if isinstance(zones, Mapping) else DEFAULT_ZONES
    flow_names = {key_of(zone.flow_name): zone.name for zone in defined if zone.name in zones}
    return flow_names | {key_of(name): name for name in zones}


def with_ontario(names: Mapping[str, str]) -> dict[str, str]:
    return {**names, **_ONTARIO_NAMES}


def path_between(source: str, sink: str, names: Mapping[str, str]) -> str:
    ends = (_end(each, names) or each for each in (source, sink))
    return known_path("-".join(ends), set(names.values()))


def path_named(text: str, names: Mapping[str, str]) -> str:
    """The path in a text such as `ON-PQAT`, `ON-PQ.AT` or `Ontario to New York`."""
    for gap in _BETWEEN_ENDS.finditer(text):
        source, sink = _end(text[: gap.start()], names), _end(text[gap.end() :], names)
        if source and sink and (source == ONTARIO) != (sink == ONTARIO):
            return f"{source}-{sink}"
    return known_path(text, set(names.values()))


def split_product(text: str) -> tuple[str, str]:
    """`ON-NY.on-peak` and `ON-NY On Peak` both give `ON-NY` and `.on-peak`."""
    found = _PRODUCT.fullmatch(text)
    return (found[1], f".{found[2].lower()}-peak") if found else (text, "")


def _end(text: str, names: Mapping[str, str]) -> str | None:
    # A key has no punctuation, so an arrow that points back would otherwise be overlooked.
    key = "" if re.search("[<\u2190]", text) else key_of(text)
    return _ONTARIO_NAMES.get(key) or names.get(key)
