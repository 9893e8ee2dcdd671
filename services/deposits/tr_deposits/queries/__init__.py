"""What each read does, on one snapshot."""
