"""One service's part of Postgres: its log, its tables and the single path that writes both."""
