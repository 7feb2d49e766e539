"""One compiled path from the matrices of small binary CSS codes to their k and a light logical."""
