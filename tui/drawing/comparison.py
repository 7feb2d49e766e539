"""The runs of several methods on one code, side by side."""

from collections import Counter
from collections.abc import Sequence

from rich.text import Text

from ...core.results.result import Result
from .render.figure import Mark
from .render.palette import ACCENTS, Palette
from .render.plot import Plot, Series
from .render.raster import key_lines
from .wording import bounds_text, duration, number


def runs_plot(results: Sequence[Result]) -> Plot:
    """The steps of each whole level, in the first sector that the run has searched."""
    series = []
    for index, result in enumerate(results):
        steps: Counter[int] = Counter()
        for level in result.levels:
            if level.complete and level.sector == result.levels[0].sector:
                steps[level.weight] += level.count
        series.append(Series(_mark(index, result), sorted(steps.items())[:200]))
    return Plot("weight w", "steps in one sector", series, logarithmic=True)


def runs_table(results: Sequence[Result], palette: Palette, width: int) -> list[Text]:
    lines = []
    for index, result in enumerate(results):
        ending = {"done": "", "running": ", running"}.get(result.state, ", stopped")
        steps = sum(level.count for level in result.levels)
        lines += key_lines([[_mark(index, result)]], palette, width)
        lines.append(Text(f"  {bounds_text(result)} in {duration(result.seconds)}", "bold"))
        lines.append(Text(f"  {number(steps, 7)} steps{ending}", "dim"))
        if not any(level.complete for level in result.levels):
            lines.append(Text("  no whole level to plot", "dim"))
    return lines


def _mark(index: int, result: Result) -> Mark:
    return Mark(str(index + 1), ACCENTS[index % len(ACCENTS)], result.method)
