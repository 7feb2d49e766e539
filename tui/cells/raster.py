"""A figure in the cells of a terminal.

Faces are painted in quarter blocks. The middle of a cell, where a qubit stands, is then a corner of four pixels,
so a face ends exactly on its qubits, and faces of one shape come out alike.
"""

from collections import Counter
from functools import lru_cache

import numpy as np
from rich.text import Text

from ...core.algebra.arrays import Array
from ...core.graph.faces import covers
from ...core.pictures.figure import FACE, Figure, Line, Mark
from ...core.pictures.inks import ACCENTS, HEAT, SHEETS, TONES
from . import charset
from .canvas import Canvas, Spot
from .labels import Labels, Placed, is_tag, rim, shows_dots
from .palette import Palette, mixed
from .rules import draw_rules
from .view import View

GLUED = Mark("▶▲", "plain", "glued edges")

QUARTERS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"
"""By their bits: upper left, upper right, lower left, lower right."""
_LINE_INKS = (*ACCENTS, "alarm")
_FILLS = ("", *TONES, "flat", "lit", *SHEETS, *_LINE_INKS)
_SHADES = dict(zip((*TONES, "flat", "lit", *SHEETS), "▒░▓▒░█▒░", strict=True))
_ASCII_SHADES = dict(zip((*TONES, "flat", "lit", *SHEETS), ":.~,.%%:", strict=True))
_INSET = 0.2
_TILE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2


def draw(figure: Figure, view: View, palette: Palette, cursor: Array | None = None) -> Canvas:
    canvas = Canvas(view.width, view.height, palette)
    if figure.period:
        _frame(canvas, figure, view)
    copies = [(line, step) for line in figure.lines for step in figure.wraps(np.array([line.start, line.end]))]
    ends = view.project(np.array([(line.start + step, line.end + step) for line, step in copies]).reshape(-1, 2, 2))
    lines = [line._replace(start=start, end=end) for (line, _), (start, end) in zip(copies, ends, strict=True)]
    heavy = [line for line in lines if line.heavy]
    painted, ruled, dotted = _by_manner(heavy, figure, view)
    pixels = _faces(figure, view, canvas.box)
    for line in painted:
        _paint(pixels, canvas, line)
    draw_rules(canvas, view, [rule for rule in figure.rules if rule.is_behind])
    _cells(canvas, pixels, view.scale[1] >= 2)
    draw_rules(canvas, view, [rule for rule in figure.rules if not rule.is_behind])
    kept = {spot: canvas.cells[spot] for spot in _cells_under(canvas, painted) if spot in canvas.cells}
    for line in lines:
        if not line.heavy:
            canvas.stroke(line.start, line.end, line.ink)
    _dots(canvas, figure, view)
    canvas.cells |= kept  # nothing breaks a line of the subject
    for line in dotted:
        canvas.stroke(line.start, line.end, line.ink, heavy=True)
    for line in ruled:
        for x, y in _cells_under(canvas, [line]):
            canvas.write(x, y, "┃" if line.start[0] == line.end[0] else "━", line.ink)
    labels = Labels(figure, view)
    canvas.reserved = labels.taken
    for place, text, ink in figure.headings:
        x, y = view.project(place).tolist()
        canvas.write(x, y, text, ink, bold=ink != "muted")
    _nodes(canvas, figure, labels)
    if cursor is not None:
        _cursor(canvas, view.project(cursor), labels)
    return canvas


def key_lines(entries: list[list[Mark]], palette: Palette, width: int) -> list[Text]:
    """The legend, broken between its entries."""
    lines = [Text(no_wrap=True)]
    for marks in entries:
        samples = (_sample(mark, palette, len(marks) == 1) for mark in marks)
        between = "/" if marks[0].glyph.isalnum() else ""  # or 1, 2 and 3 would read as a number
        entry = Text(between).join(Text.assemble(sample) for sample in samples)
        entry.append(f" {marks[0].meaning}" if entry else marks[0].meaning)
        if lines[-1] and len(lines[-1]) + 2 + len(entry) > width:
            lines.append(Text(no_wrap=True))
        lines[-1].append_text(Text("  " if lines[-1] else "") + entry)
    return lines


