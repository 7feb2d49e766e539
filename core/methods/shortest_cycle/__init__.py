"""Shortest cycles, for sectors that are graphs."""
