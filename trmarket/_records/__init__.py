"""Work on a market's stored records as a whole: audit, export, backup and restore."""
