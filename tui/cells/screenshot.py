"""A screen as SVG. Blocks and Braille become shapes, since a browser's fonts leave seams between them."""

from collections import defaultdict
from collections.abc import Iterable
from xml.sax.saxutils import escape

from rich.cells import cell_len
from rich.color import Color
from rich.segment import Segment
from rich.style import Style
from rich.terminal_theme import TerminalTheme

from .canvas import BRAILLE, DOTS
from .palette import mixed
from .raster import QUARTERS

_WIDE, _HIGH = 10, 20
_Box = tuple[int, int, int, int]
_SHAPES: dict[str, list[_Box]] = {
    **{
        char: [(5 * (bit % 2), 10 * (bit // 2), 5, 10) for bit in range(4) if bits >> bit & 1]
        for bits, char in enumerate(QUARTERS)
    },
    **{
        chr(BRAILLE + bits): [(1 + 5 * x, 1 + 5 * y, 3, 3) for x in range(2) for y in range(4) if bits & DOTS[x][y]]
        for bits in range(256)
    },
    "━": [(0, 8, 10, 4)],
    "┃": [(3, 0, 4, 20)],
    "─": [(0, 10, 10, 1)],
    "│": [(4, 0, 1, 20)],
    "┌": [(4, 10, 6, 1), (4, 10, 1, 10)],
    "┐": [(0, 10, 5, 1), (4, 10, 1, 10)],
    "└": [(4, 10, 6, 1), (4, 0, 1, 10)],
    "┘": [(0, 10, 5, 1), (4, 0, 1, 10)],
    "├": [(4, 10, 6, 1), (4, 0, 1, 20)],
    "┤": [(0, 10, 5, 1), (4, 0, 1, 20)],
    "┬": [(0, 10, 10, 1), (4, 10, 1, 10)],
    "┴": [(0, 10, 10, 1), (4, 0, 1, 10)],
    "┼": [(0, 10, 10, 1), (4, 0, 1, 20)],
}
"""Left, top, width and height of each part of a character."""
_SHADES = {"░": 1, "▒": 2, "▓": 3}
"""The quarters of a cell that are inked."""


def screenshot(lines: Iterable[Iterable[Segment]], theme: TerminalTheme) -> str:
    grounds: dict[str, list[str]] = defaultdict(list)
    shapes: dict[str, list[str]] = defaultdict(list)
    texts, x, y = [], 0, 0
    for line in lines:
        x = 0
        for text, style, _ in line:
            ink, ground = _colours(style or Style(), theme)
            grounds[ground].append(_path((x, y, _WIDE * cell_len(text), _HIGH)))
            letters, places = "", []
            for char in text:
                if char in _SHADES:
                    shapes[mixed((ink,) * _SHADES[char] + (ground,) * (4 - _SHADES[char]))].append(
                        _path((x, y, _WIDE, _HIGH))
                    )
                elif char in _SHAPES:
                    shapes[ink] += [_path((x + left, y + top, *size)) for left, top, *size in _SHAPES[char]]
                else:
                    letters += char
                    places.append(x)
                x += _WIDE * cell_len(char)
            texts += _words(letters, places, y, ink, bool(style and style.bold))
        y += _HIGH
    paths = [
        f'<path fill="{ink}" d="{"".join(parts)}"/>' for layer in (grounds, shapes) for ink, parts in layer.items()
    ]
    font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="16.6"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{x}" height="{y}" viewBox="0 0 {x} {y}" {font}>'
    return "\n".join([head, '<g shape-rendering="crispEdges">', *paths, "</g>", *texts, "</svg>\n"])


def _words(letters: str, places: list[int], y: int, ink: str, is_bold: bool) -> list[str]:
    """Each run of letters is placed by itself, so that no font can drift from the grid."""
    words: list[tuple[int, str]] = []
    for letter, place in zip(letters, places, strict=True):
        if words and words[-1][0] + _WIDE * cell_len(words[-1][1]) == place:
            words[-1] = (words[-1][0], words[-1][1] + letter)
        else:
            words.append((place, letter))
    looks = f'y="{y + 15}" fill="{ink}"' + (' font-weight="bold"' if is_bold else "")
    return [f'<text x="{x}" {looks}>{escape(word)}</text>' for x, word in words]


def _path(box: tuple[int, ...]) -> str:
    left, top, width, height = box
    return f"M{left} {top}h{width}v{height}h-{width}z"


def _colours(style: Style, theme: TerminalTheme) -> tuple[str, str]:
    ink = (style.color or Color.default()).get_truecolor(theme).hex
    ground = (style.bgcolor or Color.default()).get_truecolor(theme, foreground=False).hex
    return (ground, ink) if style.reverse else (ink, ground)
