"""A code of any kind, and how each kind becomes one or two sectors."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from numbers import Integral
from typing import TYPE_CHECKING, Any, ParamSpec

import numpy as np
from scipy import sparse

from ..algebra.arrays import Array, Matrix, from_entries, row_weights, tidy
from ..algebra.coercion import rewriting_notes
from ..algebra.field import Field
from ..algebra.linear import RowSpace, field_kernel, first_overlap
from ..errors import InputError, counted, excerpt, listed
from ..runtime.inline import Pictured
from .circuit import Circuit
from .faults import Origins
from .given import given_matrices, given_operators
from .gluing import Gluing
from .sector import Sector

if TYPE_CHECKING:
    from .two_block import Pair

_Given = ParamSpec("_Given")


class Anticommuting(InputError):
    """Two checks that do not commute. `rows` lets a reader name their lines, and `problem` give its own remedy."""

    def __init__(self, problem: str, rows: tuple[int, int] = (0, 0), remedy: str = "") -> None:
        super().__init__(f"{problem} {remedy}".strip())
        self.problem, self.rows = problem, rows


def _noting(build: Callable[_Given, "Code"]) -> Callable[_Given, "Code"]:
    """The code that a constructor builds says what was done to the caller's matrices."""

    @wraps(build)
    def built(*given: _Given.args, **named: _Given.kwargs) -> "Code":
        code, notes = build(*given, **named), rewriting_notes(*given, *named.values())
        return replace(code, notes=notes) if notes else code

    return built


