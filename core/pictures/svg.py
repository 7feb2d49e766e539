"""Figures and plots as vector pictures for a paper: polygons, lines and text on white."""

import math
import re
from collections.abc import Callable, Iterable
from itertools import accumulate
from textwrap import wrap
from xml.sax.saxutils import escape

import numpy as np

from ..algebra.arrays import Array
from ..errors import printable
from .figure import FACE, Figure, Mark, Node, legend_of
from .inks import HEAT, PAPER
from .plot import Plot

_WIDTH, _HEIGHT, _MARGIN, _LINE = 720, 520, 36, 24
_LARGEST_CELL, _SMALLEST_CELL = 72, 9
_PLOT_LEFT, _PLOT_WIDTH, _PLOT_HEIGHT = 76, 480, 320
_DASHES = ("none", "9 4", "2 4", "9 4 2 4")
_LETTER_WIDTH = 8.6
_LEAST_WIDTH, _PANEL, _PANELS_ACROSS = 420, 300, 4


def figure_svg(figure: Figure, caption: str) -> str:
    shapes, width, height = _drawn(figure, np.array([_WIDTH, _HEIGHT]), _LEAST_WIDTH)
    key = figure.legend()
    if figure.period:
        key.append([Mark("▶", "plain", f"glued edges{figure.twist_text}"), Mark("▲", "plain")])
    return _page(shapes, key, caption, width, height)


def panels_svg(panels: list[tuple[str, Figure, str]], caption: str) -> str:
    """Figures of one size in rows, each between its title and its sentence, over one key."""
    drawn = [_drawn(figure, np.array([_PANEL, _PANEL]), _PANEL) for _, figure, _ in panels]
    _, width, height = drawn[0]
    across = math.ceil(len(panels) / math.ceil(len(panels) / _PANELS_ACROSS))
    sentences = [wrap(sentence, int((width - _MARGIN) / _LETTER_WIDTH * 1.15)) for *_, sentence in panels]
    below = 2 * _LINE + height + _LINE * max(map(len, sentences))
    shapes = []
    for number, ((title, *_), (own, *_), lines) in enumerate(zip(panels, drawn, sentences, strict=True)):
        row, column = divmod(number, across)
        own += [_text(_MARGIN / 2, height + 0.8 * _LINE * index, line, "start") for index, line in enumerate(lines)]
        shapes += [f'<g transform="translate({column * width:.0f} {row * below + _LINE:.0f})">', *own]
        shapes += [_text(_MARGIN / 2, 0, title, "start", size=16, weight="bold"), "</g>"]
    figures = [figure for _, figure, _ in panels]
    return _page(shapes, legend_of(figures), caption, across * width, math.ceil(len(panels) / across) * below)


def _drawn(figure: Figure, room: Array, least_width: int) -> tuple[list[str], float, float]:
    """The shapes, and the width and the height that they take with their margins."""
    low = np.array([-0.5, -0.5]) if figure.period else figure.low
    span = np.maximum(figure.period or figure.high - figure.low, 1e-3)
    if figure.unit is None:
        scale = room / span
    else:
        unit = np.divide(figure.unit, max(figure.unit))
        scale = unit * np.clip(min(room / span / unit), _SMALLEST_CELL, _LARGEST_CELL)
    width, height = span * scale
    left = _MARGIN + max(0, least_width - width) / 2
    radius = 14.0 if figure.unit is None else float(np.clip(0.3 * max(scale) * min(2, figure.gap) ** 0.5, 3.5, 14))

    def at(places: Array) -> Array:
        return np.asarray((places - low) * scale + (left, _MARGIN))

    shapes = _rules(figure, at, True)
    shapes += [
        _polygon(at(corners + place + step), ink)
        for corners, places, ink in figure.patches
        for place in places
        for step in figure.wraps(corners + place)
    ]
    shapes += _rules(figure, at, False) + _lines(figure, at, False, 1.1)
    shapes += [_sign(x, y, mark, radius) for places, mark in figure.dots for x, y in at(places).tolist()]
    shapes += _lines(figure, at, True, radius / 3)
    if figure.gluing:
        box = f'x="{left:.1f}" y="{_MARGIN}" width="{width:.1f}" height="{height:.1f}"'
        shapes = [f'<clipPath id="torus"><rect {box}/></clipPath><g clip-path="url(#torus)">', *shapes, "</g>"]
        shapes.append(f'<rect {box} fill="none" stroke="{PAPER["plain"]}" stroke-dasharray="6 4"/>')
        right, down = np.divide(figure.gluing.twist, figure.gluing.period) / 2
        for x, y, arrow in ((0.5 - right, 0, "▶"), (0.5 + right, 1, "▶"), (0, 0.5 - down, "▲"), (1, 0.5 + down, "▲")):
            shapes.append(_sign(left + x * width, _MARGIN + y * height, Mark(arrow, "plain"), 14))
    for node in sorted(figure.nodes, key=lambda node: node.mark.strong):
        shapes.append(_node(at(node.place), node, radius, figure.gap > 1))
    for place, text, ink in figure.headings:
        x, y = at(place - (0.5, 0)).tolist()
        shapes.append(_text(x, y, text, "start", ink, min(18, 0.8 * scale[1]), "normal" if ink == "muted" else "bold"))
    return shapes, width + 2 * left, height + 2 * _MARGIN


