"""What the tabs have in common."""

from typing import ClassVar

from textual.containers import Container
from textual.message import Message

from ....core.pictures.figure import Figure
from ...cells.view import extent, fitted
from ..workbench import Workbench
from .sheet import Sheet

_WIDE_SCREEN, _WIDE_SIDE = 140, 54
_SPARE = 14
"""The most columns that a side panel gets beyond its needs, where the picture cannot use them."""


class Pane(Container):
    TAB: ClassVar[str]
    PICTURE_WANTS: ClassVar[int] = 34
    """Columns for its title and its key, however small the layout is."""
    side: Sheet
    """The text beside the picture."""

    class Changed(Message):
        """Something that the screen shows has changed. Workers may post this too."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(id=self.TAB)
        self.bench = bench
        self._side_width = 0

    def enter(self) -> None:
        """The tab has come on view."""
        self.query(Sheet).first().focus()

    def leave(self) -> None:
        """The tab is about to be hidden."""

    def stop(self) -> None:
        """Stop whatever the tab itself has running."""

    @property
    def frame(self) -> Figure:
        """Of its picture."""
        return self.bench.board.frame

    def side_needs(self) -> int | None:
        """The columns that its table takes, with the border. None if it has no picture beside it."""
        return None

    def show(self) -> None:
        if (needed := self.side_needs()) is not None:
            self._share_room(needed)
        for sheet in self.query(Sheet):
            sheet.show()

    def action_page(self, down: bool) -> None:
        self.side.scroll_relative(y=(self.side.size.height - 2) * (1 if down else -1), animate=False)

    def _share_room(self, needed: int) -> None:
        """The picture takes what the table does not need, and leaves what it cannot use."""
        total, height = self.screen.size
        needed = max(needed, _WIDE_SIDE) if total >= _WIDE_SCREEN else needed
        frame = self.frame
        view = fitted(frame, total - needed, max(1, height - 5))
        wanted = max(self.PICTURE_WANTS, int(extent(frame, view.scale)[0]) + 2) if view.scale[1] >= 1 else total
        width = max(needed, min(needed + _SPARE, total - wanted))
        if width != self._side_width:
            self.side.styles.width = self._side_width = width
