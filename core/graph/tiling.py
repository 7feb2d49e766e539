"""Recovering a lattice of squares or hexagons from the checks alone, in the plane or on a torus.

Two positions that share two checks lie at the ends of a side. One check is laid down as a regular polygon, and each
of the others beside a side that is already there. A position that is reached at two places shows the torus's period.
"""

from collections import deque
from collections.abc import Iterator

import numpy as np

from ..algebra.arrays import Array, Matrix, distinct_rows, row_support, row_weights
from .faces import hull
from .layout import Layout

_Cell = tuple[int, int]
_STEPS = {4: ((1, 0), (0, 1), (-1, 0), (0, -1)), 6: ((2, 0), (1, 1), (-1, 1), (-2, 0), (-1, -1), (1, -1))}
"""The sides of a square and of a hexagon, in order, in cells."""
_TURN = np.array([[1, 1], [1, -1]])


def tilings(incidence: Matrix) -> Iterator[Layout]:
    """The layouts that the checks allow, the more compact first. Whether they give faces is for the caller to test."""
    faces = distinct_rows(incidence)
    corners = 4 if row_weights(faces).max(initial=0) <= 4 else 6
    if not faces.nnz or row_weights(faces).max() > 6 or (laid := _laid(faces, corners)) is None:
        return
    cells, jumps = laid
    options = [(cells, jumps), (cells @ _TURN, jumps @ _TURN)] if corners == 4 else [(cells, jumps)]
    if corners == 4 and not len(jumps) and np.ptp(cells @ _TURN, axis=0).prod() < 1.5 * np.ptp(cells, axis=0).prod():
        options.reverse()  # a diamond becomes a square
    for cells, jumps in options:
        period = np.gcd.reduce(jumps) if len(jumps) else None
        if period is not None and not period.all():
            continue
        if corners == 6 and period is None and cells[:, 1].mean() < (cells[:, 1].min() + cells[:, 1].max()) / 2:
            cells = cells * (1, -1)  # a triangle stands on its base
        cells = cells - cells.min(axis=0) if period is None else cells % period
        if len(np.unique(cells, axis=0)) == len(cells):
            size = None if period is None else (int(period[0]), int(period[1]))
            yield Layout(cells, "graph", (1.0, 1.0 if corners == 4 else 2.0), size)


def _laid(faces: Matrix, corners: int) -> tuple[Array, Array] | None:
    """A cell for each position, and the steps between two places at which one was reached."""
    members = [row_support(faces, face) for face in range(faces.shape[0])]
    by_position = faces.T.tocsr()
    holders = [set(row_support(by_position, position)) for position in range(faces.shape[1])]

    def sides_at(position: int, face: int) -> list[int]:
        return [other for other in members[face] if other != position and len(holders[position] & holders[other]) > 1]

    first = int(row_weights(faces).argmax())
    start = next(((a, b) for a in members[first] for b in sides_at(a, first)), None)
    if start is None:
        return None
    steps, cells, jumps = _STEPS[corners], {start[0]: (0, 0)}, set()
    waiting, seen = deque([(first, *start, 0)]), {first}
    ends: dict[int, list[_Cell]] = {}  # for a position on no side, the cells that would continue its face
    while waiting:
        face, a, b, direction = waiting.popleft()
        loose = [position for position in members[face] if not sides_at(position, face)]
        for sense in (1, -1):  # round the face from a through b, and if it is cut short, also the other way
            here, cell, turn = a, cells[a], direction if sense > 0 else direction - 1
            following = [b] if sense > 0 else [other for other in sides_at(a, face) if other != b]
            for _ in range(corners):
                cell = (cell[0] + sense * steps[turn % corners][0], cell[1] + sense * steps[turn % corners][1])
                if len(following) != 1:
                    for position in loose:
                        ends.setdefault(position, []).append(cell)
                    break
                previous, here = here, following[0]
                known = cells.setdefault(here, cell)
                jumps.add((known[0] - cell[0], known[1] - cell[1]))
                for other in holders[previous] & holders[here] - seen:
                    seen.add(other)
                    side = (here, previous) if sense > 0 else (previous, here)
                    waiting.append((other, *side, turn + corners // 2))
                following = [other for other in sides_at(here, face) if other != previous]
                turn += sense
    if len(cells.keys() | ends.keys()) < len(holders):
        return None
    for position in sorted(ends.keys() - cells.keys()):  # a corner goes where it keeps the outline simplest
        others = list(cells.values())
        cells[position] = min(ends[position], key=lambda cell: (cell in others, len(hull(np.array([*others, cell])))))
    found = np.array([cells[position] for position in range(len(holders))])
    return found, np.array(sorted(jumps - {(0, 0)}), int).reshape(-1, 2)
