"""Compiled inner loops: arrays in, arrays out. None allocates, and none holds the GIL."""
