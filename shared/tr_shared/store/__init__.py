"""A service's storage in Postgres: its event log, its tables, and the code that writes both."""
