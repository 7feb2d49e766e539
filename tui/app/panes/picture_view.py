"""What stands on the left of a tab: a picture, or for the moment something in its place."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from rich.console import RenderableType
from rich.text import Text
from textual.app import App
from textual.binding import Binding, BindingType

from ....core.codes.code import Code
from ...cells.charset import adapt
from ..dialogs.simple import Prompt
from .pane import Pane
from .sheet import Sheet

DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
NO_LAYOUT = "That key is for a layout, and errors have none. The arrows and f step through them."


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


def ask_for_position(app: App[Any], code: Code, go: Callable[[int], None], typed: str = "", problem: str = "") -> None:
    def answered(text: str | None) -> None:
        if text and text.isdecimal() and len(text) < 10 and int(text) < code.n:
            go(int(text))
        elif text:
            ask_for_position(app, code, go, text, f"Give a whole number from 0 to {code.n - 1:,}.")

    app.push_screen(Prompt(f"Go to {code.unit} number", typed, problem, "go"), answered)


def heading(title: str, hints: Sequence[str], width: int) -> Text:
    """With as many hints as fit."""
    while hints and len(title) + 4 + len("  ".join(hints)) > width:
        hints = hints[:-1]
    right = "  ".join(hints).rjust(width - len(title) - 2)
    return Text.assemble(" ", (adapt(title), "bold"), (right, "dim"), no_wrap=True)
