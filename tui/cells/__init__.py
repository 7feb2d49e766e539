"""Figures and plots in the cells of a terminal."""
