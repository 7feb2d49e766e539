"""What every picture of a code stands on: its layout, with its faces or its blocks."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import ndimage

from ...core.algebra.arrays import Array, row_support
from ...core.codes.code import Code
from ...core.graph.faces import faces_of, hull
from ...core.graph.layout import Layout
from ...core.graph.links import Link, Shift
from ...core.graph.placing import layout_of
from .render.figure import FACE, Dots, Figure, Line, Mark, Node, Patches
from .render.palette import BLOCKS, TONES

MOST_LINES = 3000
_MOST_SPOKES = 60
"""Lines from checks to their positions. More would drown the subject."""


@dataclass
class Scene:
    """What one tab shows on the board."""

    marks: dict[int, Mark] = field(default_factory=dict)
    links: list[tuple[Link, str]] = field(default_factory=list)
    """The subject's edges, each with its ink."""
    edges: list[tuple[Link, str]] = field(default_factory=list)
    """Lighter ones."""
    checks: list[tuple[str, int, Mark]] = field(default_factory=list)
    """Each with its sector and its row. One in the ink `alarm` is violated, and lights up."""
    tags: list[tuple[list[int], Mark]] = field(default_factory=list)
    """Words to write by some positions."""
    subject: list[int] = field(default_factory=list)
    """The positions that a view must show."""
    only_sector: str | None = None
    """If set, only the faces that make this sector's G1 are drawn."""
    key: list[Mark] = field(default_factory=list)
    shift: Shift = (0, 0)
    """How far a torus is turned."""


