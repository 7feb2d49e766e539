"""Falling back to ASCII, for terminals that are not UTF-8."""

import os
import sys
import unicodedata
from functools import cache

_WORDS = str.maketrans({"≤": "<=", "≥": ">=", "δ": "delta", "ℓ": "l", "≈": "~", "′": "'", "…": "..."})
_CELLS = dict(zip("·●○◆◇×■□▲◂▸←→↑↓━─▔▁│▏▕▊▎█▌▐…−⋮▶▼❯•╌╎", ".o*&cx#+^<><>^v=---|||||###.-:>v>.-:", strict=True))
_CELLS |= {"░": ":", "▒": "+", "▓": "%", "🔎": "> "}

ascii_only = False
"""Set once, at the start of a command."""


def terminal_lacks_utf8() -> bool:
    # Python pretends that the C locale is UTF-8, and sets LC_CTYPE to say so.
    names = ("LC_ALL", "LANG") if sys.flags.utf8_mode else ("LC_ALL", "LC_CTYPE", "LANG")
    locale = next(filter(None, map(os.environ.get, names)), "utf")
    return "utf" not in locale.lower() or "utf" not in (sys.stdout.encoding or "").lower()


def adapt(text: str) -> str:
    """Spell out the signs that no single ASCII character can stand for. Do this before text is laid out."""
    return text.translate(_WORDS) if ascii_only else text


def to_cells(text: str) -> str:
    """ASCII that takes just the room that `text` took."""
    return text if text.isascii() else "".join(map(_cell, text))


@cache
def _cell(char: str) -> str:
    from rich.cells import cell_len

    if char.isascii() or char in _CELLS:
        return _CELLS.get(char, char)
    name = unicodedata.name(char, "")
    if "BOX" in name:
        return "+"
    return " " if "BLOCK" in name else "?" * cell_len(char)
