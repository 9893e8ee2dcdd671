"""The operator's commands for participants, their deposits, their refunds and their debts."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from tr_shared.refusal import Invalid
from trmarket._cli.desk import Amount, DayOrToday, Desk, Reason, Reference, reads, writes
from trmarket._cli.output import print_table
from trmarket._cli.remote import pick

if TYPE_CHECKING:
    from trmarket.client.models import DepositAccount

DepositId = Annotated[str, typer.Argument(help="As `trmarket deposits` lists it.")]
RefundId = Annotated[str, typer.Argument(help="As `trmarket refunds` lists it.")]
TrueAmount = Annotated[str, typer.Argument(help="What it should have been. 0 voids it.")]

_DEPOSIT = ("deposit_id", "kind", "received_on", "reference", "first_amount", "amount", "left")
_TERMS = ("expires_on", "return_excess", "return_after_payment")
_REFUND = ("participant", "refund_id", "kind", "amount")
_DEBTS = ("forfeit_owed", "refund_owed", "payouts_owed")
_ACCOUNT = ("cash", "letters", "held", *_DEBTS, "multiplier", "limit")
_PARTICIPANT = ("participant", "name", "authorised_at")


@writes
def deposit(
    desk: Desk,
    participant: str,
    amount: Amount,
    letter_from: Annotated[
        str | None, typer.Option(metavar="BANK", help="It is a letter of credit, not cash.")
    ] = None,
    received_on: DayOrToday = None,
    reference: Reference = None,
    return_excess: Annotated[
        bool, typer.Option("--return-excess", help="Pay back what the auction leaves.")
    ] = False,
    expires_on: Annotated[
        str | None, typer.Option(metavar="DAY", help="The letter's expiry date.")
    ] = None,
    return_after_payment: Annotated[
        bool,
        typer.Option("--return-after-payment", help="Return the letter once awards are paid for."),
    ] = False,
) -> None:
    """Record a deposit."""
    body = {
        "kind": "letter" if letter_from else "cash",
        "amount": amount,
        "bank": letter_from,
        "received_on": received_on,
        "reference": reference,
        "return_excess": return_excess,
        "expires_on": expires_on,
        "return_after_payment": return_after_payment,
    }
    found = desk.write(desk.client.record_deposit, participant, body)
    if found.too_late_for:
        desk.warnings.append(f"It is too late for {', '.join(found.too_late_for)}.")
    desk.show(found, "Recorded", "participant", "deposit_id", "kind", "amount")


@reads
def deposits(desk: Desk, participant: str) -> None:
    """List a participant's deposits, used up or not."""
    found = desk.client.list_deposits(participant)
    desk.show_list(f"Deposits of {participant}", found, *_DEPOSIT, *_TERMS)


@reads
def account(desk: Desk, participant: str) -> None:
    """Show a participant's deposit, debts and limit, and its payments towards forfeits."""
    found = desk.client.get_account(participant)
    _show_account(desk, found)
    if found.forfeit_payments and not desk.as_json:
        columns = ("number", "amount", "value_date", "reference", "reversed")
        print_table("Forfeit payments", pick(found.forfeit_payments, columns))


@writes
def correct_deposit(
    desk: Desk, participant: str, deposit_id: DepositId, amount: TrueAmount, reason: Reason
) -> None:
    """Give a deposit's true amount. For the wrong firm, kind or date, void it and record it."""
    body = {"amount": amount, "reason": reason}
    found = desk.write(desk.client.correct_deposit, participant, deposit_id, body)
    desk.show(found, "Deposit", *_DEPOSIT)


@writes
def deposit_terms(
    desk: Desk,
    participant: str,
    deposit_id: DepositId,
    reason: Reason,
    expires_on: Annotated[
        str | None, typer.Option(metavar="DAY", help="The letter's expiry date, or `none`.")
    ] = None,
    return_excess: Annotated[
        bool | None, typer.Option(help="Whether to pay back what an auction leaves of the cash.")
    ] = None,
    return_after_payment: Annotated[
        bool | None, typer.Option(help="Whether to return the letter once awards are paid for.")
    ] = None,
) -> None:
    """Change a letter's expiry date, or whether a deposit goes back after its auction."""
    given = zip(_TERMS, (expires_on, return_excess, return_after_payment), strict=True)
    terms: dict[str, Any] = {name: value for name, value in given if value is not None}
    if not terms:
        detail = "Give --expires-on, --[no-]return-excess or --[no-]return-after-payment."
        raise Invalid("bad_argument", detail)
    if expires_on and expires_on.lower() == "none":
        terms["expires_on"] = None
    body = terms | {"reason": reason}
    found = desk.write(desk.client.change_deposit_terms, participant, deposit_id, body)
    desk.show(found, "Deposit", "deposit_id", "kind", "left", *_TERMS)


