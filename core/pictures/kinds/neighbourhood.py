"""One position's neighbourhood in G1, as a small graph that needs no layout."""

from itertools import combinations, pairwise
from math import comb

import numpy as np

from ...algebra.arrays import row_support
from ...graph.g1 import checks_on
from ..board import Board
from ..figure import Figure, Line, Mark, Node, Room, around
from ..inks import accent
from ..scenes import CURSOR, Scene

_MOST_NEIGHBOURS = 60
_ROOM_FOR_AN_EDGE = 12
"""Cells. With fewer, a clique is drawn by its spokes and its rim."""


def figures(board: Board, scene: Scene, room: Room) -> list[Figure]:
    """The position in the middle, and the others of each check side by side round it, all joined to each other."""
    sector, position = board.code.sectors[str(scene.only_sector)], scene.subject[0]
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
        return []
    first = np.mean([turns[other] for other in next(filter(None, cliques))])
    places = {position: np.zeros(2)}
    for other, own in turns.items():
        angle = np.pi + 2 * np.pi * (own - first) / turn
        places[other] = np.array([np.cos(angle), np.sin(angle)])
    figure = around(np.array(list(places.values())))
    inks: dict[int, str] = {}
    is_roomy = not room.area or _ROOM_FOR_AN_EDGE * sum(comb(len(clique) + 1, 2) for clique in cliques) <= room.area
    for number, clique in reversed(list(enumerate(cliques))):
        among = combinations(clique, 2) if is_roomy else pairwise(sorted(clique, key=turns.__getitem__))
        edges = [*((position, other) for other in clique), *among]
        figure.lines += [Line(places[a], places[b], accent(number)) for a, b in edges]
        inks |= dict.fromkeys(clique, accent(number))
    figure.nodes = [Node(places[position], CURSOR, str(position), True)]
    figure.nodes += [Node(places[other], Mark("", ink, strong=True), str(other), True) for other, ink in inks.items()]
    return [figure]
