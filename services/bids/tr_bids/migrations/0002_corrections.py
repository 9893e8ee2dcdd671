"""Release 0.2.0 corrects rules, so release 0.1.0 may no longer write."""

from tr_shared.store.migration_steps import require_edition

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    require_edition("bids", 2)
