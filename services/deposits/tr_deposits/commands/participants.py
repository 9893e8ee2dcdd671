"""Authorising participants."""

from tr_deposits.domain import authorisation
from tr_deposits.queries.accounts import coming_rounds
from tr_deposits.schemas import NewName, NewParticipant
from tr_deposits.tables import HISTORIES
from tr_shared.events.deposits import (
    ParticipantRegistered,
    ParticipantRenamed,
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
    await tx.emit(ParticipantSuspended(participant=participant, reason=reason, suspended_at=tx.now))
    return await tx.require(PARTICIPANTS, participant, "participant")


async def reinstate(tx: Transaction, participant: str, reason: str, in_error: bool) -> Participant:
    since = (await tx.require(PARTICIPANTS, participant, "participant")).authorised_at
    history, rounds = await tx.require(HISTORIES, participant, ""), await coming_rounds(tx)
    if since and not (in_error and since > history.authorised_at):
        raise Refusal("not_suspended", f"{participant} is not suspended.")
    event = authorisation.reinstate(history, reason, in_error, rounds, tx.now)
    await tx.emit(event)
    for each in rounds:
        if history.authorised_at < each.opens_at <= event.authorised_at:
            tx.warn(
                f"{participant} cannot bid in {each.round}, which opened during the suspension. "
                "If the suspension was a mistake, reinstate it with in_error, now or later."
            )
    return await tx.require(PARTICIPANTS, participant, "participant")


async def rename(tx: Transaction, participant: str, wanted: NewName) -> Participant:
    if (await tx.require(PARTICIPANTS, participant, "participant")).name != wanted.name:
        await tx.emit(ParticipantRenamed.of(wanted, participant=participant))
    return await tx.require(PARTICIPANTS, participant, "participant")
