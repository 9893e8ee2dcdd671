"""When an API key can be issued or revoked."""

from collections.abc import Sequence

from pydantic import Field

from tr_shared.models import Body, Identifier, Text
from tr_shared.refusal import Invalid, Refusal
from tr_shared.roles import PARTICIPANT, Role

KEYS_PER_PARTICIPANT = 50


class NewKey(Body):
    role: Role
    participant: Identifier | None = None
    """The owner of a trader or viewer key. A trader can issue keys only for its own participant."""
    label: Text = Field(examples=["Trading desk"])


def check_issue(role: Role, participant: str | None, keys_in_use: int) -> None:
    """A trader or viewer key must belong to a participant, and a key of any other role must not.

    A participant can have at most `KEYS_PER_PARTICIPANT` keys that are not revoked.
    """
    if (role in PARTICIPANT) != (participant is not None):
        detail = "Trader and viewer keys belong to a participant, and no other keys do."
        raise Invalid("role_and_participant", detail)
    if participant and keys_in_use >= KEYS_PER_PARTICIPANT:
        detail = f"A participant can have {KEYS_PER_PARTICIPANT} keys. Revoke one first."
        raise Refusal("too_many_keys", detail)


def check_revoke(role: Role, roles_in_use: Sequence[Role]) -> None:
    """The last operator key cannot be revoked, or the operator would be locked out of the API."""
    if role is Role.OPERATOR and roles_in_use.count(Role.OPERATOR) == 1:
        raise Refusal("last_operator_key", "Issue another operator key before revoking the last.")