@reads
def refunds(
    desk: Desk,
    participant: Annotated[
        str | None, typer.Argument(help="List all of this one's refunds instead.")
    ] = None,
) -> None:
    """List the refunds that are agreed and still to be sent."""
    if participant:
        found = desk.client.list_refunds(participant)
        desk.show_list("Refunds", found, *_REFUND, "status", "sent_on", "reason")
    else:
        waiting = desk.client.list_refunds_to_send()
        desk.show_list("Refunds to send", waiting, *_REFUND, "requested_at", "participant_owes")


@writes
def refund_sent(
    desk: Desk,
    participant: str,
    refund_id: RefundId,
    sent_on: DayOrToday = None,
    reference: Reference = None,
) -> None:
    """Record that a refund was sent. Repeat it to correct the day or the reference."""
    body = {"sent_on": sent_on, "reference": reference}
    found = desk.write(desk.client.record_refund_sent, participant, refund_id, body)
    desk.show(found, "Sent", *_REFUND, "sent_on", "reference")


@writes
def cancel_refund(desk: Desk, participant: str, refund_id: RefundId, reason: Reason) -> None:
    """Put an agreed refund back into the deposit, because it was not sent or has come back."""
    found = desk.write(desk.client.cancel_refund, participant, refund_id, {"reason": reason})
    desk.show(found, "Cancelled", *_REFUND, "status")


@writes
def forfeit_payment(
    desk: Desk,
    participant: str,
    amount: Amount,
    value_date: DayOrToday = None,
    reference: Reference = None,
) -> None:
    """Record money towards a forfeit, or towards a refund that is owed back."""
    body = {"amount": amount, "value_date": value_date, "reference": reference}
    _show_account(desk, desk.write(desk.client.record_forfeit_payment, participant, body))


@writes
def reverse_forfeit_payment(
    desk: Desk,
    participant: str,
    number: Annotated[int, typer.Argument(help="As `trmarket account` lists it.")],
    reason: Reason,
) -> None:
    """Take back a payment towards a forfeit."""
    body = {"reason": reason}
    _show_account(desk, desk.write(desk.client.reverse_forfeit_payment, participant, number, body))


@writes
def correct_forfeit(
    desk: Desk, participant: str, auction: str, amount: TrueAmount, reason: Reason
) -> None:
    """Lower the forfeit for a default, or raise it back to what the rule gives."""
    body = {"amount": amount, "reason": reason}
    _show_account(desk, desk.write(desk.client.correct_forfeit, participant, auction, body))


@writes
def set_off(desk: Desk, participant: str) -> None:
    """Use a participant's cash for payouts that it owes back, or a debt left by release 0.1.0."""
    _show_account(desk, desk.write(desk.client.set_off_debt, participant))


@writes
def waive_step(desk: Desk, participant: str, reason: Reason) -> None:
    """Restore one step of the multiplier that a default took away."""
    _show_account(desk, desk.write(desk.client.waive_step, participant, {"reason": reason}))


@writes
def lower_step(desk: Desk, participant: str, reason: Reason) -> None:
    """Take back a step of the multiplier that was waived by mistake."""
    _show_account(desk, desk.write(desk.client.lower_step, participant, {"reason": reason}))


@writes
def rename(desk: Desk, participant: str, name: str, reason: Reason) -> None:
    """Correct a participant's name. Its id never changes."""
    body = {"name": name, "reason": reason}
    found = desk.write(desk.client.rename_participant, participant, body)
    desk.show(found, "Participant", *_PARTICIPANT)


@writes
def reinstate(
    desk: Desk,
    participant: str,
    reason: Reason,
    in_error: Annotated[
        bool,
        typer.Option("--in-error", help="The suspension was a mistake: it can bid in any window."),
    ] = False,
) -> None:
    """Authorise a suspended participant again."""
    body = {"reason": reason}
    found = desk.write(desk.client.reinstate_participant, participant, body, in_error=in_error)
    desk.show(found, "Participant", *_PARTICIPANT)


def _show_account(desk: Desk, found: "DepositAccount") -> None:
    desk.show(found, f"Account of {found.participant}", *_ACCOUNT)
