"""Withdrawn loads, payout debts, the revenue booked for each purchase, and bank references."""

from tr_shared.store.migration_steps import create_table, refill

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    for name in ("withdrawn_loads", "payout_debts", "deposit_references", "payment_references"):
        create_table("settlement", name)
    create_table("settlement", "revenues", "status")
    refill("disagreements", "revenues", "payment_references")
