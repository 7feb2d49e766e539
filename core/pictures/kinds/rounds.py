"""A model without its circuit: its detectors by place and round, and the faults of a logical as a chain through them.

Each fault, and each detector that one flips, has a place of its own. If the coordinates give none, they are not used.
"""

from functools import lru_cache
from itertools import count, product

import numpy as np

from ...algebra.arrays import Array, row_support
from ...codes.code import Code
from ...errors import counted
from ...results.result import Witness
from ..board import Board
from ..figure import Dots, Figure, Line, Mark, Node, Room
from ..scenes import Scene, witness_marks
from . import chain

_PANELS, _ON_PAPER = ((3, 3), (3, 2), (4, 1), (2, 2), (3, 1), (2, 1), (1, 1)), (3, 1)
"""Rounds across and down, the most first."""
_MARGIN = 1
"""Cells round each round's detectors, where a fault on the boundary stands."""
_ROW_STEPS = (0.5, 1.0)
"""A fault may stand between two rows of detectors, unless the picture is too low for that."""


def suits(code: Code) -> bool:
    """A model that was written with the coordinates of a code's qubits keeps that layout."""
    return code.detector_places is not None or (code.origins is not None and code.coordinates is None)


def figures(board: Board, scene: Scene, room: Room) -> list[Figure]:
    code, witness, found = board.code, scene.witness, []
    if code.detector_places is not None:
        shapes = product(_PANELS, _ROW_STEPS) if room.area else [(_ON_PAPER, _ROW_STEPS[0])]
        found = [figure for panels, step in shapes if (figure := _rounds(code, witness, *panels, step))]
    if witness:
        return found + chain.figures(code, witness.support, witness_marks(code, witness)[witness.support[0]])
    words = f"{counted(code.first_sector.incidence.shape[0], 'detector')}, and no coordinates"
    return found or [
        Figure(-np.ones(2), np.ones(2), nodes=[Node(np.zeros(2), Mark("", "plain"), words)], title="Model")
    ]


@lru_cache(maxsize=2 * len(_PANELS) * len(_ROW_STEPS))
def _rounds(code: Code, witness: Witness | None, across: int, down: int, row_step: float) -> Figure | None:
    """The rounds that the faults touch, and their neighbours as far as there are panels `across` and `down`."""
    assert code.detector_places is not None
    flips, family = _family(code, witness)
    touched = sorted({detector for detectors in flips.values() for detector in detectors})
    if len({tuple(place) for place in code.detector_places[touched].tolist()}) < len(touched):
        return None
    x, y, turn = (np.unique(axis, return_inverse=True)[1] for axis in code.detector_places[family].T)
    numbers = np.unique(np.unique(code.detector_places[:, 2], return_inverse=True)[1][family])
    plane = np.column_stack([x, y]).astype(float)
    wanted = np.unique(turn[np.isin(family, touched)]) if touched else np.array([0])
    nearest = np.argsort(abs(np.arange(turn.max() + 1)[:, None] - wanted).min(axis=1), kind="stable")
    shown = np.sort(nearest[: max(len(wanted), across * down)])
    panel = np.maximum(plane.max(axis=0), (1, 0)) + 2 * _MARGIN + np.array([1, 2])
    corners = np.column_stack(np.divmod(np.arange(len(shown)), min(across, len(shown)))[::-1]) * panel
    is_shown = np.isin(turn, shown)
    corner = corners[np.searchsorted(shown, turn[is_shown])]
    places = dict(zip(family[is_shown].tolist(), plane[is_shown] + corner, strict=True))
    middles = dict(zip(places, corner + plane.max(axis=0) / 2, strict=True))

    figure = Figure(np.array([-_MARGIN, -_MARGIN - 1.0]), corners.max(axis=0) + plane.max(axis=0) + _MARGIN, (1, 1))
    taken = set(map(tuple, (plane[is_shown] + corner).tolist()))
    quiet = sorted(taken - {tuple(places[detector].tolist()) for detector in touched})
    figure.dots = [Dots(np.array(quiet).reshape(-1, 2), Mark("□", "block 2", "detector"))]
    titles = corners + np.array([plane[:, 0].max() / 2, -_MARGIN - 1])
    for number, title in zip(shown.tolist(), titles, strict=True):
        figure.nodes.append(Node(title, Mark("", "muted"), f"round {numbers[number]}"))
    figure.nodes += [Node(places[detector], chain.MATCHED) for detector in touched]
    for position, mark in witness_marks(code, witness).items() if witness else ():
        ends = [places[detector] for detector in flips[position]]
        place = np.mean(ends, axis=0) if ends else figure.low
        if len(ends) == 1:  # on the boundary, so outside its detector
            outward = (ends[0] - middles[flips[position][0]]) / np.maximum(1, plane.max(axis=0))
            axis = int(abs(outward).argmax())
            place = ends[0] + _MARGIN * np.eye(2)[axis] * (1 if outward[axis] > 0 else -1)
        place = _take_place(place, np.array([0.5, row_step]), taken, titles[:, 1])
        figure.low, figure.high = np.minimum(figure.low, place), np.maximum(figure.high, place)
        figure.lines += [Line(place, end, "first", True) for end in ends]
        figure.nodes.append(Node(place, mark))
        figure.faults[position] = place
    return figure


def _take_place(wanted: Array, step: Array, taken: set[tuple[float, ...]], title_rows: Array) -> Array:
    """A free point of the grid that is near the one wanted, and off the rows of the titles."""
    for reach in count(1):
        near = (np.round(wanted / step) + np.indices((2 * reach + 1,) * 2).reshape(2, -1).T - reach) * step
        for place in near[np.argsort(np.linalg.norm(near - wanted, axis=1), kind="stable")]:
            if tuple(place.tolist()) not in taken and abs(title_rows - place[1]).min() >= 1:
                taken.add(tuple(place.tolist()))
                return np.asarray(place)
    raise AssertionError


@lru_cache(maxsize=2)
def _family(code: Code, witness: Witness | None) -> tuple[dict[int, list[int]], Array]:
    """The detectors that each fault flips, and all that are drawn.

    A memory starts with detectors of one basis only, so those at the same places are a family. Each detector that a
    fault flips brings in its own place.
    """
    places, support = code.detector_places, list(witness.support if witness else ())
    assert places is not None
    by_error = code.matrices["H"][:, support].T.tocsr()
    spot = np.unique(places[:, :2], axis=0, return_inverse=True)[1].ravel()
    spots = np.union1d(spot[places[:, 2] == places[:, 2].min()], spot[by_error.indices])
    flips = {position: row_support(by_error, row) for row, position in enumerate(support)}
    return flips, np.flatnonzero(np.isin(spot, spots))
