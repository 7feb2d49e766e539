"""Codes, their sectors, and the families that recipes build."""
