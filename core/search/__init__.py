"""One module a method, and the driver that runs them."""
