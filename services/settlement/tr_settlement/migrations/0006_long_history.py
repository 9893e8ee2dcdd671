"""Finding a period's outages, and the unsettled hours, without reading every earlier year."""

from tr_shared.store.migration_steps import add_index, create_table, refill

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    add_index("settlement", "outages", "last_day")
    create_table("settlement", "priced_months")
    refill("outages", "priced_months")
