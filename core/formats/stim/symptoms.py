"""What every fault of a circuit flips, in one pass backwards. Stim's own explanations take twenty times as long.

A symptom is a whole number, with a bit for each detector and then one for each observable.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...codes.faults import Gate
from ...runtime import progress
from .layers import Run, Unrolled, unrolled_steps
from .text import line_of

_Pauli = Sequence[tuple[int, str]]
_KEY_BITS = 64
_EVEN = {"DEPOLARIZE1": 3, "DEPOLARIZE2": 15, "HERALDED_ERASE": 4}
"""Channels whose one probability is shared by so many Paulis."""
_BASES = {"M": "Z", "MR": "Z", "MRX": "X", "MRY": "Y"}
"""For any other measurement, the letters after the M."""


class Faults(NamedTuple):
    """Every fault that can happen. `site` is the place of its gate in `gates`."""

    key: Array
    chance: Array
    site: Array
    gates: list[Gate]


class Symptoms:
    """`keys` has a hash for each detector and observable, and a fault's key is the exclusive or of those it flips.

    The lowest 64 bits of every number here are that key, so that NumPy can list the faults of a channel.
    """

    def __init__(self, circuit: Any, unrolled: Unrolled, keys: Array) -> None:
        self._alone = [1 << _KEY_BITS + bit | key for bit, key in enumerate(keys.tolist())]
        self._detectors = len(unrolled.detectors)
        self._of_outcome = [0] * len(unrolled.records)
        observed = ((self._detectors + name, records) for name, records in unrolled.observables.items())
        for bit, records in (*enumerate(unrolled.detectors), *observed):
            for record in records:
                self._of_outcome[record] ^= self._alone[bit]
        self._x: dict[int, int] = defaultdict(int)
        self._z: dict[int, int] = defaultdict(int)
        self._pure: set[int] = set()
        self._found: list[tuple[Array, list[float]]] = []
        self._gates: list[Gate] = []
        self._walk_back(circuit)

    @cached_property
    def pure(self) -> list[int]:
        """The symptoms of a lone X or Z at any gate or noise, and of wrong outcomes, the last detectors first."""
        return sorted((symptom >> _KEY_BITS for symptom in self._pure), reverse=True)

    @cached_property
    def faults(self) -> Faults:
        """One that follows no gate has its channel for a gate."""
        key = np.concatenate([keys.ravel() for keys, _ in self._found])
        chance = np.concatenate([np.tile(chances, len(keys)) for keys, chances in self._found])
        at_site = np.concatenate([np.full(len(keys), len(chances)) for keys, chances in self._found])
        site, can_happen = np.repeat(np.arange(len(at_site)), at_site), chance > 0
        return Faults(key[can_happen], chance[can_happen], site[can_happen], self._gates)

    def _walk_back(self, circuit: Any) -> None:
        end = len(self._of_outcome)
        for step, runs, gates in reversed(list(_with_last_gates(circuit))):
            progress.check()
            chances, outcomes = step.gate_args_copy(), range(end - step.num_measurements, end)
            for run in reversed(runs):
                self._note_pure(run.qubits)
                self._undo(run, end)
                end -= run.quiet.num_measurements
            if step.name == "OBSERVABLE_INCLUDE":
                if pauli := _pauli(step.targets_copy(), "I"):
                    self._observe(pauli, self._alone[self._detectors + int(chances[0])])
            elif gates is not None:
                self._noise(step, gates, outcomes)
            elif outcomes and any(chances):
                own = [gate for run in runs for gate in run.gates]
                if len(own) != len(outcomes):
                    own = [Gate(step.name, (), line_of(step.tag)[0])] * len(outcomes)
                symptoms = [self._of_outcome[outcome] for outcome in outcomes]
                self._pure.update(symptoms)
                self._add(_keys(symptoms), chances, own)

    def _note_pure(self, qubits: Iterable[int]) -> None:
        for qubit in qubits:
            self._pure.update((self._x[qubit], self._z[qubit]))

    def _noise(self, step: Any, gates: dict[int, tuple[int, Gate]], heralds: range) -> None:
        name, chances, line = step.name, step.gate_args_copy(), line_of(step.tag)[0]
        if name in ("E", "ELSE_CORRELATED_ERROR"):
            pauli = _pauli(step.targets_copy(), "I")
            gate = _latest(gates, name, tuple(qubit for qubit, _ in pauli), line)
            self._note_pure(qubit for qubit, _ in pauli)
            self._add(_keys([self._of(pauli)]), chances, [gate])
            return
        if name.endswith("_ERROR"):
            chances = [chances[0] if letter == name[0] else 0.0 for letter in "XYZ"]
        elif name in _EVEN:
            chances = [chances[0] / _EVEN[name]] * _EVEN[name]
        targets = list(map(int, str(step).rpartition(")")[2].split()))
        self._note_pure(targets)
        x, z = _keys(self._x[qubit] for qubit in targets), _keys(self._z[qubit] for qubit in targets)
        keys = np.hstack([np.zeros_like(x), x, x ^ z, z])
        sites: list[tuple[int, ...]] = [(qubit,) for qubit in targets]
        if name.endswith("2"):
            keys = (keys[::2, :, None] ^ keys[1::2, None, :]).reshape(-1, 16)
            sites = list(zip(targets[::2], targets[1::2], strict=True))
        if heralds:
            keys ^= _keys(self._of_outcome[outcome] for outcome in heralds)
        else:
            keys = keys[:, 1:]
        self._add(keys, chances, [_latest(gates, name, qubits, line) for qubits in sites])

    def _add(self, keys: Array, chances: list[float], gates: list[Gate]) -> None:
        """`keys` has a row for each gate and a column for each chance."""
        self._found.append((keys, chances))
        self._gates += gates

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


def _keys(symptoms: Iterable[int]) -> Array:
    """As a column."""
    mask = 2**_KEY_BITS - 1
    return np.array([symptom & mask for symptom in symptoms], np.uint64).reshape(-1, 1)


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
