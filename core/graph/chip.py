"""Where a circuit's qubits stand: at their coordinates, or else where its gates pull them."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from ..algebra.arrays import Array, from_supports
from ..codes.circuit import Circuit
from . import embedding
from .layout import Layout
from .placing import from_coordinates
from .tiling import tilings

_LOCAL_SHARE, _LOCAL_REACH = 0.9, 2.5
"""A circuit is local if this share of its couplings is within so many times the distance of neighbouring qubits."""


class Chip:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self._index = {qubit: index for index, qubit in enumerate(circuit.qubits)}
        self.layout = self._layout()

    def cells(self, qubits: list[int] | tuple[int, ...]) -> Array:
        return self.layout.cells[[self._index[qubit] for qubit in qubits if qubit in self._index]]

    @cached_property
    def gap(self) -> int:
        """The least distance between two qubits of a row."""
        x, y = self.layout.cells[np.lexsort(self.layout.cells.T)].T
        return int(np.diff(x)[np.diff(y) == 0].min(initial=2 * max(self.layout.size)))

    @cached_property
    def is_local(self) -> bool:
        spans = [np.ptp(self.cells(qubits) * self.layout.unit, axis=0).max() for qubits in self.circuit.couplings]
        if not spans:
            return True
        return bool(np.quantile(spans, _LOCAL_SHARE) <= _LOCAL_REACH * embedding.closest_pair(self.layout.points))

    def _layout(self) -> Layout:
        circuit = self.circuit
        if circuit.places:
            return from_coordinates(np.array([[*circuit.places[qubit], 0, 0][:3] for qubit in circuit.qubits]), None)
        if (cells := self._on_faces()) is not None:
            return Layout(cells - cells.min(axis=0), "graph")
        groups = [[self._index[qubit] for qubit in qubits] for qubits in circuit.couplings]
        return Layout(embedding.snap(embedding.embed(from_supports(groups, len(circuit.qubits)))), "graph")

    def _on_faces(self) -> Array | None:
        """If the ancillas meet the data as the faces of a flat lattice do, each stands in the middle of its face."""
        ancillas = self.circuit.ancillas
        data = {qubit: index for index, qubit in enumerate(q for q in self.circuit.qubits if q not in ancillas)}
        faces: dict[int, list[int]] = defaultdict(list)
        for qubits in self.circuit.couplings:
            for ancilla in ancillas.intersection(qubits):
                faces[ancilla] += [data[qubit] for qubit in qubits if qubit in data]
        if not faces or not all(faces[ancilla] for ancilla in ancillas):
            return None
        lattice = next(tilings(from_supports(list(faces.values()), len(data))), None)
        if not lattice or lattice.period:
            return None
        corners = 2 * lattice.cells
        places = {qubit: corners[index] for qubit, index in data.items()}
        for ancilla, face in faces.items():
            middle = corners[face].mean(axis=0)
            if len(face) == 2:  # a side, so its ancilla stands outside
                aside = (corners[face[0]] - middle)[::-1] * (1, -1)
                middle += aside if aside @ (middle - corners.mean(axis=0)) > 0 else -aside
            places[ancilla] = middle
        cells = np.array([places[qubit] for qubit in self.circuit.qubits]).round().astype(np.int64)
        return cells if len(np.unique(cells, axis=0)) == len(cells) else None
