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

COUNTED, TREE, SUBSETS = Mark("●", "bold cyan"), Mark("+", "yellow"), Mark("×", "blue")


def aligned(rows: Sequence[Sequence[str]], left: Sequence[int] = (), gap: int = 2) -> list[Text]:
    """Rows of cells as lines, the first in bold. Columns stand to the right, but for those named in `left`."""
    widths = [max(len(row[column]) for row in rows if column < len(row)) for column in range(len(rows[0]))]
    lines = (
        (" " * gap).join(cell.ljust(widths[i]) if i in left else cell.rjust(widths[i]) for i, cell in enumerate(row))
        for row in rows
    )
    return [
        Text(line.rstrip(), "" if index else "bold", no_wrap=True, overflow="ellipsis")
        for index, line in enumerate(lines)
    ]


def level_table(levels: Sequence[Level], n: int, z: int, width: int, running: bool, rooted: bool = False) -> list[Text]:
    """One line for each level, under a heading. A count that is not a whole level's ends in a plus."""
    for room, side_room, gap in ((19, 19, 2), (15, 11, 2), (13, 7, 2), (11, 7, 1), (7, 7, 1)):
        rows = _rows(levels, (n, z, rooted), room, side_room, timed=width >= 60)
        lines = aligned(rows, left=[len(rows[0]) - 1] * (rows[0][-1] == "method"), gap=gap)
        if max(map(len, lines)) <= width:
            break
    if running and not levels[-1].complete:
        length = max(4, min(width, 60) - 6)
        filled = round(length * levels[-1].progress)
        lines.append(
            Text.assemble(("━" * filled, "cyan"), ("─" * (length - filled), "dim"), f" {levels[-1].progress:4.0%}")
        )
    return lines


def _rows(
    levels: Sequence[Level], graph: tuple[int, int, bool], room: int, side_room: int, timed: bool
) -> list[list[str]]:
    methods = {level.method for level in levels}
    is_linked, is_matching = methods == {"linked-cluster"}, all(level.lists for level in levels)
    noun = "clusters" if all("cluster" in name for name in methods) else "steps"
    rows: list[dict[str, str]] = []
    before: dict[tuple[str, int], Level] = {}
    for level in levels:
        row, more = {"w": str(level.weight)}, "" if level.complete else "+"
        last, before[level.method, level.component] = before.get((level.method, level.component)), level
        if level.lists and is_matching:
            row["left list"], row["right list"] = (number(size, side_room) for size in level.lists)
            row["matches"] = number(level.matches or 0, side_room) + more
        else:
            ratio = level.count / last.count if last and last.count and level.complete else None
            row[noun] = number(level.count, room) + more
            row["×"] = "" if ratio is None else f"{ratio:.1f}" if ratio < 100 else number(ratio, 5)
        if is_linked:
            row["tree bound"], row["all subsets"] = (
                number(bound, side_room) for bound in _bounds(level.weight, *graph)
            )
        if (timed or not is_linked) and levels[0].seconds:
            row["time"] = duration(level.seconds)
        if any(other.component for other in levels):
            row["part"] = str(level.component + 1)
        if len(methods) > 1:
            row["method"] = level.method.split("-")[0]
        rows.append(row)
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def level_plot(levels: Sequence[Level], n: int, z: int, width: int, height: int) -> RenderableType:
    whole = [level for level in levels if level.complete]
    series = [Series("counted", COUNTED, [(level.weight, level.count) for level in whole])]
    if all(level.method == "linked-cluster" for level in levels):
        tree, subsets = (
            [(level.weight, _bounds(level.weight, n, z, False)[i]) for level in whole[:200]] for i in (0, 1)
        )
        series = [Series("all subsets", SUBSETS, subsets), Series("tree bound", TREE, tree), *series]
    grows = len({level.count for level in whole}) > 1
    return plot(series, width, height, "w", logarithmic=True) if grows else Group()


def _bounds(w: int, n: int, z: int, rooted: bool) -> tuple[int, int]:
    return (
        (theory.tree_count(z, w), math.comb(n - 1, w - 1)) if rooted else (theory.tree_bound(n, z, w), math.comb(n, w))
    )
