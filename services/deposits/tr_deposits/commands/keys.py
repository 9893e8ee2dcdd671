"""Issuing and revoking API keys."""

import secrets

from tr_deposits.domain import keys
from tr_deposits.schemas import IssuedKey, Key
from tr_shared.events.deposits import KeyIssued, KeyRevoked
from tr_shared.refusal import NotFound, Refusal
from tr_shared.roles import Role
from tr_shared.store.directory import KEYS, PARTICIPANTS, key_hash
from tr_shared.store.transaction import Transaction


async def issue(tx: Transaction, role: Role, participant: str | None, label: str) -> IssuedKey:
    in_use = 0
    if participant:
        await tx.require(PARTICIPANTS, participant, "participant")
        in_use = sum(not key.revoked for key in await tx.find(KEYS, participant=participant))
    keys.check_issue(role, participant, in_use)
    secret = f"trk_{secrets.token_urlsafe(32)}"
    issued = KeyIssued(
        key_id=secrets.token_hex(8),
        key_hash=key_hash(secret),
        role=role,
        participant=participant,
        label=label,
        issued_at=tx.now,
        issued_by=tx.origin.actor,
    )
    await tx.emit(issued)
    return IssuedKey.of(issued, secret=secret)


async def issue_first(tx: Transaction) -> IssuedKey | None:
    """Issue the market's first operator key. Returns None if any key was ever issued."""
    if (await tx.page(KEYS, None, 1)).items:
        return None
    return await issue(tx, Role.OPERATOR, None, "First operator key")


async def revoke(tx: Transaction, key_id: str, only_of: str | None) -> Key:
    """Revoke a key. If `only_of` names a participant, any other owner's key is not found."""
    key = await tx.get(KEYS, key_id)
    if key is None or (only_of is not None and key.participant != only_of):
        raise NotFound("key", key_id)
    if key.revoked:
        raise Refusal("already_revoked", f"Key {key_id} is already revoked.")
    keys.check_revoke(key.role, [each.role for each in await tx.find(KEYS) if not each.revoked])
    await tx.emit(KeyRevoked.of(key))
    return Key.of(key, revoked=True)
