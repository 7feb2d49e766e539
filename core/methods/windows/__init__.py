"""The four exact methods on windows, and the kernels that they share."""
