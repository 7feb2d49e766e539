"""The logical alone, with the checks that join it, as a small graph that needs no layout."""

from functools import lru_cache

import numpy as np

from ...algebra.arrays import Array, entry_rows, from_entries
from ...codes.sector import Sector
from ...graph.embedding import embed
from ..board import Board
from ..figure import Figure, Line, Mark, Node, Room, around
from ..names import check_name
from ..scenes import Scene, witness_marks

_THIN, _IN_A_ROW = 20, 9
_ROOM_FOR_A_NUMBER = 24
"""Cells for each position, for the positions to be numbered."""


def figures(board: Board, scene: Scene, room: Room) -> list[Figure]:
    if not (witness := scene.witness):
        return []
    code, numbered = board.code, room.area is None or _ROOM_FOR_A_NUMBER * witness.weight < room.area
    sector = code.sectors[witness.sector]
    points, edges = arranged(sector, witness.support)
    figure = around(points)
    figure.lines = [Line(points[a], points[b], "muted") for a, b in edges]
    for place, (position, mark) in zip(points, witness_marks(code, witness).items(), strict=False):
        figure.nodes.append(Node(place, mark, str(position) if numbered else "", floats=True))
    check = Mark("□", "second", f"{check_name(code, sector)} that it passes")
    figure.nodes += [Node(place, check, floats=True) for place in points[witness.weight :]]
    return [figure]


@lru_cache(maxsize=1)
def arranged(sector: Sector, support: tuple[int, ...]) -> tuple[Array, list[list[int]]]:
    """Points for the positions and then for their checks, and the edges between them."""
    members = sector.incidence[:, list(support)]
    checks, numbers = np.unique(entry_rows(members), return_inverse=True)
    edges = np.column_stack([members.indices, len(support) + numbers])
    incidence = from_entries(np.arange(len(edges))[:, None], edges, 1, (len(edges), len(support) + len(checks)))
    points = embed(incidence)
    if np.ptp(points[:, 1]) < np.ptp(points[:, 0]) / _THIN and len(points) > _IN_A_ROW:  # a string winds to and fro
        width = max(_IN_A_ROW, round(len(points) ** 0.5))
        row, column = np.divmod(np.argsort(np.argsort(points[:, 0])), width)
        points = np.column_stack([np.where(row % 2, width - 1 - column, column), row]).astype(float)
    return points, edges.tolist()
