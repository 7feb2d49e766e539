"""For a proof with too few levels to plot: why it was so short, and what the other searches would face."""

import math
from collections.abc import Sequence
from functools import lru_cache

from rich.text import Text

from ...core.algebra.arrays import column_weights
from ...core.codes.code import Code
from ...core.pictures.charts import level_bounds, level_noun
from ...core.pictures.figure import Mark
from ...core.pictures.names import logical_name
from ...core.pictures.plot import Plot, Series
from ...core.results.result import Level, Result
from .levels import aligned
from .wording import number

MOST_WEIGHT = 200
"""For the comparison, which works out a binomial for each weight."""


def is_flat(plot: Plot) -> bool:
    """Whether it has so few different values that the table says it all."""
    return len({y for series in plot.series for _, y in series.points if y}) < 3


def is_by_cycles(result: Result) -> bool:
    return result.exact and {level.method for level in result.levels} == {"shortest-cycle"}


def why_no_clusters(code: Code) -> list[Text]:
    checks = "checks of a sector" if len(code.sectors) > 1 else "checks"
    each = f"Each {code.unit} is"
    if any(column_weights(sector.checks).max() > 2 for sector in code.sectors.values()):
        each = f"Once the search has simplified the code, each {code.unit} is"
    why = (
        f" {each} in at most two {checks}, so it is an edge between two, or to the boundary. "
        f"A lightest {logical_name(code, None)} is then a cycle, which shortest paths find."
    )
    offer = Text.assemble(("l", "bold cyan"), "  grow the paper's clusters anyway")
    return [Text(), Text.assemble(("No clusters were needed.", "bold"), why), offer, Text()]


@lru_cache(maxsize=4)
def _rivals(n: int, z: int, symbols: int, d: int) -> tuple[list[int], list[int]]:
    """For each weight, a bound on the clusters, and the number of all errors."""
    weights = range(1, d + 1)
    return [min(level_bounds(w, n, z, False)) for w in weights], [math.comb(n, w) * symbols**w for w in weights]


def comparison(code: Code, levels: Sequence[Level], z: int, d: int, width: int) -> tuple[list[Text], Plot]:
    """The steps of one sector's levels beside those of linked-cluster and of brute force, in all and by weight."""
    sector, noun = code.sectors[levels[0].sector], level_noun(levels)
    clusters, errors = _rivals(code.n, z, sector.symbols, d)
    steps = {level.weight: 0 for level in levels}
    for level in levels:
        steps[level.weight] += level.count
    top = d if noun == "vertices" else min(d, max(steps))  # shortest-cycle does not go weight by weight
    series = [
        Series(Mark("■", "third", "all errors"), list(enumerate(errors, 1))),
        Series(Mark("▲", "second", "linked clusters, at most"), list(enumerate(clusters, 1))),
        Series(Mark("●", "first", f"this run's {noun}"), sorted(steps.items())),
    ]
    totals = [sum(errors[:top]), sum(clusters[:top]), sum(steps.values())]
    if sector.symbols > 1:  # a linked cluster has no letters, so its count would not compare
        del series[1], totals[1]
    room, where = 11 if width > 45 else 7, f", in sector {sector.name}" if len(code.sectors) > 1 else ""
    rows = [[one.mark.meaning, number(total, room)] for one, total in zip(series, totals, strict=True)]
    table = aligned([["", ""], *reversed(rows)], left=[0], gap=1)[1:]
    lines = [Text(f"Up to weight {top}{where}", "bold"), *(Text(line.plain) for line in table)]
    if top < d:
        lines.append(Text(f"A {logical_name(code, None)} of weight {d} was at hand, so that weight needed no search."))
    return lines, Plot("weight w", "steps", series, logarithmic=True)
