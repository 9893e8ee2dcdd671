"""The files that the clearing service and its calculators read and write."""
