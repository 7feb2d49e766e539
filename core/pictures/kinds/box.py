"""A code with three coordinates, as an oblique view of its box. A logical is a string or a membrane if it is one."""

from collections import Counter
from functools import lru_cache
from itertools import product

import numpy as np

from ...algebra.arrays import Array
from ...graph.space import Shape, Space, Tile
from ...results.result import Witness
from ..board import Board
from ..figure import FACE, Dots, Figure, Heading, Line, Mark, Node, Patches, Room, Rule
from ..inks import SHEETS
from ..names import check_name
from ..scenes import Scene

_ON_PAPER = (44, 17)
"""The columns and rows that a figure on paper is laid out for. All places here are in characters."""
_MARGINS = (7, 2)
_SLANT = np.array([(2.0, 0.0), (0.8, 0.33), (0.0, 0.92)])
"""The columns and rows that a unit length takes across, in depth and upwards."""
_THINNEST = 0.25
"""Of the longest side. A thinner box is stretched."""
_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
_ROOM_FOR_A_DOT = 9
_BADGE_ON_PAPER = 0.7
"""Its height in rows."""
_LEAST_TILE = 3
"""In characters. A chequer of smaller ones would be noise."""
_MOST_MARKS = 5000


def figures(board: Board, scene: Scene, room: Room) -> list[Figure]:
    if not (space := board.space):
        return []
    witness = scene.witness
    shape, start, spread = _subject(board, witness) if witness else (Shape("", [], []), np.zeros(3), np.zeros(3))
    # At first a string runs across, and a membrane lies level.
    first = max(range(3), key=lambda turn: np.roll(spread, -turn) @ (2, 1, 0))
    axes = np.roll(range(3), -first - room.turn)
    edges = _edges(space, axes, room.size)
    slant = (edges / space.sides[axes, None])[np.argsort(axes)]
    points = space.wrapped(space.points - start)
    places = points @ slant
    if (
        witness and shape.tiles and room.size
    ):  # by under a character, so that each letter stands in the middle of its tile
        places += np.round(places[witness.support[0]]) - places[witness.support[0]]

    right, top = edges.sum(axis=0)
    figure = Figure(np.array([-3, top]), np.array([right + 1, 1]), (1, 2), title=_title(space, shape))
    _add_box(figure, space, axes, edges, room)
    depths = points[:, axes] @ (-0.5, 1, -0.4)
    tiles = sorted(shape.tiles, key=lambda tile: -depths[tile[0]])
    figure.patches = _patches(space, tiles, points, places, slant, room)
    figure.lines = [Line(places[p], places[p] + step @ slant, "first", True) for p, step in shape.arms]
    if shape.name == "string" and witness:
        _add_plumb_lines(figure, points[list(witness.support)] / space.sides, axes, edges)
    _add_marks(figure, scene, places, depths, shape, room)
    if witness and shape.name == "string" and shape.reaches_checks:
        joints = np.unique(np.round([line.end for line in figure.lines], 3), axis=0)
        if _are_apart(np.vstack([joints, places[list(witness.support)]]), 3, 2):
            figure.key = [mark for mark in figure.key if mark.glyph != "━"]
            joint = Mark("■", "first", check_name(board.code, board.code.sectors[witness.sector]))
            figure.nodes += [Node(place, joint) for place in joints]
    area = room.area / _ROOM_FOR_A_DOT if room.area else _MOST_MARKS
    if space.cells is None and board.code.n < area:
        figure.dots = [Dots(np.delete(places, list(scene.marks), axis=0), Mark("•", "block 1", board.code.unit))]
    if space.glued.any():
        along = " and ".join(name for name, is_glued in zip("xyz", space.glued, strict=True) if is_glued)
        figure.key.append(Mark("", "plain", "opposite faces are glued" + ("" if space.glued.all() else f" in {along}")))
    return [figure]


@lru_cache(maxsize=4)
def _subject(board: Board, witness: Witness) -> tuple[Shape, Array, Array]:
    """Its shape, where to cut a torus so that it is whole and central, and its share of each side."""
    space, support = board.space, list(witness.support)
    assert space
    shape = space.shape(board.code.sectors[witness.sector], support)
    reach = np.zeros(3)
    for step in [step for _, step in shape.arms] + [abs(u) + abs(v) for _, u, v in shape.tiles]:
        reach = np.maximum(reach, abs(step))
    start, spread = np.zeros(3), np.ptp(space.points[support], axis=0)
    for axis in np.flatnonzero(space.glued):
        values, side = np.unique(space.points[support, axis]), space.sides[axis]
        gaps = np.diff(values, prepend=values[-1] - side).round(3)
        margin, spread[axis] = gaps.max() / 2, side - gaps.max()
        if space.cells is not None and margin > reach[axis]:  # by whole cells, so that it stays on the lattice
            cell = side / space.cells[axis]
            margin = reach[axis] + (margin - reach[axis] + 1e-3) // cell * cell
        start[axis] = values[gaps.argmax()] - margin
    return shape, start, spread / space.sides


