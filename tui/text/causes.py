"""The plain causes of a low distance, in sentences."""

from collections.abc import Mapping
from weakref import WeakKeyDictionary

from ...core.codes.code import Code
from ...core.errors import counted
from ...core.questions.causes import Light, Parts, light_logical, parts
from ...core.results.result import Bounds
from ..cells.charset import adapt

_STRUCTURAL: WeakKeyDictionary[Code, list[str]] = WeakKeyDictionary()


def plain_causes(code: Code, sectors: Mapping[str, Bounds]) -> list[str]:
    """The first call for a code reads its matrices, which can take a second. Later calls cost nothing."""
    if code not in _STRUCTURAL:
        _STRUCTURAL[code] = _structural(code) if code.k else []
    return list(map(adapt, _STRUCTURAL[code] + _lopsided(sectors)))


def _structural(code: Code) -> list[str]:
    light = light_logical(code)
    if light and len(light.positions) == 1:  # d = 1, and there is no more to explain
        return [_light_text(code, light)]
    pieces = parts(code)
    return ([_light_text(code, light)] if light else []) + ([_parts_text(code, pieces)] if pieces else [])


def _light_text(code: Code, light: Light) -> str:
    """A subsystem code's checks are its stabilizers, and not the gauge generators that were given."""
    check = {"detector-model": "detector", "subsystem": "stabilizer"}.get(code.kind, "check")
    check = {"Z": "X ", "X": "Z "}.get(light.sector, "") + check
    logical = {"classical": "a codeword", "detector-model": "a logical error"}.get(code.kind, "a logical")
    d = "d" if light.sector == "all" else f"d{light.sector}"
    has_both = code.quantum and light.sector == "all"
    if len(light.positions) == 1:
        name = f"{code.unit} {light.positions[0]}"
        if has_both:
            return f"No {check} sees a certain error on {name}, which is {logical}, so d = 1."
        return f"{name.capitalize()} is in no {check} and is {logical} by itself, so {d} = 1."
    names = "{}s {} and {}".format(code.unit.capitalize(), *light.positions)
    alike = f"have {'equal' if light.is_equal else 'proportional'} columns in the {check}s"
    alike = "have errors with the same syndrome" if has_both else alike
    return f"{names} {alike}, and the pair is {logical}, so {d} ≤ 2."


def _parts_text(code: Code, pieces: Parts) -> str:
    count, least, most = len(pieces.sizes), pieces.sizes[0], pieces.sizes[-1]
    if pieces.are_copies:
        shorter = f"[{least},{code.k // count}]"
        shorter = f"[{shorter}]" if code.quantum else shorter
        return f"This is {count} copies of one {shorter} code, so d is only that of the shorter code."
    size = ("" if least == most else f"{least:,} to ") + counted(most, code.unit)
    carried = {"classical": "codewords", "detector-model": "logical errors"}.get(code.kind, "logicals")
    return f"{count:,} independent parts, of {size}, carry {carried}, so d is only that of the weakest."


def _lopsided(sectors: Mapping[str, Bounds]) -> list[str]:
    """Far below is half or less, and by two or more."""
    for weak, strong in (("X", "Z"), ("Z", "X")) if sectors.keys() == {"X", "Z"} else ():
        upper, lower = sectors[weak].upper, sectors[strong].lower
        if upper and lower and lower >= max(2 * upper, upper + 2):
            low = f"d{weak} {'=' if sectors[weak].exact else '≤'} {upper}"
            high = f"d{strong} {'=' if sectors[strong].exact else '≥'} {lower}"
            return [f"{low} is far below {high}, so {weak} errors alone set the distance."]
    return []