def _sample(mark: Mark, palette: Palette, is_alone: bool) -> tuple[str, str]:
    if mark.glyph == FACE:
        char, style, _ = _cell((mark.ink,) * 4, palette, charset.ascii_only, False)
        return char * (2 if is_alone else 1), style
    if mark.ink in HEAT:
        return 2 * mark.glyph, palette.style(mark.ink)
    return mark.glyph, palette.badge(mark.ink) if mark.strong else palette.style(mark.ink, True)


def _by_manner(lines: list[Line], figure: Figure, view: View) -> tuple[list[Line], list[Line], list[Line]]:
    """The subject's lines as blocks, as box-drawing characters, and as Braille.

    Braille would be lost on faces, and in a large picture. In a small one, many solid lines would run together.
    """
    if charset.ascii_only:
        return [], [], lines
    if _is_large(figure, view):
        return lines, [], []
    slanting = [line for line in lines if (line.start != line.end).all()]
    upright = [line for line in lines if (line.start == line.end).any()]
    if not slanting or (figure.patches and min(view.scale) >= 1):
        return slanting, upright, []
    return [], [], lines


def _cells_under(canvas: Canvas, lines: list[Line]) -> set[Spot]:
    return {(x // 2, y // 2) for line in lines for x, y in canvas.trace(line.start, line.end, 2, 2)}


def _frame(canvas: Canvas, figure: Figure, view: View) -> None:
    (left, top, right, bottom), arrows = rim(figure, view)
    canvas.box = (max(0, left), max(0, top), min(view.width, right), min(view.height, bottom))
    edges = {(x, y): "╌" for x in range(canvas.box[0], canvas.box[2]) for y in (top - 1, bottom)}
    edges |= {(x, y): "╎" for y in range(canvas.box[1], canvas.box[3]) for x in (left - 1, right)}
    for spot, dash in edges.items():
        canvas.write(*spot, arrows.get(spot, dash), "plain" if spot in arrows else "muted")


def _faces(figure: Figure, view: View, box: tuple[int, int, int, int]) -> Array:
    """For each quarter of a cell, its number in `_FILLS`."""
    pixels = np.zeros((2 * view.height, 2 * view.width), np.int8)
    low, high = 2 * np.array(box[:2]), 2 * np.array(box[2:])
    is_fine = min(view.scale) >= 1
    for corners, places, ink in figure.patches:
        if ink == "lit" and view.scale[1] >= 2:  # drawn in a little, so that neighbours do not run together
            corners = corners + _INSET * (corners.mean(axis=0) - corners)
        stamp = _stamp(corners.astype(float).tobytes(), view.scale)
        reach = abs(stamp).max(axis=0, initial=0)
        copies = np.vstack([places + step for step in figure.wraps()])
        x, y = (np.floor(2 * (copies[:, i] * view.scale[i] + view.corner[i]) + 1.5).astype(int) for i in (0, 1))
        (left, top), (right, bottom) = low - reach, high + reach
        is_near = (x >= left) & (x <= right) & (y >= top) & (y <= bottom)
        origins = np.column_stack([x[is_near], y[is_near]])
        spots = (origins[:, None] + stamp).reshape(-1, 2)
        x, y = spots[((spots >= low) & (spots < high)).all(axis=1)].T
        pixels[y, x] = _FILLS.index(ink if is_fine or ink not in TONES else "flat")
    return pixels


@lru_cache(maxsize=4096)
def _stamp(corners: bytes, scale: tuple[float, float]) -> Array:
    """The pixels that a polygon covers, from the one to the lower right of its origin. It covers at least one."""
    polygon = np.frombuffer(corners).reshape(-1, 2)
    middle = polygon.mean(axis=0).round()
    if scale[1] == 1 and (abs(polygon - middle).sum(axis=1) == 1).all():
        polygon = middle + _TILE  # a diamond two rows high is a blot, so a tile between its qubits stands for it
    outline = 2 * polygon * scale
    low, high = np.floor(outline.min(axis=0)).astype(int), np.ceil(outline.max(axis=0)).astype(int)
    box = np.indices(np.maximum(1, high - low)).reshape(2, -1).T + low
    if min(scale) < 1:
        return np.asarray(box)
    # Slightly off their middles, so that a pixel on the side between two faces belongs to just one.
    return np.asarray(box[covers(outline, box + np.array([0.501, 0.5003]))])


def _paint(pixels: Array, canvas: Canvas, line: Line) -> None:
    """A line about as thick as a half block."""
    for x, y in canvas.trace(line.start, line.end, 2, 2):
        pixels[y, x : min(x + 2, 2 * canvas.box[2])] = _FILLS.index(line.ink)


def _cells(canvas: Canvas, pixels: Array, outlined: bool) -> None:
    quarters = pixels.reshape(canvas.height, 2, canvas.width, 2).swapaxes(1, 2).reshape(canvas.height, canvas.width, 4)
    rows, columns = np.nonzero(quarters.any(axis=2))
    kinds, kind = np.unique(np.ascontiguousarray(quarters[rows, columns]).view(np.int32), return_inverse=True)
    looks = [
        _cell(tuple(_FILLS[number] for number in four), canvas.palette, charset.ascii_only, outlined)
        for four in kinds.view(np.int8).reshape(-1, 4).tolist()
    ]
    for x, y, number in zip(columns.tolist(), rows.tolist(), kind.ravel().tolist(), strict=True):
        char, style, ground = looks[number]
        canvas.cells[x, y] = (char, style)
        if ground:
            canvas.ground[x, y] = ground


@lru_cache(maxsize=4096)
def _cell(inks: tuple[str, ...], palette: Palette, is_ascii: bool, outlined: bool) -> tuple[str, str, str | None]:
    """The character and the style for four pixels, and the colour to write on there. A cell has two colours."""
    line = next((ink for ink in inks if ink in _LINE_INKS), None)
    counts = Counter(ink for ink in inks if ink not in _LINE_INKS).most_common()
    faces = [ink for ink, _ in counts if ink]
    colours = palette.colours
    ground = None
    if faces and colours:
        between = tuple(colours[ink or "page"] for ink in inks if ink not in _LINE_INKS)
        ground = mixed(between) if palette.mixes else colours[faces[0]] if len(counts) == 1 else None
    if line:
        return _quarters(inks, line), palette.style(line, on=ground), ground
    if not colours:  # a blank between faces stands in for their outline
        is_border = outlined and len(counts) > 1 and counts[0][1] < 3
        ink = faces[0] if len(counts) == 1 or counts[0][1] < 3 else counts[0][0]
        return " " if is_border or not ink else (_ASCII_SHADES if is_ascii else _SHADES)[ink], "", None
    if len(counts) == 1 or is_ascii:
        colour = colours.get(counts[0][0])
        return " ", f"on {colour}" if colour else "", colour
    behind = next(ink for ink, _ in counts if ink != faces[0])
    return _quarters(inks, faces[0]), palette.style(faces[0], on=colours.get(behind)), ground


def _quarters(inks: tuple[str, ...], wanted: str) -> str:
    return QUARTERS[sum(1 << bit for bit, ink in enumerate(inks) if ink == wanted)]


def _is_large(figure: Figure, view: View) -> bool:
    return figure.unit is not None and view.scale[1] >= 3 and view.scale[0] * figure.gap >= 8


def _dots(canvas: Canvas, figure: Figure, view: View) -> None:
    tile = _tile(figure, view)
    if shows_dots(figure, view):
        for places, mark in figure.dots:
            spots = view.project(places)
            x, y = spots[view.shows(spots)].T
            for number in np.unique(y * view.width + x).tolist():
                spot = (number % view.width, number // view.width)
                canvas.write(*spot, mark.glyph, mark.ink)
                if mark.ink in HEAT:
                    _widen(canvas, spot, mark, tile)


def _tile(figure: Figure, view: View) -> Spot:
    """The columns and rows of a shaded position. A blank is left between neighbours, where there is room."""
    columns, rows = (int(scale) for scale in view.scale)
    if not figure.is_rigid:  # a chip, whose gates must be seen between the qubits
        return 1 + (columns > 2), 1
    return max(1, columns - (columns > 2)), max(1, rows - (rows > 1 and figure.gap == 1))


def _widen(canvas: Canvas, spot: Spot, mark: Mark, tile: Spot) -> None:
    (x, y), (columns, rows) = spot, tile
    for row in range(y - (rows - 1) // 2, y + rows // 2 + 1):
        canvas.write(x - (columns - 1) // 2, row, mark.glyph * columns, mark.ink)


def _nodes(canvas: Canvas, figure: Figure, labels: Labels) -> None:
    view, palette = labels.view, canvas.palette
    # With no colour, as in a pipe, the blanks of a wide badge would cut the lines that meet it.
    is_roomy = bool(palette.colours) and (figure.unit is None or view.scale[0] * figure.gap >= 4)
    is_large = is_roomy and _is_large(figure, view) and not charset.ascii_only
    for placed in labels.placed:
        node, left, y, text = placed
        if node.mark.strong:
            sides = [(left - 1, y), (left + 1, y)]
            if is_roomy and len(text) == 1 and labels.taken.isdisjoint(sides) and labels.margins.isdisjoint(sides):
                placed = Placed(node, left - 1, y, f" {text} ")
            canvas.put(placed.left, y, placed.text, palette.badge(node.mark.ink))
            if is_large:
                _enlarge(canvas, placed)
        elif node.mark.ink == "alarm" and (left, y) in canvas.ground:  # on its lit face
            canvas.write(left, y, text, "page")
        elif is_tag(node):  # it must be read against any face
            canvas.put(left, y, text, palette.style(node.mark.ink, bold=True))
        else:
            canvas.write(left, y, text, node.mark.ink, bold=bool(node.mark.glyph))


def _enlarge(canvas: Canvas, badge: Placed) -> None:
    """Half a row more above and below a badge, so that it can be seen from the back of a room."""
    ink = badge.node.mark.ink
    for row, half in ((badge.y - 1, "▄"), (badge.y + 1, "▀")):
        for spot in {(x, row) for x, _ in badge.spots} - canvas.reserved:
            is_on_a_line = canvas.cells.get(spot, ("", ""))[1].startswith(canvas.palette.colours[ink])
            canvas.write(*spot, "█" if is_on_a_line else half, ink)


def _cursor(canvas: Canvas, spot: Array, labels: Labels) -> None:
    """Brackets round what stands there. Where one would cover a mark, the cursor's own text is lit in its place."""
    x, y = spot.tolist()
    if not canvas.holds(x, y):
        return
    style = canvas.palette.badge("plain")
    own: list[Spot] = next((placed.spots for placed in labels.placed if (x, y) in placed.spots), [(x, y)])
    if (x, y) not in labels.taken:
        canvas.put(x, y, "●", style)
    brackets: dict[Spot, str] = {(own[0][0] - 1, y): "[", (own[-1][0] + 1, y): "]"}
    for side in brackets.keys() - labels.taken:
        canvas.put(*side, brackets[side], style)
    if not labels.taken.isdisjoint(brackets):
        for cell in own:
            canvas.put(*cell, canvas.cells[cell][0], f"{style} underline")
    canvas.reserved = canvas.reserved | {*own, *brackets}
