"""Families that are drawn first and written down second: planar codes, a cubic one, and two classical ones."""

from dataclasses import replace

import numpy as np

from ..algebra.arrays import Array, from_rows, from_supports
from ..errors import InputError
from ..limits import check_shape
from .code import Code


def surface(d: int) -> Code:
    """The rotated surface code [[d², 1, d]]."""
    check_shape(0, d * d)
    checks: tuple[list[list[int]], list[list[int]]] = ([], [])
    for row in range(-1, d):
        for column in range(-1, d):
            corners = [r * d + c for r in (row, row + 1) for c in (column, column + 1) if 0 <= r < d and 0 <= c < d]
            is_z = (row + column) % 2
            on_own_boundary = (column if is_z else row) in (-1, d - 1)
            if len(corners) == 4 or (len(corners) == 2 and on_own_boundary):
                checks[is_z].append(corners)
    return _on_grid(Code.css(from_supports(checks[0], d * d), from_supports(checks[1], d * d)), d)


def color(d: int) -> Code:
    """The triangular colour code on the hexagonal lattice, [[(3d² + 1)/4, 1, d]]."""
    if d % 2 == 0:
        raise InputError(f"a triangular colour code has odd distance. Try color:{d + 1}.")
    check_shape(0, (3 * d * d + 1) // 4)
    side = 3 * (d - 1) // 2
    sites = [(row, column) for row in range(side + 1) for column in range(row + 1)]
    qubits = {site: number for number, site in enumerate(site for site in sites if sum(site) % 3 != 2)}
    around = ((-1, -1), (-1, 0), (0, -1), (0, 1), (1, 0), (1, 1))
    faces = [
        [qubits[row + i, column + j] for i, j in around if (row + i, column + j) in qubits]
        for row, column in sites
        if (row, column) not in qubits
    ]
    checks = from_supports(faces, len(qubits))
    points = [(side - row + 2 * column, 2 * row) for row, column in qubits]
    return replace(Code.css(checks, checks), coordinates=np.array(points, float))


def toric3d(side: int) -> Code:
    """The toric code [[3L³, 3, L]] on the edges of a cubic lattice. Z logicals are strings, X logicals membranes."""
    check_shape(3 * side**3, 3 * side**3)
    vertices, steps = np.indices((side,) * 3).reshape(3, -1).T, np.eye(3, dtype=int)

    def edges(starts: Array, axis: int) -> Array:
        return np.asarray(3 * (starts % side) @ (side * side, side, 1) + axis)

    stars = np.column_stack([edges(vertices - back * steps[axis], axis) for axis in range(3) for back in (0, 1)])
    squares = [
        np.column_stack([edges(vertices + on * steps[b], a) for a, b in (plane, plane[::-1]) for on in (0, 1)])
        for plane in ((0, 1), (1, 2), (2, 0))
    ]
    code = Code.css(from_rows(stars, 3 * side**3), from_rows(np.vstack(squares), 3 * side**3))
    return replace(code, coordinates=(2.0 * vertices[:, None] + steps).reshape(-1, 3))


def bacon_shor(d: int) -> Code:
    """The Bacon–Shor subsystem code on a d × d grid."""
    check_shape(0, d * d)
    down = [[qubit, qubit + d] for qubit in range(d * d - d)]
    across = [[qubit, qubit + 1] for qubit in range(d * d) if (qubit + 1) % d]
    return _on_grid(Code.subsystem(from_supports(down, d * d), from_supports(across, d * d)), d)


def repetition(n: int) -> Code:
    """The classical repetition code [n, 1, n], on a line that winds back and forth if it is long."""
    check_shape(0, n)
    code = Code.classical(from_supports([[bit, bit + 1] for bit in range(n - 1)], n))
    width = max(15, int(n**0.5))
    row, column = np.divmod(np.arange(n), width)
    return replace(code, coordinates=np.column_stack([np.where(row % 2, width - 1 - column, column), row]) * 1.0)


def hamming(r: int) -> Code:
    """The classical Hamming code [2^r − 1, 2^r − 1 − r, 3], on a Karnaugh map."""
    check_shape(0, 2 ** min(r, 64) - 1)
    columns = np.arange(1, 2**r)
    code = Code.classical(columns >> np.arange(r)[:, None] & 1)
    place = np.argsort(np.arange(2**r) ^ np.arange(2**r) >> 1)  # where each number stands in Gray's order
    high, low = np.divmod(columns, 2 ** ((r + 1) // 2))
    return replace(code, coordinates=np.column_stack([place[low], place[high]]) * 1.0)


def _on_grid(code: Code, side: int) -> Code:
    return replace(code, coordinates=np.column_stack(np.divmod(np.arange(code.n), side)[::-1]) * 1.0)
