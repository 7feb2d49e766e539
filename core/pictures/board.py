"""What every picture of a code stands on: its layout, with its faces or its blocks."""

from functools import cached_property

import numpy as np
from scipy import ndimage

from ..algebra.arrays import Array
from ..codes.code import Code
from ..graph.chip import Chip
from ..graph.faces import faces_of
from ..graph.layout import Layout
from ..graph.links import Shift
from ..graph.placing import layout_of
from .figure import Figure, Patches
from .inks import TONES


class Board:
    def __init__(self, code: Code) -> None:
        self.code = code
        self.layout: Layout = layout_of(code)
        self.faces = faces_of(code, self.layout)
        self.blocks = None if self.faces else _blocks(code, self.layout)
        self.centres = {name: self.layout.centres(sector.incidence) for name, sector in code.sectors.items()}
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
        return Figure(low, high, self.layout.unit, self.layout.gluing, self.gap, self.blocks is None)

    @cached_property
    def chip(self) -> Chip | None:
        circuit = self.code.origins and self.code.origins.circuit
        return Chip(circuit) if circuit and circuit.qubits else None

    def places(self, cells: Array, shift: Shift) -> Array:
        """Where cells are drawn, once a torus has been shifted."""
        return self.layout.wrapped(cells + np.array(shift, float)) if self.layout.period else cells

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
