"""What a reader gets out of a file, and the statements that any text file can make in its comments."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import field as default
from typing import Any

import numpy as np

from ..algebra.arrays import Array, Matrix
from ..algebra.coercion import BadEntry, stated_field, to_matrix
from ..algebra.field import Field
from ..codes.code import Code
from ..errors import InputError, excerpt
from .source import BadLine

VERSION = 1
"""The version of what `convert` adds to the public formats."""

READINGS = ("checks", "generator", "css", "observables", "symplectic", "interleaved", "gauge")


@dataclass
class Content:
    format: str
    field: Field | None = None
    matrices: list[Matrix] = default(default_factory=list)
    reading: str | None = None
    """One of `READINGS`, where the file says what its matrices mean."""
    operators: bool = False
    """Whether the rows are Pauli operators (x | z) whatever else is said."""
    lines: Sequence[int] = ()
    """The line of each row of the first matrix."""
    coordinates: Any = None
    period: Any = None
    claims: Sequence[tuple[int | None, int | None, int | None]] = ()
    """Each n, k and d that the file states."""
    observables: int | None = None
    """How many of the last rows are observables."""
    origins: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    may_be_transposed: bool = False

    @property
    def order(self) -> int | None:
        return self.field.q if self.field else None

    def add(self, data: Any, blocks: int = 1, row_lines: Sequence[int] = (), entry_lines: Sequence[int] = ()) -> None:
        """Append a matrix, naming the line of an entry that is not in the field."""
        try:
            self.matrices.append(to_matrix(data, self.field, blocks))
        except BadEntry as error:
            line = entry_lines[error.index] if entry_lines else row_lines[error.row] if row_lines else 0
            raise BadLine(str(error), line) from None
        self.lines = self.lines or row_lines


def check_version(version: Any) -> None:
    if str(version) != str(VERSION):
        raise InputError(f"it is in version {excerpt(version)} of linkedcluster's format. Upgrade linkedcluster.")


def from_comments(format_name: str, comments: list[str], order: int | None) -> Content:
    """An empty content with what the comments state. `order` is the field that the user gave."""
    text = "\n".join(comments)

    def stated(key: str, value: str = r"\S+") -> list[str]:
        return re.findall(rf"(?im)^[\s#%]*{key}:[ \t]*({value})", text)

    for version in stated("linkedcluster format", "[0-9]{1,9}"):
        check_version(int(version))
    orders = [order]
    for named in stated("Field", r"GF\S*"):
        if not (size := re.match(r"(?i)GF\(([0-9]{1,9})(?:\^([0-9]))?\)", named)):
            raise InputError(f"its field {excerpt(named)} cannot be read. Write it like GF(7) or GF(2^3).")
        orders.append(int(size[1]) ** int(size[2] or 1))
    content = Content(format_name, one_field(orders))
    for reading in stated("Read as"):
        if reading.lower() not in READINGS:
            raise InputError(f"its 'Read as' comment names {excerpt(reading)}. Use one of {', '.join(READINGS)}.")
        content.reading = reading.lower()
    content.observables = next(map(int, stated("Observables", r"[0-9]{1,9}(?=[\s,;]*$)")), None)
    if points := " ".join(stated("Coordinates", ".*")).split():
        content.coordinates = [point.split(",") for point in points]
    content.period = next((period.split(",") for period in stated("Period")), None)
    triples = re.findall(r"\[ *([0-9]{1,9}) *, *([0-9]{1,9}) *, *([0-9]{1,9}) *\]", text)
    distances = re.findall(r"(?i)\b(?:d|distance) *[=:] *([0-9]{1,9})\b", text)
    content.claims = [(int(n), int(k), int(d)) for n, k, d in triples] + [(None, None, int(d)) for d in distances]
    return content


def to_comments(code: Code, reading: str | None) -> list[str]:
    """The comments that `from_comments` reads back, but for the field."""
    comments = [f"linkedcluster format: {VERSION}"] + [f"Read as: {reading}"] * bool(reading)
    if reading == "observables":
        comments.append(f"Observables: {code.matrices['L'].shape[0]}")
    points = [] if code.coordinates is None else [",".join(f"{x:.12g}" for x in point) for point in code.coordinates]
    comments += ["Coordinates: " + " ".join(points[start : start + 16]) for start in range(0, len(points), 16)]
    return [*comments, "Period: {:g},{:g}".format(*code.period)] if code.period else comments


def one_field(orders: Sequence[int | None]) -> Field | None:
    """The field that all who name one agree on."""
    fields = {stated_field(order) for order in orders if order is not None}
    if len(fields) > 1:
        names = " and ".join(sorted(f"GF({found.q})" for found in fields if found))
        raise InputError(f"the input is stated to be over both {names}. Leave --field out, or mend the file.")
    return fields.pop() if fields else None


def stated_encoding(comments: list[str], gf: Field | None) -> str | None:
    found = re.search(r"(?i)\bFormat:\s*(Power|Vector|Additive)Int", "\n".join(comments))
    encoding = found[1].lower() if found else None
    if encoding == ("additive" if gf and gf.m > 1 else "power"):
        raise InputError(
            f"{encoding.title()}Int is not read over GF({gf.q if gf else 2}). Use AdditiveInt over a prime field. "
            "Over any other, name the field and use PowerInt or VectorInt."
        )
    return encoding


def decode(values: Array, gf: Field, comments: list[str], powers: bool, lines: Sequence[int]) -> Array:
    """Elements of an extension field, from exponents (−1 for zero) or from digits, as in QDistRnd's MTXE."""
    root = gf.p
    if named := re.search(r"(?i)PrimitiveP\(x\):\s*(\S+)", "\n".join(comments)):
        terms = re.findall(r"([+-]?)(?=[0-9x])([0-9]{0,9})\*?(x?)(?:\^([0-9]{1,2}))?", named[1].lower())
        coefficients = [0] * 100
        for sign, factor, x, power in terms:
            coefficients[int(power or 1) if x else 0] += int(sign + (factor or "1"))
        root = gf.root(coefficients[: gf.m + 1]) or 0
        if any(coefficients[gf.m + 1 :]) or coefficients[gf.m] != 1 or len(set(gf.powers(root, gf.q - 1))) < gf.q - 1:
            raise InputError(f"{excerpt(named[1])} is not a primitive polynomial for GF({gf.q}). Mend the field line.")
    bad = (values != np.round(values)) | (values < -powers) | (values >= (2**31 if powers else gf.q))
    if bad.any():
        kind = "an exponent of -1 or more" if powers else f"a number from 0 to {gf.q - 1}"
        raise BadLine(f"the entry {values[bad][0]:g} is not {kind}. Mend it.", lines[int(bad.argmax()) % len(lines)])
    whole = values.astype(np.int64)
    if powers:
        return np.where(whole < 0, 0, gf.powers(root, gf.q - 1)[whole % (gf.q - 1)])
    return gf.from_digits(gf.digits(whole) @ gf.digits(gf.powers(root, gf.m)))
