"""What a search found, how it is checked, and where it is kept."""
