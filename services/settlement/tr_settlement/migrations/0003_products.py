"""Auctions with resale, the rights that can be sold in them, and daily on-peak rates."""

from tr_shared.store.migration_steps import create_table, refill

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    create_table("settlement", "resale_auctions")
    create_table("settlement", "saleable_rights")
    refill("daily_rates")