@dataclass(frozen=True, eq=False, repr=False)
class Code(Pictured):
    """A code. Build one with `load` or a class method; `name`, `kind`, `n`, `k`, `q` and `notes` describe it.

    A matrix may be a nested list, a NumPy array of any numeric type, a SciPy sparse matrix or a galois
    array, and is never changed. `field` is q; without it the entries must be binary.
    """

    name: str
    kind: str
    field: Field
    matrices: Mapping[str, Matrix]
    """What defines the code: H; H and L; X and Z; or XZ, whose x block comes before its z block."""
    sectors: Mapping[str, Sector]
    coordinates: Array | None = None
    period: tuple[float, float] | None = None
    """The size of the torus that the coordinates lie on."""
    twisted: Gluing | None = None
    """In place of `period`, for a torus with a twist, which no file format holds."""
    claim: int | None = None
    """The distance that a file states. It is compared with the answer, and never used to find it."""
    notes: tuple[str, ...] = ()
    """How the input was read, and what other reading is plausible."""
    origins: Origins | None = None
    """For an error model, where each error stands in its file."""
    source: str | None = None
    """How `load` was asked for it, as the words of a command line."""
    detector_places: Array | None = None
    """For an error model, the x, y and round of each detector."""
    chosen: tuple[int, ...] | None = None
    """For an error model, the observables that count, unless all do."""
    pair: "Pair | None" = None
    """For a two-block code from a recipe, its group and polynomials. No search reads them."""

    @classmethod
    @_noting
    def classical(cls, h: Any, *, field: int | None = None, name: str = "code") -> "Code":
        """The words that every row of `h` annihilates."""
        gf, (checks,) = given_matrices(field, h)
        return cls(name, "classical", gf, {"H": checks}, {"all": _sector("all", gf, checks, checks[:0])})

    @classmethod
    @_noting
    def from_generator(cls, g: Any, *, field: int | None = None, name: str = "code") -> "Code":
        """The classical code that the rows of `g` span."""
        gf, (rows,) = given_matrices(field, g)
        return cls.classical(field_kernel(gf.expand_checks(rows), gf), field=gf.q, name=name)

    @classmethod
    @_noting
    def css(cls, hx: Any, hz: Any, *, field: int | None = None, name: str = "code") -> "Code":
        """The CSS code with these X checks and Z checks."""
        gf, (x, z) = given_matrices(field, hx, hz)
        if rows := _clash(gf, x, z):
            problem = f"X check {rows[0]} and Z check {rows[1]} (rows counted from 0) do not commute."
            raise Anticommuting(problem, rows, "Check the matrices.")
        return commuting_css(gf, x, z, name)

    @classmethod
    @_noting
    def stabilizer(cls, generators: Any, *, field: int | None = None, name: str = "code") -> "Code":
        """The code of Pauli strings, or of a matrix (x | z). Rows that are each all-X or all-Z give a CSS code."""
        gf, rows = given_operators(field, generators)
        if clash := _clash(gf, _twisted(gf, rows), rows):
            raise Anticommuting(
                f"rows {clash[0]} and {clash[1]} (counted from 0) do not commute, so they are not stabilizers.",
                clash,
                "Mend them, or use --as gauge (in Python, Code.subsystem) if they are gauge generators.",
            )
        if halves := _css_halves(rows):
            return cls.css(*halves, field=gf.q, name=name)
        return cls(name, "stabilizer", gf, {"XZ": rows}, {"all": _pauli_sector(gf, rows, rows)})

    @classmethod
    @_noting
    def subsystem(cls, gauge: Any, gauge_z: Any = None, *, field: int | None = None, name: str = "code") -> "Code":
        """The subsystem code of gauge generators: given as for `stabilizer`, or X and Z as for `css`."""
        if gauge_z is None:
            gf, rows = given_operators(field, gauge)
            if halves := _css_halves(rows):
                return cls.subsystem(*halves, field=gf.q, name=name)
            centre = _commuting(gf, rows, _twisted(gf, rows))
            return cls(name, "subsystem", gf, {"XZ": rows}, {"all": _pauli_sector(gf, centre, rows)})
        gf, (x, z) = given_matrices(field, gauge, gauge_z)
        sectors = {"Z": _sector("Z", gf, _commuting(gf, x, z), z), "X": _sector("X", gf, _commuting(gf, z, x), x)}
        return cls(name, "subsystem", gf, {"X": x, "Z": z}, sectors)

    @classmethod
    @_noting
    def detector_model(cls, h: Any, observables: Any = None, *, field: int | None = None, name: str = "code") -> "Code":
        """The errors that no row of `h` detects and that flip some observable."""
        if observables is None:
            raise InputError("Code.detector_model() takes two matrices. Give a Stim circuit or model to load().")
        gf, (checks, logicals) = given_matrices(field, h, observables, is_model=True)
        sector = _sector("all", gf, checks, checks[:0], observables=gf.expand_checks(logicals))
        return cls(name, "detector-model", gf, {"H": checks, "L": logicals}, {"all": sector})

    @property
    def q(self) -> int:
        return self.field.q

    @property
    def n(self) -> int:
        return self.first_sector.n

    @cached_property
    def k(self) -> int:
        return self.first_sector.logical_dimension // self.first_sector.width

    @property
    def first_sector(self) -> Sector:
        return next(iter(self.sectors.values()))

    @property
    def quantum(self) -> bool:
        return "H" not in self.matrices

    @property
    def unit(self) -> str:
        """What a position is called."""
        if self.kind == "detector-model":
            return "error"
        if self.quantum:
            return "qubit" if self.q == 2 else "qudit"
        return "bit" if self.q == 2 else "symbol"

    @property
    def description(self) -> str:
        """Such as `classical code, 4 checks on 10 bits`."""
        if self.kind == "detector-model":
            return self.model_size() + (f", with {counted(self.n, 'distinct error')}" if self._circuit else "")
        rows = {role: matrix.shape[0] for role, matrix in self.matrices.items()}
        noun = "gauge generator" if self.kind == "subsystem" else "check"
        if "X" in rows:
            what = f"{rows['X']:,} X and {counted(rows['Z'], 'Z ' + noun)}"
        else:
            what = counted(sum(rows.values()), noun)
        kind = "CSS code" if self.kind == "css" else f"{self.kind} code"
        if self.q > 2:
            kind += f" over GF({self.q})"
        return f"{kind}, {what} on {counted(self.n, self.unit)}"

    @property
    def _circuit(self) -> Circuit | None:
        return None if self.origins is None else self.origins.circuit

    def model_size(self) -> str:
        """A circuit's qubits and rounds, or a model's errors; then the detectors, and the observables that count."""
        if circuit := self._circuit:
            size = f"{counted(len(circuit.qubits), 'qubit')}, {counted(circuit.rounds, 'round')}"
        else:
            size = counted(self.n, "error") + (f" over GF({self.q})" if self.q > 2 else "")
        rows = self.matrices["L"].shape[0]
        observables = counted(rows, "observable")
        if self.chosen:
            named = f"{observables_text(self.chosen)} of {rows:,}"
            observables = named if len(self.chosen) <= 2 else f"{len(self.chosen):,} of {observables}"
        return f"{size}, {counted(self.matrices['H'].shape[0], 'detector')}, {observables}"

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the kind, the field and the matrices, which ties a stored file to its code."""
        digest = hashlib.sha256(f"{self.kind} {self.q}".encode())
        for role, matrix in sorted(self.matrices.items()):
            digest.update(role.encode())
            for part in (matrix.shape, matrix.indptr, matrix.indices, matrix.data):
                digest.update(np.asarray(part, "<i8").tobytes())
        return digest.hexdigest()

    def sector(self, name: str | None) -> Sector:
        """The sector of that name, or the first."""
        if name is None:
            return self.first_sector
        if name not in self.sectors:
            remedy = "Use X or Z." if len(self.sectors) == 2 else "It has only one, so leave the sector out."
            raise InputError(f"This {self.kind} code has no sector {name}. {remedy}")
        return self.sectors[name]

    def with_observables(self, numbers: Sequence[int]) -> "Code":
        """The model in which only these observables count. The others are emptied, so all keep their numbers."""
        if self.kind != "detector-model":
            raise InputError(
                f"--observable is for circuits and error models, and this is a {self.kind} code. Leave it out."
            )
        if not numbers:
            raise InputError("no observable was chosen. Name at least one, such as 0.")
        rows = self.matrices["L"].shape[0]
        for number in numbers:
            if not isinstance(number, Integral) or not 0 <= int(number) < rows:
                there = f"It has {counted(rows, 'observable')}, numbered from 0."
                raise InputError(f"there is no observable {excerpt(number)}. {there} Choose among those.")
        kept = sorted(set(map(int, numbers)))
        model = Code.detector_model(
            self.matrices["H"], from_entries(kept, kept, 1, (rows, rows)) @ self.matrices["L"], field=self.q
        )
        note = f"Only {observables_text(kept)} of its {rows:,} count{'s' if len(kept) == 1 else ''}."
        chosen, notes = tuple(kept) if len(kept) < rows else self.chosen, (*self.notes, note)
        return replace(self, matrices=model.matrices, sectors=model.sectors, claim=None, notes=notes, chosen=chosen)

    def flipped(self, support: Sequence[int]) -> list[int]:
        """The observables of a binary model that these errors flip."""
        flipped: list[int] = np.flatnonzero(self.matrices["L"][:, list(support)].sum(axis=1) % 2).tolist()
        return flipped

    def parameters(self, d: int | None = None) -> str:
        """[[n,k]] or [n,k], with d if it is given."""
        numbers = ",".join(str(number) for number in (self.n, self.k, d) if number is not None)
        return (f"[[{numbers}]]" if self.quantum else f"[{numbers}]") + (f" over GF({self.q})" if self.q > 2 else "")

    def to_json(self) -> dict[str, Any]:
        return {"name": self.name, "kind": self.kind, "n": self.n, "k": self.k, "q": self.q}

    def __repr__(self) -> str:
        return f"<Code {self.name!r} {self.kind} {self.parameters()}>"


def observables_text(numbers: Sequence[int]) -> str:
    return f"observable{'s' if len(numbers) > 1 else ''} {listed(numbers, 12)}"


def commuting_css(gf: Field, x: Matrix, z: Matrix, name: str = "code") -> Code:
    """`Code.css` for matrices that are known to be tidy and to commute."""
    spaces: dict[str, Any] | None = {} if gf.m == 1 else None
    sectors = {"Z": _sector("Z", gf, x, z, spaces=spaces), "X": _sector("X", gf, z, x, spaces=spaces)}
    return Code(name, "css", gf, {"X": x, "Z": z}, sectors)


def nested_css(h1: Matrix, h2: Matrix, field: int | None) -> Code:
    """The CSS code of C2 inside C1, given their checks. Those of C1 are its Z checks, and C2 holds its X checks."""
    gf, (outer, inner) = given_matrices(field, h1, h2)
    if not spans(gf, inner, outer):
        remedy = "It is the other way round, so swap them." if spans(gf, outer, inner) else "Check the matrices."
        raise InputError(f"the code of the second matrix, C2, does not lie inside that of the first, C1. {remedy}")
    return Code.css(field_kernel(gf.expand_checks(inner), gf), outer, field=gf.q)


def spans(field: Field, rows: Matrix, others: Matrix) -> bool:
    return RowSpace(field.expand_span(rows), field.p).holds(field.expand_span(others))


def _sector(name: str, field: Field, checks: Matrix, trivial: Matrix, **more: Any) -> Sector:
    expanded = field.expand_checks(checks), field.expand_span(trivial)
    return Sector(name, field, checks.shape[1], field.m, *expanded, **more)


def pauli_sector(code: Code) -> Sector:
    """The sector of all of a qubit code's operators, also where the code has one for X and one for Z."""
    if "all" in code.sectors:
        return code.sectors["all"]
    x, z = code.sectors["X"], code.sectors["Z"]
    rows = (tidy(sparse.block_diag(pair)) for pair in ((z.checks, x.checks), (x.stabilizers, z.stabilizers)))
    return _pauli_sector(code.field, *rows)


