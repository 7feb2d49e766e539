"""What the reader of Stim files asks of Stim."""
