"""The first schema of the clearing service."""

from tr_shared.store.migration_steps import create_service, create_table

revision = "0001"
down_revision = None


def upgrade() -> None:
    create_service("clearing")
    create_table("clearing", "auctions", timed=True)
    create_table("clearing", "advisories", "auction")
    for name in ("paths", "restrictions", "reports", "clearings", "awards", "books", "balances"):
        create_table("clearing", name)
