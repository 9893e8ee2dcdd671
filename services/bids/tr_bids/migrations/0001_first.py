"""The first schema of the bids service."""

from tr_shared.store.migration_steps import create_service, create_table

revision = "0001"
down_revision = None


def upgrade() -> None:
    create_service("bids")
    create_table("bids", "windows", timed=True)
    for name in ("bidders", "bids", "downtime", "signing_keys"):
        create_table("bids", name)
