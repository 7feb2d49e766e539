"""Where the text of each node stands, so that no label covers or touches another, or a mark that matters.

A sign is one character. A label is a number, a tag or a symbol of several characters, and needs a blank between it
and any other node. One that finds no room shrinks to a sign, and the key says so. The palette plays no part.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.errors import counted
from ...core.pictures.figure import Figure, Mark, Node
from .canvas import Canvas, Spot
from .palette import COLOURLESS
from .view import View


def _nudges(across: int, down: int) -> list[Spot]:
    steps = ((x, y) for x in range(-across, across + 1) for y in range(-down, down + 1))
    return sorted(steps, key=lambda step: step[0] ** 2 + 3 * step[1] ** 2)


_NEAR, _FAR = _nudges(4, 2), _nudges(7, 2)


class Placed(NamedTuple):
    node: Node
    left: int
    y: int
    text: str

    @property
    def spots(self) -> list[Spot]:
        return [(x, self.y) for x in range(self.left, self.left + len(self.text))]

    @property
    def margins(self) -> list[Spot]:
        """The cells beside it that no other node may take. A sign before a number needs none."""
        mark, is_number = self.node.mark, self.text == self.node.label
        if len(self.text) == 1 and not (is_number or is_tag(self.node)):
            return []
        after = (self.left + len(self.text), self.y)
        return [(self.left - 1, self.y), after] if mark.strong or self.text[0].isalnum() else [after]


def is_tag(node: Node) -> bool:
    """Words beside a cluster, such as `A: logical`."""
    return node.floats and not node.mark.strong and node.mark.glyph[:1].isalpha()


def forms(node: Node) -> list[str]:
    """What may be written for a node, the fullest first."""
    glyph = node.mark.glyph
    if is_tag(node):
        return [glyph, glyph.partition(":")[0]]
    full = f"{glyph}:{node.label}" if glyph[-1:].isdigit() and node.label else glyph + node.label
    sign = glyph if len(glyph) == 1 else "*" if glyph else "●"
    return list(dict.fromkeys(filter(None, [full, glyph, sign])))


def shows_dots(figure: Figure, view: View) -> bool:
    """Where faces are tiny, dots would hide them. Their corners are the qubits then."""
    return not figure.patches or bool(figure.headings) or view.scale[1] * view.scale[0] * figure.gap >= 4


def rim(figure: Figure, view: View) -> tuple[tuple[int, int, int, int], dict[Spot, str]]:
    """The left, top, right and bottom of a torus, and its arrows. Glued edges have the same arrow, and the two meet."""
    if not figure.gluing:
        return (0, 0, view.width, view.height), {}
    left, top = (view.corner - np.floor(np.divide(view.scale, 2))).astype(int).tolist()
    size = np.ceil(np.multiply(figure.gluing.period, view.scale)).astype(int)
    right, bottom = (size + np.array([left, top])).tolist()
    across, down = np.round(np.multiply(figure.gluing.twist, view.scale)).astype(int).tolist()
    x, y = (left + right - across) // 2, (top + bottom - down) // 2
    arrows = {(x, top - 1): "▶", (x + across, bottom): "▶", (left - 1, y): "▲", (right, y + down): "▲"}
    return (left, top, right, bottom), arrows


class Labels:
    """Signs take their own cells first, then grow into labels, and what floats finds room last."""

    def __init__(self, figure: Figure, view: View) -> None:
        self._figure, self.view, (self._box, arrows) = figure, view, rim(figure, view)
        self.dots = _dots(figure, view)
        self.taken: set[Spot] = set(arrows)
        self.margins: set[Spot] = set()
        self.placed: list[Placed] = []
        self.lost: list[Node] = []
        """Those on view that found no cell at all."""
        for place, text, _ in figure.headings:
            x, y = view.project(place).tolist()
            self.taken.update((column, y) for column in range(x, x + len(text)))
            self.margins.update([(x - 1, y), (x + len(text), y)])
        for rule in filter(lambda rule: rule.label, figure.rules):
            x, y = view.project(rule.start).tolist()
            self.margins.update((column, y) for column in range(x, x + len(rule.label) + 3))
        spots = view.project(np.array([node.place for node in figure.nodes]).reshape(-1, 2))
        visible = [(figure.nodes[index], tuple(spots[index].tolist())) for index in np.flatnonzero(view.shows(spots))]
        owners: dict[Spot, Node] = {}
        for node, spot in sorted(visible, key=lambda pair: (pair[0].mark.strong, pair[0].mark.ink == "alarm")):
            if not node.floats:
                self.lost += [owners[spot]] if spot in owners else []
                owners[spot] = node
        self.taken.update(owners)
        for spot, node in sorted(owners.items(), key=lambda pair: not pair[1].mark.strong):
            self._grow(node, *spot)
        floating = [pair for pair in visible if pair[0].floats]
        for node, spot in sorted(floating, key=lambda pair: (not pair[0].mark.strong, pair[0].mark.ink != "alarm")):
            self._float(node, *spot)

    def _grow(self, node: Node, x: int, y: int) -> None:
        """A label keeps to its node's cell, and may slide along it."""
        *longer, sign = forms(node)
        self.taken.discard((x, y))
        for text in longer:
            middle = (len(text) - 1) // 2
            for before in sorted(range(len(text)), key=lambda before: abs(before - middle)):
                if self._fits(placed := Placed(node, x - before, y, text), own=(x, y)):
                    return self._keep(placed)
        return self._keep(Placed(node, x, y, sign))

    def _float(self, node: Node, x: int, y: int) -> None:
        left, top, right, bottom = self._box
        for text in forms(node):
            is_sign = len(text) == 1 and not is_tag(node)
            for across, down in _NEAR if is_sign else _FAR:
                placed = Placed(node, x - (len(text) - 1) // 2 + across, y + down, text)
                is_inside = left <= placed.left <= right - len(text) and top <= placed.y < bottom
                if is_inside and self._fits(placed):
                    return self._keep(placed)
        if is_sign and self._fits(placed := Placed(node, x, y, text), own=(x, y)):  # it matters more than a dot
            return self._keep(placed)
        return self.lost.append(node)

    def _fits(self, placed: Placed, own: Spot | None = None) -> bool:
        """It may cover the dot at `own`, and no other."""
        if not (0 <= placed.left <= self.view.width - len(placed.text) and 0 <= placed.y < self.view.height):
            return False
        for spot in placed.spots:
            if spot in self.taken or spot in self.margins or (spot in self.dots and spot != own):
                return False
        if is_tag(placed.node) and not (self.dots.isdisjoint(placed.margins) and self._lines.isdisjoint(placed.spots)):
            return False
        return self.taken.isdisjoint(placed.margins)

    @cached_property
    def _lines(self) -> set[Spot]:
        """The cells of the subject's lines, which a tag must not break."""
        figure, canvas = self._figure, Canvas(self.view.width, self.view.height, COLOURLESS)
        ends = [np.array([line.start, line.end]) for line in figure.lines if line.heavy]
        copies = (self.view.project(pair + step) for pair in ends for step in figure.wraps(pair))
        return {spot for start, end in copies for spot in canvas.trace(start, end, 1, 1)}

    def _keep(self, placed: Placed) -> None:
        self.placed.append(placed)
        self.taken.update(placed.spots)
        self.margins.update(placed.margins)

    def notes(self) -> list[list[Mark]]:
        """Entries for the key, on what was shortened or left out."""
        cut = [(one.node, one.text) for one in self.placed if one.text != forms(one.node)[0]]
        cut += [(node, "") for node in self.lost]
        marks = []
        for node in sorted((node for node, _ in cut if is_tag(node)), key=lambda node: node.mark):
            name, _, words = node.mark.glyph.partition(" ")
            marks.append(Mark(name, node.mark.ink, words))
        if starred := [node for node, text in cut if text == "*"]:
            marks.append(starred[0].mark._replace(glyph="*", meaning="a symbol that needs more room"))
        if numbers := sum(bool(node.label) for node, _ in cut):
            marks.append(Mark("", "muted", f"no room for {counted(numbers, 'number')}"))
        if hidden := sum(node.mark.strong or node.mark.ink == "alarm" for node in self.lost):
            marks.append(Mark("", "muted", f"{counted(hidden, 'mark')} hidden by others"))
        return [[mark] for mark in marks]


def _dots(figure: Figure, view: View) -> set[Spot]:
    if not (figure.nodes and figure.dots and shows_dots(figure, view)):
        return set()
    spots = view.project(np.vstack([places for places, _ in figure.dots]))
    x, y = spots[view.shows(spots)].T
    return {(number % view.width, number // view.width) for number in np.unique(y * view.width + x).tolist()}


def keeps_apart(figure: Figure, view: View) -> bool:
    """Whether each node is on view, written in full, with characters of its own."""
    return sum(one.text == forms(one.node)[0] for one in Labels(figure, view).placed) == len(figure.nodes)
