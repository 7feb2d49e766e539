"""A circuit: one family of its detectors, by place and round, and the faults of a logical as a chain through them."""

from functools import lru_cache

import numpy as np

from ...algebra.arrays import Array, row_support
from ...codes.code import Code
from ...results.result import Witness
from ..board import Board
from ..figure import Dots, Figure, Line, Mark, Node, Room
from ..scenes import Scene, witness_marks

_PANELS, _ON_PAPER = ((3, 3), (3, 2), (4, 1), (2, 2), (3, 1), (2, 1), (1, 1)), (3, 1)
"""Rounds across and down, the most first."""
_MARGIN = 1
"""Cells round each round's detectors, where a fault on the boundary stands."""


def suits(code: Code) -> bool:
    return code.detector_places is not None


def figures(board: Board, scene: Scene, room: Room) -> list[Figure]:
    return [_rounds(board, scene.witness, *panels) for panels in (_PANELS if room.area else [_ON_PAPER])]


@lru_cache(maxsize=2 * len(_PANELS))
def _rounds(board: Board, witness: Witness | None, across: int, down: int) -> Figure:
    """The rounds that the faults touch, and their neighbours as far as there are panels `across` and `down`."""
    code = board.code
    assert code.detector_places is not None
    support = list(witness.support if witness else ())
    by_error = code.matrices["H"][:, support].T.tocsr()
    flips = {position: row_support(by_error, row) for row, position in enumerate(support)}
    family = _family(code.detector_places, list(flips.values()))
    flips = {position: np.intersect1d(detectors, family).tolist() for position, detectors in flips.items()}
    touched = sorted({detector for detectors in flips.values() for detector in detectors})
    x, y, turn = (np.unique(axis, return_inverse=True)[1] for axis in code.detector_places[family].T)
    numbers = np.unique(np.unique(code.detector_places[:, 2], return_inverse=True)[1][family])
    plane = np.column_stack([x, y]).astype(float)
    wanted = np.unique(turn[np.isin(family, touched)]) if touched else np.array([0])
    nearest = np.argsort(abs(np.arange(turn.max() + 1)[:, None] - wanted).min(axis=1), kind="stable")
    shown = np.sort(nearest[: max(len(wanted), across * down)])
    panel = plane.max(axis=0) + 2 * _MARGIN + np.array([1, 2])
    corners = np.column_stack(np.divmod(np.arange(len(shown)), min(across, len(shown)))[::-1]) * panel
    is_shown = np.isin(turn, shown)
    corner = corners[np.searchsorted(shown, turn[is_shown])]
    places = dict(zip(family[is_shown].tolist(), plane[is_shown] + corner, strict=True))
    middles = dict(zip(places, corner + plane.max(axis=0) / 2, strict=True))

    figure = Figure(np.array([-_MARGIN, -_MARGIN - 1.0]), corners.max(axis=0) + plane.max(axis=0) + _MARGIN, (1, 1))
    quiet = np.array([place for detector, place in places.items() if detector not in touched]).reshape(-1, 2)
    figure.dots = [Dots(quiet, Mark("□", "block 2", "detector"))]
    for number, start in zip(shown.tolist(), corners, strict=True):
        title = start + np.array([plane[:, 0].max() / 2, -_MARGIN - 1])
        figure.nodes.append(Node(title, Mark("", "muted"), f"round {numbers[number]}"))
    figure.nodes += [Node(places[detector], Mark("■", "first", "flipped, and flipped back")) for detector in touched]
    if witness:
        for position, mark in witness_marks(code, witness).items():
            ends = [places[detector] for detector in flips[position]]
            place = np.mean(ends, axis=0) if ends else figure.low
            if len(ends) == 1:  # on the boundary, so outside its detector
                outward = (ends[0] - middles[flips[position][0]]) / np.maximum(1, plane.max(axis=0))
                axis = int(abs(outward).argmax())
                place = ends[0] + _MARGIN * np.eye(2)[axis] * (1 if outward[axis] > 0 else -1)
            figure.lines += [Line(place, end, "first", True) for end in ends]
            figure.nodes.append(Node(place, mark))
            figure.faults[position] = place
    return figure


def _family(places: Array, flips: list[list[int]]) -> Array:
    """A memory starts with detectors of one basis only, so those at the same places are a family.

    A fault that none of them sees brings in the places of its own.
    """
    spot = np.unique(places[:, :2], axis=0, return_inverse=True)[1].ravel()
    spots = set(spot[places[:, 2] == places[:, 2].min()].tolist())
    unseen = [detectors for detectors in flips if spots.isdisjoint(spot[detectors].tolist())]
    spots.update(own for detectors in unseen for own in spot[detectors].tolist())
    return np.flatnonzero(np.isin(spot, list(spots)))
