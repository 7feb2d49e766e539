"""Small graphs that need no layout: a logical with the checks that join it, and one position's neighbourhood."""

from functools import lru_cache
from itertools import combinations, pairwise
from math import comb

import numpy as np

from ...core.algebra.arrays import Array, entry_rows, from_entries, row_support
from ...core.codes.code import Code
from ...core.codes.sector import Sector
from ...core.graph.embedding import embed
from ...core.graph.g1 import checks_on
from ...core.results.result import Witness
from .render.figure import Figure, Line, Mark, Node, around
from .render.palette import accent
from .scenes import CURSOR, witness_marks
from .wording import check_name

_MOST_NEIGHBOURS = 60
_THIN, _IN_A_ROW = 20, 9
_ROOM_FOR_AN_EDGE = 12
"""Cells. With fewer, a clique is drawn by its spokes and its rim."""


def logical_alone(code: Code, witness: Witness, numbered: bool) -> Figure:
    sector = code.sectors[witness.sector]
    points, edges = _arranged(sector, witness.support)
    figure = around(points)
    figure.lines = [Line(points[a], points[b], "muted") for a, b in edges]
    for place, (position, mark) in zip(points, witness_marks(code, witness).items(), strict=False):
        figure.nodes.append(Node(place, mark, str(position) if numbered else "", floats=True))
    check = Mark("□", "second", f"{check_name(code, sector)} that it passes")
    figure.nodes += [Node(place, check, floats=True) for place in points[witness.weight :]]
    return figure


def neighbourhood(sector: Sector, position: int, room: int) -> Figure | None:
    """The position in the middle, and the others of each check side by side round it, all joined to each other."""
    cliques = [
        [other for other in row_support(sector.incidence, row) if other != position]
        for row in checks_on(sector, position)
    ]
    turns: dict[int, float] = {}
    turn = 0.0
    for clique in cliques:
        for other in clique:
            if other not in turns:
                turns[other], turn = turn, turn + 1
        turn += 0.6
    if not 0 < len(turns) <= _MOST_NEIGHBOURS:
        return None
    first = np.mean([turns[other] for other in next(filter(None, cliques))])
    places = {position: np.zeros(2)}
    for other, own in turns.items():
        angle = np.pi + 2 * np.pi * (own - first) / turn
        places[other] = np.array([np.cos(angle), np.sin(angle)])
    figure = around(np.array(list(places.values())))
    inks: dict[int, str] = {}
    is_roomy = _ROOM_FOR_AN_EDGE * sum(comb(len(clique) + 1, 2) for clique in cliques) <= room
    for number, clique in reversed(list(enumerate(cliques))):
        among = combinations(clique, 2) if is_roomy else pairwise(sorted(clique, key=turns.__getitem__))
        edges = [*((position, other) for other in clique), *among]
        figure.lines += [Line(places[a], places[b], accent(number)) for a, b in edges]
        inks |= dict.fromkeys(clique, accent(number))
    figure.nodes = [Node(places[position], CURSOR, str(position), True)]
    figure.nodes += [Node(places[other], Mark("", ink, strong=True), str(other), True) for other, ink in inks.items()]
    return figure


@lru_cache(maxsize=1)
def _arranged(sector: Sector, support: tuple[int, ...]) -> tuple[Array, list[list[int]]]:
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
