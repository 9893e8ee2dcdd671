"""Event contracts: one module for each service's log. Importing them fills `EVENT_TYPES`."""

from tr_shared.events import bids, clearing, deposits, settlement

__all__ = ["bids", "clearing", "deposits", "settlement"]
