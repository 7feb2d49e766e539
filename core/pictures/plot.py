"""A plot as data: its series, and the axes that they need."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from .figure import Mark

Points = Sequence[tuple[float, float]]

RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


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

    def on_axes(self, x_ticks: int, y_ticks: int, is_ascii: bool) -> tuple[Axis, Axis, list[Series]]:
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
            labels = {tick: f"{10**tick:g}" for tick in times.ticks}
            return times._replace(ticks=labels), _axis(0, max(ys), y_ticks, 1), series
        if not self.logarithmic:
            x_step, y_step = (1 if all(value % 1 == 0 for value in values) else 0.05 for values in (xs, ys))
            return _axis(0, max(xs), x_ticks, x_step), _axis(0, max(ys), y_ticks, y_step), series
        powers = _axis(math.floor(min(y for one in series for _, y in one.points)), math.ceil(max(ys)), y_ticks, 1)
        labels = {tick: _power_of_ten(round(tick), is_ascii) for tick in powers.ticks}
        return _axis(min(xs), max(xs), x_ticks, 1), powers._replace(ticks=labels), series

    @property
    def is_empty(self) -> bool:
        return not any(y > 0 for one in self.series for _, y in one.points)


def _axis(low: float, high: float, most_ticks: int, least_step: float) -> Axis:
    """Ticks at multiples of 1, 2 or 5 times a power of ten."""
    high = max(high, low + least_step)
    steps = (factor * 10.0**power for power in range(-2, 6) for factor in (1, 2, 5))
    step = next(step for step in steps if step >= least_step and (high - low) / step < most_ticks + 1e-6)
    ticks = [step * count for count in range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)]
    return Axis(low, high, {tick: f"{tick:g}" for tick in ticks or [low]})


def _power_of_ten(power: int, is_ascii: bool) -> str:
    if 0 <= power <= 1:
        return str(10**power)
    return f"1e{power}" if is_ascii else "10" + str(power).translate(RAISED)
