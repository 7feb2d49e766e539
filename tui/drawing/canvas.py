"""A grid of styled characters to draw on."""

from collections.abc import Iterator
from itertools import groupby

from rich.console import Console, ConsoleOptions
from rich.measure import Measurement
from rich.segment import Segment
from rich.style import Style


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = max(0, width), max(0, height)
        self.cells: dict[tuple[int, int], tuple[str, str]] = {}

    def holds(self, x: int, y: int) -> bool:
        return 0 <= x < self.width and 0 <= y < self.height

    def put(self, x: int, y: int, text: str, style: str = "") -> None:
        for offset, char in enumerate(text):
            if self.holds(x + offset, y):
                self.cells[x + offset, y] = (char, style)

    def line(self, start: tuple[int, int], end: tuple[int, int], style: str) -> list[tuple[int, int]]:
        """Join two cells, leaving them as they are. Returns the cells on the way, visible or not."""
        dx, dy = end[0] - start[0], end[1] - start[1]
        # A cell is about twice as high as it is wide.
        glyph = "─" if abs(dx) > 4 * abs(dy) else "│" if 3 * abs(dx) < 2 * abs(dy) else "╲" if dx * dy > 0 else "╱"
        steps = abs(dx) if glyph == "─" else abs(dy)
        if steps == 1 and glyph != "─" and abs(dx) > 1:  # rows that touch leave little room for a slope
            steps, glyph = (abs(dx), "─") if abs(dx) > 3 else (2, glyph)
        way = [(round(start[0] + dx * i / steps), int(start[1] + dy * i / steps + 0.5)) for i in range(1, steps)]
        for x, y in way:
            self.put(x, y, glyph, style)
        return way

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Segment]:
        for y in range(self.height):
            row, style = [], ""
            for x in range(self.width):
                # A blank takes the style before it, which saves a slow line many escape codes.
                char, style = self.cells.get((x, y)) or (" ", "" if "reverse" in style else style)
                row.append((char, style))
            while row and row[-1][0] == " " and "reverse" not in row[-1][1]:
                row.pop()
            for style, run in groupby(row, key=lambda cell: cell[1]):
                yield Segment("".join(char for char, _ in run), Style.parse(style) if style else None)
            yield Segment.line()

    def __rich_measure__(self, console: Console, options: ConsoleOptions) -> Measurement:
        return Measurement(self.width, self.width)
