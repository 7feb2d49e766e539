"""What to do next, and running it."""
