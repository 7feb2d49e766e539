"""Marks, links and checks drawn on the layout. Meaning is carried by the glyph as well as by the colour."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from rich.text import Text

from ...core.algebra.arrays import Array, row_support
from ...core.codes.sector import Sector
from ...core.graph.layout import Layout
from ...core.search.result import Trial, Witness
from .canvas import Canvas
from .view import View


class Mark(NamedTuple):
    glyph: str
    style: str
    strong: bool = False
    """A strong mark is drawn as a badge where there is room, and wins a character that is shared."""


DOT, CHECK = Mark("·", "dim"), Mark("□", "blue")
TRIED, VIOLATED = Mark("o", "bold yellow", True), Mark("■", "bold red")
LEFT, RIGHT = Mark("◂", "blue"), Mark("▸", "magenta")
_COLOURS = {"X": "red", "Y": "green", "Z": "cyan"}
_LONG_LINK = 4
"""Links across more cells than this are drawn faintly, so that they do not drown the letters."""
_NUDGES = sorted(((x, y) for x in range(-3, 4) for y in range(-2, 3)), key=lambda step: step[0] ** 2 + 3 * step[1] ** 2)


@dataclass
class Scene:
    marks: dict[int, Mark] = field(default_factory=dict)
    links: list[tuple[int, int]] = field(default_factory=list)
    link_style: str = "cyan"
    checks: list[tuple[Array, Mark]] = field(default_factory=list)
    """Each with the middle of its positions."""
    legend: list[tuple[Mark, str]] = field(default_factory=list)

    def key(self, width: int) -> Text:
        """The legend, broken between its entries."""
        text, used = Text(), 0
        for mark, meaning in self.legend:
            length = len(mark.glyph) + 1 + len(meaning)
            gap = "" if not used else "  " if used + 2 + length <= width else "\n"
            text.append(gap).append(mark.glyph, mark.style).append(f" {meaning}")
            used = length + (used + 2 if gap == "  " else 0)
        return text


def letter_mark(letter: str) -> Mark:
    return Mark(letter, f"bold {_COLOURS.get(letter, 'cyan')}", True)


def witness_marks(witness: Witness) -> dict[int, Mark]:
    def letter(value: int | tuple[int, int]) -> str:
        if isinstance(value, tuple):
            return " XZY"[bool(value[0]) + 2 * bool(value[1])]
        return str(value) if value < 10 else "*"

    letters = witness.pauli or "".join(map(letter, witness.values or ()))
    return {position: letter_mark(glyph) for position, glyph in zip(witness.support, letters, strict=True)}


def chains(sector: Sector, layout: Layout, positions: list[int]) -> list[tuple[int, int]]:
    """The links among some positions: those that share a check are joined in a chain."""
    members = sector.incidence[:, positions]
    links: set[tuple[int, int]] = set()
    for row in np.flatnonzero(np.diff(members.indptr) > 1).tolist():
        chain = sorted((positions[i] for i in row_support(members, row)), key=lambda p: layout.cells[p].tolist())
        links.update(pairwise(chain))
    return sorted(links)


def search_scene(sector: Sector, layout: Layout, witness: Witness | None, trial: Trial | None = None) -> Scene:
    scene = Scene()
    if trial:
        names = ["left window", "right window"] if len(trial.windows) > 1 else ["window"]
        for window, mark, name in zip(trial.windows, (LEFT, RIGHT), names, strict=False):
            scene.marks |= dict.fromkeys(window, mark)
            scene.legend.append((mark, name))
        scene.marks |= dict.fromkeys(trial.cluster, TRIED)
        scene.legend += [(TRIED, "being tried")] * bool(trial.cluster)
    if witness:
        marks = witness_marks(witness)
        scene.marks |= marks
        scene.links = chains(sector, layout, list(witness.support))
        scene.link_style = _COLOURS.get(witness.sector, "cyan")
        letters = "".join(sorted({mark.glyph for mark in marks.values()}))[:3]
        scene.legend.insert(
            0, (letter_mark(letters), "logical" if sector.logicals is not None or witness.pauli else "codeword")
        )
    return scene


def draw(layout: Layout, scene: Scene, view: View, cursor: int | None = None) -> Canvas:
    canvas, spots = Canvas(view.width, view.height), view.project(layout.cells)
    visible = view.shows(spots)
    taken = {(x, y) for x, y in np.unique(spots[visible], axis=0).tolist()}
    for a, b in scene.links[:2000]:
        _link(canvas, layout, view, a, b, scene.link_style)
    is_roomy = view.scale[0] >= 4
    for x, y in taken - canvas.cells.keys():
        canvas.put(x, y, "•" if is_roomy else DOT.glyph, DOT.style)
    for position, mark in sorted(scene.marks.items(), key=lambda item: item[1].strong):
        if visible[position]:
            x, y = spots[position].tolist()
            badge = mark.strong and is_roomy
            canvas.put(x - badge, y, f" {mark.glyph} " if badge else mark.glyph, mark.style + " reverse" * badge)
            taken.update([(x - 1, y), (x + 1, y)] * badge)
    if scene.checks:
        centres = view.project(np.array([centre for centre, _ in scene.checks]))
        for index in np.flatnonzero(view.shows(centres))[: view.width * view.height].tolist():
            (x, y), mark = centres[index].tolist(), scene.checks[index][1]
            near = ((x + dx, y + dy) for dx, dy in _NUDGES[: 3 if mark is CHECK else None])
            spot = next((spot for spot in near if spot not in taken and canvas.holds(*spot)), None)
            if spot or mark is not CHECK:
                taken.add(spot := spot or (x, y))
                canvas.put(*spot, mark.glyph, mark.style)
    if cursor is not None and visible[cursor]:
        x, y = spots[cursor].tolist()
        glyph, style = canvas.cells[x, y]
        canvas.put(x, y, glyph, style.replace("dim", "bold").replace(" reverse", "") + " reverse")
        for side, bracket in ((x - 1, "["), (x + 1, "]")):
            if is_roomy or (side, y) not in taken:
                canvas.put(side, y, bracket, "bold")
    return canvas


def _link(canvas: Canvas, layout: Layout, view: View, a: int, b: int, style: str) -> None:
    """A link that goes round the torus leaves at one edge and comes back at the other, with an arrow at each."""
    step = layout.towards(layout.cells[a], layout.cells[b])
    if (step**2).sum() > _LONG_LINK**2:
        style += " dim"
    wraps = bool((layout.cells[a] + step != layout.cells[b]).any())
    low, high = (
        (view.project(np.zeros(2)) - (2, 1)).tolist(),
        (view.project(np.subtract(layout.size, 1)) + np.array([2, 1])).tolist(),
    )
    for cell, towards in [(layout.cells[a], step), (layout.cells[b], -step)][: 1 + wraps]:
        start, end = view.project(cell), view.project(cell + towards)
        if wraps:
            shares = [
                ((high if d > 0 else low)[axis] - start[axis]) / d if d else 9 for axis, d in enumerate(end - start)
            ]
            outside = (cell + towards < 0) | (cell + towards >= layout.size)
            axis = min(np.flatnonzero(outside), key=shares.__getitem__)
            end = np.round(start + (end - start) * min(shares[axis], 2)).astype(int)
            canvas.put(
                int(end[0]),
                int(end[1]),
                ("←→", "↑↓")[axis][int(towards[axis] > 0)],
                style if "dim" in style else f"bold {style}",
            )
        if np.abs(end - start).max() < 4 * (view.width + view.height):
            canvas.line((int(start[0]), int(start[1])), (int(end[0]), int(end[1])), style)
