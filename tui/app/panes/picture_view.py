"""What stands on the left of a tab: a picture, or for the moment something in its place."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.console import RenderableType
from rich.text import Text
from textual.binding import Binding, BindingType

from ...cells.charset import adapt
from .pane import Pane
from .sheet import Sheet

DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}


class PictureView(Sheet):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("pagedown", "page(True)", "Scroll the text down", show=False),
        Binding("pageup", "page(False)", "Scroll the text up", show=False),
    ]

    def __init__(self, draw: Callable[[int, int], RenderableType]) -> None:
        super().__init__(lambda width, height: (self.instead or draw)(width, height))
        self.instead: Callable[[int, int], RenderableType] | None = None

    def action_page(self, down: bool) -> None:
        self.query_ancestor(Pane).action_page(down)


def heading(title: str, hints: Sequence[str], width: int) -> Text:
    """With as many hints as fit."""
    while hints and len(title) + 4 + len("  ".join(hints)) > width:
        hints = hints[:-1]
    right = "  ".join(hints).rjust(width - len(title) - 2)
    return Text.assemble(" ", (adapt(title), "bold"), (right, "dim"), no_wrap=True)
