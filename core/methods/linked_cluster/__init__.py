"""The paper's linked-cluster technique."""
