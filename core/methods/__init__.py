"""The methods, each with its kernels. `method.py` says what one is, and `table.py` lists them."""
