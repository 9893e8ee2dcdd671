"""The service's tables, and the events that each is folded from."""

from pathlib import Path

from tr_shared.store.schema import Schema

SCHEMA = Schema("clearing", (), Path(__file__).with_name("migrations"))
