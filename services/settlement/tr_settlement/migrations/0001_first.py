"""The first schema of the settlement service."""

from tr_shared.store.migration_steps import create_service, create_table

revision = "0001"
down_revision = None

_PLAIN = (
    *("awards", "sales", "completions", "dead_bands", "held_periods"),
    *("files", "prices", "flows", "capability", "hourly_rates", "daily_rates", "rents", "accruals"),
    *("stated_days", "unbilled", "ledger", "resets", "months", "credits"),
)


def upgrade() -> None:
    create_service("settlement")
    for name in _PLAIN:
        create_table("settlement", name)
    create_table("settlement", "purchases", "auction", timed=True)
    create_table("settlement", "invoices", "status", "auction", "subject", timed=True)
    create_table("settlement", "holdings", "participant")
    create_table("settlement", "assignments", "assignment", "side", "status", timed=True)
    create_table("settlement", "outages", "path")
    create_table("settlement", "billing", timed=True)
    create_table("settlement", "statements", "subject", "stage")
    create_table("settlement", "disagreements", "status")
