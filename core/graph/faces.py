"""The checks of a code as faces on its layout, if it is local there.

A check's face is the convex hull of its positions. The code is local if nearly every hull holds no other position,
and the hulls together cover no more than the layout does.
"""

import heapq
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..algebra.arrays import Array, Matrix
from ..codes.code import Code
from .layout import Layout

Support = tuple[int, ...]

_LEAST_SHARE = 0.85
"""Of the checks, that must be compact. The rest, such as those across a twisted seam, get no face."""
_MOST_CELLS, _LONGEST_STEP = 4000, 4
"""In the box round a face, and between two positions of a check that lie on one line."""
_TONES = 4


@dataclass(frozen=True, eq=False)
class Faces:
    """Face i has the corners `shapes[shape[i]] + anchors[i]`, in cells of the layout."""

    numbers: dict[Support, int]
    shapes: list[Array]
    shape: Array
    anchors: Array
    tones: Array
    """With `by_type`, 0 for X and 1 for Z. Otherwise they only tell neighbours apart."""
    by_type: bool
    left_out: int


def positions_of(matrix: Matrix, n: int) -> Matrix:
    """Which positions each row acts on, for rows of n or of 2n columns."""
    return (abs(matrix[:, :n]) + abs(matrix[:, -n:])).sign()


def hull(points: Array) -> Array:
    """The corners of the convex hull, in order. Of points on one line, the two ends."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        corners: Array = points[ConvexHull(points).vertices]
    except (QhullError, ValueError):
        corners = points[np.lexsort(points.T)[[0, -1]]]
    return corners


def faces_of(code: Code, layout: Layout) -> Faces | None:
    if code.origins or code.first_sector.is_wide:
        return None
    roles: dict[Support, set[str]] = defaultdict(set)
    for role, matrix in code.matrices.items():
        rows = positions_of(matrix, code.n)
        if role != "L":
            for start, end in pairwise(rows.indptr.tolist()):
                roles[tuple(rows.indices[start:end].tolist())].add(role)
    roles.pop((), None)
    groups = _compact_groups(list(roles), layout) if roles else None
    if groups is None:
        return None
    supports = [support for _, members in groups for support in members]
    by_type = "X" in code.matrices and all(len(roles[support]) == 1 for support in supports)
    tones = ["Z" in roles[support] for support in supports] if by_type else _tones(supports)
    anchors = layout.cells[[support[0] for support in supports]]
    shapes, shape = _outlines(groups, anchors, layout)
    numbers = {support: number for number, support in enumerate(supports)}
    return Faces(numbers, shapes, shape, anchors, np.array(tones, int), by_type, len(roles) - len(supports))


def _compact_groups(supports: list[Support], layout: Layout) -> list[tuple[Array, list[Support]]] | None:
    """Each hull, seen from a check's first position, with the checks that have it. None if the code is not local."""
    weights = np.array([len(support) for support in supports])
    firsts = np.repeat([support[0] for support in supports], weights)
    steps = layout.towards(layout.cells[firsts], layout.cells[np.concatenate(supports)]).astype(np.int64)
    alike: dict[bytes, list[Support]] = defaultdict(list)
    for support, end in zip(supports, np.cumsum(weights).tolist(), strict=True):
        alike[steps[end - len(support) : end].tobytes()].append(support)
    groups, spare, area = [], (1 - _LEAST_SHARE) * len(supports), 0.0
    for key, members in alike.items():
        offsets = np.frombuffer(key, np.int64).reshape(-1, 2)
        is_compact = _hold_no_others(offsets, layout.cells[[support[0] for support in members]], layout)
        spare -= np.count_nonzero(~is_compact)
        if spare < 0:
            return None
        if is_compact.any():
            groups.append((hull(offsets), [members[index] for index in np.flatnonzero(is_compact)]))
            area += _area(groups[-1][0]) * len(groups[-1][1])
    room = np.prod(layout.period) if layout.period else _area(hull(layout.cells))
    return groups if area <= 1.02 * room else None


