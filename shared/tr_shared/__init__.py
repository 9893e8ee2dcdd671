"""What the four services have in common. Internal, except as `trmarket.client` returns it."""
