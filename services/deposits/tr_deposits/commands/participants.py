"""Authorising participants."""

from tr_deposits.schemas import NewParticipant
from tr_shared.events.deposits import (
    ParticipantRegistered,
    ParticipantReinstated,
    ParticipantSuspended,
)
from tr_shared.participants import Participant
from tr_shared.refusal import Refusal
from tr_shared.store.directory import PARTICIPANTS
from tr_shared.store.transaction import Transaction


async def register(tx: Transaction, new: NewParticipant) -> Participant:
    if await tx.get(PARTICIPANTS, new.participant):
        raise Refusal("participant_exists", f"{new.participant} is already registered.")
    await tx.emit(ParticipantRegistered.of(new, authorised_at=tx.now))
    return await tx.require(PARTICIPANTS, new.participant, "participant")


async def suspend(tx: Transaction, participant: str, reason: str) -> Participant:
    if (await tx.require(PARTICIPANTS, participant, "participant")).authorised_at is None:
        raise Refusal("already_suspended", f"{participant} is already suspended.")
    await tx.emit(ParticipantSuspended(participant=participant, reason=reason))
    return await tx.require(PARTICIPANTS, participant, "participant")


async def reinstate(tx: Transaction, participant: str, reason: str) -> Participant:
    if (await tx.require(PARTICIPANTS, participant, "participant")).authorised_at:
        raise Refusal("not_suspended", f"{participant} is not suspended.")
    await tx.emit(
        ParticipantReinstated(participant=participant, reason=reason, authorised_at=tx.now)
    )
    return await tx.require(PARTICIPANTS, participant, "participant")
