"""Ways to turn a sector into easier ones. `shape.py` says what one is, and `table.py` lists them."""
