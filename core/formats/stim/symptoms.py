"""What every fault of a circuit flips, in one pass backwards. Stim's own explanations take twenty times as long.

A symptom is a whole number, with a bit for each detector and then one for each observable.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import repeat
from typing import Any

from ...codes.faults import Gate
from ...runtime import progress
from .layers import Run, Unrolled, unrolled_steps
from .text import line_of

_Pauli = Sequence[tuple[int, str]]
_EVEN = {"DEPOLARIZE1": 3, "DEPOLARIZE2": 15, "HERALDED_ERASE": 4}
"""Channels whose one probability is shared by so many Paulis."""
_BASES = {"M": "Z", "MR": "Z", "MRX": "X", "MRY": "Y"}
"""For any other measurement, the letters after the M."""


class Symptoms:
    def __init__(self, circuit: Any, unrolled: Unrolled) -> None:
        self._circuit, self._detectors = circuit, len(unrolled.detectors)
        self._of_outcome = [0] * len(unrolled.records)
        observed = ((self._detectors + name, records) for name, records in unrolled.observables.items())
        for bit, records in (*enumerate(unrolled.detectors), *observed):
            for record in records:
                self._of_outcome[record] ^= 1 << bit
        self._x: dict[int, int] = defaultdict(int)
        self._z: dict[int, int] = defaultdict(int)
        self.pure: set[int] = set()
        """The symptoms of a lone X or Z after any gate, once `faults` has ended."""

    def faults(self) -> Iterator[tuple[int, float, Gate]]:
        """The symptom, the probability and the gate of each. One that follows no gate stands for itself."""
        outcomes = len(self._of_outcome)
        for step, runs, gates in reversed(list(_with_last_gates(self._circuit))):
            progress.check()
            chances, outcomes = step.gate_args_copy(), outcomes - step.num_measurements
            end = outcomes + step.num_measurements
            for run in reversed(runs):
                self.pure.update(symptoms[qubit] for qubit in run.qubits for symptoms in (self._x, self._z))
                self._undo(run, end)
                end -= run.quiet.num_measurements
            if step.name == "OBSERVABLE_INCLUDE":
                self._observe(_pauli(step.targets_copy(), "I"), 1 << self._detectors + int(chances[0]))
            elif gates is not None:
                yield from self._noise(step, gates, outcomes)
            elif step.num_measurements and any(chances):
                own = [gate for run in runs for gate in run.gates] or [Gate(step.name, (), line_of(step.tag)[0])]
                for number in range(step.num_measurements):
                    yield self._of_outcome[outcomes + number], chances[0], own[number % len(own)]

    def _noise(self, step: Any, gates: dict[int, tuple[int, Gate]], outcomes: int) -> Iterator[tuple[int, float, Gate]]:
        name, chances, line = step.name, step.gate_args_copy(), line_of(step.tag)[0]
        if name in ("E", "ELSE_CORRELATED_ERROR"):
            pauli = _pauli(step.targets_copy(), "I")
            yield self._of(pauli), chances[0], _latest(gates, name, tuple(qubit for qubit, _ in pauli), line)
            return
        if name.endswith("_ERROR"):
            chances = [chances[0] * (letter == name[0]) for letter in "XYZ"]
        elif name in _EVEN:
            chances = [chances[0] / _EVEN[name]] * _EVEN[name]
        targets, size = list(map(int, str(step).rpartition(")")[2].split())), 2 if name.endswith("2") else 1
        is_heralded, xs, zs = name.startswith("HERALDED"), self._x, self._z
        for number, qubits in enumerate(zip(*(targets[start::size] for start in range(size)), strict=True)):
            symptoms = [self._of_outcome[outcomes + number] if is_heralded else 0]
            for qubit in qubits:
                own = (0, xs[qubit], xs[qubit] ^ zs[qubit], zs[qubit])
                symptoms = [before ^ more for before in symptoms for more in own]
            yield from zip(
                symptoms if is_heralded else symptoms[1:], chances, repeat(_latest(gates, name, qubits, line))
            )

    def _undo(self, run: Run, end: int) -> None:
        """`end` counts the outcomes up to the end of the run."""
        name = run.quiet.name
        for back, qubit, letter in run.feedback:
            self._of_outcome[end + back] ^= self._of([(qubit, letter)])
        for qubit in run.qubits if run.resets else ():
            self._x[qubit] = self._z[qubit] = 0
        if run.measures:
            for record, group in enumerate(run.quiet.target_groups(), end - len(run.gates)):
                self._observe(_pauli(group, _BASES.get(name, name[1:2])), self._of_outcome[record])
        elif name.startswith("SPP"):  # an error that anticommutes with the product is multiplied by it
            for pauli in (_pauli(group, "I") for group in run.quiet.target_groups()):
                self._observe(pauli, self._of(pauli))
        elif run.gates and not run.resets:
            images = _images(name)
            for qubits in (gate.qubits for gate in run.gates if 2 * len(gate.qubits) == len(images)):
                after, before = [own[qubit] for qubit in qubits for own in (self._x, self._z)], []
                for image in images:
                    before.append(0)
                    for index in image:
                        before[-1] ^= after[index]
                self._x.update(zip(qubits, before[::2], strict=True))
                self._z.update(zip(qubits, before[1::2], strict=True))

    def _observe(self, pauli: _Pauli, symptom: int) -> None:
        """Every error that anticommutes with it gains this symptom."""
        for qubit, letter in pauli:
            self._x[qubit] ^= symptom if letter in "YZ" else 0
            self._z[qubit] ^= symptom if letter in "XY" else 0

    def _of(self, pauli: _Pauli) -> int:
        symptom = 0
        for qubit, letter in pauli:
            symptom ^= (self._x[qubit] if letter in "XY" else 0) ^ (self._z[qubit] if letter in "YZ" else 0)
        return symptom


def _latest(gates: dict[int, tuple[int, Gate]], channel: str, qubits: tuple[int, ...], line: int) -> Gate:
    earlier = [gates[qubit] for qubit in qubits if qubit in gates]
    return max(earlier)[1] if earlier else Gate(channel, qubits, line)


def _pauli(targets: list[Any], letter: str) -> _Pauli:
    """`letter` serves for the targets that are plain qubits."""
    on_qubits = (target for target in targets if target.qubit_value is not None)
    return [(target.qubit_value, letter if target.is_qubit_target else target.pauli_type) for target in on_qubits]


@cache
def _images(name: str) -> list[list[int]]:
    """What a gate makes of X and of Z on each of its qubits, as numbers in that same order."""
    import stim

    tableau = stim.gate_data(name).tableau
    outputs = [output(qubit) for qubit in range(len(tableau)) for output in (tableau.x_output, tableau.z_output)]
    bits = ([bit for pair in zip(*output.to_numpy(), strict=True) for bit in pair] for output in outputs)
    return [[index for index, bit in enumerate(row) if bit] for row in bits]


def _with_last_gates(circuit: Any) -> Iterator[tuple[Any, list[Run], dict[int, tuple[int, Gate]] | None]]:
    """Each step. A channel of noise comes with the last gate on each qubit, and that gate's turn."""
    import stim

    last: dict[int, tuple[int, Gate]] = {}
    for turn, (_, step, runs) in enumerate(unrolled_steps(circuit), 1):
        gates = [gate for run in runs for gate in run.gates]
        if gates:
            last = last | {qubit: (turn, gate) for gate in gates for qubit in gate.qubits}
        is_noise = (
            stim.gate_data(step.name).is_noisy_gate and not gates and step.name not in ("MPAD", "I_ERROR", "II_ERROR")
        )
        yield step, runs, last if is_noise else None
