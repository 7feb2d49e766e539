"""The table and the plot of counts per weight."""

import math
from collections.abc import Sequence

from rich.console import Group, RenderableType
from rich.text import Text

from ...core import theory
from ...core.search.result import Level
from .plot import Series, plot
from .scene import Mark
from .wording import duration, number

COUNTED, TREE, SUBSETS = Mark("●", "bold cyan"), Mark("+", "yellow"), Mark("×", "magenta")


def aligned(rows: Sequence[Sequence[str]], left: Sequence[int] = (), gap: int = 2) -> list[Text]:
    """Rows of cells as lines, the first in bold. Columns stand to the right, but for those named in `left`."""
    widths = [max(len(row[column]) for row in rows if column < len(row)) for column in range(len(rows[0]))]
    lines = (
        (" " * gap).join(cell.ljust(widths[i]) if i in left else cell.rjust(widths[i]) for i, cell in enumerate(row))
        for row in rows
    )
    return [Text(line.rstrip(), "" if index else "bold", no_wrap=True, overflow="ellipsis") for index, line in enumerate(lines)]


def level_table(levels: Sequence[Level], n: int, z: int, width: int, running: bool, rooted: bool = False) -> list[Text]:
    """One line for each level, under a heading. A count that is not a whole level's ends in a plus."""
    methods, room = {level.method for level in levels}, 11 if width < 70 else 19
    is_linked, is_matching = methods == {"linked-cluster"}, all(level.lists for level in levels)
    timed = (width >= 60 or not is_linked) and any(level.seconds for level in levels)
    named, parted = len(methods) > 1, any(level.component for level in levels)
    noun = "clusters" if all("cluster" in name for name in methods) else "steps"
    head = ["left list", "right list", "matches"] if is_matching else [noun, "×"] + ["tree bound", "all subsets"] * is_linked
    rows = [["w", *head] + ["time"] * timed + ["part"] * parted + ["method"] * named]
    before: dict[tuple[str, int], Level] = {}
    for level in levels:
        w, more = level.weight, "" if level.complete else "+"
        last = before.get((level.method, level.component))
        before[level.method, level.component] = level
        if level.lists and is_matching:
            cells = [*(number(size, room - 2) for size in level.lists), number(level.matches or 0, room - 4) + more]
        else:
            ratio = level.count / last.count if last and last.count and level.complete else None
            cells = [number(level.count, room) + more, "" if ratio is None else f"{ratio:.1f}" if ratio < 100 else number(ratio, 5)]
            cells += [number(bound, room) for bound in _bounds(n, z, w, rooted)] if is_linked else []
        rows.append([str(w), *cells] + [duration(level.seconds)] * timed + [str(level.component + 1)] * parted + [level.method.split("-")[0]] * named)
    lines = aligned(rows, left=[len(rows[0]) - 1] * named)
    if running and not levels[-1].complete:
        length = max(4, min(width, 60) - 6)
        filled = round(length * levels[-1].progress)
        lines.append(Text.assemble(("━" * filled, "cyan"), ("─" * (length - filled), "dim"), f" {levels[-1].progress:4.0%}"))
    return lines


def level_plot(levels: Sequence[Level], n: int, z: int, width: int, height: int) -> RenderableType:
    whole = [level for level in levels if level.complete]
    series = [Series("counted", COUNTED, [(level.weight, level.count) for level in whole])]
    if all(level.method == "linked-cluster" for level in levels):
        tree, subsets = ([(level.weight, _bounds(n, z, level.weight, False)[i]) for level in whole[:200]] for i in (0, 1))
        series = [Series("all subsets", SUBSETS, subsets), Series("tree bound", TREE, tree), *series]
    return plot(series, width, height, "w", logarithmic=True) if len(whole) > 1 else Group()


def _bounds(n: int, z: int, w: int, rooted: bool) -> tuple[int, int]:
    return (theory.tree_count(z, w), math.comb(n - 1, w - 1)) if rooted else (theory.tree_bound(n, z, w), math.comb(n, w))
