"""Pauli strings: one to a line, or in a list."""

import re

from ..algebra.arrays import Matrix, row_support
from ..codes.paulis import BadPauli, dense_string, symplectic_rows
from ..errors import InputError
from ..limits import check_bytes
from .content import Content, from_comments
from .source import BadLine, Source

_PAULI = re.compile(r"(?i)[-+]?\s*i?[\s*]*(?:[IXYZ_.][IXYZ_.\s⊗]*|[IXYZ]_?[0-9][IXYZ_0-9\s*]*)")
_NAME = re.compile(r"^[A-Za-z_]\w*\s*[:=]\s*(?=\S)")


def recognises(source: Source) -> bool:
    verdicts = [_PAULI.fullmatch(string) is not None for _, string in _strings(source.lines[:40])]
    return any(verdicts) and 2 * sum(verdicts) >= len(verdicts) - (not verdicts[0])  # but for a title


def read(source: Source, order: int | None) -> Content:
    content, lines = from_comments("Pauli strings", source.comments, order), source.lines
    if content.field and content.field.q != 2:
        raise InputError("Pauli strings describe qubits. Leave the field out, or give a matrix (x | z).")
    while len(lines) > 1 and _is_title(lines[0][1]):
        content.notes += (f"Line {lines[0][0]} was skipped as a title.",)
        lines = lines[1:]
    strings = _strings(lines)
    content.lines, content.operators = [number for number, _ in strings], True
    try:
        content.matrices.append(symplectic_rows([string for _, string in strings]))
    except BadPauli as error:
        raise BadLine(str(error), content.lines[error.row]) from None
    return content


def write(matrix: Matrix, comments: list[str]) -> str:
    n = matrix.shape[1] // 2
    check_bytes(matrix.shape[0] * n)
    symbols = matrix[:, :n] + 2 * matrix[:, n:]
    rows = [
        dense_string(tuple(zip(row_support(symbols, row), symbols[[row]].data.tolist(), strict=True)), n)
        for row in range(matrix.shape[0])
    ]
    return "\n".join([*(f"# {comment}" for comment in comments), *(rows or ["I" * n]), ""])


def _is_title(line: str) -> bool:
    """A string with a slip in it is mostly Pauli letters, and must be refused, not skipped."""
    letters = re.findall(r"[^\W\d]", _NAME.sub("", line).upper())
    return 2 * sum(letter in "IXYZ_" for letter in letters) < len(letters)


def _strings(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    found = []
    for number, line in lines:
        pieces = [piece.strip() for piece in re.split(r"[,;]", re.sub(r"[\[\]<>\"']", " ", _NAME.sub("", line)))]
        pieces = [piece for piece in pieces if piece]
        if all(len(piece) == 1 for piece in pieces):  # one letter to a cell
            pieces = ["".join(pieces)] if pieces else []
        for piece in pieces:
            words = piece.split()
            apart = all(len(word) > 1 and not re.search(r"[\d*⊗]", word) for word in words)
            found += [(number, word) for word in (words if apart else [piece])]
    return found
