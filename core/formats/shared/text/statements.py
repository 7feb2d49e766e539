"""What any text file can state in its comments: the field and its encoding, the reading, the layout, and claims."""

import re
from collections.abc import Sequence

import numpy as np

from ....algebra.arrays import Array
from ....algebra.field import Field
from ....codes.code import Code
from ....errors import InputError, excerpt
from ..content import READINGS, VERSION, Content, Encoding, Options, check_version, one_field
from ..source import BadLine, Line
from . import rings

_STATEMENT = re.compile(
    r"""(?ix) [\s#%"]*+
    (?P<key> linkedcluster\ format | read\ as | observables | coordinates | period | field | format | primitivep\(x\) )
    \s* (?: [:=] | (?<=\s)(?=GF\() ) \s*+ (?P<value> (?: .* [^\s,;"] )? ) [\s,;"]* $"""
)
_FIELD = re.compile(
    r"""(?ix)
    (?: (?: GF | F ) \s* _? \s* )? [({]? \s*
    (?P<base> [0-9]{1,9} ) (?: \s* (?:\^|\*\*) \s* (?P<power> [0-9] ) )? \s* [)}]? (?= [\s,;.] | $ )"""
)
_FORMAT = re.compile(r"(?i)\bFormat\s*[:=]\s*(\w*)")
_POLYNOMIAL = re.compile(r"(?i)\bPrimitiveP\(x\)\s*[:=]\s*(.*?)\s*(?=\bFormat\b|$)")
_TERM = re.compile(r"([+-]?)(?:([0-9]{1,9})\*?)?(x(?:\^([0-9]{1,2}))?)?")


def is_statement(text: str) -> bool:
    found = _STATEMENT.match(text)
    return bool(found and found["value"])


def from_comments(format_name: str, comments: Sequence[Line], options: Options) -> Content:
    """An empty content with what the comments state."""
    content = Content(format_name, one_field([options.order]), options.lift)
    for number, text in comments:
        if (found := _STATEMENT.match(text)) and found["value"]:
            try:
                _heed(content, found["key"].lower(), found["value"], number)
            except InputError as error:
                raise BadLine(str(error), number) from None
    if not format_name.startswith("Stim"):  # there Z4 is an operator
        content.rings = rings.named_in(comments)
    text = "\n".join(text for _, text in comments)
    triples = re.findall(r"\[ *([0-9]{1,9}) *, *([0-9]{1,9}) *, *([0-9]{1,9}) *\]", text)
    distances = re.findall(r"(?i)\b(?:d|distance) *[=:] *([0-9]{1,9})\b", text)
    content.claims = [(int(n), int(k), int(d)) for n, k, d in triples] + [(None, None, int(d)) for d in distances]
    return content


def to_comments(code: Code, reading: str | None) -> list[str]:
    """The comments that `from_comments` reads back, but for the field."""
    comments = [f"linkedcluster format: {VERSION}"]
    if reading:
        comments.append(f"Read as: {reading}")
    if reading == "observables":
        comments.append(f"Observables: {code.matrices['L'].shape[0]}")
    points = [] if code.coordinates is None else [",".join(f"{x:.12g}" for x in point) for point in code.coordinates]
    comments += ["Coordinates: " + " ".join(points[start : start + 16]) for start in range(0, len(points), 16)]
    return [*comments, "Period: {:g},{:g}".format(*code.period)] if code.period else comments


def field_order(text: str) -> tuple[int, str]:
    """The size of the field that `text` starts by naming, and the rest of the text."""
    if prime := rings.prime_at_start(text):
        return prime
    found = _FIELD.match(text)
    if not found or found[0].count("(") != found[0].count(")"):
        raise InputError(f"its field {excerpt(text)} cannot be read. Write it like GF(7) or GF(2^3).")
    return int(found["base"]) ** int(found["power"] or 1), text[found.end() :]


