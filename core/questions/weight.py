"""The least weight of an operator times any stabilizer, as a distance problem.

One more position stands for the operator itself: its column is the operator's syndrome and logical action. A word
that uses it is then that position with an operator equivalent to the given one, and so is heavier by just 1.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from ..algebra.arrays import from_entries, stack, tidy
from ..codes.code import Code, pauli_sector
from ..codes.paulis import LETTERS, symplectic_rows
from ..codes.sector import Sector, Word
from ..errors import InputError
from ..results.result import SCHEMA
from ..search.handle import Search


@dataclass(frozen=True, repr=False)
class Lightest:
    """`word` has the symbols x + 2z, and has been checked to differ from the operator by a stabilizer."""

    code: Code
    lower: int
    word: Word

    @property
    def upper(self) -> int:
        return len(self.word)

    @property
    def exact(self) -> bool:
        return self.lower == len(self.word)

    def to_json(self) -> dict[str, Any]:
        support, pauli = [position for position, _ in self.word], "".join(LETTERS[symbol] for _, symbol in self.word)
        return {
            "schema": SCHEMA,
            "code": self.code.to_json(),
            "lower": self.lower,
            "upper": self.upper,
            "exact": self.exact,
            "witness": {"support": support, "pauli": pauli},
            "notes": list(self.code.notes),
        }

    def __repr__(self) -> str:
        return f"<Weight {self.code.name!r} lower={self.lower} upper={self.upper} exact={self.exact}>"


def read_operator(code: Code, text: str, count_from: int = 0) -> Word:
    _check_qubits(code)
    (row,) = symplectic_rows([text], count_from, code.n).toarray()
    if len(row) != 2 * code.n:
        raise InputError(f"The operator is on {len(row) // 2} qubits, and the code on {code.n}. Mend the operator.")
    symbols = row[: code.n] + 2 * row[code.n :]
    return tuple((int(position), int(symbols[position])) for position in np.flatnonzero(symbols))


class LeastWeight:
    """A handle like `Search`. For a subsystem code, any gauge operator counts as a stabilizer."""

    def __init__(self, code: Code, operator: Word, **options: Any) -> None:
        _check_qubits(code)
        self._operator, symbols = operator, {symbol for _, symbol in operator}
        self._code, self._symbol = code, None
        if len(code.sectors) == 2 and symbols in ({1}, {2}):  # stabilizers of the other type could only add weight
            self._symbol = symbols.pop()
            self._sector = code.sectors[LETTERS[self._symbol]]
        else:
            self._sector = pauli_sector(code)
        self._vector = self._sector.vector(tuple((p, 1 if self._symbol else s) for p, s in operator))
        problem = _with_the_operator(self._sector, self._vector)
        model = Code(code.name, "detector-model", code.field, {"H": problem.checks}, {"all": problem})
        self._search = Search(model, **options)

    def run(self) -> Lightest:
        result, word, sector = self._search.run(), self._operator, self._sector
        if (found := result.witness) and found.weight <= len(word):
            lighter: Any = tuple(zip(found.support, found.values or (), strict=True))[:-1]
            if not sector.stabilizer_space.holds_vector((sector.vector(lighter) + self._vector) % 2):
                raise RuntimeError("A search reported an operator of another class. This is a fault in linkedcluster.")
            word = tuple((position, self._symbol or symbol) for position, symbol in lighter)
        return Lightest(self._code, (result.lower or 1) - 1, word)

    def stop(self) -> None:
        self._search.stop()


def _check_qubits(code: Code) -> None:
    if not code.quantum or code.q != 2:
        raise InputError("Only a code on qubits has Pauli operators. Give a CSS, stabilizer or subsystem code.")


def _with_the_operator(sector: Sector, vector: Any) -> Sector:
    columns, width = sector.n * sector.width, sector.width
    # With no stabilizers, only the operator itself will do.
    rows = tidy(sparse.eye_array(columns)) if sector.logicals is None else stack([sector.checks, sector.logicals])
    effect = from_entries(np.arange(rows.shape[0]), 0, rows @ vector, (rows.shape[0], width), 2)
    unused = from_entries(np.arange(width - 1), columns + 1 + np.arange(width - 1), 1, (width - 1, columns + width))
    checks = stack([sparse.hstack([rows, effect]), unused])
    trivial = tidy(sparse.hstack([sector.stabilizers, sparse.csr_array((sector.stabilizers.shape[0], width))]))
    observable = from_entries(0, columns, 1, (1, columns + width))
    return Sector("all", sector.field, sector.n + 1, width, checks, trivial, observable)
