"""Line plots in characters. Each series has a glyph of its own, so they need no colour and no Unicode."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rich.console import Group

from .canvas import Canvas
from .scene import Mark, Scene


class Series(NamedTuple):
    name: str
    mark: Mark
    points: Sequence[tuple[float, float]]


def plot(series: Sequence[Series], width: int, height: int, x_name: str, logarithmic: bool = False) -> Group:
    """A plot with its key, `height` rows in all. Later series lie on top. A linear plot starts from 0."""
    series = [
        one._replace(points=[(x, math.log10(y)) for x, y in one.points if y > 0]) if logarithmic else one
        for one in series
    ]
    series = [one for one in series if one.points]
    if not series:
        return Group()
    key = Scene(legend=[(one.mark, one.name) for one in series]).key(width)
    xs, ys = zip(*(point for one in series for point in one.points), strict=True)
    left, right = min(xs), max(max(xs), min(xs) + 1)
    low, high = (math.floor(min(ys)), math.ceil(max(ys))) if logarithmic else (0, round(max(ys), 1))
    high, rows = max(high, low + logarithmic), max(2, height - 2 - key.plain.count("\n"))
    labels = {}
    for level in {low, high, (low + high) // 2 if logarithmic else (low + high) / 2}:
        labels[round((high - level) / (high - low) * (rows - 1))] = f"1e{level}" if logarithmic else f"{level:g}"
    margin = max(map(len, labels.values())) + 1
    canvas, span = Canvas(width, rows + 1), max(1, width - margin - len(x_name) - 4)

    def spot(x: float, y: float) -> tuple[int, int]:
        return margin + 1 + round((x - left) / (right - left) * span), max(
            0, round((high - y) / (high - low) * (rows - 1))
        )

    for row in range(rows):
        canvas.put(0, row, labels.get(row, "").rjust(margin - 1) + ("┤" if row in labels else "│"), "dim")
    canvas.put(margin - 1, rows, "└" + "─" * (span + 3) + x_name, "dim")
    ticks = (
        range(int(left), int(right) + 1, math.ceil((right - left) * 5 / span))
        if logarithmic
        else (0, 0.25, 0.5, 0.75, 1)
    )
    for tick in ticks:
        canvas.put(spot(tick, high)[0] - len(f"{tick:g}") // 2, rows, f"{tick:g}", "dim")
    for one in series:
        for (x0, y0), (x1, y1) in pairwise(spot(*point) for point in one.points):
            for x in range(x0 + 2, x1 - 1, 2):
                canvas.put(x, round(y0 + (y1 - y0) * (x - x0) / (x1 - x0)), "·", one.mark.style.removeprefix("bold "))
    for one in series:
        for point in one.points:
            canvas.put(*spot(*point), one.mark.glyph, one.mark.style)
    return Group(canvas, key)
