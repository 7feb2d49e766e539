"""The searches in slow motion: plain Python, one explained step at a time."""
