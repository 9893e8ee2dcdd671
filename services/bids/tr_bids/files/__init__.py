"""Files that this service reads."""
