"""Many codes at once, and the best of them."""
