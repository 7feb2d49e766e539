"""One module a file format, the detection that picks one, and the reading of matrices as a code."""
