"""Running the services on one machine."""
