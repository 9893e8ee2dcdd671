"""The tables that every service keeps: the market, its participants and their API keys."""

import hashlib
from datetime import datetime
from typing import Any

from tr_shared import market
from tr_shared.events.clearing import MarketOpened
from tr_shared.events.deposits import (
    KeyIssued,
    KeyRevoked,
    ParticipantRegistered,
    ParticipantReinstated,
    ParticipantRenamed,
    ParticipantSuspended,
)
from tr_shared.models import Model
from tr_shared.participants import Participant
from tr_shared.roles import Caller, Role
from tr_shared.store.tables import Table

MARKET_KEY = "market"


class ApiKey(Model):
    key_id: str
    key_hash: str
    role: Role
    participant: str | None
    label: str
    issued_at: datetime
    issued_by: str
    revoked: bool = False

    @property
    def caller(self) -> Caller:
        return Caller(self.key_id, self.role, self.participant)


def key_hash(secret: str) -> str:
    """A key is 256 random bits and cannot be guessed, so it needs no slow password hash."""
    return hashlib.sha256(secret.encode()).hexdigest()


def _authorise(
    participant: Participant, event: ParticipantSuspended | ParticipantReinstated
) -> Participant:
    reinstated_at = event.authorised_at if isinstance(event, ParticipantReinstated) else None
    return participant.but(authorised_at=reinstated_at)


def _rename(participant: Participant, event: ParticipantRenamed) -> Participant:
    return participant.but(name=event.name)


MARKET = Table("market", market.Market)
MARKET.create(MarketOpened, MARKET_KEY, market.opened)
MARKET.update(market.MarketChange, MARKET_KEY, market.evolve)

PARTICIPANTS = Table("participants", Participant)
PARTICIPANTS.create(ParticipantRegistered, "{participant}", Participant.of)
PARTICIPANTS.update(ParticipantSuspended | ParticipantReinstated, "{participant}", _authorise)
PARTICIPANTS.update(ParticipantRenamed, "{participant}", _rename)

KEYS = Table("api_keys", ApiKey, indexes=("key_hash", "participant"))
KEYS.create(KeyIssued, "{key_id}", ApiKey.of)
KEYS.update(KeyRevoked, "{key_id}", lambda key, _: key.but(revoked=True))

TABLES: tuple[Table[Any], ...] = (MARKET, PARTICIPANTS, KEYS)
