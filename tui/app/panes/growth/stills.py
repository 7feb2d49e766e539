"""The steps of the Growth tab as vector figures, each with its sentence as the caption."""

from collections.abc import Callable
from typing import NamedTuple

from .....core.pictures.board import Board
from .....core.pictures.figure import Room
from .....core.pictures.kinds.table import KINDS
from .....core.pictures.scenes import Scene
from .....core.pictures.svg import figure_svg
from ....cells.framing import Wishes

MOST_STILLS = 200
"""In one export: more than a talk can use, and few enough to be written in seconds."""


class Still(NamedTuple):
    scene: Callable[[], Scene]
    caption: str

    def svg(self, board: Board, wishes: Wishes) -> str:
        """The whole layout, with the faces and the numbers as they are on the screen."""
        room = Room(faces=wishes.faces, numbered=range(board.code.n) if wishes.numbers else ())
        return figure_svg(KINDS["layout"].figures(board, self.scene(), room)[0], self.caption)
