"""The number of irreducible logicals of each weight, and what follows from it."""
