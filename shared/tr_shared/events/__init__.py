"""Event contracts: one module for each service's log."""