def _heed(content: Content, key: str, value: str, number: int) -> None:
    if key == "linkedcluster format":
        check_version(value)
    elif key == "field":
        order, rest = field_order(value)
        content.field = one_field([content.order, order])
        _heed_encoding(content, rest, number)
    elif key in ("format", "primitivep(x)"):
        if key != "format" or re.match(r"(?i)\w*Int\b|power|vector|additive", value):
            _heed_encoding(content, f"{key}: {value}", number)
    elif key == "read as":
        reading, *remark = value.lower().split()
        if reading not in READINGS or content.reading not in (None, reading):
            raise InputError(f"'Read as' names {excerpt(value)}. Name just one of {', '.join(READINGS)}.")
        content.reading = reading
        if remark:
            content.note(f"On line {number}, {excerpt(' '.join(remark))} was skipped.")
    elif key == "observables":
        if re.fullmatch("[0-9]{1,9}", value) and content.observables is None:
            content.observables = int(value)
        else:
            content.note(f"Line {number} was skipped: one 'Observables' comment may give a number of rows.")
    elif key == "coordinates":
        content.coordinates = content.coordinates or []
        content.coordinates += [point.split(",") for point in value.split()]
    else:
        content.period = value.split(",")


def _heed_encoding(content: Content, text: str, number: int) -> None:
    earlier = content.encoding or Encoding(None, None)
    named, polynomial = _FORMAT.search(text), _POLYNOMIAL.search(text)
    kind = named[1].lower().removesuffix("int") if named else earlier.format
    if kind not in (None, "power", "vector", "additive") or earlier.format not in (None, kind):
        raise InputError(f"{excerpt(text.strip())} cannot be used. Name one of PowerInt, VectorInt and AdditiveInt.")
    content.encoding = Encoding(kind, polynomial[1] if polynomial else earlier.polynomial)
    rest = _FORMAT.sub("", _POLYNOMIAL.sub("", text)).strip(" \t,;.")
    if re.search(r"(?i)[:^]|Int\b|^[^a-z(]", rest):
        raise InputError(
            f"{excerpt(rest)} on the field line cannot be used. "
            "Write the line like: Field: GF(25) PrimitiveP(x): x^2-x+2 Format: PowerInt"
        )
    if rest:
        content.note(f"On the field line, line {number}, {excerpt(rest)} was skipped.")


def stated_format(content: Content) -> str | None:
    """`power`, `vector` or `additive`, if the file names one that suits its field."""
    kind, gf = content.encoding.format if content.encoding else None, content.field
    if kind == ("additive" if gf and gf.m > 1 else "power"):
        raise InputError(
            f"{kind.title()}Int is not read over GF({content.order or 2}). Use AdditiveInt over a prime field. "
            "Over any other, name the field and use PowerInt or VectorInt."
        )
    return kind


def root_of(content: Content, gf: Field) -> int:
    """The primitive element that the file's entries are written in."""
    text = content.encoding.polynomial if content.encoding else None
    if text is None:
        return gf.p
    coefficients, is_readable = [0] * 100, True
    for term in re.split(r"(?<=.)(?=[+-])", re.sub(r"\s*([+-])\s*", r"\1", text.lower())):
        if (found := _TERM.fullmatch(term)) and (found[2] or found[3]):
            sign, factor, x, power = found.groups()
            coefficients[int(power or 1) if x else 0] += int(sign + (factor or "1"))
        else:
            is_readable = False
    root = gf.root(coefficients[: gf.m + 1]) or 0
    is_monic = coefficients[gf.m] == 1 and not any(coefficients[gf.m + 1 :])
    if not is_readable or not is_monic or len(set(gf.powers(root, gf.q - 1))) < gf.q - 1:
        raise InputError(f"{excerpt(text)} is not a primitive polynomial for GF({gf.q}). Mend the field line.")
    return root


def decode(values: Array, gf: Field, content: Content, powers: bool, lines: Sequence[int]) -> Array:
    """Elements of an extension field, from exponents (−1 for zero) or from digits, as in QDistRnd's MTXE."""
    root = root_of(content, gf)
    bad = (values != np.round(values)) | (values < -powers) | (values >= (2**31 if powers else gf.q))
    if bad.any():
        kind = "an exponent of -1 or more" if powers else f"a number from 0 to {gf.q - 1}"
        raise BadLine(f"the entry {values[bad][0]:g} is not {kind}. Mend it.", lines[int(bad.argmax()) % len(lines)])
    whole = values.astype(np.int64)
    if not powers:
        return gf.from_digits(gf.digits(whole) @ gf.digits(gf.powers(root, gf.m)))
    if (whole >= gf.q - 1).any():
        content.note(f"Exponents such as {whole.max()} were reduced modulo {gf.q - 1}.")
    return np.where(whole < 0, 0, gf.powers(root, gf.q - 1)[whole % (gf.q - 1)])