def plot_svg(plot: Plot, caption: str, is_ascii: bool) -> str:
    across, up, series = plot.on_axes(12, 9, is_ascii)
    top, bottom = 20, 20 + _PLOT_HEIGHT

    def at(x: float, y: float) -> Array:
        return np.array([_PLOT_LEFT + across.share(x) * _PLOT_WIDTH, bottom - up.share(y) * _PLOT_HEIGHT])

    box = f'x="{_PLOT_LEFT}" y="{top}" width="{_PLOT_WIDTH}" height="{_PLOT_HEIGHT}"'
    shapes = [f'<clipPath id="axes"><rect {box}/></clipPath><rect {box} fill="none" stroke="{PAPER["plain"]}"/>']
    for tick, label in across.ticks.items():
        x = at(tick, up.low)[0]
        shapes += [_line((x, bottom), (x, bottom - 6), "plain", 1), _text(x, bottom + 14, label)]
    for tick, label in up.ticks.items():
        y = at(across.low, tick)[1]
        shapes += [_line((_PLOT_LEFT, y), (_PLOT_LEFT + 6, y), "plain", 1), _text(_PLOT_LEFT - 8, y, label, "end")]
    shapes.append(_text(_PLOT_LEFT + _PLOT_WIDTH / 2, bottom + 36, plot.x_name))
    shapes.append(f'<g transform="translate(18 {top + _PLOT_HEIGHT / 2}) rotate(-90)">{_text(0, 0, plot.y_name)}</g>')
    marks = [one.mark._replace(strong=one.mark.glyph.isalpha()) for one in series]
    for number, one in enumerate(series):
        dashes = _DASHES[number % len(_DASHES)]
        stroke = f'stroke="{PAPER[one.mark.ink]}" stroke-width="1.8" stroke-dasharray="{dashes}"'
        corners = _points(at(*point) for point in one.curve or ())
        shapes.append(f'<polyline points="{corners}" fill="none" {stroke} clip-path="url(#axes)"/>')
        shapes += [_sign(x, y, marks[number], 10) for x, y in (at(*point) for point in one.points)]
    return _page(shapes, [[mark] for mark in marks], caption, _PLOT_LEFT + _PLOT_WIDTH + 30, bottom + 56)


def stacked(pages: list[str]) -> str:
    """Several pictures as one, each below the last."""
    sizes = [re.findall(r'(?:width|height)="([0-9]+)"', page)[:2] for page in pages]
    tops = list(accumulate((int(height) for _, height in sizes), initial=0))
    groups = [f'<g transform="translate(0 {top})">{page}</g>' for top, page in zip(tops, pages, strict=False)]
    return "\n".join([_opening(max(int(width) for width, _ in sizes), tops[-1]), *groups, "</svg>\n"])


def no_wider(page: str, most: int) -> str:
    """The same picture, shrunk if it has to be."""
    width, height = map(int, re.findall(r'(?:width|height)="([0-9]+)"', page)[:2])
    shrunk = f'width="{most}" height="{math.ceil(height * most / width)}"'
    return page.replace(f'width="{width}" height="{height}"', shrunk, 1) if width > most else page


def _opening(width: float, height: float) -> str:
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="Helvetica, Arial, sans-serif">'


def _page(shapes: list[str], key: list[list[Mark]], caption: str, width: float, height: float) -> str:
    x, y = float(_MARGIN), height
    for marks in key:
        length = 20 * len(marks) + _LETTER_WIDTH * len(marks[0].meaning)
        if x > _MARGIN and x + length > width:
            x, y = _MARGIN, y + _LINE
        shapes += [_sign(x + 8 + 20 * index, y, mark, 9) for index, mark in enumerate(marks)]
        shapes.append(_text(x + 20 * len(marks) + 2, y, marks[0].meaning, "start"))
        x += length + 18
    for line in wrap(caption, int((width - 2 * _MARGIN) / _LETTER_WIDTH)):
        shapes.append(_text(_MARGIN, y := y + _LINE, line, "start"))
    return "\n".join(
        [
            _opening(width, y + _LINE),
            f"<title>{escape(printable(caption))}</title>",
            f'<rect width="100%" height="100%" fill="{PAPER["page"]}"/>',
            *shapes,
            "</svg>\n",
        ]
    )


