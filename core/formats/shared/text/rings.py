"""The names of rings. The integers modulo 4 look like GF(4) in a file, but give a code another distance."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ....errors import excerpt
from ....limits import MAX_FIELD
from ..source import BadLine, Line

_SIZE = r"[0-9]{1,9}(?:(?:\^|\*\*)[0-9])?(?![0-9])"
_NAME = re.compile(
    rf"""(?x) (?<![A-Za-z0-9]) (?:
      (?: Z{{1,2}} [ ]?/[ ]? \(? | (?i: (?:ring[ ]?of[ ]?)? integers? [ ]? mod(?:ulo)? (?:ring)? [ ]? \(? )
        | (?: Integers | IntegerRing | ResidueClassRing | Zmod(?:nZ)? | GR ) [ ]? \( [ ]?
        | ZmodnZObj \( [ ]? [0-9]{{1,9}} , [ ]? | (?: residue_ring | ResidueRing ) \( ZZ , [ ]?
        | (?P<mod> (?i: mod (?:ulo|ulus)? ) [ ]? [-:=]? [ ]? )
        | (?P<bare> (?:Z_?2[ ]?)? Z{{1,2}} _? [ ]?? ) )
      (?P<size> {_SIZE} ) (?: [ ]?Z\b | (?:,[ ]?[0-9])? [ ]?\) )?
    | (?i: (?:galois|chain) [ _]? ring ) | ZmodnZ | F_?[0-9] [ ]?\+[ ]? [uv][ ]?F_?[0-9]
    | (?P<vague> (?i: over [ ] (?:the|a) [ ] ring ) (?! [ ]? (?:Z|of|Int) ) ) )"""
)
_MARKUP = re.compile(r"\\(?:math[a-z]{2,3}|Bbb|bf|text|rm)|\\[pb](?=mod)|[\\{}$\"']")
_PLAIN = str.maketrans("ℤ𝐙₀₁₂₃₄₅₆₇₈₉", "ZZ0123456789")
_BEFORE = re.compile(
    r"(?i)\b(?:over|ring|alphabet|field|(?:entries|elements|values|symbols) (?:are )?(?:in|from))[ :=]*$"
)
_BEFORE_MOD = re.compile(
    r"(?i)(?:^|\b(?:over|ring|entries|elements|values|matrix|code|checks|arithmetic|taken|reduced|are))[ ,:(]*$"
)
_AFTER = re.compile(r"(?i)[- ]?(?:linear|code|module|additive|valued|matrix|generator|parity)")
_OTHER_USE = re.compile(
    r"""(?ix) group | lift | circulant | bicycl | quasi | exponent | shift | product | torus | lattice | symmetr
    | cayley | ind(?:ex|ices) | position | residues | coset | weights[ ]are | subscript | coordinate
    | 2BGA | \b(?:BB|GB|LP|QC|QR)\b | [0-9] [ ]? (?:x|×|⋊|times) [ ]? Z | \[Z"""
)
"""Binary codes are built from cyclic groups, which have the same names."""
_NUMBERED = re.compile(r"\b(?:[XY]_?[0-9]+|Z_?[01])\b")
"""Beside these, Z4 is an operator or a label."""


class Ring(NamedTuple):
    """A place where a file names the integers modulo some number, or another ring."""

    name: str
    size: int | None
    line: int
    is_sure: bool
    """Whether the words round it leave no doubt that the entries lie in it."""

    @property
    def is_field(self) -> bool:
        size = self.size or 0
        return 1 < size <= MAX_FIELD and all(size % factor for factor in range(2, size))

    def refusal(self) -> BadLine:
        return BadLine(
            f"{excerpt(self.name)} names a ring that is no field, and only codes over fields can be read. "
            "A field of the same size would give another distance. If the entries are not in that ring, "
            "remove those words.",
            self.line,
        )


def named_in(texts: Iterable[Line]) -> list[Ring]:
    """The rings that the texts name, the sure ones first."""
    plain = [(line, " ".join(_MARKUP.sub("", text.translate(_PLAIN)).split())) for line, text in texts]
    has_labels = any(_NUMBERED.search(text) for _, text in plain)
    rings: dict[tuple[int | None, bool], Ring] = {}
    for line, text in plain:
        for found in _NAME.finditer(text):
            before, after = text[max(0, found.start() - 100) : found.start()], text[found.end() : found.end() + 100]
            lead = _BEFORE_MOD if found["mod"] else _BEFORE
            is_marked = not (found["bare"] or found["mod"]) or bool(lead.search(before[-30:]) or _AFTER.match(after))
            is_marked |= found[0] == text and not has_labels
            size = _size(found["size"]) if found["size"] else None
            if size in (0, 1, 2) or (found["bare"] and not is_marked and (has_labels or " " in found[0])):
                continue
            is_sure = is_marked and not found["vague"] and not _OTHER_USE.search(before + found[0] + after)
            name = found[0] if "(" in found[0] else found[0].rstrip(" )")
            rings.setdefault((size, is_sure), Ring(name, size, line, is_sure))
    return sorted(rings.values(), key=lambda ring: not ring.is_sure)


def prime_at_start(text: str) -> tuple[int, str] | None:
    """p and the rest of the text, if it starts by naming the integers modulo a prime. Any other ring is refused."""
    text = _MARKUP.sub("", text.translate(_PLAIN))
    text = re.sub(r"(?i)^(?:\(|a|the)? ?(?:ring ?(?! ?of))?", "", text)
    found = _NAME.match(text) or _NAME.match(re.sub(r"^Z ?\(", "Z/(", text.upper()))
    if not found:
        return None
    ring = Ring(found[0].replace("Z/(", "Z("), _size(found["size"]) if found["size"] else None, 0, True)
    if not ring.size or not ring.is_field:
        raise ring.refusal()
    return ring.size, found.string[found.end() :]


def _size(text: str) -> int:
    base, _, power = text.replace("**", "^").partition("^")
    return int(int(base) ** int(power or 1))
