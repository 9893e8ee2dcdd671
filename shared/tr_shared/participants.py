"""A firm that is authorised to trade."""

from datetime import datetime

from tr_shared.models import Model


class Participant(Model):
    participant: str
    name: str
    authorised_at: datetime | None
    """Null while suspended."""
