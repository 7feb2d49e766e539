"""A step of a circuit in the room there is, and the strip that says where in the circuit it lies."""

from dataclasses import replace

import numpy as np
from rich.columns import Columns
from rich.console import Group
from rich.text import Text

from ...core.algebra.arrays import Array
from ...core.graph.chip import Chip
from ...core.pictures.board import Board
from ...core.pictures.figure import Dots, Figure, Mark, Room, legend_of
from ...core.pictures.kinds import qubits
from ...core.pictures.kinds.table import KINDS
from ...core.pictures.scenes import Scene
from ...core.teaching.spreading import Step, Story
from . import raster
from .canvas import BRAILLE, Canvas
from .framing import Picture, Wishes
from .palette import Palette
from .view import View, extent, fitted

_CLOSE = (4, 1)
"""Columns and rows to a cell, where the whole chip cannot be read."""
_PANEL_ROWS, _LEAST_PANEL = 24, 32
_MOST_CENTRES = 30


def step_picture(board: Board, story: Story, step: Step, wishes: Wishes, width: int, height: int) -> Picture:
    """The whole chip if each qubit gets a character of its own, and else the part where something happens."""
    chip = board.chip
    assert chip
    named, view = qubits.named(chip, story, step), fitted(qubits.frame(chip), width, height)
    if view.scale[1] == 1 and view.scale[0] > 2:  # one row is too low for a true slant, so the gates get more room
        view = replace(
            view, scale=(max(view.scale[0], min(_CLOSE[0], (width - 3) // max(1, chip.layout.size[0] - 1))), 1)
        )
    kind = "Chip" if min(view.scale) >= 1 else "Overview"
    digits = len(str(chip.circuit.qubits[-1]))
    if wishes.view:
        kind, view = "Close-up", replace(wishes.view, width=width, height=height)
    elif not wishes.whole and (kind == "Overview" or (wishes.numbers and view.scale[0] * chip.gap < digits + 2)):
        close = replace(view, scale=(max(_CLOSE[0], -(-(digits + 2) // chip.gap)), 1))
        kind, view = "Close-up", _centred(close, chip, _subject(story, step) or named or chip.circuit.qubits)
    wanted = chip.circuit.qubits if wishes.numbers else named
    if view.scale[1] < 1:
        wanted = []
    elif view.scale[0] * chip.gap < digits + 2:
        wanted = _with_room(view, chip, [*_subject(story, step), *step.errors, *wanted])
    (figure,) = KINDS["qubits"].figures(board, Scene(step=step), Room(width * height, numbered=wanted))
    _crop(figure, view)
    return Picture(kind, figure, view, False)


def _subject(story: Story, step: Step) -> list[int]:
    """The qubits that a close-up must show, as far as they fit."""
    if step.faults:
        return [qubit for fault in step.faults for qubit in fault.qubits]
    if step is story.steps[-1] and step.errors:
        return list(step.errors)
    return [qubit for number in step.subject for qubit in story.courses[number].fault.qubits]


def _centred(view: View, chip: Chip, subject: list[int]) -> View:
    """On the subject, or on the part of it that has the most qubits. It keeps to the chip."""
    cells = chip.cells(subject)
    if not len(cells):
        return view
    reach = np.maximum(0, np.array([view.width - 6, view.height - 1])) / view.scale / 2
    first, last = reach, np.subtract(chip.layout.size, 1) - reach
    centres = [(cells.min(axis=0) + cells.max(axis=0)) / 2, *cells[:_MOST_CENTRES]]
    views = [view.at(np.where(first < last, np.clip(centre, first, last), view.centre)) for centre in centres]
    return max(views, key=lambda one: one.shows(one.project(cells)).sum())


def _with_room(view: View, chip: Chip, wanted: list[int]) -> list[int]:
    """The qubits whose numbers cover no other qubit and touch no other number. Earlier ones go first."""
    spots = dict(zip(chip.circuit.qubits, map(tuple, view.project(chip.layout.cells).tolist()), strict=True))
    taken, numbered = set(spots.values()), []
    for qubit in filter(spots.__contains__, dict.fromkeys(wanted)):
        (x, y), length = spots[qubit], 1 + len(str(qubit))
        left = min(max(0, x - (length - 1) // 2), view.width - length)
        if taken.isdisjoint((column, y) for column in range(left, left + length) if column != x):
            taken.update((column, y) for column in range(left - 1, left + length + 1))
            numbered.append(qubit)
    return numbered


def _crop(figure: Figure, view: View) -> None:
    """So that the key lists only what is on view, and counts the errors that are not."""

    def shows(places: Array) -> Array:
        return view.shows(view.project(places))

    nodes, hidden = [], 0
    for node in figure.nodes:
        if node.floats and view.scale[0] * figure.gap < 2:  # with no room beside it, a sign stands on its ancilla
            node = node._replace(place=node.place - qubits.BESIDE, floats=False)
        elif node.floats and not shows(node.place):  # just beyond the edge
            node = node._replace(place=node.place - qubits.BESIDE)
        if shows(node.place):
            nodes.append(node)
        else:
            hidden += node.mark.strong
    figure.nodes = nodes
    figure.dots = [Dots(places[shows(places)], mark) for places, mark in figure.dots]
    figure.lines = [line for line in figure.lines if shows(np.linspace(line.start, line.end, 5)).any()]
    figure.key = [mark for mark in figure.key if any(line.ink == mark.ink for line in figure.lines)]
    if hidden:
        figure.key.append(Mark("+", "plain", f"{hidden} off view"))


def draw_step(picture: Picture, palette: Palette) -> Canvas:
    """A gate between two neighbouring rows has no cell to run through, so a bracket beside its qubits stands for it."""
    view, canvas = picture.view, raster.draw(picture.figure, picture.view, palette)
    for places, mark in picture.figure.dots:  # a long gate passes behind the qubits in its way
        for x, y in view.project(places).tolist():
            if 0 < ord(canvas.cells.get((x, y), " ")[0]) - BRAILLE < 256:
                canvas.write(x, y, mark.glyph, mark.ink)
    reach = 2 if view.scale[0] > 3 else 1
    for line in picture.figure.lines:
        (x, top), (other, bottom) = sorted(view.project(np.array([line.start, line.end])).tolist())
        if x == other and bottom == top + 1 and view.scale[0] > 1:
            for y, corner in ((top, "┓" if line.heavy else "╮"), (bottom, "┛" if line.heavy else "╯")):
                if reach > 1 and (x + 1, y) not in canvas.cells:
                    canvas.write(x + 1, y, "━" if line.heavy else "─", line.ink)
                if (x + reach, y) not in canvas.reserved:
                    canvas.write(x + reach, y, corner, line.ink)
    return canvas


def strip(story: Story, here: int, width: int, palette: Palette) -> Text:
    """All steps from left to right, with a bar where a round starts, and the number of each fault."""
    last = max(1, len(story.steps) - 1)

    def column(step: int) -> int:
        return round(step * (width - 1) / last)

    cells = [("━", "first") if x < column(here) else ("─", "muted") for x in range(width)]
    if story.circuit.rounds * 3 < width:
        for number, step in enumerate(story.steps[1:], 1):
            if step.layer.round != story.steps[number - 1].layer.round:
                cells[column(number)] = ("┼", "muted")
    for number in story.fault_steps:
        first, is_alone = story.steps[number].subject[0] + 1, len(story.steps[number].faults) == 1
        is_shared = cells[column(number)][1] == "alarm"
        cells[column(number)] = (str(first) if is_alone and first < 10 and not is_shared else "*", "alarm")
    pieces = [(glyph, palette.style(ink, bold=ink == "alarm")) for glyph, ink in cells]
    glyph, ink = cells[column(here)]
    pieces[column(here)] = (glyph, palette.badge(ink)) if ink == "alarm" else ("▶", palette.style("first", bold=True))
    return Text.assemble(*pieces, no_wrap=True)


def panels(board: Board, story: Story, palette: Palette, width: int) -> Group:
    """For a command's output: the steps that matter, side by side as far as they fit, over one key."""
    assert board.chip
    drawn, figures, rows = [], [], min(_PANEL_ROWS, board.chip.layout.size[1] + 1)
    for step in filter(lambda step: step.matters, story.steps):
        picture = step_picture(board, story, step, Wishes(), width, rows)
        columns = min(width, max(_LEAST_PANEL, int(extent(picture.figure, picture.view.scale)[0]) + 2))
        canvas = draw_step(picture._replace(view=replace(picture.view, width=columns)), palette)
        hidden = [mark for mark in picture.figure.key if mark.glyph == "+"]
        picture.figure.key = [mark for mark in picture.figure.key if mark not in hidden]
        title = ", ".join([step.title, *(["close-up"] if picture.title == "Close-up" else [])])
        title += "".join(f", {mark.meaning}" for mark in hidden)
        drawn.append(Group(Text(title, "bold"), canvas, Text(step.sentence), Text()))
        figures.append(picture.figure)
    return Group(Columns(drawn, width=columns, padding=(0, 2)), *raster.key_lines(legend_of(figures), palette, width))
