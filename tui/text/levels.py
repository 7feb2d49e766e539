"""The tables of a search: its counts per weight, and the runs of several methods side by side."""

from collections.abc import Mapping, Sequence
from itertools import product

from rich.text import Text

from ...core.pictures.charts import descent, level_bounds, level_noun, run_mark
from ...core.results.result import Level, Result
from ..cells.palette import Palette
from ..cells.raster import key_lines
from .wording import bounds_text, duration, number

_MOST_STEPS = 4
_SQUEEZES = ((19, 19, 2), (15, 11, 2), (13, 7, 2), (11, 7, 1), (7, 7, 1), (7, 6, 1))
"""Ever less room for the count, for the other numbers, and between columns."""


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


def level_table(
    levels: Sequence[Level],
    n: int,
    z: int,
    width: int,
    running: bool,
    rooted: bool = False,
    parts: Mapping[tuple[str, int], str] | None = None,
    most: int | None = None,
) -> list[Text]:
    """One line for each level, under a heading. A count that is not a whole level's ends in a plus.

    Parts and methods have columns if those fit, and otherwise captions. Past `most` lines, the early levels give way.
    """
    owners = _owners(levels, parts or {})
    for has_columns, (room, side_room, gap) in product((True, False), _SQUEEZES):
        timed = side_room > 6 and width >= (50 if levels[0].lists or levels[0].method == "linked-cluster" else 24)
        rows = _rows(levels, (n, z, rooted), room, side_room, timed)
        if has_columns:
            rows = [row | owner for row, owner in zip(rows, owners, strict=True)]
        left = [index for index, name in enumerate(rows[0]) if name in owners[0]]
        heading, *lines = aligned([list(rows[0]), *(list(row.values()) for row in rows)], left, gap)
        if max(map(len, [heading, *lines])) <= width:
            break
    captions = ["" if has_columns else ", ".join(owner.values()) for owner in owners]
    bar = []
    if running and not levels[-1].complete:
        length = max(4, min(width, 60) - 6)
        filled = round(length * levels[-1].progress)
        bar.append(
            Text.assemble(("━" * filled, "cyan"), ("─" * (length - filled), "dim"), f" {levels[-1].progress:4.0%}")
        )
    for first in range(len(levels)):
        gone = [Text("⋮", "dim")] if first else []
        table = [heading, *gone, *_captioned(lines[first:], captions[first:]), *bar]
        if most is None or len(table) <= most:
            break
    return table


def _owners(levels: Sequence[Level], parts: Mapping[tuple[str, int], str]) -> list[dict[str, str]]:
    """The part and the method of each level, where there is a choice."""
    owners: list[dict[str, str]] = [{} for _ in levels]
    has_parts, has_methods = any(level.component for level in levels), len({level.method for level in levels}) > 1
    for owner, level in zip(owners, levels, strict=True):
        if has_parts:
            owner["part"] = parts.get((level.sector, level.component), f"part {level.component + 1}")
        if has_methods:
            owner["method"] = level.method.split("-")[0]
    return owners


def _captioned(lines: Sequence[Text], captions: Sequence[str]) -> list[Text]:
    """The lines gathered under their captions. The last line stays last."""
    groups: dict[str, list[Text]] = {}
    for line, caption in zip(lines, captions, strict=True):
        groups[caption] = [*groups.pop(caption, [Text(caption, "cyan")] if caption else []), line]
    return [line for group in groups.values() for line in group]


def _rows(
    levels: Sequence[Level], graph: tuple[int, int, bool], room: int, side_room: int, timed: bool
) -> list[dict[str, str]]:
    methods = {level.method for level in levels}
    is_linked, is_matching = methods == {"linked-cluster"}, all(level.lists for level in levels)
    noun = level_noun(levels)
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
                number(bound, side_room) for bound in level_bounds(level.weight, *graph)
            )
        if timed and levels[0].seconds:
            row["time"] = duration(level.seconds)
        rows.append(row)
    return rows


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


def runs_table(results: Sequence[Result], palette: Palette, width: int) -> list[Text]:
    lines = []
    for index, result in enumerate(results):
        ending = {"done": "", "running": ", running"}.get(result.state, ", stopped")
        steps = sum(level.count for level in result.levels)
        lines += key_lines([[run_mark(index, result)]], palette, width)
        lines.append(Text(f"  {bounds_text(result)} in {duration(result.seconds)}", "bold"))
        lines.append(Text(f"  {number(steps, 7)} steps{ending}", "dim"))
        if not any(level.complete for level in result.levels):
            lines.append(Text("  no whole level to plot", "dim"))
    return lines


def descent_text(result: Result) -> str | None:
    falls = descent(result)
    if len(falls) < 2:
        return None
    weights = [str(weight) for _, weight in falls]
    if len(weights) > _MOST_STEPS:
        weights[1 : 2 - _MOST_STEPS] = ["..."]
    return f"Lightest so far: {', '.join(weights)} after {duration(falls[-1][0])}."
