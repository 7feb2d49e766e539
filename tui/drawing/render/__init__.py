"""Figures and plots, and how they become terminal cells or SVG. Nothing here knows of codes."""
