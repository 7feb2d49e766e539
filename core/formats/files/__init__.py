"""From files to a code and back: choosing the format, pairing files, and reading matrices as a code."""
