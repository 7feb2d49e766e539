"""What the readers of several formats stand on."""
