"""The explorer: its screens, panes and dialogs, and the state that they share."""

from .explorer import Explorer

__all__ = ["Explorer"]
