"""Pure rules: no database, HTTP or clock."""
