"""What some faults do in a circuit, by Stim's simulator of Pauli frames. Each fault has a frame of its own."""

from collections import defaultdict
from itertools import groupby

from ...codes.circuit import Circuit, Errors, Layer, Moment, Spread, product
from ...codes.faults import Fault, Gate
from ...codes.paulis import LETTERS
from .layers import Placed, Unrolled


def spread(unrolled: Unrolled, circuit: Circuit, faults: list[Fault], detectors: list[list[int]]) -> Spread:
    """`faults` are in the order of time, and each flips its own of `detectors`."""
    frames, due = _Frames(circuit, faults), defaultdict[int, list[Fault]](list)
    for fault in faults:
        due[unrolled.before(fault)].append(fault)
    moments: list[Moment] = []
    gates: list[Gate] = []
    new: list[Fault] = []

    def close(layer: Layer) -> None:
        if gates or new:
            moments.append(frames.moment(layer._replace(gates=tuple(gates)), tuple(new)))
        gates.clear()
        new.clear()

    for number, runs in groupby(enumerate(unrolled.runs), lambda pair: pair[1].layer):
        layer = circuit.layers[number] if circuit.layers else Layer((), 0, 0)
        for index, placed in runs:
            for fault in due.pop(index - 1, []):  # those of a later tick than the last gate's
                new.append(frames.add(fault))
                if fault.tick != placed.tick:  # in a tick that has no gate
                    close(layer._replace(tick=fault.tick or 0, number=0))
            if any(not placed.run.qubits.isdisjoint(fault.qubits) for fault in new):
                close(layer)
            frames.do(placed)
            gates += placed.run.gates
            while due[index] and due[index][0].tick == placed.tick:
                new.append(frames.add(due[index].pop(0)))
        close(layer)
    new += map(frames.add, due[len(unrolled.runs) - 1])
    close(Layer((), faults[-1].tick or 0, max(0, circuit.rounds - 1)))
    last = {qubit: number for number, gate in enumerate(unrolled.records) if gate for qubit in gate.qubits}
    observed = {
        name: tuple(q for q, number in last.items() if number in records and q not in circuit.ancillas)
        for name, records in unrolled.observables.items()
    }
    watchers = [{detector: _watchers(unrolled, circuit, detector) for detector in own} for own in detectors]
    return Spread(faults, moments, frames.left(), watchers, observed)


def _watchers(unrolled: Unrolled, circuit: Circuit, detector: int) -> tuple[int, ...]:
    """Its latest ancilla, or else all that it measures."""
    gates = [unrolled.records[number] for number in sorted(unrolled.detectors[detector])]
    qubits = [qubit for gate in gates if gate for qubit in gate.qubits]
    ancillas = [qubit for qubit in qubits if qubit in circuit.ancillas]
    return tuple(ancillas[-1:] or sorted(set(qubits)))


class _Frames:
    def __init__(self, circuit: Circuit, faults: list[Fault]) -> None:
        import stim

        size = 1 + max([*circuit.qubits, *(qubit for fault in faults for qubit in fault.qubits)], default=0)
        self._flips = stim.FlipSimulator(batch_size=len(faults), num_qubits=size, disable_stabilizer_randomization=True)
        self._faults, self._ancillas = faults, circuit.ancillas
        self._measured: list[tuple[int, Gate]] = []
        self._lost: Errors = {}
        """What was on each data qubit whose latest gate is a reset."""

    def add(self, fault: Fault) -> Fault:
        if fault.pauli:
            self._multiply(self._faults.index(fault), dict(zip(fault.qubits, fault.pauli, strict=True)))
        return fault

    def do(self, placed: Placed) -> None:
        """Stim knows nothing of the wrong outcomes, and leaves the part of an error that a reset makes harmless."""
        run = placed.run
        self._lost = {qubit: letter for qubit, letter in self._lost.items() if qubit not in run.qubits}
        if run.resets:
            self._lost |= {qubit: letter for qubit, letter in product(self._each()).items() if qubit in run.qubits}
        self._flips.do(run.quiet)
        for index, error in enumerate(self._each() if run.resets else ()):
            self._multiply(index, {qubit: letter for qubit, letter in error.items() if qubit in run.qubits})
        for back, qubit, letter in run.feedback:
            for index, fault in enumerate(self._faults):
                if fault.record == placed.records + back:
                    self._multiply(index, {qubit: letter})
        if run.measures:
            self._measured += enumerate(run.gates, placed.records)

    def moment(self, layer: Layer, faults: tuple[Fault, ...]) -> Moment:
        wrong = [fault.record for fault in self._faults]
        flipped = tuple(
            gate
            for record, gate in self._measured
            if (self._flips.get_measurement_flips(record_index=record).sum() + wrong.count(record)) % 2
        )
        self._measured, each = [], self._each()
        return Moment(layer, faults, product(each), each, flipped)

    def left(self) -> Errors:
        errors = product([*self._each(), self._lost])
        return {qubit: letter for qubit, letter in errors.items() if qubit not in self._ancillas}

    def _each(self) -> tuple[Errors, ...]:
        frames = self._flips.peek_pauli_flips()
        return tuple({qubit: "IXYZ"[frame[qubit]] for qubit in frame.pauli_indices()} for frame in frames)

    def _multiply(self, index: int, error: Errors) -> None:
        frame = self._flips.peek_pauli_flips(instance_index=index)
        for qubit, letter in error.items():
            symbol = LETTERS.index("IXYZ"[frame[qubit]]) ^ LETTERS.index(letter)
            self._flips.set_pauli_flip(LETTERS[symbol], qubit_index=qubit, instance_index=index)
