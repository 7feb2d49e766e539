"""The graph G1: its statistics, its symmetry and its layout."""