class Board:
    def __init__(self, code: Code) -> None:
        self.code = code
        self.layout: Layout = layout_of(code)
        self.faces = faces_of(code, self.layout)
        self.blocks = None if self.faces else _blocks(code, self.layout)
        self.centres = {name: self.layout.centres(sector.incidence) for name, sector in code.sectors.items()}
        x, y = self.layout.cells[np.lexsort(self.layout.cells.T)].T
        self.gap = int(np.diff(x)[np.diff(y) == 0].min(initial=2 * max(self.layout.size)))
        self._groups = self._face_groups()

    @cached_property
    def frame(self) -> Figure:
        """The figure with nothing on it, which is enough to fit a view to."""
        low, high = np.zeros(2), np.subtract(self.layout.size, 1.0)
        if not self.layout.period:
            for corners, places, _ in self._groups:
                low = np.minimum(low, corners.min(axis=0) + places.min(axis=0))
                high = np.maximum(high, corners.max(axis=0) + places.max(axis=0))
        return Figure(low, high, self.layout.unit, self.layout.period, self.gap, self.blocks is None)

    def places(self, cells: Array, shift: Shift) -> Array:
        """Where cells are drawn, once a torus has been shifted."""
        period = self.layout.period
        return (cells + np.array(shift) + 0.5) % period - 0.5 if period else cells

    def figure(self, scene: Scene, faces: bool = True, numbered: Array | None = None) -> Figure:
        """`numbered` are the positions whose numbers are written."""
        figure = Figure(
            self.frame.low, self.frame.high, self.layout.unit, self.layout.period, self.gap, key=list(scene.key)
        )
        cells, shift = self.layout.cells, scene.shift
        places = self.places(cells, shift)
        if self.faces and faces:
            self._add_faces(figure, scene, shift)
        ends = np.array([link for link, _ in scene.edges[:MOST_LINES]], int).reshape(-1, 2)
        steps = self.layout.towards(cells[ends[:, 0]], cells[ends[:, 1]])
        for start, step, (_, ink) in zip(places[ends[:, 0]], steps, scene.edges, strict=False):
            figure.lines.append(Line(start, start + step, ink))
        for (a, b), ink in scene.links[:MOST_LINES]:
            corners = self._route(a, b, places[a])
            figure.lines += [Line(start, end, ink, heavy=True) for start, end in pairwise(corners)]
        labelled = set() if numbered is None else set(numbered.tolist())
        for position, mark in scene.marks.items():
            figure.nodes.append(Node(places[position], mark, str(position) if position in labelled else ""))
        blocks = np.zeros(self.code.n, int) if self.blocks is None else self.blocks
        dots = [self._dot_of(block) for block in range(blocks.max() + 1)]
        for position in labelled - scene.marks.keys():
            figure.nodes.append(Node(places[position], Mark("", dots[blocks[position]].ink), str(position)))
        is_bare = np.ones(self.code.n, bool)
        is_bare[[*scene.marks, *labelled]] = False
        figure.dots = [Dots(places[is_bare & (blocks == block)], dot) for block, dot in enumerate(dots)]
        self._add_checks(figure, scene, shift)
        for positions, mark in scene.tags:
            others = places[[position for position in scene.marks if position not in positions]]
            place = np.clip(_beside(places[positions], others), figure.low - 1, figure.high + 1)
            figure.nodes.append(Node(place, mark, floats=True))
        return figure

    def _route(self, a: int, b: int, start: Array) -> list[Array]:
        """The corners of a link. It bends round positions that lie in its way, so that they do not seem to belong."""
        cell = self.layout.cells[a]
        step = self.layout.towards(cell, self.layout.cells[b])
        pieces = int(np.gcd(*step))
        if (
            self.faces
            or pieces < 2
            or not self.layout.occupied(cell + np.outer(range(1, pieces), step // pieces)).any()
        ):
            return [start, start + step]
        ahead, aside = step / pieces, np.array([0, 1] if step[0] else [1, 0])
        middle = (self.frame.low + self.frame.high) / 2
        aside = aside if (middle - start) @ aside > 0 else -aside
        return [start, start + ahead + aside, start + step - ahead + aside, start + step]

    def _dot_of(self, block: int) -> Mark:
        unit = self.code.unit
        if self.blocks is None:
            return Mark("●", "plain", unit) if self.faces or self.code.n < 30 else Mark("•", "muted", unit)
        first, second = np.bincount(self.blocks).tolist()
        meaning = f"{unit}s, in blocks"
        if self.gap > 1 and (self.layout.blocks is None or self.layout.blocks.max() == 1):
            meaning = f"blocks of {first:,} and {second:,} {unit}s"
        return Mark("●○"[block], BLOCKS[block], meaning)

    def _face_groups(self) -> list[Patches]:
        """The largest first, so that a small face lies on a large one."""
        if not self.faces:
            return []
        faces = self.faces
        kinds, kind = np.unique(faces.shape * len(TONES) + faces.tones, return_inverse=True)
        groups = [
            Patches(faces.shapes[number // len(TONES)], faces.anchors[kind == index], TONES[number % len(TONES)])
            for index, number in enumerate(kinds.tolist())
        ]
        return sorted(groups, key=lambda group: -np.ptp(group.corners, axis=0).prod())

    def _add_faces(self, figure: Figure, scene: Scene, shift: Shift) -> None:
        assert self.faces
        hidden = None
        if self.faces.by_type and self.code.kind == "css" and scene.only_sector:
            hidden = TONES[scene.only_sector == "Z"]  # sector Z's checks are the X checks
        figure.patches = [
            Patches(corners, self.places(places, shift), ink) for corners, places, ink in self._groups if ink != hidden
        ]
        inks = [ink for ink in TONES if any(patches.ink == ink for patches in figure.patches)]
        noun = "gauge" if self.code.kind == "subsystem" else "detector" if "L" in self.code.matrices else "check"
        if self.faces.by_type:
            figure.key += [Mark(FACE, ink, f"{ink[-1]} {noun}") for ink in inks]
        else:
            figure.key += [Mark(FACE, ink, f"X and Z {noun}" if "X" in self.code.matrices else noun) for ink in inks]

    def _add_checks(self, figure: Figure, scene: Scene, shift: Shift) -> None:
        cells, spokes = self.layout.cells, list[Line]()
        centres = np.array([self.centres[name][row] for name, row, _ in scene.checks]).reshape(-1, 2)
        for (name, row, mark), centre in zip(scene.checks[:MOST_LINES], centres, strict=False):
            if not (members := row_support(self.code.sectors[name].incidence, row)):
                continue
            if figure.patches and self.faces:
                number = self.faces.numbers.get(tuple(members))
                corners = (
                    hull(self.layout.towards(cells[members[0]], cells[members]))
                    if number is None
                    else self.faces.shapes[self.faces.shape[number]]
                )
                centre = cells[members[0]] + corners.mean(axis=0)
                if mark.ink == "alarm":
                    figure.patches.append(Patches(corners, self.places(cells[members[:1]], shift), "lit"))
            elif len(spokes) <= _MOST_SPOKES:
                ends = [member for member in members if member in scene.subject or mark.ink != "alarm"]
                place = self.places(centre, shift)
                spokes += [Line(place, place + self.layout.towards(centre, cells[end]), mark.ink) for end in ends]
            figure.nodes.append(Node(self.places(centre, shift), mark, floats=True))
        if len(spokes) <= _MOST_SPOKES:
            figure.lines += spokes


def _beside(own: Array, others: Array) -> Array:
    """A place just above some positions, or just below if that is further from the others."""
    options = []
    for row, step in ((own[:, 1].min(), -1), (own[:, 1].max(), 1)):
        columns = np.sort(own[own[:, 1] == row, 0])
        options.append(np.array([columns[len(columns) // 2], row + step]))
    return max(options, key=lambda place: min(3, abs(others - place).max(axis=1).min(initial=3)))


def _blocks(code: Code, layout: Layout) -> Array | None:
    """0 or 1 for each position, so that neighbouring blocks differ: two sublattices, or patches with gaps between."""
    if layout.blocks is not None:
        return layout.blocks % 2 if layout.blocks.any() else None
    if not code.quantum or layout.source != "coordinates" or code.n < 16:
        return None
    parities = layout.cells % 2 @ (1, 2)
    if len(np.unique(parities)) == 2:
        return np.asarray(parities != parities[0], int)
    grid = np.zeros(layout.size, bool)
    grid[tuple(layout.cells.T)] = True
    patches, count = ndimage.label(grid)
    return np.asarray(patches[tuple(layout.cells.T)] % 2) if 1 < count <= code.n // 4 else None
