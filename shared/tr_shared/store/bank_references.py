"""The bank references on record, so that a wire which is entered twice brings a warning.

The deposits and settlement services each keep the references of both deposits and payments.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from tr_shared.events.deposits import (
    DepositCorrected,
    DepositRecorded,
    ForfeitPaid,
    ForfeitPaymentReversed,
)
from tr_shared.events.settlement import PaymentRecorded, PaymentReversed
from tr_shared.models import Model
from tr_shared.money import Money, dollars
from tr_shared.store.tables import Table
from tr_shared.store.transaction import Transaction

_Entry = DepositRecorded | ForfeitPaid | PaymentRecorded
_Reversal = PaymentReversed | ForfeitPaymentReversed


class BankEntry(Model):
    participant: str
    entered_as: str
    amount: Money


class BankReference(Model):
    entries: tuple[BankEntry, ...] = ()


def tables(service: str) -> tuple[Table[BankReference], Table[BankReference]]:
    """A service's table for deposits, and its table for payments of invoices."""

    def keys(event: Any) -> list[str]:
        # A migration can fill a table only from the service's own log. So the other service's
        # entries count from release 0.2.0 on, which is the first to say who recorded them.
        entered_before = isinstance(event, _Entry) and event.recorded_by is None
        if not event.reference or (entered_before and event.log != service):
            return []
        return [_key(event.reference)]

    deposits = Table("deposit_references", BankReference)
    deposits.update_many(
        DepositRecorded | ForfeitPaid | DepositCorrected | ForfeitPaymentReversed, keys, _evolve
    )
    payments = Table("payment_references", BankReference)
    payments.update_many(PaymentRecorded | PaymentReversed, keys, _evolve)
    return deposits, payments


async def warn_if_seen(
    tx: Transaction, known: Sequence[Table[BankReference]], reference: str | None, amount: Decimal
) -> None:
    for table in known if reference else ():
        row = await tx.get(table, _key(reference or "")) or BankReference()
        for entry in (each for each in row.entries if each.amount == amount):
            tx.warn(
                f"{dollars(amount)} with the reference {reference} is already on record for "
                f"{entry.participant}, as {entry.entered_as}."
            )


def _key(reference: str) -> str:
    """Spaces and the case of letters make no difference. Only ASCII letters are folded."""
    return "".join(reference.split(" ")).encode().upper().decode()


def _evolve(
    _key: str, row: BankReference | None, event: _Entry | DepositCorrected | _Reversal
) -> BankReference | None:
    entries = list(row.entries if row else ())
    if isinstance(event, DepositRecorded | DepositCorrected):
        entered_as = f"deposit {event.deposit_id}"
    elif isinstance(event, ForfeitPaid | ForfeitPaymentReversed):
        entered_as = "a payment of a forfeit"
    else:
        entered_as = f"a payment of invoice {event.invoice}"
    entry = BankEntry(participant=event.participant, entered_as=entered_as, amount=event.amount)
    replaced = entry.but(amount=event.was) if isinstance(event, DepositCorrected) else entry
    if not isinstance(event, _Entry) and replaced in entries:
        entries.remove(replaced)
    if entry.amount and not isinstance(event, _Reversal):
        entries.append(entry)
    return BankReference(entries=tuple(entries)) if entries else None
