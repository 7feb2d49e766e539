"""The paper's formulas, and their report on a code."""
