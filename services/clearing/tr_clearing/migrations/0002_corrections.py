"""Release 0.2.0 corrects rules, so release 0.1.0 may no longer write."""

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    """No table changes. The new version is enough to shut out the replicas of 0.1.0."""
