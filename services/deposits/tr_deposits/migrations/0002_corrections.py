"""Each account's history, the refunds to send, and the bank references on record."""

from tr_shared.store.migration_steps import create_table, refill

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    for name in ("histories", "refunds_to_send", "deposit_references", "payment_references"):
        create_table("deposits", name)
    refill("accounts", "histories", "deposit_references")
