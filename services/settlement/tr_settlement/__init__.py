"""The settlement service. Internal: its public face is its routes and events."""
