"""A circuit as layers of gates, and the errors that some faults make in it. Plain data, with nothing of Stim."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .faults import Fault, Gate
from .paulis import LETTERS


class Layer(NamedTuple):
    """Gates that act at once. A tick has several layers if it uses a qubit twice."""

    gates: tuple[Gate, ...]
    tick: int
    round: int
    """From 0. A round ends with its last measurement before some qubit is measured again."""
    number: int = 0
    """From 1, among its round's layers of gates on several qubits. It is 0 for any other."""


@dataclass(frozen=True, eq=False)
class Circuit:
    layers: list[Layer]
    qubits: list[int]
    """Those that some gate acts on."""
    ancillas: frozenset[int]
    """Those that are measured alone before the others are done."""
    places: dict[int, tuple[float, ...]]
    """Empty unless every qubit has coordinates."""

    @property
    def rounds(self) -> int:
        return self.layers[-1].round + 1 if self.layers else 0

    @cached_property
    def couplings(self) -> list[tuple[int, ...]]:
        """The sets of qubits that some gate or measurement joins."""
        gates = {gate.qubits for layer in self.layers for gate in layer.gates if len(gate.qubits) > 1}
        return sorted({tuple(sorted(qubits)) for qubits in gates})

    def noun(self, qubit: int) -> str:
        if not self.ancillas:
            return "qubit"
        return "ancilla" if qubit in self.ancillas else "data qubit"


Errors = dict[int, str]
"""A Pauli error: the letter on each qubit that has one."""


def product(errors: Sequence[Errors]) -> Errors:
    symbols: dict[int, int] = defaultdict(int)
    for error in errors:
        for qubit, letter in error.items():
            symbols[qubit] ^= LETTERS.index(letter)
    return {qubit: LETTERS[symbol] for qubit, symbol in sorted(symbols.items()) if symbol}


class Moment(NamedTuple):
    """The circuit just after some gates of one layer, and the faults that follow them."""

    layer: Layer
    faults: tuple[Fault, ...]
    errors: Errors
    each: tuple[Errors, ...]
    """What each fault of the spread has made so far. `errors` is their product."""
    flipped: tuple[Gate, ...]
    """The measurements of this moment whose outcome is changed."""


class Spread(NamedTuple):
    """The course of some faults through a circuit that has no other noise."""

    faults: list[Fault]
    moments: list[Moment]
    left: Errors
    """On the data qubits, when they are last measured."""
    watchers: list[dict[int, tuple[int, ...]]]
    """For each fault, the detectors that it flips, with the qubits at which each is read."""
    observed: dict[int, tuple[int, ...]]
    """For each observable, the data qubits whose last outcomes it holds."""
