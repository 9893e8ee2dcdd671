"""A firm that is authorised to trade."""

from datetime import datetime

from tr_shared.models import Model


class Participant(Model):
    participant: str
    name: str
    authorised_at: datetime | None
    """When the participant was registered or last reinstated. Null while it is suspended."""
