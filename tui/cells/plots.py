"""A plot in terminal cells, with its curves in Braille.

textual-plot is a widget, so it could serve neither the commands nor the vector figures.
"""

from itertools import pairwise

import numpy as np
from rich.console import Group
from rich.text import Text

from ...core.pictures.plot import Plot
from . import charset
from .canvas import Canvas
from .palette import Palette
from .raster import key_lines


def draw_plot(plot: Plot, width: int, height: int, palette: Palette) -> Group:
    """`height` rows in all. The key lists just the series that can be seen."""
    if plot.is_empty:
        return Group()
    key_rows = len(key_lines([[one.mark] for one in plot.series], palette, width))
    rows = max(2, height - 3 - key_rows)
    across, up, series = plot.on_axes(max(2, width // 6), max(2, (rows + 1) // 2), charset.ascii_only)
    margin = max(map(len, up.ticks.values())) + 1
    span, canvas = max(1, width - margin - 2), Canvas(width, rows + 2, palette)

    def spot(x: float, y: float) -> np.ndarray:
        return np.array([margin + across.share(x) * span, (1 - up.share(y)) * (rows - 1)])

    for row in range(rows):
        canvas.write(margin - 1, row, "│", "muted")
    canvas.write(margin - 1, rows, "└" + "─" * (span + 2), "muted")
    for tick, label in up.ticks.items():
        canvas.write(0, round(spot(0, tick)[1]), label.rjust(margin - 1) + "┤", "muted")
    for tick, label in across.ticks.items():
        column = round(spot(tick, 0)[0])
        canvas.write(column, rows, "┬", "muted")
        canvas.write(min(column - len(label) // 2, width - len(label)), rows + 1, label, "muted")
    canvas.box = (margin, 0, width, rows)
    for one in series:
        for start, end in pairwise(spot(*point) for point in one.curve or ()):
            canvas.stroke(start, end, one.mark.ink)
    on_top = {}
    for one in series:
        for point in one.points:
            x, y = spot(*point).round().astype(int).tolist()
            canvas.write(x, y, one.mark.glyph, one.mark.ink, bold=True)
            on_top[x, y] = one.mark
    key = key_lines([[one.mark] for one in series if one.mark in on_top.values()], palette, width)
    names = f"↑ {plot.y_name}   → {plot.x_name}"
    return Group(Text(charset.adapt(names), "dim", no_wrap=True), canvas, *key)
