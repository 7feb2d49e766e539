"""The entries of a printed matrix: numbers, and field elements as GAP, Magma, Sage and galois write them."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from ....algebra.field import BINARY, Field, field_of
from ....errors import InputError, excerpt
from ....limits import MAX_FIELD

_NUMBER = re.compile(r"(?i)[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[ed][-+]?[0-9]++)?")
_WORDS = {"true": 1.0, "false": 0.0, ".": 0.0}
_ROOT = r"(?:[awαω]|z[0-9]?|[$A-Z]\.1)"
_TERM = re.compile(
    rf"""(?x) (?P<sign> [-+]? )
    (?: (?: (?P<factor> [0-9]{{1,9}} ) \*? )? (?P<root> {_ROOT} ) (?: \^ (?P<power> -?[0-9]{{1,9}} ) )?
      | (?P<constant> [0-9]{{1,9}} ) )"""
)
_GAP = re.compile(
    r"(?x) (?P<zero> 0\* )? Z< (?P<base> [0-9]{1,3} ) (?: \^ (?P<degree> [0-9] ) )? > (?: \^ (?P<power> [0-9]{1,9} ) )?"
)


def as_cells(text: str) -> str:
    """`text` with each element as one word with no brackets, so that it can be cut at spaces and brackets."""
    if "(" in text:
        text = re.sub(r"\bZ\(([0-9^]+)\)", r"Z<\1>", text)
        text = re.sub(r"\bnp\.(?:u?int|float)[0-9]+\(([-0-9.]+)\)", r"\1", text)
    if "^" in text:
        text = re.sub(r"\^\{(-?[0-9]+)\}", r"^\1", text)
    if re.search(_ROOT, text):
        text = re.sub(r"(?<=\w) ([-+]) (?=\w)", r"\1", text)
    return text


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _GAP.fullmatch(cell)) or cell.lower() in _WORDS


def is_entry(cell: str) -> bool:
    return is_number(cell) or _terms(cell) is not None


def number(cell: str) -> float:
    """A number as Python, Fortran or a spreadsheet writes it, or NaN."""
    return float(cell.lower().replace("d", "e")) if _NUMBER.fullmatch(cell) else math.nan


def field_of_cells(cells: Iterable[str]) -> Field | None:
    """The least field that holds the elements that GAP has printed, if there are any."""
    fields = {_gap_field(found) for cell in cells if (found := _GAP.fullmatch(cell))}
    if len({field.p for field in fields}) > 1:
        raise InputError("its entries lie in fields of different characteristics. Mend them.")
    return field_of(min(field.p for field in fields) ** math.lcm(*(field.m for field in fields))) if fields else None


def roots_named(cells: Iterable[str]) -> set[str]:
    """The letters that stand for the primitive element."""
    return {term["root"] for cell in cells for term in _terms(cell) or () if term["root"]}


def needs_field(cells: Sequence[str]) -> InputError:
    """The refusal of polynomials in a primitive element, with the least field that has all their terms."""
    terms = [term for cell in cells for term in _terms(cell) or ()]
    factor = max(int(term["constant"] or term["factor"] or 1) for term in terms)
    power = max(int(term["power"] or 1) for term in terms)
    orders = sorted(p**m for p in (2, 3, 5, 7, 11, 13) for m in range(2, 9) if p > factor)
    example = next((f", as in --field {q}" for q in orders if power < q <= MAX_FIELD), " with --field")
    return InputError(f"{excerpt(cells[0])} is an element of an extension field. Name it{example}.")


def value(cell: str, gf: Field | None) -> float:
    """The number that `to_matrix` takes for an entry."""
    if _NUMBER.fullmatch(cell):
        return number(cell)
    if cell.lower() in _WORDS:
        return _WORDS[cell.lower()]
    if found := _GAP.fullmatch(cell):
        return 0.0 if found["zero"] else _gap_value(found, gf or BINARY)
    terms = _terms(cell)
    if terms is None:
        raise InputError(
            f"{excerpt(cell) if cell else 'an empty cell'} is not a number. Mend the row, or start it with #."
        )
    if not gf or gf.m == 1:
        raise needs_field([cell])
    powers, digits = gf.powers(gf.p, gf.q - 1), np.zeros(gf.m, np.int64)
    for term in terms:
        factor = int(term["constant"] or term["factor"] or 1)
        if factor >= gf.p:
            raise InputError(f"{excerpt(cell)} has a coefficient that is not in GF({gf.p}). Mend it, or the field.")
        exponent = int(term["power"] or 1) if term["root"] else 0
        digits += (-factor if term["sign"] == "-" else factor) * gf.digits(powers[exponent % (gf.q - 1)])
    return float(gf.from_digits(digits))


def _terms(cell: str) -> list[re.Match[str]] | None:
    """The terms of a polynomial in the primitive element."""
    terms = [_TERM.fullmatch(term) for term in re.split(r"(?<=[^^])(?=[-+])", cell)]
    found = [term for term in terms if term]
    return found if len(found) == len(terms) and any(term["root"] for term in found) else None


def _gap_field(found: re.Match[str]) -> Field:
    return field_of(int(found["base"]) ** int(found["degree"] or 1))


def _gap_value(found: re.Match[str], gf: Field) -> float:
    """Z(q) is the root of the Conway polynomial, and those of the subfields are its powers."""
    own = _gap_field(found)
    if own.p != gf.p or gf.m % own.m:
        raise InputError(f"it holds an element of GF({own.q}), which is not in GF({gf.q}). Leave --field out.")
    root = next(value for value in range(1, gf.q) if len(set(gf.powers(value, gf.q - 1))) == gf.q - 1)
    exponent = int(found["power"] or 1) * (gf.q - 1) // (own.q - 1)
    return float(gf.powers(root, gf.q - 1)[exponent % (gf.q - 1)])
