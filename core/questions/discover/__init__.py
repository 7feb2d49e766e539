"""The best two-block code of a size, for each k."""
