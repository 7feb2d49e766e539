"""Proofs of a lower bound that anyone can check: their writer, and the checker that stands alone."""
