"""Reading the tables and the log."""
