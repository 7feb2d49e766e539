"""Choosing, for the room there is, the view of a scene that can be read, and saying which it is."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from rich.console import Group
from rich.text import Text

from ...core.algebra.arrays import Array
from ...core.pictures.board import Board
from ...core.pictures.figure import FACE, Figure, Mark, Room
from ...core.pictures.kinds.table import KINDS, usual_kind
from ...core.pictures.scenes import Scene
from . import labels, raster
from .palette import Palette
from .view import View, extent, fitted, true_columns

_ROOM_ALONE = 16
"""Cells for each position of a logical, for it to be read when drawn alone."""
_USUAL_ROWS, _MOST_ROWS = 26, 120


@dataclass(frozen=True)
class Wishes:
    """What the user has chosen."""

    view: View | None = None
    faces: bool = True
    """Turned off, a code that has no faces gets a sign for each check instead."""
    numbers: bool = False
    alone: bool = False
    whole: bool = False
    turn: int = 0
    """Of a 3D code's box."""
    has_cursor: bool = False


class Picture(NamedTuple):
    title: str
    figure: Figure
    view: View
    is_layout: bool = True
    is_box: bool = False

    def key(self, palette: Palette, width: int) -> list[Text]:
        figure, entries = self.figure, self.figure.legend()
        if not labels.shows_dots(figure, self.view):
            entries = [marks for marks in entries if all(marks[0] != dots.mark for dots in figure.dots)]
        if min(self.view.scale) < 1 and figure.patches:  # too small to tell apart
            entries = [*(marks for marks in entries if marks[0].glyph != FACE), [Mark(FACE, "flat", "checks")]]
        if figure.period and self.title != "Close-up":
            entries.append([raster.GLUED])
        return raster.key_lines(entries + labels.Labels(figure, self.view).notes(), palette, width)


def picture_of(board: Board, scene: Scene, wishes: Wishes, width: int, height: int) -> Picture:
    """The layout, or the scene's logical alone if that is asked for or can be read better."""
    witness = scene.witness
    if witness and wishes.alone:
        return _whole("alone", board, scene, width, height)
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
    elif witness and not (board.faces or scene.heat) and _ROOM_ALONE * witness.weight < width * height:
        return _whole("alone", board, scene, width, height)
    else:
        title, view = "Overview", whole
    numbered = np.flatnonzero(view.shows(view.project(places))).tolist() if _has_numbers(board, view, wishes) else []
    if title == "Layout" and scene.heat:
        title = "Heat map"
    elif title == "Layout" and board.space:
        title = "Planes"
    elif title == "Layout" and board.layout.period:
        across, down = np.floor_divide(board.layout.period, board.gap if board.gap == 2 else 1)
        title = f"Layout on a {across} × {down} torus{board.frame.twist_text}"
    room = Room(width * height, wishes.faces, numbered, max(1, int(view.scale[0] * board.gap) - 1))
    figure = KINDS["layout"].figures(board, scene, room)[0]
    if board.space and title == "Overview" and not scene.heat:  # they would fill the planes, and hide their frames
        figure.dots = []
    return Picture(title, figure, view)


def search_picture(board: Board, scene: Scene, wishes: Wishes, width: int, height: int) -> Picture:
    """The kind of picture that is usual for the code."""
    if board.space and wishes == Wishes(turn=wishes.turn) and not scene.heat:  # any other wish is for the planes
        (figure,) = KINDS["box"].figures(board, scene, Room(width * height, size=(width, height), turn=wishes.turn))
        view = View(width, height, (1, 1), (0, 0)).at((figure.low + figure.high) / 2)
        return Picture(figure.title, figure, view, is_layout=False, is_box=True)
    if wishes == Wishes() and (blocks := _blocks(board, scene, width, height)):
        return blocks
    kind = usual_kind(board.code)
    if kind == "layout" or (wishes.alone and scene.witness):
        return picture_of(board, scene, wishes, width, height)
    return _whole(kind, board, scene, width, height)


def _blocks(board: Board, scene: Scene, width: int, height: int) -> Picture | None:
    """The fullest figure of a code's blocks that fits, if it has blocks."""
    for figure in KINDS["blocks"].figures(board, scene, Room(width * height)):
        if min((view := fitted(figure, width, height)).scale) >= 1:
            return Picture(figure.title, figure, replace(view, scale=(min(view.scale),) * 2), False)
    return None


def _whole(kind: str, board: Board, scene: Scene, width: int, height: int) -> Picture:
    return clearest(KINDS[kind].title, KINDS[kind].figures(board, scene, Room(width * height)), width, height)


def clearest(title: str, figures: list[Figure], width: int, height: int) -> Picture:
    """The fullest of some figures that fits at a size that can be read. Faults never share a place unsaid."""

    def merit(picture: Picture) -> tuple[float, ...]:
        columns, rows = picture.view.scale
        if picture.figure.title:
            return True, 0, 0
        return columns >= 2 and rows >= 1, min(2, rows), min(4, columns)

    pictures = [Picture(figure.title or title, figure, fitted(figure, width, height), False) for figure in figures]
    for picture in sorted(pictures, key=merit, reverse=True):
        if not picture.figure.faults or labels.keeps_apart(picture.figure, picture.view):
            return picture
    return pictures[-1]._replace(title="Overview: faults share characters")


def for_output(board: Board, scene: Scene, width: int) -> Picture:
    if board.space and not scene.heat:
        return search_picture(board, scene, Wishes(), width, _USUAL_ROWS)
    rows = min(_MOST_ROWS, max(_USUAL_ROWS, board.layout.size[1] + 3))
    return search_picture(board, scene, Wishes(), width, rows)


def standing_alone(picture: Picture, palette: Palette, width: int) -> Group:
    """For a command's output: no larger than it needs to be, under its title and over its key."""
    view = replace(picture.view, scale=(1, 1)) if picture.figure.headings else picture.view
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
