"""Windows that are chosen to hold a light word."""
