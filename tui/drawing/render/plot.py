"""A plot with labelled axes, and its curves in Braille. `svg` draws the same plot on paper.

textual-plot is a widget, so it could serve neither the commands nor the vector figures.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from rich.console import Group
from rich.text import Text

from . import charset
from .canvas import Canvas
from .figure import Mark
from .palette import Palette
from .raster import key_lines

Points = Sequence[tuple[float, float]]

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Series(NamedTuple):
    """Its mark stands on each of `points`, so that no colour is needed to tell it from the others."""

    mark: Mark
    points: Points
    curve: Points | None = None
    """If the line does not simply join the points."""


class Axis(NamedTuple):
    low: float
    high: float
    ticks: dict[float, str]

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


class Plot(NamedTuple):
    x_name: str
    y_name: str
    series: Sequence[Series]
    logarithmic: bool = False
    over_time: bool = False
    """Whether x is in seconds, to be drawn on a scale of powers of ten."""

    def on_axes(self, x_ticks: int, y_ticks: int) -> tuple[Axis, Axis, list[Series]]:
        """The axes, with at most so many ticks, and the series in their terms. A linear axis starts from 0."""

        def scaled(points: Points) -> Points:
            if self.over_time:
                return [(math.log10(max(x, 1e-3)), y) for x, y in points]
            return [(x, math.log10(y)) for x, y in points if y > 0] if self.logarithmic else points

        series = [Series(one.mark, scaled(one.points), scaled(one.curve or one.points)) for one in self.series]
        series = [one for one in series if one.points]
        xs, ys = zip(*(point for one in series for point in (*one.points, *(one.curve or ()))), strict=True)
        if self.over_time:
            times = _axis(math.floor(min(xs)), math.ceil(max(xs)), x_ticks, 1)
            return (
                times._replace(ticks={tick: f"{10**tick:g}" for tick in times.ticks}),
                _axis(0, max(ys), y_ticks, 1),
                series,
            )
        if not self.logarithmic:
            x_step, y_step = (1 if all(value % 1 == 0 for value in values) else 0.05 for values in (xs, ys))
            return _axis(0, max(xs), x_ticks, x_step), _axis(0, max(ys), y_ticks, y_step), series
        powers = _axis(math.floor(min(y for one in series for _, y in one.points)), math.ceil(max(ys)), y_ticks, 1)
        labels = {tick: _power_of_ten(round(tick)) for tick in powers.ticks}
        return _axis(min(xs), max(xs), x_ticks, 1), powers._replace(ticks=labels), series

    @property
    def is_empty(self) -> bool:
        return not any(y > 0 for one in self.series for _, y in one.points)


def draw_plot(plot: Plot, width: int, height: int, palette: Palette) -> Group:
    """`height` rows in all. The key lists just the series that can be seen."""
    if plot.is_empty:
        return Group()
    key_rows = len(key_lines([[one.mark] for one in plot.series], palette, width))
    rows = max(2, height - 3 - key_rows)
    across, up, series = plot.on_axes(max(2, width // 6), max(2, (rows + 1) // 2))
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


def _axis(low: float, high: float, most_ticks: int, least_step: float) -> Axis:
    """Ticks at multiples of 1, 2 or 5 times a power of ten."""
    high = max(high, low + least_step)
    steps = (factor * 10.0**power for power in range(-2, 6) for factor in (1, 2, 5))
    step = next(step for step in steps if step >= least_step and (high - low) / step < most_ticks + 1e-6)
    ticks = [step * count for count in range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)]
    return Axis(low, high, {tick: f"{tick:g}" for tick in ticks or [low]})


def _power_of_ten(power: int) -> str:
    if 0 <= power <= 1:
        return str(10**power)
    return f"1e{power}" if charset.ascii_only else "10" + str(power).translate(_RAISED)
