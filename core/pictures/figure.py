"""A picture as shapes in the plane. `svg` draws it on paper, and `tui/cells/` in a terminal."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..algebra.arrays import Array
from ..codes.gluing import Gluing


class Mark(NamedTuple):
    """A sign, with what it means. The key lists just the marks that are drawn, as they are drawn."""

    glyph: str
    ink: str
    meaning: str = ""
    strong: bool = False
    """A strong mark is a filled badge, and wins a place that is shared."""


class Patches(NamedTuple):
    """One polygon, at each of several places."""

    corners: Array
    places: Array
    ink: str


class Dots(NamedTuple):
    places: Array
    mark: Mark


class Line(NamedTuple):
    start: Array
    end: Array
    ink: str
    heavy: bool = False


class Rule(NamedTuple):
    """A thin line of a frame or of a grid."""

    start: Array
    end: Array
    ink: str
    is_behind: bool = False
    """Whether patches hide it."""
    is_dashed: bool = False
    label: str = ""
    """Written on it, at its start."""


class Node(NamedTuple):
    place: Array
    mark: Mark
    label: str = ""
    """Written after the glyph."""
    floats: bool = False
    """Whether it steps aside for what is there already."""


class Heading(NamedTuple):
    """Words that start at a place. The figure's maker leaves room for them, at one character to a cell."""

    place: Array
    text: str
    ink: str


class Room(NamedTuple):
    """What a figure is made for."""

    area: int | None = None
    """In characters. None on paper."""
    faces: bool = True
    numbered: Sequence[int] = ()
    """The positions whose numbers are written."""
    letters: int = 9
    """The most characters that a position's symbol may take."""
    size: tuple[int, int] | None = None
    """In columns and rows, for a kind that lays itself out in characters."""
    turn: int = 0
    """How often a box has been turned."""


FACE = "██"
"""The glyph of a face in a key."""


@dataclass
class Figure:
    """x runs right and y down. Later shapes of a kind lie on earlier ones."""

    low: Array
    high: Array
    unit: tuple[float, float] | None = None
    """The width and height of a cell of its lattice. None if it has none, and may be stretched at will."""
    gluing: Gluing | None = None
    """On a torus, places lie in its rectangle, and shapes go on across the edges."""
    gap: float = 1.0
    """The least distance between two dots of a row."""
    is_rigid: bool = True
    """Whether its proportions matter, as those of faces do."""
    patches: list[Patches] = field(default_factory=list)
    dots: list[Dots] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    headings: list[Heading] = field(default_factory=list)
    key: list[Mark] = field(default_factory=list)
    """What its patches and lines mean."""
    faults: dict[int, Array] = field(default_factory=dict)
    """In a picture of a model, where each fault stands."""
    title: str = ""
    """Given if it is a makeshift, which its kind's title does not describe."""

    @property
    def period(self) -> tuple[int, int] | None:
        return self.gluing.period if self.gluing else None

    @property
    def twist_text(self) -> str:
        """Words to add to those for a torus. They count unit cells, of two positions each."""
        twist = abs(sum(self.gluing.twist)) if self.gluing else 0
        return f", twisted by {twist // 2}" if twist else ""

    def wraps(self, points: Array | None = None) -> Array:
        """The steps to the copies of any shape that can reach into the figure, or of this one that do."""
        if not self.gluing:
            return np.zeros((1, 2))
        return self.gluing.copies if points is None else self.gluing.seen(points)

    def legend(self) -> list[list[Mark]]:
        """For each meaning, the marks that have it. The subject comes first."""
        nodes = sorted((node.mark for node in self.nodes), key=lambda mark: not mark.strong)
        found: dict[str, list[Mark]] = {}
        for mark in dict.fromkeys([*nodes, *self.key, *(dots.mark for dots in self.dots if len(dots.places))]):
            first = found.setdefault(mark.meaning, [])
            if (mark.glyph == FACE or all(mark.glyph != other.glyph for other in first)) and len(first) < 4:
                first.append(mark)
        return [sorted(marks) if marks[0].glyph.isalnum() else marks for meaning, marks in found.items() if meaning]


def around(points: Array) -> Figure:
    """An empty figure, with no lattice, that holds these points."""
    return Figure(points.min(axis=0), points.max(axis=0))


def legend_of(figures: Sequence[Figure]) -> list[list[Mark]]:
    """One key for several figures."""
    whole = Figure(figures[0].low, figures[0].high)
    for figure in figures:
        whole.nodes, whole.key, whole.dots = (
            whole.nodes + figure.nodes,
            whole.key + figure.key,
            whole.dots + figure.dots,
        )
    return whole.legend()
