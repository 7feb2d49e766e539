"""Pictures and tables for the steps of a search."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from rich.text import Text

from ...core.codes.sector import Sector
from ...core.graph.links import Shift
from ...core.results.result import witness_of
from ...core.teaching.frame import Frame
from .board import Board, Scene
from .levels import aligned
from .render.figure import Mark
from .scenes import LEFT, join, witness_marks
from .wording import number

VERDICT_STYLES = {"detected": "bold red", "stabilizer": "bold yellow", "logical": "bold green"}

_SETTLED = 0.95
"""The least that the last ratio of two counts may be, as a share of the fitted one."""
_ROOT, _MEMBER = Mark("@", "first", "root", True), Mark("+", "first", "cluster", True)
_CANDIDATE, _BARRED = Mark("◇", "second", "candidate"), Mark("×", "plain", "barred")
_REACHED = Mark("◇", "second", "was in some cluster")
_LEFT_HALF, _RIGHT_HALF = Mark("L", "first", "left half", True), Mark("R", "fourth", "right half", True)
_VIOLATED = Mark("■", "alarm", "violated check")
_BY_LEFT, _BY_RIGHT = Mark("■", "alarm", "violated by L"), Mark("▲", "alarm", "violated by R")
_BY_BOTH = Mark("◆", "alarm", "violated by both")


def frame_scene(board: Board, sector: Sector, frame: Frame, shift: Shift) -> Scene:
    scene = Scene(shift=shift, only_sector=None if frame.verdict == "stabilizer" else sector.name)
    if frame.window:
        groups = [(frame.window, LEFT), (frame.cluster, _LEFT_HALF), (frame.right, _RIGHT_HALF)]
        checks = dict.fromkeys(frame.violated, _BY_LEFT) | dict.fromkeys(frame.right_violated, _BY_RIGHT)
        checks |= dict.fromkeys(frame.violated & frame.right_violated, _BY_BOTH)
    else:
        groups = [(frame.reached, _REACHED), (frame.candidates, _CANDIDATE), (frame.barred, _BARRED)]
        groups += [(frame.cluster, _MEMBER), (frame.cluster[:1], _ROOT)]
        checks = dict.fromkeys(frame.violated, _VIOLATED)
    for positions, mark in groups:
        scene.marks |= dict.fromkeys(positions, mark)
    if frame.word and not frame.window and (frame.verdict or sector.symbols > 1):
        scene.marks |= witness_marks(
            board.code, witness_of(board.code, sector.name, frame.word), frame.verdict or "cluster"
        )
    join(scene, board, sector, [*frame.cluster, *frame.right], "first")
    scene.checks = [(sector.name, check, mark) for check, mark in sorted(checks.items())]
    return scene


def halves_table(frame: Frame, unit: str, check: str) -> list[Text]:
    lines = []
    for name, half, violated in (("L", frame.cluster, frame.violated), ("R", frame.right, frame.right_violated)):
        if half:
            seen = f"{check}s {_spaced(sorted(violated))}" if violated else "nothing"
            lines.append(Text.assemble((f"{name} ", "bold"), f"on {unit}s {_spaced(half)} violates {seen}"))
    counts = zip(("left halves stored", "right halves looked up", "matches"), frame.counts, strict=False)
    return [*lines, *aligned([["so far", ""], *([name, number(count, 7)] for name, count in counts)], left=[0])]


def cluster_table(frame: Frame, unit: str, width: int, other: tuple[str, tuple[int, ...]] | None) -> list[Text]:
    """For each weight, the count so far and the member at that depth. `other` has another search's counts."""
    columns = {"w": [str(w) for w in range(1, len(frame.counts) + 1)]}
    columns["clusters"] = [number(count, 9) for count in frame.counts]
    if other:
        columns[other[0]] = [number(count, 9) for count in other[1]]
    if frame.stack:
        blanks = [""] * (len(frame.counts) - len(frame.stack))
        columns[unit] = [*map(str, frame.cluster), *blanks]
        columns["choice"] = [*(f"{choice} of {choices}" for choice, choices in frame.stack), *blanks]
    while True:  # a count is never cut short: the columns after it give way
        lines = aligned([list(columns), *zip(*columns.values(), strict=True)], gap=2 if width > 30 else 1)
        if len(columns) == 2 or max(map(len, lines)) <= width:
            return lines
        columns.popitem()


def fit_table(counts: Sequence[int]) -> list[Text]:
    ratios = [
        "",
        *(f"{count / before:.2f}" if before else "" for before, count in pairwise(counts)),
    ]
    rows = [[str(w), number(count), ratio] for w, (count, ratio) in enumerate(zip(counts, ratios, strict=False), 1)]
    return aligned([["w", "clusters N", "×"], *rows])


def fit_sentence(counts: Sequence[int], fit: dict[str, Any] | None) -> Text:
    if not fit:
        return Text("The clusters fill this code too soon for a law of growth to be fitted.")
    first, last = fit["weights"]
    is_settled = counts[last - 1] > _SETTLED * fit["y"] * counts[last - 2]
    trend = "settles" if is_settled else "still falls, as the code is small"
    law = f"The ratio × {trend}. From w = {first} to {last}, the line N = A y^w fits with\n"
    return Text.assemble(law, (f"y = {fit['y']:.1f}", "bold green"))


def _spaced(numbers: Sequence[int]) -> str:
    return " ".join(map(str, numbers))
