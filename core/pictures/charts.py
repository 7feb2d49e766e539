"""What each plot shows: the paper's two figures, counts, runs, a descent, a profile and the notebook."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..results.counts import Count
from ..results.discoveries import Find
from ..results.result import Bounds, Level, Result
from ..theory.formulas import TECHNIQUES, tree_bound, tree_count
from .figure import Mark
from .inks import ACCENTS, accent
from .plot import Plot, Series

if TYPE_CHECKING:
    from ..questions.confinement.profile import Least
    from ..results.notebook.entry import Entry

_GLYPHS = "●■◆▲"
_LETTERS_AT = (20, 6, 12, 3)
"""Where on its curve each technique's letter stands, so that none covers another."""
_TREE, _SUBSETS = Mark("▲", "second", "tree bound"), Mark("■", "third", "all subsets")
_LEFT, _RIGHT = Mark("▲", "second", "left list"), Mark("■", "third", "right list")


def figure_1(record: dict[str, Any]) -> tuple[Plot, str]:
    """The letters are those of the paper's sections III-A to III-D."""
    curves, series = record["figure_1"], []
    for name, letter, ink, index in zip(TECHNIQUES, "ABCD", ACCENTS, _LETTERS_AT, strict=True):
        curve = list(zip(curves["rate"], curves[name], strict=True))
        series.append(Series(Mark(letter, ink, name), [curve[index]], curve))
    caption = "Fig. 1: a search takes about 2^(Fn) steps on a code at the quantum Gilbert-Varshamov bound"
    return Plot("rate R = k/n", "exponent F", series), caption


def figure_2(record: dict[str, Any]) -> tuple[Plot, str]:
    series = [
        _fitted(Mark(glyph, ink, f"h = {curve['polynomial']}"), curve["counts"], curve["fit"])
        for curve, glyph, ink in zip(record["figure_2"], _GLYPHS, ACCENTS, strict=True)
    ]
    caption = "Fig. 2: clusters on one qubit in hypergraph products of h(x), with the fits N = A y^w"
    return Plot("cluster weight w", "clusters N", series, logarithmic=True), caption


def fit_plot(counts: Sequence[int], fit: dict[str, Any] | None) -> Plot:
    meaning = f"counted; the line is {fit['A']:.2g} × {fit['y']:.1f}^w" if fit else "counted"
    return Plot("weight w", "clusters N", [_fitted(Mark("●", "first", meaning), counts, fit)], logarithmic=True)


def _fitted(mark: Mark, counts: Sequence[int], fit: dict[str, Any] | None) -> Series:
    line = [(w, fit["A"] * fit["y"] ** w) for w in (1, len(counts))] if fit else None
    return Series(mark, list(enumerate(counts, 1)), line)


def level_plot(levels: Sequence[Level], n: int, z: int, rooted: bool = False) -> Plot:
    """The columns of the table, for the levels that are whole."""
    whole = [level for level in levels if level.complete][:200]
    noun = level_noun(levels)
    if all(level.lists for level in levels):
        noun, sizes = "half-errors", [(level.weight, level.lists) for level in whole if level.lists]
        series = [Series(mark, [(w, lists[side]) for w, lists in sizes]) for side, mark in ((1, _RIGHT), (0, _LEFT))]
        series.append(Series(Mark("●", "first", "matches"), [(level.weight, level.matches or 0) for level in whole]))
    else:
        series = [Series(Mark("●", "first", noun), [(level.weight, level.count) for level in whole])]
    if all(level.method == "linked-cluster" for level in levels):
        bounds = [(level.weight, level_bounds(level.weight, n, z, rooted)) for level in whole]
        series[:0] = [Series(mark, [(w, pair[i]) for w, pair in bounds]) for i, mark in ((1, _SUBSETS), (0, _TREE))]
    return Plot("weight w", noun, series, logarithmic=True)


