"""The rights that each holder can offer for sale, and what it has sold."""

from tr_shared.store.migration_steps import create_table

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    create_table("bids", "saleable_rights")
    create_table("bids", "sales")
