"""A market played through the HTTP API alone. Its firms, bids and flows are made up."""
