"""Who is calling."""

from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    TRADER = "trader"
    VIEWER = "viewer"
    OPERATOR = "operator"
    AUDITOR = "auditor"
    SUBSCRIBER = "subscriber"


OPERATOR = frozenset({Role.OPERATOR})
TRADER = frozenset({Role.TRADER})
PARTICIPANT = frozenset({Role.TRADER, Role.VIEWER})
STAFF = frozenset({Role.OPERATOR, Role.AUDITOR})
ANY_KEY = frozenset(Role)
PUBLIC = frozenset[Role]()
"""No key is needed."""


@dataclass(frozen=True, slots=True)
class Caller:
    key_id: str
    role: Role
    participant: str | None
    """Set for traders and viewers, who see only this participant's affairs."""

    @property
    def actor(self) -> str:
        return f"{self.role}:{self.key_id}"
