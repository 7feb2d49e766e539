"""A scrolling panel for a Rich renderable, which repaints only the lines that have changed."""

import time
from collections.abc import Callable
from itertools import zip_longest

from rich.console import RenderableType
from rich.text import Text
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widgets import Static

from ...cells.palette import Palette, palette_for

_BYTES_A_STYLE = 40
_BYTES_A_CELL = 14
"""In a second. That is 8 kB for the layout at 80×24."""


class Strapline(Static):
    """One line of keys or choices, as many as fit."""

    _shown = Text()

    def offer(self, entries: list[str], current: str | None = None) -> None:
        """An entry starts with its keys, and ends with a word or two."""
        text = Text(no_wrap=True)
        for entry in entries:
            if len(text) + len(entry) + 2 > self.screen.size.width:
                break
            part = Text(entry, "bold reverse" if entry == current else "")
            if entry != current:
                part.highlight_regex(r"^(?:\S+(?: \S(?= ))*)(?= )", "bold cyan")
            text.append("  " if text else " ").append_text(part)
        if text != self._shown:  # an update repaints even if nothing has changed
            self.update(text, layout=False)
        self._shown = text


class Sheet(ScrollView, can_focus=True):
    """`draw` gets the width and the height that are on view."""

    def __init__(self, draw: Callable[[int, int], RenderableType], classes: str = "") -> None:
        super().__init__(classes=classes)
        self._draw = draw
        self._strips: list[Strip] = []
        self._labels, self._busy_until = ("", ""), 0.0

    @property
    def palette(self) -> Palette:
        return palette_for(None if self.app.no_color else self.app.console.color_system, self.app.current_theme.dark)

    def label(self, title: str, hint: str = "") -> None:
        if (title, hint) != self._labels:
            self._labels = (title, hint)
            self.border_title, self.border_subtitle = (text.replace("[", r"\[") for text in self._labels)

    @property
    def has_time_to_spare(self) -> bool:
        """Whether a slow line has carried what was painted. A picture that only flickers waits for that."""
        return time.monotonic() >= self._busy_until

    def on_resize(self) -> None:
        self.show()

    def show(self) -> None:
        width, height = self.size
        if width < 10 or height < 1:
            return
        # A scroll bar takes a column. Most often it is needed if it was needed last time.
        had_bar = len(self._strips) > height
        strips = self._lines(width - 1 if had_bar else width, height)
        if len(strips) > height and not had_bar:
            strips = self._lines(width - 1, height)
        before, self._strips = self._strips, strips
        self.virtual_size = Size(width - 1, len(strips))
        for row, (old, new) in enumerate(zip_longest(before, strips), -self.scroll_offset.y):
            if 0 <= row < height and old != new:
                self.refresh(Region(0, row, width, 1))
                cost = _BYTES_A_STYLE * (2 + len(new or ())) + width
                self._busy_until = max(self._busy_until, time.monotonic()) + cost / (_BYTES_A_CELL * width * height)

    def render_line(self, y: int) -> Strip:
        row = y + self.scroll_offset.y
        strip = self._strips[row] if row < len(self._strips) else Strip([])
        return strip.apply_style(self.rich_style).crop_extend(0, self.size.width, self.rich_style)

    def _lines(self, width: int, height: int) -> list[Strip]:
        console = self.app.console
        options = console.options.update(width=width, height=None, highlight=False, markup=False)
        return Strip.from_lines(console.render_lines(self._draw(width, height), options, pad=False))
