"""An event as its log stores it, and the hash that chains it to the one before."""

import hashlib
import json
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, NamedTuple

import orjson

from tr_shared import editions
from tr_shared.events.base import EVENT_TYPES, Event

GENESIS_HASH = "0" * 64
_EDITION = "edition"
_compact_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class Record(NamedTuple):
    position: int
    id: str
    stream: str
    stream_version: int
    type: str
    schema_version: int
    time: datetime
    actor: str
    correlation_id: str
    causation_id: str
    participant: str
    auction: str
    """`causation_id`, `participant` and `auction` are empty where they do not apply."""
    seen: str
    """JSON that holds the service's checkpoints and the edition of the rules, as they were when the
    event was emitted. `read_to()` and `edition()` return the two parts.
    """
    salt: str
    """A random value that no feed shows, so that withheld data cannot be guessed from the hash."""
    data: str
    hash: str

    def event(self) -> Event:
        return decode(self.type, self.schema_version, self.data)

    def read_to(self) -> dict[str, int]:
        """How far the service had read each of the other logs when it emitted the event."""
        return {name: int(at) for name, at in orjson.loads(self.seen).items() if name != _EDITION}

    def edition(self) -> int:
        """The edition of the rules under which the event was decided."""
        return int(orjson.loads(self.seen).get(_EDITION, editions.FIRST))

    def hash_after(self, previous: str) -> str:
        """The hash that this record should have, given the hash of the record before it."""
        return chain_hash(previous, self[:-1])


def seen_text(read_to: Mapping[str, int]) -> str:
    """The `seen` column of a new event: the given positions, and the current edition."""
    return _compact_json({**read_to, _EDITION: editions.CURRENT})


def chain_hash(previous: str, fields: tuple[Any, ...]) -> str:
    """SHA-256 over the previous hash, the envelope as a JSON array, and the stored data.

    `fields` are the fields of a `Record` without its hash. The envelope is all of them but `data`.

    The time is formatted here and not by a JSON library. If a library changed its format, no stored
    event would match its hash any more.
    """
    time = fields[6].astimezone(UTC).isoformat()
    envelope = _compact_json((*fields[:6], time, *fields[7:-1]))
    return hashlib.sha256(f"{previous}{envelope}{fields[-1]}".encode()).hexdigest()


def decode(type_: str, schema_version: int, data: str) -> Event:
    kind = EVENT_TYPES[type_]
    if schema_version == kind.schema_version:
        return kind.model_validate_json(data)
    return kind.model_validate(current_data(type_, schema_version, data))


def current_data(type_: str, schema_version: int, data: str) -> dict[str, Any]:
    """An event's stored data, upcast to the event's current schema version."""
    kind = EVENT_TYPES[type_]
    if schema_version > kind.schema_version:
        raise ValueError(f"{type_} version {schema_version} is from a newer release than this")
    fields: dict[str, Any] = orjson.loads(data)
    for version in range(schema_version, kind.schema_version):
        fields = kind.upcast(fields, version)
    return fields
