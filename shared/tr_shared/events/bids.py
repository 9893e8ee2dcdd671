"""The bids service's log."""

from datetime import date, datetime
from typing import Literal

from tr_shared.events.base import Event
from tr_shared.events.clearing import RoundOffer
from tr_shared.events.deposits import Limits
from tr_shared.models import Model
from tr_shared.money import Cents, Money
from tr_shared.rulebook import Rulebook


class Step(Model):
    price: Cents
    """Dollars per MW for the whole period."""
    mw: int


class Bid(Model):
    participant: str
    path: str
    steps: tuple[Step, ...]
    """Highest price first. Each has its own MW."""
    submitted_at: datetime
    sequence: int
    """Counts the participant's accepted submissions and deletions, so a later one is higher."""
    salt: str
    """Random, so that the bid cannot be guessed from its hash."""


class Signature(Model):
    public_key: str
    """Ed25519, in hex."""
    value: str


class Gap(Model):
    """A time in which bids could not be taken."""

    start: datetime
    end: datetime


class Fault(Model):
    """One reason for rejecting a bid."""

    code: str
    detail: str
    path: str | None = None
    step: int | None = None
    """Counted from 1, in the order submitted."""
    row: int | None = None
    """The row of the uploaded file."""

    def sentence(self) -> str:
        """The detail, after the place that it concerns."""
        if self.path is None:
            return self.detail if self.detail.endswith(".") else f"{self.detail}."
        step = f", step {self.step}" if self.step else ""
        return f"{f'Row {self.row}' if self.row else self.path + step}: {self.detail}"


class _RoundEvent(Event):
    stream_name = "round/{round}"
    public = True
    round: str


class WindowScheduled(_RoundEvent):
    """A round was announced."""

    opens_at: datetime
    closes_at: datetime
    deposits_due: date


class OffersPosted(_RoundEvent):
    """The round's quantities are known, so bids can be taken within its window."""

    offers: tuple[RoundOffer, ...]
    rulebook: Rulebook
    gap: Gap | None
    """Set if they came after the window should have opened."""


class WindowMoved(_RoundEvent):
    """The operator moved or extended a window."""

    opens_at: datetime
    closes_at: datetime
    deposits_due: date
    reason: str
    gap: Gap | None = None
    """Set if the window had been suspended."""


class WindowSuspended(_RoundEvent):
    """The window closed after too much downtime. It waits, unsealed, for the operator."""

    reason: str


class WindowCancelled(_RoundEvent):
    """The round was cancelled, and takes no more bids."""

    reason: str


class BookSealed(_RoundEvent):
    """The window is closed for good. These bids, and no others, will be cleared."""

    bid_fields = frozenset({"bids"})
    closed_at: datetime
    bids: tuple[Bid, ...]
    """In order of participant, then path."""
    size: int
    root: str
    """The Merkle root of the salted bids."""
    signature: Signature
    accepted_because: str | None = None
    """The operator's reason for accepting a suspended round."""


class DowntimeRecorded(Event):
    """Bids could not be taken for a time."""

    stream_name = "downtime"
    public = True
    start: datetime
    end: datetime
    source: Literal["operator", "heartbeat"]
    reason: str


class SigningKeyPublished(Event):
    """Receipts and seals may be signed with this key."""

    stream_name = "signing-keys"
    public = True
    public_key: str
    published_at: datetime


class _BidderEvent(Event):
    stream_name = "bidder/{participant}"
    participant: str


class _BookEvent(_BidderEvent):
    bid_fields = frozenset({"bid", "round_exposure", "limit", "signature"})
    round: str
    bid: Bid
    round_exposure: Money
    """The value of all the participant's bids in this round, after this event."""
    limit: Money
    signature: Signature
    entered_because: str | None = None
    """Set if the operator acted for the participant."""


class BidAccepted(_BookEvent):
    """A bid entered the book, in place of any earlier one on its path."""


class BidDeleted(_BookEvent):
    """A bid left the book. `bid` has its path and the time of the deletion, and no steps."""


class BidRejected(_BidderEvent):
    """A bid or portfolio was turned down. Earlier bids stand."""

    bid_fields = frozenset({"submitted", "faults"})
    round: str
    submitted: dict[str, tuple[tuple[str, str], ...]]
    """Price and MW of each step as they were sent, by path."""
    faults: tuple[Fault, ...]
    entered_because: str | None = None


class OwnLimitSet(_BidderEvent):
    """The participant set, or removed, a lower limit of its own."""

    bid_fields = frozenset({"own_limit"})
    own_limit: Money | None


class ExposureReplaced(_BidderEvent):
    """A round was cleared or cancelled: the awards now count in place of the bids."""

    round: str
    awards: Money


class LimitApplied(_BidderEvent):
    """New limits took effect. Awards that they reflect left the exposure in the same step."""

    limits: Limits
    auction: str | None = None
    """The auction whose awards were released."""
    refund_pending: bool = False


class RefundConsented(_BidderEvent):
    """No bid or award needs the money, and the limits are lowered already."""

    refund_id: str
    limits: Limits


class RefundDeclined(_BidderEvent):
    """The money backs bids or awards."""

    refund_id: str
