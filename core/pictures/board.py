"""What every picture of a code stands on: its layout, with its faces or its blocks."""

from functools import cached_property

import numpy as np
from scipy import ndimage

from ..algebra.arrays import Array
from ..codes.code import Code
from ..graph.blocks import Grid, grids_of
from ..graph.chip import Chip
from ..graph.faces import faces_of
from ..graph.layout import Layout
from ..graph.links import Shift
from ..graph.placing import layout_of
from ..graph.space import Space
from .figure import Figure, Patches, Rule
from .inks import TONES


class Board:
    def __init__(self, code: Code) -> None:
        self.code = code
        self.layout: Layout = layout_of(code)
        self.space = Space(code) if self.layout.planes else None
        self.faces = None if self.space else faces_of(code, self.layout)
        self.blocks = None if self.faces or self.space else _blocks(code, self.layout)
        self.centres = {name: self.layout.centres(sector.incidence) for name, sector in code.sectors.items()}
        if self.space:
            self.centres = {name: self._in_planes(self.space, own) for name, own in self.space.centres.items()}
        x, y = self.layout.cells[np.lexsort(self.layout.cells.T)].T
        self.gap = int(np.diff(x)[np.diff(y) == 0].min(initial=2 * max(self.layout.size)))
        self.face_groups = self._face_groups()

    @cached_property
    def frame(self) -> Figure:
        """The figure with nothing on it, which is enough to fit a view to."""
        low, high = np.zeros(2), np.subtract(self.layout.size, 1.0)
        if not self.layout.period:
            for corners, places, _ in self.face_groups:
                low = np.minimum(low, corners.min(axis=0) + places.min(axis=0))
                high = np.maximum(high, corners.max(axis=0) + places.max(axis=0))
        rules = []
        for label, first, last in self.layout.planes:
            low, high = np.minimum(low, first), np.maximum(high, last)
            right, below = np.array([last[0], first[1]]), np.array([first[0], last[1]])
            rules += [Rule(first, right, "muted", label=label), Rule(first, below, "muted")]
            rules += [Rule(below, last, "muted"), Rule(right, last, "muted")]
        is_rigid = self.blocks is None and not self.space
        return Figure(low, high, self.layout.unit, self.layout.gluing, self.gap, is_rigid, rules=rules)

    @cached_property
    def grids(self) -> list[Grid]:
        return (
            [] if self.faces or self.space or self.code.kind == "detector-model" else grids_of(self.code, self.layout)
        )

    @cached_property
    def chip(self) -> Chip | None:
        circuit = self.code.origins and self.code.origins.circuit
        return Chip(circuit) if circuit and circuit.qubits else None

    def places(self, cells: Array, shift: Shift) -> Array:
        """Where cells are drawn, once a torus has been shifted."""
        return self.layout.wrapped(cells + np.array(shift, float)) if self.layout.period else cells

    def _in_planes(self, space: Space, points: Array) -> Array:
        """Where points of the box fall in the layout: each in the plane that is nearest."""
        corners, plane = np.array([plane.low for plane in self.layout.planes]), np.asarray(self.layout.plane)
        known = np.column_stack([self.layout.cells - corners[plane], plane])
        found = []
        for axis in range(3):
            values, first = np.unique(space.points[:, axis], return_index=True)
            found.append(np.interp(points[:, axis], values, known[first, axis]))
        return np.asarray(np.column_stack(found[:2]) + corners[np.round(found[2]).astype(int)])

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
