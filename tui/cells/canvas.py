"""A grid of styled characters, with lines in Braille."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from math import floor

from rich.console import Console, ConsoleOptions
from rich.measure import Measurement
from rich.segment import Segment
from rich.style import Style

from ...core.algebra.arrays import Array
from . import charset
from .palette import Palette

Spot = tuple[int, int]

BRAILLE = 0x2800
DOTS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))
"""The bit of each dot, by column and row."""


class Canvas:
    def __init__(self, width: int, height: int, palette: Palette) -> None:
        self.width, self.height, self.palette = max(0, width), max(0, height), palette
        self.cells: dict[Spot, tuple[str, str]] = {}
        self.ground: dict[Spot, str] = {}
        """The colour behind each cell that lies on a face."""
        self.reserved: set[Spot] = set()
        """The cells of signs and labels, which nothing may be drawn over."""
        self.box = (0, 0, self.width, self.height)
        """Left, top, right and bottom of where lines may run."""

    def holds(self, x: int, y: int) -> bool:
        return 0 <= x < self.width and 0 <= y < self.height

    def put(self, x: int, y: int, text: str, style: str = "") -> None:
        for column, char in enumerate(text, x):
            if self.holds(column, y):
                self.cells[column, y] = (char, style)

    def write(self, x: int, y: int, text: str, ink: str, bold: bool = False) -> None:
        """Text that lets the faces show behind it."""
        for column, char in enumerate(text, x):
            self.put(column, y, char, self.palette.style(ink, bold, self.ground.get((column, y))))

    def trace(self, start: Array, end: Array, across: int, down: int) -> list[Spot]:
        """The pixels of a line within the box, with none missing, where a cell has so many across and down.

        A whole number is the middle of a cell.
        """
        (x0, y0), (x1, y1) = start.tolist(), end.tolist()
        x, y, dx, dy = (x0 + 0.5) * across - 1e-6, (y0 + 0.5) * down - 1e-6, (x1 - x0) * across, (y1 - y0) * down
        left, top, right, bottom = self.box[0] * across, self.box[1] * down, self.box[2] * across, self.box[3] * down
        first, last = 0.0, 1.0
        for origin, step, low, high in ((x, dx, left, right), (y, dy, top, bottom)):
            if step:
                enters, leaves = sorted(((low - origin) / step, (high - origin) / step))
                first, last = max(first, enters), min(last, leaves)
        if first > last:
            return []
        steps = int(max(abs(dx), abs(dy)) * (last - first)) + 1
        shares = (first + (last - first) * step / steps for step in range(steps + 1))
        pixels = ((floor(x + share * dx), floor(y + share * dy)) for share in shares)
        return [(x, y) for x, y in pixels if left <= x < right and top <= y < bottom]

    def stroke(self, start: Array, end: Array, ink: str, heavy: bool = False) -> None:
        """A line of Braille dots, which join those that are there. A heavy one is two dots thick."""
        across, down = (end - start).tolist()
        if charset.ascii_only:
            for x, y in self.trace(start, end, 1, 1):
                self.write(x, y, _ascii_stroke(across, down), ink, heavy)
            return
        pixels = self.trace(start, end, 2, 4)
        if heavy:
            pixels += [(x, y + 1) if abs(across) > 2 * abs(down) else (x + 1, y) for x, y in pixels]
        dots: dict[Spot, int] = defaultdict(int)
        for x, y in pixels:
            dots[x // 2, y // 4] |= DOTS[x % 2][y % 4]
        for spot, bits in dots.items():
            there = ord(self.cells.get(spot, " ")[0]) - BRAILLE
            self.write(*spot, chr(BRAILLE + (bits | there if 0 < there < 256 else bits)), ink, heavy)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Segment]:
        for y in range(self.height):
            row, style = [], ""
            for x in range(self.width):
                # A blank takes the style before it, which saves a slow line many escape codes.
                char, style = self.cells.get((x, y)) or (" ", "" if _fills(style) else style)
                row.append((char, style))
            while row and row[-1][0] == " " and not _fills(row[-1][1]):
                row.pop()
            for style, run in groupby(row, key=lambda cell: cell[1]):
                yield Segment("".join(char for char, _ in run), Style.parse(style) if style else None)
            yield Segment.line()

    def __rich_measure__(self, console: Console, options: ConsoleOptions) -> Measurement:
        return Measurement(self.width, self.width)


def _ascii_stroke(across: float, down: float) -> str:
    if abs(across) > 4 * abs(down):
        return "-"
    if abs(across) < abs(down) / 2:
        return "|"
    return "\\" if across * down > 0 else "/"


def _fills(style: str) -> bool:
    return "on " in style or "reverse" in style
