"""The table and the plot of counts per weight."""

import math
from collections.abc import Sequence

from rich.text import Text

from ...core.results.result import Level, Result
from ...core.theory import formulas as theory
from .render.figure import Mark
from .render.plot import Plot, Series
from .wording import duration, number

_TREE, _SUBSETS = Mark("▲", "second", "tree bound"), Mark("■", "third", "all subsets")
_LEFT, _RIGHT = Mark("▲", "second", "left list"), Mark("■", "third", "right list")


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
    for room, side_room, gap in ((19, 19, 2), (15, 11, 2), (13, 7, 2), (11, 7, 1), (7, 7, 1), (7, 6, 1)):
        rows = _rows(
            levels,
            (n, z, rooted),
            room,
            side_room,
            timed=side_room > 6 and width >= (50 if levels[0].lists or levels[0].method == "linked-cluster" else 24),
        )
        lines = aligned(rows, left=[len(rows[0]) - 1] if rows[0][-1] == "method" else [], gap=gap)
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
    noun = _noun(levels)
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
        if timed and levels[0].seconds:
            row["time"] = duration(level.seconds)
        if any(other.component for other in levels):
            row["part"] = str(level.component + 1)
        if len(methods) > 1:
            row["method"] = level.method.split("-")[0]
        rows.append(row)
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def level_plot(levels: Sequence[Level], n: int, z: int, rooted: bool = False) -> Plot:
    """The columns of the table, for the levels that are whole."""
    whole = [level for level in levels if level.complete][:200]
    noun = _noun(levels)
    if all(level.lists for level in levels):
        noun, sizes = "half-errors", [(level.weight, level.lists) for level in whole if level.lists]
        series = [Series(mark, [(w, lists[side]) for w, lists in sizes]) for side, mark in ((1, _RIGHT), (0, _LEFT))]
        series.append(Series(Mark("●", "first", "matches"), [(level.weight, level.matches or 0) for level in whole]))
    else:
        series = [Series(Mark("●", "first", noun), [(level.weight, level.count) for level in whole])]
    if all(level.method == "linked-cluster" for level in levels):
        bounds = [(level.weight, _bounds(level.weight, n, z, rooted)) for level in whole]
        series[:0] = [Series(mark, [(w, pair[i]) for w, pair in bounds]) for i, mark in ((1, _SUBSETS), (0, _TREE))]
    return Plot("weight w", noun, series, logarithmic=True)


def table_remarks(result: Result, levels: Sequence[Level]) -> list[str]:
    """What a newcomer would ask about these counts."""
    remarks = []
    if any(level.matches for level in levels):
        remarks.append(
            "A match is two halves with one syndrome. If together they are a stabilizer, the search goes on."
        )
    if "even weights only" in result.shortcuts:
        remarks.append("All weights are even, so × spans two.")
    if any(level.method in ("irreducible-cluster", "tanner-cluster") for level in levels):
        groups = next((text for text in result.shortcuts if text.endswith("symmetries")), None)
        alike = f", {groups} leave few roots" if groups else ""
        remarks.append(f"Clusters grow only to mend a check{alike}, and hopeless ones are cut.")
    if any(not level.complete for level in levels) and result.state != "running":
        remarks.append("+ marks a level that ended early.")
    return remarks


def _noun(levels: Sequence[Level]) -> str:
    if all(level.method == "shortest-cycle" for level in levels):
        return "vertices"
    return "clusters" if all("cluster" in level.method for level in levels) else "steps"


def _bounds(w: int, n: int, z: int, rooted: bool) -> tuple[int, int]:
    return (
        (theory.tree_count(z, w), math.comb(n - 1, w - 1)) if rooted else (theory.tree_bound(n, z, w), math.comb(n, w))
    )
