"""A product, or a code of circulant blocks, as a labelled grid with the logical's weight in each block.

A cell of these figures is a character, so that their headings can be kept apart here.
"""

from collections.abc import Callable
from functools import partial
from math import isqrt

import numpy as np

from ...algebra.arrays import Array
from ...graph.blocks import Grid
from ..board import Board
from ..figure import FACE, Dots, Figure, Heading, Mark, Node, Patches, Room
from ..scenes import Scene

_BETWEEN = 4
"""Columns between the two grids."""


class _Sheet:
    """A figure in the making, which grows to hold what is put on it."""

    def __init__(self, board: Board, scene: Scene) -> None:
        self.figure = Figure(np.zeros(2), np.zeros(2), (1, 2), gap=2)
        self.unit, self.marks, self.has_logical = board.code.unit, scene.marks, scene.witness is not None
        self.is_marked, self.in_logical = np.zeros((2, board.code.n), bool)
        self.is_marked[list(scene.marks)] = True
        self.in_logical[list(scene.witness.support if scene.witness else ())] = True
        self.step = self.figure.gap = 1 + max((len(mark.glyph) for mark in scene.marks.values()), default=1)

    def weight(self, positions: Array) -> int:
        return int(self.in_logical[positions].sum())

    def reach(self, x: float, y: float) -> None:
        self.figure.high = np.maximum(self.figure.high, (x, y))

    def write(self, x: int, y: int, text: str, ink: str = "muted") -> None:
        self.figure.headings.append(Heading(np.array([x, y]), text, ink))
        self.reach(x + len(text) - 1, y)

    def put(self, positions: Array, places: Array) -> None:
        is_marked = self.is_marked[positions]
        self.figure.dots.append(Dots(places[~is_marked], Mark("•", "muted", self.unit)))
        for position, place in zip(positions[is_marked].tolist(), places[is_marked], strict=True):
            self.figure.nodes.append(Node(place, self.marks[position]))
        self.reach(*places.max(axis=0))

    def shade(self, places: Array, meaning: str, margin: float = 1.0) -> None:
        (left, top), (right, bottom) = places.min(axis=0) - (margin, 0.5), places.max(axis=0) + np.array([margin, 0.5])
        corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
        self.figure.patches.append(Patches(corners - places[0], places[:1], "flat"))
        self.figure.key.append(Mark(FACE, "flat", meaning))


def figures(board: Board, scene: Scene, room: Room) -> list[Figure]:
    """Every position if there is room. Then only the rows and columns that matter, or only each block's weight."""
    if not board.grids or scene.heat:
        return []
    size = len(board.grids[0].blocks[0][0])
    ways: list[Callable[[_Sheet, Grid, int, int], None]]
    if size == 1:
        cuts = [(0, 0), (1, 0), (1, 1), (2, 1)] if scene.witness else [(0, 0)]
        ways = [partial(_qubits, cuts=cut) for cut in cuts]
    else:
        ways = [partial(_circulants, across=isqrt(size - 1) + 1), partial(_circulants, across=isqrt(2 * size - 1) + 1)]
        ways += [partial(_weights, rows=3), partial(_weights, rows=2)]
    if room.area and board.code.n > room.area:
        ways = ways[-2:] if size > 1 else ways[1:]
    found = []
    for way in ways:
        for is_stacked in (False, True)[: len(board.grids)]:
            sheet, x, y = _Sheet(board, scene), 0, 0
            for grid in board.grids:
                way(sheet, grid, x, y)
                right, bottom = sheet.figure.high.astype(int).tolist()
                x, y = (0, bottom + 2) if is_stacked else (right + _BETWEEN, 0)
            sheet.figure.title = "Product" if size == 1 else f"Blocks of {size} {sheet.unit}s"
            sheet.figure.high += (0, 0 if room.area else 0.5)  # on paper, a shade must keep off the key
            found.append(sheet.figure)
    return found


def _head(sheet: _Sheet, grid: Grid, x: int, y: int, where: str = "") -> int:
    """Returns the row at which the grid starts."""
    if not grid.name:
        return y
    sheet.write(x, y, grid.name, "plain")
    if sheet.has_logical:
        weight = sheet.weight(np.array(grid.blocks))
        sheet.write(x, y + 1, f"weight {weight}{where}", "first" if weight else "muted")
    return y + 3


