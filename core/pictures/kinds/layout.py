"""The layout: every position at its place, on its faces or in its blocks, with the scene marked on it."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...algebra.arrays import Array, row_support
from ...graph.faces import hull
from ..board import Board
from ..figure import FACE, Dots, Figure, Line, Mark, Node, Patches, Room
from ..heat import count_text, shades
from ..inks import BLOCKS, TONES
from ..scenes import Scene

MOST_LINES = 3000
_MOST_SPOKES = 60
"""Lines from checks to their positions. More would drown the subject."""
_COLD = Mark("•", "muted", "none")


def _beside(own: Array, others: Array, rows: float) -> Array:
    """A place just above some positions, or just below if that is further from the others."""
    options = []
    for row, step in ((own[:, 1].min(), -rows), (own[:, 1].max(), rows)):
        columns = np.sort(own[own[:, 1] == row, 0])
        options.append(np.array([columns[len(columns) // 2], row + step]))
    return max(options, key=lambda place: min(3, abs(others - place).max(axis=1).min(initial=3)))


def figures(board: Board, scene: Scene, room: Room) -> list[Figure]:
    frame = board.frame
    figure = Figure(frame.low, frame.high, frame.unit, frame.gluing, frame.gap, key=list(scene.key), rules=frame.rules)
    cells = board.layout.cells
    places = board.places(cells, scene.shift)
    if board.faces and room.faces and not scene.heat:
        _add_faces(board, figure, scene)
    ends = np.array([link for link, _ in scene.edges[:MOST_LINES]], int).reshape(-1, 2)
    steps = board.layout.towards(cells[ends[:, 0]], cells[ends[:, 1]])
    for start, step, (_, ink) in zip(places[ends[:, 0]], steps, scene.edges, strict=False):
        figure.lines.append(Line(start, start + step, ink))
    for (a, b), ink in scene.links[:MOST_LINES]:
        corners = _route(board, a, b, places[a])
        figure.lines += [Line(start, end, ink, heavy=True) for start, end in pairwise(corners)]
    labelled = set(room.numbered)
    for position, mark in scene.marks.items():
        if len(mark.glyph) > room.letters:
            mark = mark._replace(glyph="*", meaning="a symbol that needs more room: + zooms")
        figure.nodes.append(Node(places[position], mark, str(position) if position in labelled else ""))
    blocks = np.zeros(board.code.n, int) if board.blocks is None else board.blocks
    dots = [_dot_of(board, block) for block in range(blocks.max() + 1)]
    for position in labelled - scene.marks.keys():
        figure.nodes.append(Node(places[position], Mark("", dots[blocks[position]].ink), str(position)))
    is_bare = np.ones(board.code.n, bool)
    is_bare[[*scene.marks, *labelled]] = False
    figure.dots = [Dots(places[is_bare & (blocks == block)], dot) for block, dot in enumerate(dots)]
    if scene.heat:
        figure.dots = _heat(scene.heat, places)
    _add_checks(board, figure, scene)
    if board.layout.planes:
        figure.lines = _within_planes(board, figure.lines)
    for positions, mark in scene.tags:
        others = places[[position for position in scene.marks if position not in positions]]
        rows = 1 if room.area else 1.5  # on paper nothing moves it aside, so it stands between two rows of qubits
        place = np.clip(_beside(places[positions], others, rows), figure.low - 1, figure.high + 1)
        figure.nodes.append(Node(place, mark, floats=True))
    return [figure]


def _within_planes(board: Board, lines: list[Line]) -> list[Line]:
    """Lines between planes would be a tangle across their frames. The box shows how those positions join."""
    low, high = np.array([(plane.low, plane.high) for plane in board.layout.planes]).swapaxes(0, 1)
    return [
        line
        for line in lines
        if ((low < np.minimum(line.start, line.end)) & (np.maximum(line.start, line.end) < high)).all(axis=1).any()
    ]


def _heat(heat: Sequence[int], places: Array) -> list[Dots]:
    """The hottest last, so that they win a character that is shared."""
    marks = {0.0: _COLD} | shades(heat, count_text)
    positions: dict[Mark, list[int]] = {mark: [] for mark in marks.values()}
    for position, value in enumerate(heat):
        positions[marks[value]].append(position)
    return [Dots(places[own], mark) for mark, own in positions.items()]


def _route(board: Board, a: int, b: int, start: Array) -> list[Array]:
    """The corners of a link. It bends round positions that lie in its way, so that they do not seem to belong."""
    cell = board.layout.cells[a]
    step = board.layout.towards(cell, board.layout.cells[b])
    pieces = int(np.gcd(*step))
    if (
        board.faces
        or board.space
        or pieces < 2
        or not board.layout.occupied(cell + np.outer(range(1, pieces), step // pieces)).any()
    ):
        return [start, start + step]
    ahead, aside = step / pieces, np.array([0, 1] if step[0] else [1, 0])
    middle = (board.frame.low + board.frame.high) / 2
    aside = aside if (middle - start) @ aside > 0 else -aside
    return [start, start + ahead + aside, start + step - ahead + aside, start + step]


def _dot_of(board: Board, block: int) -> Mark:
    unit = board.code.unit
    if board.blocks is None:
        return Mark("●", "plain", unit) if board.faces or board.code.n < 30 else Mark("•", "muted", unit)
    first, second = np.bincount(board.blocks).tolist()
    meaning = f"{unit}s, in blocks"
    if board.gap > 1 and (board.layout.blocks is None or board.layout.blocks.max() == 1):
        meaning = f"blocks of {first:,} and {second:,} {unit}s"
    return Mark("●○"[block], BLOCKS[block], meaning)


def _add_faces(board: Board, figure: Figure, scene: Scene) -> None:
    assert board.faces
    hidden = None
    if board.faces.by_type and board.code.kind == "css" and scene.only_sector:
        hidden = TONES[scene.only_sector == "Z"]  # sector Z's checks are the X checks
    figure.patches = [
        Patches(corners, board.places(places, scene.shift), ink)
        for corners, places, ink in board.face_groups
        if ink != hidden
    ]
    inks = [ink for ink in TONES if any(patches.ink == ink for patches in figure.patches)]
    noun = "gauge" if board.code.kind == "subsystem" else "detector" if "L" in board.code.matrices else "check"
    if board.faces.by_type:
        figure.key += [Mark(FACE, ink, f"{ink[-1]} {noun}") for ink in inks]
    else:
        figure.key += [Mark(FACE, ink, f"X and Z {noun}" if "X" in board.code.matrices else noun) for ink in inks]


def _add_checks(board: Board, figure: Figure, scene: Scene) -> None:
    cells, spokes = board.layout.cells, list[Line]()
    centres = np.array([board.centres[name][row] for name, row, _ in scene.checks]).reshape(-1, 2)
    for (name, row, mark), centre in zip(scene.checks[:MOST_LINES], centres, strict=False):
        if not (members := row_support(board.code.sectors[name].incidence, row)):
            continue
        if figure.patches and board.faces:
            number = board.faces.numbers.get(tuple(members))
            if number is None:
                corners = hull(board.layout.towards(cells[members[0]], cells[members]))
            else:
                corners = board.faces.shapes[board.faces.shape[number]]
            centre = cells[members[0]] + corners.mean(axis=0)
            if mark.ink == "alarm":
                figure.patches.append(Patches(corners, board.places(cells[members[:1]], scene.shift), "lit"))
        elif len(spokes) <= _MOST_SPOKES:
            ends = [member for member in members if member in scene.subject or mark.ink != "alarm"]
            place = board.places(centre, scene.shift)
            spokes += [Line(place, place + board.layout.towards(centre, cells[end]), mark.ink) for end in ends]
        figure.nodes.append(Node(board.places(centre, scene.shift), mark, floats=True))
    if len(spokes) <= _MOST_SPOKES:
        figure.lines += spokes
