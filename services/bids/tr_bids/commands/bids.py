"""Submitting and deleting bids."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from tr_bids.domain import acceptance
from tr_bids.domain.acceptance import Situation
from tr_bids.domain.exposure import value
from tr_bids.domain.receipts import Receipt
from tr_bids.files.portfolio import Submission
from tr_bids.queries import bidders as queries
from tr_bids.schemas import BidAnswer, Exposure
from tr_bids.signing_key import signer
from tr_bids.tables import BIDDERS, BIDS, WINDOWS, bid_key
from tr_shared.directory import PARTICIPANTS
from tr_shared.events.bids import (
    Bid,
    BidAccepted,
    BidDeleted,
    BidRejected,
    Fault,
    OwnLimitSet,
    Step,
)
from tr_shared.money import ZERO, dollars, to_cents
from tr_shared.refusal import Invalid, NotFound, Refusal
from tr_shared.store.transaction import Transaction, new_id
from tr_shared.store.view import Slot, View

_FAULTS_IN_DETAIL = 10


class Entry(NamedTuple):
    """Whose bids, in which round."""

    participant: str
    round: str
    entered_because: str | None
    """Set if the operator acts for the participant."""

    def rows(self, paths: Iterable[str]) -> list[Slot]:
        bids = [(BIDS, bid_key(self.round, self.participant, path)) for path in paths]
        participant = self.participant
        return [(WINDOWS, self.round), (PARTICIPANTS, participant), (BIDDERS, participant), *bids]


async def submit(tx: Transaction, entry: Entry, upload: Submission) -> BidAnswer | Refusal:
    situation, faults, exposure = await _judge(tx, entry, upload)
    figures = _figures(entry, situation, exposure)
    if faults:
        await tx.emit(_rejected(entry, upload, faults))
        return _rejection(faults, figures)
    changes = {bid.path: acceptance.accepted_steps(bid) for bid in upload.bids}
    receipts = await _record(tx, entry, situation, changes)
    return BidAnswer(accepted=True, receipts=receipts, faults=[], **figures)


async def dry_run(view: View, entry: Entry, upload: Submission) -> BidAnswer:
    situation, faults, exposure = await _judge(view, entry, upload)
    figures = _figures(entry, situation, exposure)
    return BidAnswer(accepted=not faults, receipts=[], faults=faults, **figures)


async def delete(tx: Transaction, entry: Entry, path: str) -> BidAnswer:
    situation = await _situation(tx, entry, [path])
    for fault in acceptance.window_faults(situation):
        raise Refusal(fault.code, fault.detail)
    if path not in situation.standing:
        raise NotFound("bid on", f"{path} in {entry.round}")
    receipts = await _record(tx, entry, situation, {path: ()})
    exposure = situation.bidder.exposure - situation.standing_value(path)
    figures = _figures(entry, situation, exposure)
    return BidAnswer(accepted=True, receipts=receipts, faults=[], **figures)


async def set_own_limit(tx: Transaction, participant: str, own_limit: Decimal | None) -> Exposure:
    await tx.emit(OwnLimitSet(participant=participant, own_limit=own_limit))
    return await queries.exposure(tx, participant)


async def _situation(view: View, entry: Entry, paths: list[str]) -> Situation:
    keys = (bid_key(entry.round, entry.participant, path) for path in paths)
    standing = (await view.get_many(BIDS, keys)).values()
    participant = await view.require(PARTICIPANTS, entry.participant, "participant")
    return Situation(
        now=view.now,
        window=await view.require(WINDOWS, entry.round, "round"),
        bidder=await queries.bidder(view, entry.participant),
        authorised_at=participant.authorised_at,
        standing={each.bid.path: each.bid for each in standing},
    )


async def _judge(
    view: View, entry: Entry, upload: Submission
) -> tuple[Situation, list[Fault], Decimal]:
    situation = await _situation(view, entry, [bid.path for bid in upload.bids])
    verdict = acceptance.judge(situation, upload.bids)
    faults = [*upload.faults, *map(upload.located, verdict.faults)]
    return situation, sorted(faults, key=lambda fault: fault.row or 0), verdict.exposure


async def _record(
    tx: Transaction, entry: Entry, situation: Situation, changes: dict[str, tuple[Step, ...]]
) -> list[Receipt]:
    """No steps means a deletion."""
    sign = signer(tx.settings.signing_key_file).sign_bid
    rises = {path: value(steps) - situation.standing_value(path) for path, steps in changes.items()}
    in_round = situation.bidder.bids.get(entry.round, ZERO)
    receipts = []
    # Lowered bids go first, so that the exposure is within the limit after every event.
    for sequence, path in enumerate(
        sorted(rises, key=rises.__getitem__), situation.bidder.sequence + 1
    ):
        in_round += rises[path]
        bid = Bid(
            participant=entry.participant,
            path=path,
            steps=changes[path],
            submitted_at=situation.now,
            sequence=sequence,
            salt=new_id(),
        )
        signature = sign(entry.round, bid)
        kind = BidAccepted if bid.steps else BidDeleted
        await tx.emit(
            kind(
                participant=entry.participant,
                round=entry.round,
                bid=bid,
                round_exposure=in_round,
                limit=situation.limit,
                signature=signature,
                entered_because=entry.entered_because,
            )
        )
        receipts.append(Receipt(round=entry.round, bid=bid, signature=signature))
    return receipts


def _figures(entry: Entry, situation: Situation, exposure: Decimal) -> dict[str, Decimal]:
    if entry.entered_because:
        return {}
    limit, exposure = situation.limit, to_cents(exposure)
    return {"limit": limit, "exposure": exposure, "headroom": limit - exposure}


def _rejected(entry: Entry, upload: Submission, faults: list[Fault]) -> BidRejected:
    return BidRejected(
        participant=entry.participant,
        round=entry.round,
        submitted={
            bid.path: tuple((str(step.price), str(step.mw)) for step in bid.steps)
            for bid in upload.bids
        },
        faults=tuple(faults),
        entered_because=entry.entered_because,
    )


def _rejection(faults: list[Fault], figures: dict[str, Decimal]) -> Refusal:
    reasons = [fault.sentence() for fault in faults[:_FAULTS_IN_DETAIL]]
    if len(faults) > _FAULTS_IN_DETAIL:
        reasons.append(f"And {len(faults) - _FAULTS_IN_DETAIL} more.")
    if figures and figures["headroom"] < 0:
        exposure, limit = dollars(figures["exposure"]), dollars(figures["limit"])
        reasons.append(f"Exposure would be {exposure} against a limit of {limit}.")
    return Invalid("bid_rejected", " ".join(["Rejected.", *reasons]), faults=faults, **figures)
