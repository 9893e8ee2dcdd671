"""An event as its log stores it, and the hash that chains it to the one before."""

import hashlib
from datetime import UTC, datetime
from typing import Any, NamedTuple

import orjson

from tr_shared.events.base import EVENT_TYPES, Event

GENESIS_HASH = "0" * 64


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
    """These three are empty where they do not apply."""
    seen: str
    """JSON: how far the writer had read each other log. Consumers wait until they have too."""
    salt: str
    """Never shown in a feed, so that a withheld field cannot be guessed from the hash."""
    data: str
    hash: str

    def event(self) -> Event:
        return decode(self.type, self.schema_version, self.data)

    def hash_after(self, previous: str) -> str:
        return chain_hash(previous, self[:-1])


def chain_hash(previous: str, fields: tuple[Any, ...]) -> str:
    """SHA-256 over the previous hash, the envelope as a JSON array, and the stored data.

    `fields` are those of a Record, less its hash.
    """
    envelope = orjson.dumps((*fields[:6], fields[6].astimezone(UTC), *fields[7:-1]))
    return hashlib.sha256(previous.encode() + envelope + fields[-1].encode()).hexdigest()


def decode(type_: str, schema_version: int, data: str) -> Event:
    kind = EVENT_TYPES[type_]
    if schema_version == kind.schema_version:
        return kind.model_validate_json(data)
    return kind.model_validate(current_data(type_, schema_version, data))


def current_data(type_: str, schema_version: int, data: str) -> dict[str, Any]:
    """Stored data in today's schema."""
    kind = EVENT_TYPES[type_]
    if schema_version > kind.schema_version:
        raise ValueError(f"{type_} version {schema_version} is from a newer release than this")
    fields: dict[str, Any] = orjson.loads(data)
    for version in range(schema_version, kind.schema_version):
        fields = kind.upcast(fields, version)
    return fields
