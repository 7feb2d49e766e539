"""Everything that touches a terminal."""
