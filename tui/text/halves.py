"""The page of bipartition in the Growth tab: the window, the table of left halves, and what the search saves."""

import math

from rich.text import Text

from ...core.codes.code import Code
from ...core.codes.sector import Sector, Word
from ...core.errors import listed
from ...core.pictures.scenes import HALF_INKS, witness_marks
from ...core.results.result import witness_of
from ...core.teaching.frame import Frame
from ...core.teaching.halves import halves_in_all, windows_of
from ...core.teaching.table import Syndrome, TableView
from ..cells.palette import Palette
from .levels import aligned
from .wording import number


def window_strip(frame: Frame, n: int, width: int, palette: Palette) -> Text:
    """The positions in their order, so that the window is seen to slide and to wrap round."""
    length = n * (width // n) if n <= width else width
    inside = set(frame.window)
    cells = [
        ("█", palette.style(HALF_INKS["window"])) if cell * n // length in inside else ("·", "dim")
        for cell in range(length)
    ]
    for letter, half in (("L", frame.cluster), ("R", frame.right)):
        for position in half:
            cells[position * length // n] = (letter, palette.badge(HALF_INKS[letter]))
    return Text.assemble(*cells, no_wrap=True)


def costs(frame: Frame, sector: Sector, weight: int) -> list[Text]:
    """The work so far, and the whole of it beside brute force."""
    stored, looked_up, matches = frame.counts
    rival = f"all {'subsets' if sector.symbols == 1 else 'errors'} of {weight}"
    rows = [
        ["halves in all", number(halves_in_all(sector, weight))],
        [rival, number(math.comb(sector.n, weight) * sector.symbols**weight)],
    ]
    so_far = f"{stored:,} stored, {looked_up:,} looked up, {matches:,} {'match' if matches == 1 else 'matches'}"
    return [Text(so_far), *(Text(line.plain, "bold") for line in aligned(rows, left=[0]))]


def window_title(frame: Frame, sector: Sector) -> str:
    return f"window {frame.turn + 1:,} of {windows_of(sector.n):,}"


def table_lines(view: TableView, code: Code, sector: Sector, size: tuple[int, int], palette: Palette) -> list[Text]:
    """The rows round the one that is written or looked up. A look-up has a line of its own, where its row would be."""
    width, height = size
    rows = []
    for syndrome, halves in view.rows(max(1, height - 1 - bool(view.right))):
        stored = ", ".join(_half(code, sector, half) for half in halves[-width:][::-1])
        is_focus = syndrome == view.focus
        rows.append((syndrome, False, "L" if is_focus else " ", stored))
    if view.right and view.focus is not None:
        rows.append((view.focus, True, "R", _half(code, sector, view.right)))
    rows.sort(key=lambda row: row[:2])
    keys = [_syndrome(syndrome, sector) for syndrome, *_ in rows]
    room = min(max(map(len, ["syndrome", *keys])), max(8, width - 15))
    lines = [Text(f"  {'syndrome':<{room}}  left halves", "bold")]
    for key, (_, _, letter, stored) in zip(keys, rows, strict=True):
        key = key if len(key) <= room else _cut(key, room, " ")
        stored = stored if len(stored) <= width - room - 4 else _cut(stored, width - room - 4, ", ")
        line = Text(f"{letter} {key:<{room}}  {stored}", no_wrap=True)
        if letter in HALF_INKS:
            line.stylize(palette.badge(HALF_INKS[letter]))
        lines.append(line)
    return lines if rows else [*lines, Text("  empty so far", "dim")]


def in_words(frame: Frame, code: Code, sector: Sector) -> list[str]:
    """The lit rows of the table, for a figure that has no table beside it."""
    if not frame.table or frame.table.focus is None:
        return []
    sides = (("L", frame.cluster), ("R", frame.right))
    places = [f"{letter} is on {listed(half, len(half))}." for letter, half in sides if half]
    return [*places, f"In the table: syndrome {_syndrome(frame.table.focus, sector)}."]


def _cut(text: str, room: int, between: str) -> str:
    """Never inside a number."""
    head = text[:room]
    return (head.rpartition(between)[0] or head.rpartition(" ")[0]) + "…"


def _syndrome(syndrome: Syndrome, sector: Sector) -> str:
    return " ".join(str(check) if sector.field.q == 2 else f"{check}:{value}" for check, value in syndrome) or "zero"


def _half(code: Code, sector: Sector, half: Word) -> str:
    if sector.symbols == 1 or not half:
        return " ".join(str(position) for position, _ in half) or "nothing"
    marks = witness_marks(code, witness_of(code, sector.name, half))
    return " ".join(f"{m.glyph}{p}" if code.q == 2 else f"{p}:{m.glyph}" for p, m in marks.items())
