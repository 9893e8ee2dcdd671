"""The first schema of the deposits service."""

from tr_shared.store.migration_steps import create_service, create_table

revision = "0001"
down_revision = None


def upgrade() -> None:
    create_service("deposits")
    for name in ("accounts", "refunds", "rounds", "completions", "awards"):
        create_table("deposits", name)
    create_table("deposits", "limit_reviews", timed=True)
