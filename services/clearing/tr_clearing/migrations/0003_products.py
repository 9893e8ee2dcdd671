"""Limits that several paths share."""

from tr_shared.store.migration_steps import create_table

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    create_table("clearing", "shared_limits")