def count_plot(count: Count) -> Plot:
    """The weights that have been counted whole. No line joins them, since it would pass over a weight with none."""
    points = [(one.weight, one.count) for one in count.weights if one.complete and one.count]
    series = Series(Mark("●", "first", "irreducible logicals"), points, points[:1])
    return Plot("weight w", "logicals", [series], logarithmic=True)


def level_noun(levels: Sequence[Level]) -> str:
    if all(level.method == "shortest-cycle" for level in levels):
        return "vertices"
    return "clusters" if all("cluster" in level.method for level in levels) else "steps"


def level_bounds(w: int, n: int, z: int, rooted: bool) -> tuple[int, int]:
    if rooted:
        return tree_count(z, w), math.comb(n - 1, w - 1)
    return tree_bound(n, z, w), math.comb(n, w)


def runs_plot(results: Sequence[Result]) -> Plot:
    """The steps of each whole level, in the first sector that the run has searched."""
    series = []
    for index, result in enumerate(results):
        steps: Counter[int] = Counter()
        for level in result.levels:
            if level.complete and level.sector == result.levels[0].sector:
                steps[level.weight] += level.count
        series.append(Series(run_mark(index, result), sorted(steps.items())[:200]))
    return Plot("weight w", "steps in one sector", series, logarithmic=True)


def run_mark(index: int, result: Result) -> Mark:
    return Mark(str(index + 1), accent(index), result.method)


def descent(result: Result) -> list[tuple[float, int]]:
    """When the upper bound fell, and to what."""
    falls: list[tuple[float, int]] = []
    for seconds, weight in sorted(find for bounds in result.sectors.values() for find in bounds.descent):
        if not falls or weight < falls[-1][1]:
            falls.append((seconds, weight))
    return falls


def descent_plot(result: Result) -> Plot:
    falls = descent(result)
    ends = [*(seconds for seconds, _ in falls[1:]), result.seconds]
    stairs = [(time, weight) for (start, weight), end in zip(falls, ends, strict=False) for time in (start, end)]
    series = [Series(Mark("●", "first", "lightest logical"), falls, stairs)]
    if (claim := result.code.claim) and falls:
        stated = [(falls[0][0], claim), (result.seconds, claim)]
        series.insert(0, Series(Mark("▲", "second", "the file's claim"), stated[1:], stated))
    return Plot("seconds", "weight", series, over_time=True)


def profile_plot(profile: "Sequence[Least]") -> Plot:
    points = [(weight, least.violated) for weight, least in enumerate(profile, 1) if least.violated]
    return Plot("weight w", "violated", [Series(Mark("●", "first", "the fewest checks"), points)])


def entries_plot(entries: "Sequence[Entry]", chosen: "Entry") -> Plot:
    codes = [(entry.n, entry.bounds) for entry in entries if entry.is_code]
    return _distances("n", codes, (chosen.n, chosen.bounds) if chosen.is_code else None)


def finds_plot(finds: Sequence[Find], chosen: Find) -> Plot:
    return _distances("k", [(find.k, find.bounds) for find in finds], (chosen.k, chosen.bounds))


def _distances(name: str, codes: list[tuple[int, Bounds]], chosen: tuple[int, Bounds] | None) -> Plot:
    """d against some number of each code, with both bounds where it is not proven."""

    def series(mark: Mark, values: Iterable[tuple[int, int | None]]) -> Series:
        points = list({(x, d) for x, d in values if d})
        return Series(mark, points, points[:1])  # a curve of one point draws no line

    groups = {
        Mark("▼", "second", "d is at most this"): [(x, d.upper) for x, d in codes if not d.exact],
        Mark("▲", "second", "d is at least this"): [(x, d.lower) for x, d in codes if not d.exact],
        Mark("●", "first", "proven"): [(x, d.lower) for x, d in codes if d.exact],
    }
    if chosen:
        label = "the chosen code" if chosen[1].exact else "the chosen code's lower bound"
        groups[Mark("@", "alarm", label)] = [(chosen[0], chosen[1].lower)]
    return Plot(name, "d", [series(mark, values) for mark, values in groups.items()])
