"""Withdrawn loads, the revenue booked for each purchase, and the bank references on record."""

from tr_shared.store.migration_steps import create_table, refill, require_edition

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    require_edition("settlement", 2)
    for name in ("withdrawn_loads", "deposit_references", "payment_references"):
        create_table("settlement", name)
    create_table("settlement", "revenues", "status")
    refill("disagreements", "revenues", "payment_references")