def _edges(space: Space, axes: Array, size: tuple[int, int] | None) -> Array:
    """The three edges from the near, lower left corner. Cells take whole characters, unless that wastes much room."""
    room = np.maximum(np.subtract(size or _ON_PAPER, _MARGINS), 4)
    edges = _SLANT * np.maximum(space.sides[axes] / space.sides.max(), _THINNEST)[:, None]
    edges *= min(room / edges.sum(axis=0))
    if size is None:
        return np.asarray(edges * (1, -1))
    cells = np.ones(3) if space.cells is None else np.maximum(1, space.cells[axes])

    def evened(length: float, count: float, most: float) -> float:
        even = min(np.round(length / count), most // count) * count
        return float(even if abs(even - length) <= 0.3 * length else max(1, min(np.floor(length), most)))

    depth = [evened(edges[1, axis], cells[1], room[axis] - 2) for axis in (0, 1)]
    across, up = evened(edges[0, 0], cells[0], room[0] - depth[0]), evened(edges[2, 1], cells[2], room[1] - depth[1])
    return np.array([(across, 0), (depth[0], -depth[1]), (0, -up)])


def _patches(space: Space, tiles: list[Tile], points: Array, places: Array, slant: Array, room: Room) -> list[Patches]:
    """Tiles end at a boundary. Those of a flat membrane are chequered."""
    patches = []
    facings = Counter((*u, *v) for _, u, v in tiles).most_common()
    for position, u, v in tiles:
        corners = points[position] + _CORNERS @ np.array([u, v])
        corners = np.where(space.glued, corners, np.clip(corners, 0, space.sides)) - points[position]
        if len(facings) > 1:  # a rough membrane is shaded by the way that each tile faces
            tone = int((*u, *v) != facings[0][0])
        elif room.size and abs(np.linalg.det(2 * np.array([u, v]) @ slant)) < _LEAST_TILE:
            tone = 0
        else:
            tone = sum(int(np.floor(points[position] @ way / (2 * way @ way) + 0.25)) for way in (u, v)) % 2
        patches.append(Patches(corners @ slant + places[position], np.zeros((1, 2)), SHEETS[tone]))
    return patches


def _add_box(figure: Figure, space: Space, axes: Array, edges: Array, room: Room) -> None:
    """The lattice on the floor and the two far walls, where there is room for it, then the edges and their names."""
    far = np.array([0, 1, 0])
    if space.cells is not None:
        cells = space.cells[axes]
        rows = abs(edges[2, 1]) / cells[2]
        walls = (0, 1, 2) if rows >= (2 if room.size else 0.5) else ()
        for wall, along, by in product(walls, range(3), range(3)):
            for line in range(1, cells[by]) if len({wall, along, by}) == 3 else ():
                start = far[wall] * edges[wall] + edges[by] * line / cells[by]
                figure.rules.append(Rule(start, start + edges[along], "flat", is_behind=True))
    for corner, along in product(product((0, 1), repeat=3), range(3)):
        if not corner[along]:
            is_hidden = bool((np.delete(corner, along) == np.delete(far, along)).all())
            start = np.array(corner) @ edges
            figure.rules.append(Rule(start, start + edges[along], "muted" if is_hidden else "plain", is_hidden))
    places = edges[0] / 2 + (0, 1), edges[0] + edges[1] / 2 + (3, 0.5), edges[2] / 2 - (2, 0)
    figure.headings = [Heading(place, "xyz"[axis], "plain") for axis, place in zip(axes, places, strict=True)]


def _add_plumb_lines(figure: Figure, shares: Array, axes: Array, edges: Array) -> None:
    """A straight string's shadow on the floor, or on the far wall, shows how deep in the box it lies."""
    shares = shares[:, axes]
    (long,) = np.nonzero(np.ptp(shares, axis=0) > 1e-3)
    if len(long) == 1:
        along, drop = long[0], 1 if long[0] == 2 else 2
        end = np.where(np.arange(3) == along, 0, shares[0])
        foot = np.where(np.arange(3) == drop, float(drop == 1), end) @ edges
        lines = [(end @ edges, foot), (foot, foot + edges[along]), (end @ edges + edges[along], foot + edges[along])]
        figure.rules += [Rule(start, stop, "muted", is_behind=True, is_dashed=True) for start, stop in lines]


def _add_marks(figure: Figure, scene: Scene, places: Array, depths: Array, shape: Shape, room: Room) -> None:
    """The nearest last. Letters that would hide a string or a membrane, or each other, are left out."""
    marks = dict(scene.marks)
    if scene.witness and shape.name:
        own = {position: marks.pop(position) for position in scene.witness.support}
        spots, mark = places[list(own)], next(iter(own.values()))
        if room.size:
            spots = np.floor(spots + 0.5)
        rows = (1 if shape.tiles else 2) if room.size else _BADGE_ON_PAPER
        if _are_apart(spots, 3, rows):
            figure.gap = 4 if room.size and _are_apart(spots, 7, 2) else 1
            is_strong = figure.gap > 1 or not (shape.tiles and room.size)
            marks |= {position: mark._replace(strong=is_strong) for position, mark in own.items()}
        else:
            figure.key.append(Mark(FACE, SHEETS[0], mark.meaning) if shape.tiles else Mark("━", "first", mark.meaning))
    if shape.tiles:
        figure.key += [Mark(FACE, ink, "one tile each") for ink in SHEETS if len(marks) >= len(shape.tiles)]
    elif shape.arms and len(marks) >= len(scene.marks):
        figure.key.append(Mark("━", "first", "share a check"))
    nearest = sorted(marks, key=lambda position: -depths[position])[-_MOST_MARKS:]
    figure.nodes += [Node(places[position], marks[position]) for position in nearest]


def _are_apart(spots: Array, columns: int, rows: float) -> bool:
    from scipy.spatial import KDTree

    return bool(KDTree(spots / (columns, rows)).query(spots / (columns, rows), 2, p=np.inf)[0][:, 1].min() > 0.999)


def _title(space: Space, shape: Shape) -> str:
    box = "box"
    if space.glued.all():
        box = "3D torus" if space.cells is None else " × ".join(map(str, space.cells)) + " torus"
    return f"{shape.name.capitalize() or 'Layout'} in a {box}"
