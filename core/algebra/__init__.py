"""Linear algebra over finite fields, in plain Python and NumPy."""