def _lines(figure: Figure, at: Callable[[Array], Array], heavy: bool, width: float) -> list[str]:
    return [
        _line(at(line.start + step), at(line.end + step), line.ink, width)
        for line in figure.lines
        if line.heavy == heavy
        for step in figure.wraps(np.array([line.start, line.end]))
    ]


def _rules(figure: Figure, at: Callable[[Array], Array], is_behind: bool) -> list[str]:
    shapes = []
    for rule in (rule for rule in figure.rules if rule.is_behind == is_behind):
        start, line = at(rule.start), _line(at(rule.start), at(rule.end), rule.ink, 1.1)
        shapes.append(f'<g stroke-dasharray="5 4">{line}</g>' if rule.is_dashed else line)
        if rule.label:
            shapes.append(_text(start[0], start[1] - 8, rule.label, "start", size=12))
    return shapes


def _node(place: Array, node: Node, radius: float, has_room: bool) -> str:
    """A label stands inside a badge that has no letter, and otherwise beside the sign: level, if its row has room."""
    (x, y), mark = place.tolist(), node.mark
    if not mark.glyph:
        return _sign(x, y, mark._replace(glyph=node.label), radius)
    reach = radius if mark.strong or mark.ink in HEAT else radius / 2
    right, up = (reach + 2, 0.0) if has_room else (0.8 * reach, 0.8 * reach + 3)
    label = _text(x + right, y - up, node.label, "start", size=11) if node.label else ""
    return _sign(x, y, mark, radius) + label


def _sign(x: float, y: float, mark: Mark, radius: float) -> str:
    """Common glyphs are drawn as shapes, so that the picture needs no particular font."""
    colour, centre, small = PAPER[mark.ink], np.array([x, y]), 0.42 * radius
    if mark.strong:
        disc = f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="{colour}" stroke="{PAPER["page"]}"/>'
        size = radius * (1.3 if len(mark.glyph) < 2 else min(0.95, 2.6 / len(mark.glyph)))
        return disc + _text(x, y, mark.glyph, ink="page", size=size, weight="bold")
    if mark.glyph in ("●", "•", "○"):
        fill = PAPER["page"] if mark.glyph == "○" else colour
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{small:.1f}" fill="{fill}" stroke="{colour}" stroke-width="1.4"/>'
    if mark.glyph in ("─", "━"):
        return _line((x - radius, y), (x + radius, y), mark.ink, 3 if mark.glyph == "━" else 1.1)
    square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    if mark.glyph == "×":
        return "".join(_line(centre + small * corner, centre - small * corner, mark.ink, 2) for corner in square[:2])
    if mark.ink in HEAT:
        return _polygon(centre + 1.05 * radius * square, mark.ink)
    outlines = {
        FACE: 2 * square,
        "■": square,
        "□": square,
        "▲": np.array([(0, -1.3), (1.2, 1), (-1.2, 1)]),
        "▶": np.array([(1.3, 0), (-1, 1.2), (-1, -1.2)]),
        "◆": np.array([(0, -1.4), (1.4, 0), (0, 1.4), (-1.4, 0)]),
    }
    outlines["◇"] = outlines["◆"]
    if mark.glyph not in outlines:
        return _text(x, y, mark.glyph, ink=mark.ink, size=max(9.0, radius))
    fill = PAPER["page"] if mark.glyph in ("□", "◇") else colour
    return f'<polygon points="{_points(centre + small * outlines[mark.glyph])}" fill="{fill}" stroke="{colour}"/>'


def _polygon(corners: Array, ink: str) -> str:
    return f'<polygon points="{_points(corners)}" fill="{PAPER[ink]}" stroke="{PAPER["muted"]}" stroke-width="0.7"/>'


def _line(start: Iterable[float], end: Iterable[float], ink: str, width: float) -> str:
    (x1, y1), (x2, y2) = start, end
    ends = f'x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}"'
    return f'<line {ends} stroke="{PAPER[ink]}" stroke-width="{width:.1f}" stroke-linecap="round"/>'


def _text(
    x: float, y: float, text: str, anchor: str = "middle", ink: str = "plain", size: float = 14, weight: str = "normal"
) -> str:
    """`y` is the middle of the letters."""
    looks = f'text-anchor="{anchor}" fill="{PAPER[ink]}" font-size="{size:.0f}" font-weight="{weight}"'
    return f'<text x="{x:.1f}" y="{y + 0.35 * size:.1f}" {looks}>{escape(printable(text))}</text>'


def _points(points: Iterable[Array]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
