"""The answers of the routes."""
