"""Where the errors of a model come from."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple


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

    @property
    def place(self) -> str:
        return f"line {self.line}" + "".join(f", pass {number}" for number in self.passes)

    def to_json(self) -> dict[str, Any]:
        named = {name: getattr(self, name) for name in ("error", "instruction", "line", "round", "pauli")}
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

    def in_time(self, errors: Sequence[int]) -> list[Fault]:
        return sorted(self.faults(errors), key=lambda fault: fault.time)

    def texts(self, errors: Sequence[int]) -> list[str]:
        return [f"{fault.place}: {fault.effect}" if fault.effect else fault.place for fault in self.faults(errors)]

    def __iter__(self) -> Iterator[str]:
        return iter(self.texts(range(len(self))))
