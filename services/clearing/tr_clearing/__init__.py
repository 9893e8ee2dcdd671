"""The clearing service. Internal: its public face is its routes and events."""
