"""Pauli strings as rows of a symplectic matrix: dense (`+XZ_Y`), sparse (`X0*Z3`), and for qudits (`X(1) Z^-1`)."""

import re
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from ..algebra.arrays import Matrix, from_entries
from ..algebra.coercion import to_matrix
from ..algebra.field import Field, least_order
from ..errors import InputError, excerpt
from ..limits import check_shape
from .sector import Word

LETTERS = "IXZY"
"""The letter of the symbol x + 2z."""

_SYMBOLS = bytes.maketrans(b"I_.XZY", bytes([0, 0, 0, 1, 2, 3]))
_FACTOR = r"([IXYZ])_?([0-9]{1,9})"
_SPARSE = re.compile(rf"{_FACTOR}(?:[ \t*]*{_FACTOR})*")
_POWER = re.compile(
    r"(?P<letter>[IXYZ_.])(?:_?(?P<qudit>[0-9]{1,9}))?(?:\((?P<element>-?[0-9]{1,9})\)|\^(?P<power>-?[0-9]{1,9}))?"
)
"""A factor of a string for qudits."""


class BadPauli(InputError):
    """A string that cannot be read. `row` lets a reader name the line."""

    def __init__(self, message: str, row: int = 0) -> None:
        super().__init__(message)
        self.row = row


def sparse_factors(string: str) -> list[tuple[str, str]]:
    """Each letter of a sparse string, with the number of its qubit."""
    return re.findall(_FACTOR, string.upper())


def symplectic_rows(strings: Sequence[str], count_from: int = 0, least: int = 0) -> Matrix:
    """The matrix (x | z) of these operators, on at least `least` qubits if all are sparse.

    Signs are dropped: they do not change a distance.
    """
    check_shape(len(strings), 0)
    bodies = [_without_phase(strings, row) for row in range(len(strings))]
    qubits, symbols, n, width = [np.empty(0, np.int64)], [np.empty(0, np.int64)], 0, None
    for row, body in enumerate(bodies):
        if _SPARSE.fullmatch(body):
            factors = sparse_factors(body)
            qubits.append(np.array([int(qubit) - count_from for _, qubit in factors]))
            if qubits[-1].min() < 0:
                raise BadPauli(f"{excerpt(strings[row])} names qubit 0. Leave --count-from 1 out.", row)
            symbols.append(np.array([LETTERS.index(letter) for letter, _ in factors]))
            n = max(n, int(qubits[-1].max()) + 1)
            continue
        letters = re.sub(r"[ \t⊗]", "", body)
        if not re.fullmatch("[IXYZ_.]+", letters):
            raise BadPauli(f"{excerpt(strings[row])} is not a Pauli string. Write it like XZZXI or X0*Z3.", row)
        width = width or len(letters)
        if len(letters) != width:
            problem = f"{excerpt(strings[row])} has {len(letters)} qubits, but the strings before it have {width}"
            raise BadPauli(f"{problem}. Pad the short ones with I.", row)
        dense = np.frombuffer(letters.encode().translate(_SYMBOLS), np.uint8)
        qubits.append(np.flatnonzero(dense))
        symbols.append(dense[qubits[-1]].astype(np.int64))
    if width and n > width:
        raise InputError(
            f"a sparse string names qubit {n - 1 + count_from}, but the dense ones have {width} qubits. Mend one."
        )
    n = width or max(n, least)
    check_shape(len(strings), n)
    rows = np.repeat(np.arange(len(strings)), [len(support) for support in qubits[1:]])
    qubit, symbol = np.concatenate(qubits), np.concatenate(symbols)
    return from_entries(rows, [qubit, qubit + n], [symbol & 1, symbol >> 1], (len(strings), 2 * n), 2)


def has_powers(string: str) -> bool:
    return re.search(r"(?i)[XYZ](?:_?[0-9]{1,9})?[(^]-?[0-9]", string) is not None


