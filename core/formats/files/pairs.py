"""What a file's name suggests about its role. Names choose a reading; they never supply a number."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from ..shared.text import labels

_CLUES = (
    re.compile(r"(?:[HhQqGg]|(?<![A-Za-z])[Hh]_)([XZxz])(?![A-Za-z])"),
    re.compile(
        r"""(?x) (?:^|[_.-]) (?: ([Ll]) (?:_?[XZxz])? (?![A-Za-z0-9=]|(?<=[Ll])[_-][0-9]) | ([XZHxzh]) (?![A-Za-z=]) )
        | (?<=[a-z0-9]) ([XZ]) $"""
    ),
    re.compile(r"(?:^|[_.-])([Ll])(?:_?[XZxz][0-9]|[_-][0-9])"),
)
"""The strongest first. An L with a number, as in `L3` or `l=16`, is a lattice's size; `L_3` may be one."""
_OTHER = dict(zip("XZHLxzhl", "ZXLHzxlh", strict=True))


def stem(path: str | Path) -> str:
    name = Path(path).name.removesuffix(".gz")
    return re.sub(r"\.[A-Za-z]\w*$", "", name) or name


def role(path: str | Path) -> str | None:
    """X, Z, H or L."""
    at = _letter_at(path)
    return None if at is None else stem(path)[at].upper()


def roles(paths: Sequence[str]) -> list[str | None]:
    """The role of each file. Two names that differ in one letter alone, as X and Z or H and L, need no other clue."""
    if len(paths) == 2 and len(stem(paths[0])) == len(stem(paths[1])):
        differences = [(a, b) for a, b in zip(*map(stem, paths), strict=True) if a != b]
        if len(differences) == 1 and _OTHER.get(differences[0][0]) == differences[0][1]:
            return [letter.upper() for letter in differences[0]]
    return ["L" if labels.role_of(stem(path)) == "L" and not role(path) else role(path) for path in paths]


def partner_name(path: str | Path) -> Path | None:
    """The name that the other file of the pair would have."""
    if (at := _letter_at(path)) is None:
        return None
    name = Path(path).name
    return Path(path).with_name(name[:at] + _OTHER[name[at]] + name[at + 1 :])


def with_partner(path: Path) -> tuple[Path, ...]:
    """The file, and its partner if there is one, in the order in which they are read."""
    partner = partner_name(path)
    if not partner or not os.path.isfile(partner):
        return (path,)
    return (path, partner) if role(path) in ("X", "H") else (partner, path)


def _letter_at(path: str | Path) -> int | None:
    """Where the last of the strongest clues stands in the name."""
    for clue in _CLUES:
        if found := list(clue.finditer(stem(path))):
            return found[-1].start(found[-1].lastindex or 1)
    return None
