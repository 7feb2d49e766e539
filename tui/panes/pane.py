"""What the four tabs have in common."""

from typing import ClassVar

from textual.containers import Horizontal
from textual.message import Message

from ..workbench import Workbench
from .sheet import Sheet


class Pane(Horizontal):
    TAB: ClassVar[str]

    class Changed(Message):
        """Something that the screen shows has changed. Workers may post this too."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(id=self.TAB)
        self.bench = bench

    def enter(self) -> None:
        """The tab has come on view."""
        self.query(Sheet).first().focus()

    def leave(self) -> None:
        """The tab is about to be hidden."""

    def show(self) -> None:
        for sheet in self.query(Sheet):
            sheet.show()

    def action_page(self, down: bool) -> None:
        sheet = self.query(Sheet).exclude("#sentence").last()
        sheet.scroll_relative(y=(sheet.size.height - 2) * (1 if down else -1), animate=False)
