"""The Growth tab, and one module for each of its tools."""
