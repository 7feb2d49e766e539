"""The kinds of picture. The app, `--draw` and the vector figures all get their shapes here."""

from collections.abc import Callable
from typing import NamedTuple

from ...codes.code import Code
from ..board import Board
from ..figure import Figure, Room
from ..scenes import Scene
from . import alone, blocks, box, layout, neighbourhood, qubits, rounds


class Kind(NamedTuple):
    title: str
    figures: Callable[[Board, Scene, Room], list[Figure]]
    """The fullest first. A terminal takes the one that it can show best, and paper the first."""
    suits: Callable[[Code], bool] = lambda code: False
    """Whether it is the usual picture of this code's logicals, in place of the layout."""


KINDS = {
    "layout": Kind("Layout", layout.figures),
    "qubits": Kind("Qubits", qubits.figures, qubits.suits),
    "rounds": Kind("Detectors by round", rounds.figures, rounds.suits),
    "box": Kind("Box", box.figures),
    "blocks": Kind("Blocks", blocks.figures),
    "alone": Kind("The logical alone", alone.figures),
    "neighbourhood": Kind("Neighbourhood", neighbourhood.figures),
}


def usual_kind(code: Code) -> str:
    return next((name for name, kind in KINDS.items() if kind.suits(code)), "layout")


def has_layout(code: Code) -> bool:
    """The errors of a circuit or a model have none that a reader could make sense of."""
    return usual_kind(code) == "layout"
