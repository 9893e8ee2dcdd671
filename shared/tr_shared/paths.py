"""Zones, and the directed paths `INJECTION-WITHDRAWAL` between Ontario and each of them."""

from collections.abc import Collection
from typing import Annotated

from pydantic import Field, StringConstraints

from tr_shared.models import Model
from tr_shared.refusal import Invalid

ONTARIO = "ON"
PATH_PATTERN = r"^[A-Za-z0-9]{2,12}-[A-Za-z0-9]{2,12}$"

ZoneName = Annotated[
    str, StringConstraints(pattern=r"^[A-Za-z0-9]{2,12}$", to_upper=True), Field(examples=["MICH"])
]
PathName = Annotated[
    str,
    StringConstraints(pattern=PATH_PATTERN, to_upper=True),
    Field(examples=["ON-MICH"]),
]


class Zone(Model):
    name: str
    location: str
    """The one pricing location that settles this zone's rights."""
    flow_name: str
    """What flow reports call the zone."""


DEFAULT_ZONES = tuple(
    Zone(name=name, location=location, flow_name=flow_name)
    for name, location, flow_name in (
        ("MAN", "MB.WHITESHELL_MBSI", "MANITOBA"),
        ("MICH", "MI.LUDINGTON_MISI", "MICHIGAN"),
        ("MIN", "MN.INTFALLS_MNSI", "MINNESOTA"),
        ("NY", "NY.ROSETON_NYSI", "NEW-YORK"),
        ("PQAT", "PQ.OUTAOUAIS_PQAT", "PQ.AT"),
        ("PQBE", "PQ.BEAUHARNOIS_PQBE", "PQ.B5D.B31L"),
        ("PQDA", "PQ.MACLAREN_PQDA", "PQ.D5A"),
        ("PQDZ", "PQ.RAPIDDESISLE_PQDZ", "PQ.D4Z"),
        ("PQHA", "PQ.MASSON_PQHA", "PQ.H9A"),
        ("PQHZ", "PQ.KIPAWA_PQHZ", "PQ.H4Z"),
        ("PQPC", "PQ.PAUGAN_PQPC", "PQ.P33C"),
        ("PQQC", "PQ.QUYON_PQQC", "PQ.Q4C"),
        ("PQXY", "PQ.BRYSON_PQXY", "PQ.X2Y"),
    )
)


def export_path(zone: str) -> str:
    return f"{ONTARIO}-{zone}"


def import_path(zone: str) -> str:
    return f"{zone}-{ONTARIO}"


def zone_of(path: str) -> str:
    """The end of the path that is not Ontario."""
    injection, _, withdrawal = path.partition("-")
    return withdrawal if injection == ONTARIO else injection


def paths_of(zones: Collection[str]) -> list[str]:
    return sorted(path for zone in zones for path in (export_path(zone), import_path(zone)))


def no_path_twice(by_path: object) -> object:
    """Path names ignore case, so `on-ny` could otherwise silently replace `ON-NY`."""
    if isinstance(by_path, dict) and len({str(key).upper() for key in by_path}) < len(by_path):
        raise ValueError("a path cannot be given twice")
    return by_path


def known_path(text: str, zones: Collection[str]) -> str:
    """The path that `text` names, in capitals. Raises `Invalid` if there is no such path."""
    path = text.strip().upper()
    zone = zone_of(path)
    if zone not in zones or path not in (export_path(zone), import_path(zone)):
        raise Invalid(
            "unknown_path",
            f"{text!r} is not a path. A path is ON-<zone> or <zone>-ON, "
            f"and the zones are {', '.join(sorted(zones))}.",
        )
    return path