def qudit_rows(strings: Sequence[str], gf: Field | None, count_from: int = 0) -> Matrix:
    """The matrix (x | z) of operators on qudits. As in qLDPC, X(a) shifts by the element a, and Y(a) is X(a)*Z(a)."""
    check_shape(len(strings), 0)
    factors = [_placed_factors(string, row, count_from) for row, string in enumerate(strings)]
    if gf is None:
        found = [factor for placed in factors for _, factor in placed]
        amounts = [int(factor["element"] or factor["power"] or 1) for factor in found]
        size = max(3, 1 + max(map(abs, amounts)))
        q = least_order(size, prime=min(amounts) < -1 or any(factor["power"] for factor in found))
        example = f", as in --field {q}" if q else " with --field"
        raise InputError(f"its Pauli strings are for qudits, and no field is stated. Name their dimension{example}.")
    ends = [1 + max(qudit for qudit, _ in placed) for placed in factors]
    dense = [row for row, placed in enumerate(factors) if not placed[0][1]["qudit"]]
    n = ends[dense[0]] if dense else max(ends, default=0)
    check_shape(len(strings), n)
    entries = []
    for row, placed in enumerate(factors):
        if ends[row] > n or (ends[row] < n and not placed[0][1]["qudit"]):
            raise BadPauli(f"{excerpt(strings[row])} has {ends[row]} qudits, not {n}. Pad the short ones with I.", row)
        for qudit, factor in placed:
            halves = {"X": [0], "Z": [n], "Y": [0, n]}.get(factor["letter"], [])
            entries += [(_amount(factor, gf, row), row, half + qudit) for half in halves]
    values, rows, columns = np.array(entries, np.int64).reshape(-1, 3).T
    return to_matrix(sparse.coo_array((values, (rows, columns)), (len(strings), 2 * n)), gf, 2)


def _placed_factors(string: str, row: int, count_from: int) -> list[tuple[int, re.Match[str]]]:
    """Each factor with its qudit. In a dense string, ⊗ or else spaces part the qudits, if there are any."""
    body = "*".join(part.strip() for part in string.upper().strip().lstrip("+-− ").split("*"))
    factors = list(_POWER.finditer(body))
    problem = f"{excerpt(string)} is not a Pauli string for qudits. Write it like X(1) Z(2) I, X Z^-1 I or X0*Z3^2."
    if not factors or _POWER.sub("", body).strip(" \t*⊗") or len({not factor["qudit"] for factor in factors}) > 1:
        raise BadPauli(problem, row)
    if factors[0]["qudit"]:
        if any(int(factor["qudit"]) < count_from for factor in factors):
            raise BadPauli(f"{excerpt(string)} names qudit 0. Leave --count-from 1 out.", row)
        return [(int(factor["qudit"]) - count_from, factor) for factor in factors]
    if not re.search(r"[\s*⊗]", body):
        return list(enumerate(factors))
    sites = [list(_POWER.finditer(site)) for site in body.split("⊗" if "⊗" in body else None)]
    if any(len(site) != 1 and sorted(factor["letter"] for factor in site) != ["X", "Z"] for site in sites):
        raise BadPauli(problem, row)
    return [(qudit, factor) for qudit, site in enumerate(sites) for factor in site]


def _amount(factor: re.Match[str], gf: Field, row: int) -> int:
    """The element that a factor shifts by. Over GF(4), X^2 is the identity: whoever writes it means the ring Z4."""
    amount, name = int(factor["element"] or factor["power"] or 1), excerpt(factor[0])
    if factor["letter"] == "Y" and not factor["element"] and gf.q > 2:
        raise BadPauli(f"{name} has no agreed meaning for qudits. Write it with X and Z, as in X*Z^2.", row)
    if not factor["element"] and abs(amount) >= gf.p and gf.m > 1:
        raise BadPauli(
            f"{name} suggests the ring of integers modulo {gf.q}, which is no field and cannot be read. "
            f"For an element of GF({gf.q}), write it like X(2).",
            row,
        )
    if not -gf.p < amount < gf.q or (gf.q == 2 and amount != 1):
        raise BadPauli(f"{name} does not fit GF({gf.q}). Mend it, or the field.", row)
    return amount % gf.p if amount < 0 else amount


def dense_string(word: Word, n: int) -> str:
    """A word of symbols x + 2z as a string of n letters."""
    letters = ["I"] * n
    for qubit, symbol in word:
        letters[qubit] = LETTERS[symbol]
    return "".join(letters)


def _without_phase(strings: Sequence[str], row: int) -> str:
    """A leading `i` is a phase, unless the string is in lower case and as long as the others with it."""
    text = re.sub(r"^[+\-−]\s*", "", strings[row].strip())
    if text.startswith("i") and len(text) > 1:
        if not text.islower() or re.match("i[xyz][0-9]", text):
            return text[1:].lstrip("* ").upper()
        lengths = {len(other.strip().lstrip("+-− ")) for other in strings[:50]}
        if len(text) - 1 in lengths and strings[row].strip()[0] in "+-":
            return text[1:].upper()
    return text.upper()
