"""Choosing, for the room there is, the view of a scene that can be read, and saying which it is."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from rich.console import Group
from rich.text import Text

from ...core.algebra.arrays import Array
from ...core.results.result import Witness
from .board import Board, Scene
from .focus import logical_alone
from .render import raster
from .render.figure import FACE, Figure, Mark
from .render.palette import Palette
from .render.view import View, extent, fitted, true_columns
from .rounds import rounds_figure

_PANELS = ((3, 3), (3, 2), (4, 1), (2, 2), (3, 1), (2, 1), (1, 1))
"""Rounds across and down, the most first."""
_ROOM_ALONE, _ROOM_FOR_A_NUMBER = 16, 24
"""Cells for each position of a logical, for it to be read when drawn alone, and to be numbered there."""


@dataclass(frozen=True)
class Wishes:
    """What the user has chosen."""

    view: View | None = None
    faces: bool = True
    """Turned off, a code that has no faces gets a sign for each check instead."""
    numbers: bool = False
    alone: bool = False
    whole: bool = False


class Picture(NamedTuple):
    title: str
    figure: Figure
    view: View
    is_layout: bool = True
    faults: dict[int, Array] | None = None
    """In a picture of a circuit, where each fault stands."""

    def key(self, palette: Palette, width: int) -> list[Text]:
        figure, entries = self.figure, self.figure.legend()
        if not raster.shows_dots(figure, self.view):
            entries = [marks for marks in entries if all(marks[0] != dots.mark for dots in figure.dots)]
        if min(self.view.scale) < 1 and figure.patches:  # too small to tell apart
            entries = [*(marks for marks in entries if marks[0].glyph != FACE), [Mark(FACE, "flat", "checks")]]
        if figure.period and self.title != "Close-up":
            entries.append([raster.GLUED])
        return raster.key_lines(entries, palette, width)


def picture_of(board: Board, scene: Scene, witness: Witness | None, wishes: Wishes, width: int, height: int) -> Picture:
    """`witness` is given where the scene is about it, so that it may be drawn without the layout."""
    if witness and wishes.alone:
        return alone(board, witness, width, height)
    whole = fitted(board.frame, width, height)
    places = board.places(board.layout.cells, scene.shift)
    if wishes.view:
        title, view = "Close-up", replace(wishes.view, width=width, height=height)
    elif wishes.whole or _can_be_read(board, whole, wishes):
        title, view = "Layout" if _can_be_read(board, whole, Wishes()) else "Overview", whole
    elif close := _close_up(board, places[scene.subject], wishes, whole):
        title, view = "Close-up", close
    elif wishes.numbers:  # on a part of the subject, then
        title, view = "Close-up", _close_up(board, places[scene.subject[:1] or [0]], wishes, whole) or whole
    elif witness and not board.faces and _ROOM_ALONE * witness.weight < width * height:
        return alone(board, witness, width, height)
    else:
        title, view = "Overview", whole
    numbered = np.flatnonzero(view.shows(view.project(places))) if _has_numbers(board, view, wishes) else None
    if title == "Layout" and board.layout.period:
        across, down = np.floor_divide(board.layout.period, board.gap if board.gap == 2 else 1)
        title = f"Layout on a {across} × {down} torus"
    return Picture(title, board.figure(scene, wishes.faces, numbered), view)


def alone(board: Board, witness: Witness, width: int, height: int) -> Picture:
    figure = logical_alone(board.code, witness, _ROOM_FOR_A_NUMBER * witness.weight < width * height)
    return Picture("The logical alone", figure, fitted(figure, width, height), False)


@lru_cache(maxsize=4)
def by_rounds(board: Board, witness: Witness | None, width: int, height: int) -> Picture:
    """As many rounds as fit at a size that can be read."""
    figures = (rounds_figure(board.code, witness, across, down) for across, down in _PANELS)
    pictures = [
        Picture("Detectors by round", figure, fitted(figure, width, height), False, faults)
        for figure, faults in figures
    ]
    return max(pictures, key=lambda picture: (min(2, picture.view.scale[1]), min(4, picture.view.scale[0])))


def search_picture(
    board: Board, scene: Scene, witness: Witness | None, wishes: Wishes, width: int, height: int
) -> Picture:
    """As `picture_of`, but a circuit is drawn by its detectors unless the layout of its errors is asked for."""
    if board.code.detector_places is not None and not (wishes.alone or wishes.whole or wishes.view or wishes.numbers):
        return by_rounds(board, witness, width, height)
    return picture_of(board, scene, witness, wishes, width, height)


def standing_alone(picture: Picture, palette: Palette, width: int) -> Group:
    """For a command's output: no larger than it needs to be, under its title and over its key."""
    view = picture.view
    if picture.figure.unit and picture.title != "Close-up":
        columns, rows = extent(picture.figure, view.scale).tolist()
        view = replace(view, width=min(view.width, columns), height=min(view.height, rows))
    return Group(Text(picture.title, "bold"), raster.draw(picture.figure, view, palette), *picture.key(palette, width))


def _can_be_read(board: Board, view: View, wishes: Wishes) -> bool:
    """Whether every position has a character of its own, a face some room, and a number its digits."""
    columns, rows = view.scale
    if wishes.numbers:
        return rows >= 1 and _has_numbers(board, view, wishes)
    if board.faces:
        return rows >= 1 and columns >= 2
    return columns >= 1 and (rows >= 1 or (rows == 0.5 and board.blocks is not None and board.gap == 2))


def _has_numbers(board: Board, view: View, wishes: Wishes) -> bool:
    return wishes.numbers and view.scale[1] >= 1 and view.scale[0] * board.gap >= len(str(board.code.n - 1)) + 2


def _close_up(board: Board, subject: Array, wishes: Wishes, whole: View) -> View | None:
    """A view of just the subject and what lies round it, if the subject fits."""
    if not len(subject):
        return None
    low, high = subject.min(axis=0), subject.max(axis=0)
    for rows in (2, 1) if board.faces and (board.gap == 1 or true_columns(board.frame, 1) < 2) else (1,):
        columns = max(2, round(true_columns(board.frame, rows)))
        while wishes.numbers and not _has_numbers(board, replace(whole, scale=(columns, rows)), wishes):
            columns += 1
        room = (np.array([whole.width, whole.height]) - (3, 1)) / (columns, rows)
        if (high - low <= room).all():
            # It stays inside the layout, and moves by whole steps so that a moving cursor does not shake it.
            step = np.maximum(1, (room - (high - low)) // 2)
            first, last = board.frame.low + room / 2 - 1, board.frame.high - room / 2 + 1
            centre = np.where(
                first < last, np.clip(np.round((low + high) / 2 / step) * step, first, last), whole.centre
            )
            return replace(whole, scale=(columns, rows)).at(centre)
    return None
