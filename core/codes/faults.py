"""Where the errors of a model come from."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..algebra.arrays import Array

if TYPE_CHECKING:
    from .circuit import Circuit, Spread


class Gate(NamedTuple):
    """A gate, reset or measurement, on one group of its instruction's targets."""

    name: str
    qubits: tuple[int, ...]
    line: int

    def __str__(self) -> str:
        return " ".join([self.name, *map(str, self.qubits)])


class Fault(NamedTuple):
    error: int
    instruction: str
    line: int
    passes: tuple[int, ...] = ()
    """Through each loop that it stands in, from 1."""
    round: int | None = None
    """That of the first detector which it flips, from 0."""
    qubits: tuple[int, ...] = ()
    pauli: str | None = None
    """A letter for each qubit, or None for a wrong outcome."""
    effect: str = ""
    """The same in words."""
    time: tuple[int, ...] = ()
    """Faults happen in the order of this."""
    tick: int | None = None
    """In a circuit, the TICKs before it."""
    during: int | None = None
    """The round of the circuit in which it happens."""
    record: int | None = None
    """The number of the outcome that it changes, if any."""
    gate: Gate | None = None
    """The last one on its qubits, which it belongs to."""

    @property
    def place(self) -> str:
        return f"line {self.line}" + "".join(f", pass {number}" for number in self.passes)

    def to_json(self) -> dict[str, Any]:
        named = {name: getattr(self, name) for name in ("error", "instruction", "line", "round", "tick", "pauli")}
        return named | {"qubits": list(self.qubits)}


class Origins:
    """As a sequence, a short text for each error."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def faults(self, errors: Sequence[int]) -> list[Fault]:
        """One that causes each of these errors. It may take a second or so the first time, so ask for all at once."""

    @abstractmethod
    def line(self, number: int) -> str:
        """That line of the file, or nothing if the file is too large to keep."""

    @property
    def circuit(self) -> "Circuit | None":
        return None

    def spread(self, errors: Sequence[int]) -> "Spread":
        """In a circuit, the course of the faults behind these errors."""
        raise NotImplementedError

    def crumble_link(self, errors: Sequence[int], places: dict[int, list[int]]) -> str:
        """The address at which Stim's editor shows those faults, with each qubit at its place."""
        raise NotImplementedError

    @property
    def probabilities(self) -> Array | None:
        """Of each error, unless they are placeholders."""
        return None

    def blame(self, parts: dict[int, float]) -> dict[Gate, float]:
        """In a circuit, each error's part divided among the gates whose faults cause it, by their probabilities."""
        raise NotImplementedError

    def own_basis(self, observables: Sequence[int] | None) -> Array | None:
        """In a circuit, which detectors see the same kind of Pauli as these observables do, or as any does."""
        return None

    def in_time(self, errors: Sequence[int]) -> list[Fault]:
        return sorted(self.faults(errors), key=lambda fault: fault.time)

    def texts(self, errors: Sequence[int]) -> list[str]:
        return [f"{fault.place}: {fault.effect}" if fault.effect else fault.place for fault in self.faults(errors)]

    def __iter__(self) -> Iterator[str]:
        return iter(self.texts(range(len(self))))
