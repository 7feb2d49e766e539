"""Pauli strings, dense (`+XZ_Y`) and sparse (`X0*Z3`), as rows of a symplectic matrix."""

import re
from collections.abc import Sequence

import numpy as np

from ..algebra.arrays import Matrix, from_entries
from ..errors import InputError, excerpt
from ..limits import check_shape
from .sector import Word

LETTERS = "IXZY"
"""The letter of the symbol x + 2z."""

_SYMBOLS = bytes.maketrans(b"I_.XZY", bytes([0, 0, 0, 1, 2, 3]))
_FACTOR = r"([IXYZ])_?([0-9]{1,9})"
_SPARSE = re.compile(rf"{_FACTOR}(?:[ \t*]*{_FACTOR})*")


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
            raise BadPauli(
                f"{excerpt(strings[row])} has {len(letters)} qubits, but the strings before it have {width}. "
                "Pad the short ones with I.",
                row,
            )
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
