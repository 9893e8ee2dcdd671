"""The first schema of the settlement service."""

from tr_shared.store.migration_steps import create_service

revision = "0001"
down_revision = None


def upgrade() -> None:
    create_service("settlement")
