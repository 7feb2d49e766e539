"""What a reader is told about a file, and what it gets out of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import field as default
from typing import Any

import numpy as np
from scipy import sparse

from ...algebra.arrays import Matrix, from_entries
from ...algebra.coercion import BadEntry, entries_of, stated_field, to_matrix
from ...algebra.field import BINARY, Field
from ...codes.faults import Origins
from ...codes.paulis import has_powers, qudit_rows, sparse_factors, symplectic_rows
from ...errors import InputError, excerpt, printable
from ...limits import check_shape
from .source import BadLine
from .text.rings import Ring

VERSION = 1
"""The version of what `convert` adds to the public formats."""

READINGS = ("checks", "generator", "css", "observables", "symplectic", "interleaved", "gauge", "nested")


@dataclass(frozen=True)
class Options:
    """What the user, or the other file of a pair, says about a file."""

    order: int | None = None
    lift: int | None = None
    count_from: int | None = None
    read_as: str | None = None
    encoding: "Encoding | None" = None
    is_half: bool = False
    """Whether the file is one of two, and so cannot be a whole code whatever it is called."""
    noise: float | None = None


@dataclass(frozen=True)
class Encoding:
    """An MTXE field line: how the numbers of a sparse file stand for field elements."""

    format: str | None
    """`power`, `vector` or `additive`."""
    polynomial: str | None


@dataclass
class Content:
    format: str
    field: Field | None = None
    lift: int | None = None
    """If set, the entries are exponents of circulants of this size."""
    encoding: Encoding | None = None
    matrices: list[Matrix] = default(default_factory=list)
    reading: str | None = None
    """One of `READINGS`, where the file says what its matrices mean."""
    role: str | None = None
    """What a label calls a matrix that is only a part of a code: X, Z, H or L."""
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
    origins: Origins | None = None
    detector_places: Any = None
    notes: dict[str, None] = default(default_factory=dict)
    """Each once, in order."""
    may_be_transposed: bool = False
    lists_positions: bool = False
    """Whether it names positions by number, with no rule for where they start, so that `count_from` applies."""
    rings: Sequence[Ring] = ()
    """Those that its words name."""

    @property
    def order(self) -> int | None:
        return self.field.q if self.field else None

    def note(self, text: str) -> None:
        self.notes[printable(text)] = None

    def add(self, data: Any, blocks: int = 1, row_lines: Sequence[int] = (), entry_lines: Sequence[int] = ()) -> None:
        """Append a matrix, naming the line of an entry that is not in the field."""
        if self.rings:
            self.heed_rings(not self.lift and bool((abs(entries_of(data).data) > 1).any()))
        try:
            if self.lift:
                self.matrices.append(self._lifted(data, self.lift, blocks))
                return
            self.matrices.append(to_matrix(data, self.field, blocks))
        except BadEntry as error:
            line = entry_lines[error.index] if entry_lines else row_lines[error.row] if row_lines else 0
            other = "" if self.field or self.lift else " If the entries are exponents of circulants, use --lift Z."
            raise BadLine(f"{error}{other}", line) from None
        self.lines = self.lines or row_lines
        values = entries_of(data).data.real
        q = self.order or 2
        if q == 2 and (values < 0).any():
            self.note(
                "The entry -1 was read as 1, over GF(2). For another field use --field Q; "
                "for exponents of circulants, where -1 is a zero block, use --lift Z."
            )
        if (beyond := values[(values >= q) | (values <= -q)]).size:
            self.note(f"Entries such as {beyond[0]:g} were reduced modulo {q}.")

    def heed_rings(self, has_large_entries: bool) -> None:
        """Take the integers modulo a prime for the field, and refuse any other ring that the entries may lie in."""
        for ring in self.rings:
            where, name = f"Line {ring.line}" if ring.line else "It", excerpt(ring.name)
            if (self.lift and (ring.size == self.lift or not ring.is_sure)) or ring.size == (self.field or BINARY).p:
                continue
            # Where the name may be a group's, the entries must speak for the ring, and the field not against it.
            is_likely = has_large_entries and not (self.field and ring.size)
            if not ring.is_field and (ring.is_sure or is_likely or (ring.size and ring.size == self.order)):
                raise ring.refusal()
            if ring.is_sure:
                self.field = one_field([self.order, ring.size])
                self.note(f"{where} names {name}, so the code was read over GF({ring.size}).")
            elif is_likely:
                remedy = f"If the entries lie in it, use --field {ring.size}; if they are exponents, use --lift Z."
                raise BadLine(f"it mentions {name}, but states no field. {remedy}", ring.line)
            elif ring.line or self.order not in (None, 2):
                self.note(f"{where} mentions {name}, but the code was read over GF({self.order or 2}).")

    def _lifted(self, data: Any, size: int, blocks: int) -> Matrix:
        """Exponent e is the identity shifted by e, and −1 is a zero block."""
        if sparse.issparse(data):
            raise InputError("--lift needs every exponent written out, with -1 for a zero block. Save a dense matrix.")
        entries = entries_of(data)
        rows, columns = entries.shape
        check_shape(rows * size, columns * size // blocks)
        exponents = entries.toarray()
        bad = (exponents != exponents.real.round()) | (exponents.real < -1) | (exponents.real > 2**31)
        if bad.any():
            row, column = np.argwhere(bad)[0]
            raise BadEntry(f"the entry {exponents[row, column]:g} is not an exponent of -1 or more. Mend it.", row=row)
        i, j = np.nonzero(exponents.real >= 0)
        check_shape(0, 0, len(i) * size)
        shifts, steps = exponents.real[i, j].astype(np.int64)[:, None], np.arange(size)
        self.note(f"The entries were read as exponents of circulants of size {size}, with -1 for a zero block.")
        if (shifts >= size).any():
            self.note(f"Exponents such as {shifts.max()} were reduced modulo {size}.")
        shape = (rows * size, columns * size)
        return from_entries(i[:, None] * size + steps, j[:, None] * size + (steps + shifts) % size, 1, shape)


def pauli_rows(content: Content, strings: Sequence[str], options: Options, least: int = 0) -> Matrix:
    """The matrix (x | z), on qudits if the strings or the field call for them."""
    are_powers = any(map(has_powers, strings))
    content.heed_rings(are_powers)
    if are_powers or content.order not in (None, 2):
        return qudit_rows(strings, content.field, options.count_from or 0)
    return symplectic_rows(strings, options.count_from or 0, least)


def note_strings(content: Content, strings: Sequence[str]) -> None:
    """Say what `symplectic_rows` has passed over."""
    if any(re.match(r"\s*(?:-|\+?i[A-Z_*])", string) for string in strings):
        content.note("Signs and phases were dropped. They do not change a distance.")
    for string in strings:
        qubits = [int(qubit) for _, qubit in sparse_factors(string)]
        content.lists_positions |= bool(qubits)
        if len(set(qubits)) < len(qubits):
            content.note("Some strings name a qubit twice. Their letters on it were multiplied.")


def check_version(version: Any) -> None:
    if str(version) != str(VERSION):
        raise InputError(f"it is in version {excerpt(version)} of linkedcluster's format. Upgrade linkedcluster.")


def one_field(orders: Sequence[int | None]) -> Field | None:
    """The field that all who name one agree on."""
    fields = {stated_field(order) for order in orders if order is not None}
    if len(fields) > 1:
        names = " and ".join(sorted(f"GF({found.q})" for found in fields if found))
        raise InputError(f"the input is stated to be over both {names}. Leave --field out, or mend the file.")
    return fields.pop() if fields else None


def lines_text(numbers: Sequence[int]) -> str:
    """Such as `Line 3 was`, or `Lines 1 to 4 and 9 were`."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    names = [str(first) if first == last else f"{first} to {last}" for first, last in runs]
    if len(set(numbers)) == 1:
        return f"Line {names[0]} was"
    listed = f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]
    return f"Lines {listed} were"
