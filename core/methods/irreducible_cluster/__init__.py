"""The irreducible-cluster search and its pruning rules."""