def _hold_no_others(offsets: Array, anchors: Array, layout: Layout) -> Array:
    low, size = offsets.min(axis=0), np.ptp(offsets, axis=0) + 1
    if size.prod() > _MOST_CELLS:
        return np.zeros(len(anchors), bool)
    corners, box = hull(offsets), np.indices(size).reshape(2, -1).T + low
    if len(corners) == 2 and size.max() > 1 + _LONGEST_STEP * (len(offsets) - 1):
        return np.zeros(len(anchors), bool)
    inside = box[covers(corners, box)]
    taken = layout.occupied(anchors[:, None] + inside)
    return np.asarray(taken.sum(axis=1) == len(offsets))


def covers(corners: Array, points: Array) -> Array:
    """Whether a convex polygon holds each point, on its rim or inside."""
    edges, rays = np.roll(corners, -1, axis=0) - corners, points[:, None] - corners
    sides = edges[:, 0] * rays[..., 1] - edges[:, 1] * rays[..., 0]
    return np.asarray((sides >= 0).all(axis=1) | (sides <= 0).all(axis=1))


def _area(corners: Array) -> float:
    x, y = corners.T
    return abs(float(x @ np.roll(y, 1) - y @ np.roll(x, 1))) / 2


def _outlines(groups: list[tuple[Array, list[Support]]], anchors: Array, layout: Layout) -> tuple[list[Array], Array]:
    """A check with no area is a half disc on the outside of the layout, and elsewhere a lens."""
    shapes: list[Array] = []
    numbers: list[int] = []
    rim, unit = hull(layout.cells), np.array(layout.unit)
    has_areas = any(len(corners) > 2 for corners, _ in groups)
    for corners, members in groups:
        if len(corners) > 2:
            numbers += [len(shapes)] * len(members)
            shapes.append(corners.astype(float))
            continue
        middle, along = corners.mean(axis=0), (corners[1] - corners[0]) / 2 * unit
        along = along if along.any() else np.array([0.3 * unit.max(), 0])
        across = np.array([-along[1], along[0]]) * min(1.0, 0.5 * unit.max() / np.linalg.norm(along))
        here = anchors[len(numbers) : len(numbers) + len(members)] + middle
        outside = [~covers(rim, here + side * 0.1 * across / unit) for side in (1, -1)]
        kind = np.where(outside[0], 0, np.where(outside[1], 1, 2))
        if layout.period or corners[0].tolist() == corners[1].tolist() or not has_areas:
            kind[:] = 2
        numbers += (len(shapes) + kind).tolist()
        for turn, depth in ((np.pi, 0.9), (-np.pi, 0.9), (2 * np.pi, 0.5)):
            angles = np.linspace(0, turn, 17)[:, None]
            shapes.append(middle + (np.cos(angles) * along + depth * np.sin(angles) * across) / unit)
    return shapes, np.array(numbers)


def _tones(supports: list[Support]) -> list[int]:
    """Brélaz's colouring: the face whose neighbours have the most tones goes first. It 3-colours a colour code."""
    holders = defaultdict(list)
    for face, support in enumerate(supports):
        for position in support:
            holders[position].append(face)
    tones: dict[int, int] = {}
    barred: list[set[int]] = [set() for _ in supports]
    waiting = [(0, face) for face in range(len(supports))]
    while waiting:
        _, face = heapq.heappop(waiting)
        if face in tones:
            continue
        tones[face] = min({*range(_TONES)} - barred[face], default=0)
        touching = [other for position in supports[face] for other in holders[position] if other not in tones]
        for other in set(touching):
            if touching.count(other) > 1 or len(supports[other]) == len(supports[face]) == 2:
                barred[other].add(tones[face])
                heapq.heappush(waiting, (-len(barred[other]), other))
    return [tones[face] for face in range(len(supports))]
