"""What a file's name suggests about its role. Names choose a reading; they never supply a number."""

import re
from pathlib import Path

_ROLE = {
    "L": re.compile(r"(?i)(?:^|[_.-])(l)(?:_?[xz])?(?![a-z])"),
    "X": re.compile(r"(?:^|[_.-]|[HhQqGg])([Xx])(?![A-Za-z])|(?<=[a-z0-9])(X)$"),
    "Z": re.compile(r"(?:^|[_.-]|[HhQqGg])([Zz])(?![A-Za-z])|(?<=[a-z0-9])(Z)$"),
    "H": re.compile(r"(?:^|[_.-])([Hh])(?![A-Za-z])"),
}
_OTHER = dict(zip("XZHLxzhl", "ZXLHzxlh", strict=True))


def stem(path: str | Path) -> str:
    name = Path(path).name.removesuffix(".gz")
    return re.sub(r"\.[A-Za-z]\w*$", "", name) or name


def role(path: str | Path) -> str | None:
    """X, Z, H or L."""
    return next((name for name, pattern in _ROLE.items() if pattern.search(stem(path))), None)


def partner_name(path: str | Path) -> Path | None:
    """The name that the other file of the pair would have."""
    if not (letter := role(path)):
        return None
    *_, found = _ROLE[letter].finditer(stem(path))
    at, name = found.start(found.lastindex or 1), Path(path).name
    return Path(path).with_name(name[:at] + _OTHER[name[at]] + name[at + 1 :])


def with_partner(path: Path) -> tuple[Path, ...]:
    """The file, and its partner if there is one, in the order in which they are read."""
    partner = partner_name(path)
    if not partner or not partner.is_file():
        return (path,)
    return (path, partner) if role(path) in ("X", "H") else (partner, path)
