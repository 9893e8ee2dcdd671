"""Request and answer bodies that the domain does not already define."""

from datetime import date, datetime

from pydantic import Field

from tr_deposits.domain.accounts import Deposit
from tr_shared.models import Body, Identifier, Model, Text
from tr_shared.money import Money
from tr_shared.roles import Role


class NewParticipant(Body):
    participant: Identifier
    name: Text = Field(examples=["Maple Power Trading"])


class Identity(Model):
    key_id: str
    role: Role
    participant: str | None


class Key(Identity):
    label: str
    issued_at: datetime
    issued_by: str
    """Such as `operator:<key id>`. Whoever issued a key has seen its secret."""
    revoked: bool = False


class IssuedKey(Key):
    secret_fields = frozenset({"secret"})
    secret: str | None
    """The bearer token. It is shown once, so a repeated request gets null."""


class RoundLimit(Model):
    round: str
    deposits_due: date
    limit: Money


class AppliedAwards(Model):
    auction: str
    awards: Money
    cash_applied: Money
    held: Money
    status: str
    """`unpaid`, `paid` or `defaulted`."""
    forfeited: Money


class DepositAccount(Model):
    participant: str
    cash: Money
    letters: Money
    held: Money
    book_value: Money
    multiplier: int
    cash_only: bool
    forfeit_owed: Money
    limit: Money
    """For a round that all the deposits are in time for."""
    rounds: list[RoundLimit]
    """For each round that is still to close."""
    deposits: list[Deposit]
    purchases: list[AppliedAwards]
