"""One module a kind of picture. Each gives `figures`, and has a line in `table.py`."""
