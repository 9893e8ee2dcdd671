"""Events of participants and their API keys."""

from datetime import datetime

from tr_shared.events.base import Event
from tr_shared.roles import Role


class _ParticipantEvent(Event):
    stream_name = "participant/{participant}"
    participant: str


class ParticipantRegistered(_ParticipantEvent):
    """A participant was authorised. It may bid in windows that open from now on."""

    name: str
    authorised_at: datetime


class ParticipantSuspended(_ParticipantEvent):
    """A participant lost its authorisation. Its bids and rights stand."""

    reason: str
    suspended_at: datetime | None = None
    """Null in events of release 0.1.0."""


class ParticipantReinstated(_ParticipantEvent):
    """A suspended participant was authorised again."""

    reason: str
    authorised_at: datetime
    """The participant may bid in windows that open after this time."""


class ParticipantRenamed(_ParticipantEvent):
    """The operator corrected a participant's name. Its id stays the same."""

    name: str
    reason: str


class KeyIssued(Event):
    """An API key was created."""

    stream_name = "key/{key_id}"
    secret_fields = frozenset({"key_hash"})
    key_id: str
    key_hash: str
    role: Role
    participant: str | None
    label: str
    issued_at: datetime
    issued_by: str
    """Who issued the key, such as `operator:<key id>`."""


class KeyRevoked(Event):
    """An API key was revoked, and no longer works."""

    stream_name = "key/{key_id}"
    key_id: str
    participant: str | None
