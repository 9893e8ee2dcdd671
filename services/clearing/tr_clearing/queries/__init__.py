"""The reads. Each sees one snapshot of the database."""
