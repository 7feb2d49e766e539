"""The paper's random windows."""