def _pauli_sector(field: Field, stabilizers: Matrix, trivial: Matrix) -> Sector:
    n = trivial.shape[1] // 2
    interleaved = np.arange(2 * n).reshape(2, n).T.ravel()
    checks = field.expand_checks(tidy(_twisted(field, stabilizers)[:, interleaved]))
    return Sector("all", field, n, 2 * field.m, checks, field.expand_span(tidy(trivial[:, interleaved])))


def _twisted(field: Field, rows: Matrix) -> Matrix:
    """(z | −x): its ordinary product with an operator is the symplectic product."""
    n = rows.shape[1] // 2
    return tidy(sparse.hstack([rows[:, n:], field.negate(rows[:, :n])]))


def _clash(field: Field, a: Matrix, b: Matrix) -> tuple[int, int] | None:
    rows = first_overlap(field.expand_checks(a), field.expand_span(b), field.p)
    return rows and (rows[0] // field.m, rows[1] // field.m)


def _commuting(field: Field, rows: Matrix, others: Matrix) -> Matrix:
    """Generators of the combinations of `rows` that are orthogonal to all of `others`."""
    span = field.expand_span(rows)
    factors = field_kernel(tidy(field.expand_checks(others) @ span.T, field.p), field)
    centre = field.contract(tidy(field.expand_span(factors)[:: field.m] @ span, field.p))
    return centre[np.flatnonzero(row_weights(centre))]


def _css_halves(rows: Matrix) -> tuple[Matrix, Matrix] | None:
    n = rows.shape[1] // 2
    x, z = rows[:, :n], rows[:, n:]
    has_x, has_z = row_weights(x) > 0, row_weights(z) > 0
    return None if (has_x & has_z).any() else (x[np.flatnonzero(has_x)], z[np.flatnonzero(has_z)])
