"""The lightest logical so far, against time."""

from ...core.results.result import Result
from .render.figure import Mark
from .render.plot import Plot, Series
from .wording import duration

_MOST_STEPS = 4


def descent(result: Result) -> list[tuple[float, int]]:
    """When the upper bound fell, and to what."""
    falls: list[tuple[float, int]] = []
    for seconds, weight in sorted(find for bounds in result.sectors.values() for find in bounds.descent):
        if not falls or weight < falls[-1][1]:
            falls.append((seconds, weight))
    return falls


def descent_text(result: Result) -> str | None:
    falls = descent(result)
    if len(falls) < 2:
        return None
    weights = [str(weight) for _, weight in falls]
    if len(weights) > _MOST_STEPS:
        weights[1 : 2 - _MOST_STEPS] = ["..."]
    return f"Lightest so far: {', '.join(weights)} after {duration(falls[-1][0])}."


def descent_plot(result: Result) -> Plot:
    falls = descent(result)
    ends = [*(seconds for seconds, _ in falls[1:]), result.seconds]
    stairs = [(time, weight) for (start, weight), end in zip(falls, ends, strict=False) for time in (start, end)]
    series = [Series(Mark("●", "first", "lightest logical"), falls, stairs)]
    if (claim := result.code.claim) and falls:
        stated = [(falls[0][0], claim), (result.seconds, claim)]
        series.insert(0, Series(Mark("▲", "second", "the file's claim"), stated[1:], stated))
    return Plot("seconds", "weight", series, over_time=True)
