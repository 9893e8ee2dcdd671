"""What a service says about itself, and about its webhooks."""

from datetime import datetime
from typing import Annotated

from pydantic import Field

from tr_shared.models import Body, Model, Text


class Health(Model):
    service: str


class ConsumerStatus(Model):
    producer: str
    position: int
    lag: int | None
    """Events not yet read. Null while the producer's log is out of reach."""
    halted: str | None
    """Why it has stopped. It keeps retrying, and never skips the event."""


class ComingDeadline(Model):
    at: datetime
    what: str


class Status(Model):
    service: str
    now: datetime
    position: int
    hash: str
    """Of the last event. Save it: an audit can later show that the log still holds it."""
    writes_waiting: int
    consumers: list[ConsumerStatus]
    deadlines: list[ComingDeadline]
    """The next twenty."""
    gauges: dict[str, int]


class NewWebhook(Body):
    url: Text = Field(examples=["https://hooks.example.com/trmarket"])
    types: list[Text] = Field(default=[], max_length=100)
    """Empty means every type."""
    after: Annotated[int, Field(ge=0, lt=2**63)] | None = None
    """The position to start after. By default, the end of the log."""


class Webhook(Model):
    secret_fields = frozenset({"secret"})

    webhook_id: str
    key_id: str
    """It delivers what this key may see, until the key is revoked."""
    url: str
    types: list[str]
    position: int
    """Everything up to here has been delivered."""
    failures: int
    last_error: str | None
    secret: str | None = None
    """For checking signatures. Shown once."""