def _named(grid: Grid) -> list[tuple[int, int, str, Array]]:
    """Each block with its row, its column and its name."""
    across = len(grid.blocks[0])
    return [
        (row, column, f"{row},{column}" if grid.name else f"#{row * across + column}", block)
        for row, blocks in enumerate(grid.blocks)
        for column, block in enumerate(blocks)
    ]


def _circulants(sheet: _Sheet, grid: Grid, left: int, top: int, across: int) -> None:
    top, blocks = _head(sheet, grid, left, top), _named(grid)
    inside = np.column_stack(np.divmod(np.arange(len(blocks[0][3])), across)[::-1]) * (sheet.step, 1)
    letters = len(blocks[-1][2]) + len(f" w={max(sheet.weight(block) for *_, block in blocks)}")
    width, height = max(letters, inside[:, 0].max() + 1) + 3, inside[-1, 1] + 3
    for row, column, name, block in blocks:
        x, y, weight = left + column * width, top + row * height, sheet.weight(block)
        sheet.write(x, y, name, "plain" if weight else "muted")
        sheet.put(block, places := inside + np.array([x, y + 1]))
        if weight:
            sheet.write(x + len(name) + 1, y, f"w={weight}", "first")
            sheet.shade(places, "block that holds weight w of it")
    sheet.reach(left + len(grid.blocks[0]) * width - 3, 0)


def _weights(sheet: _Sheet, grid: Grid, left: int, top: int, rows: int) -> None:
    top, blocks = _head(sheet, grid, left, top), _named(grid)
    width = max(3, len(blocks[-1][2]))
    for row, column, name, block in blocks:
        x, y, weight = left + column * (width + 2), top + row * rows, sheet.weight(block)
        sheet.write(x, y, name, "plain" if weight else "muted")
        place = np.array([x + 1, y + 1])
        if weight:
            sheet.figure.nodes.append(Node(place, Mark(str(weight), "first", "the logical's weight there", True)))
        else:
            sheet.shade(place[None], "none" if sheet.has_logical else "block", 1.5)
        sheet.reach(x + width - 1, y + 1)
    sheet.figure.gap = width + 2


def _qubits(sheet: _Sheet, grid: Grid, left: int, top: int, cuts: tuple[int, int]) -> None:
    """A lightest logical of a hypergraph product is usually a classical codeword, along one row or one column."""
    positions: Array = np.array(grid.blocks)[:, :, 0].T  # the first factor runs across, as in the layout
    met = [np.flatnonzero(sheet.in_logical[positions].any(axis=axis)) for axis in (1, 0)]
    axis = next((axis for axis in (0, 1) if len(met[axis]) == 1), None)
    line = "" if axis is None else ("row", "column")[axis]
    digits = len(str(met[0][-1])) if len(met[0]) else 0
    left += digits and digits + 2
    top = _head(sheet, grid, left, top, "" if axis is None else f", {line} {met[axis][0]}")
    rows, columns = map(_kept, positions.shape, met, cuts)
    places = np.stack(np.meshgrid(left + sheet.step * np.arange(len(columns)), top + np.arange(len(rows))), axis=-1)
    for index in np.flatnonzero(np.isin(rows, met[0])).tolist():
        sheet.write(left - 2 - len(str(rows[index])), top + index, str(rows[index]))
    is_drawn = np.outer(rows >= 0, columns >= 0)
    sheet.put(positions[np.ix_(rows, columns)][is_drawn], places[is_drawn])
    for glyph, gaps in (("⋮", np.outer(rows < 0, columns >= 0)), ("…", np.outer(rows >= 0, columns < 0))):
        if gaps.any():
            shape = "×".join(map(str, positions.shape))
            sheet.figure.dots.append(Dots(places[gaps], Mark(glyph, "muted", f"the rest of {shape}")))
    if axis is not None:
        sheet.shade(places[rows == met[0][0]][0] if axis == 0 else places[:, columns == met[1][0]][:, 0], f"its {line}")


def _kept(count: int, met: Array, cut: int) -> Array:
    """The rows to draw, with -1 for those left out. Cut 1 marks each run of them, and cut 2 marks only the end."""
    if cut == 2 and 1 < len(met) < count:
        return np.append(met, -1)
    is_kept = np.isin(np.arange(count), [0, count - 1, *met]) | (not cut)
    is_kept[1:-1] |= is_kept[:-2] & is_kept[2:]
    return np.asarray(np.where(is_kept, np.arange(count), -1)[is_kept | np.roll(is_kept, 1)])
