"""The clearing service. This package is internal: only its routes and events are public."""
