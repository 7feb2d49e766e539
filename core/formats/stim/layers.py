"""A Stim circuit, unrolled and cut into layers. Each instruction is read once, however often its loop runs."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...codes.circuit import Circuit, Layer
from ...codes.faults import Fault, Gate
from ...runtime import progress
from .text import line_of

_CONTROLLED = {"CX": "X", "XCZ": "X", "CY": "Y", "YCZ": "Y", "CZ": "Z"}
"""The Pauli that each applies when an outcome controls it."""


class Run(NamedTuple):
    """Targets of one instruction that act at once."""

    quiet: Any
    """As a Stim instruction with no noise."""
    gates: tuple[Gate, ...]
    qubits: frozenset[int]
    measures: bool
    resets: bool
    feedback: tuple[tuple[int, int, str], ...]
    """For each gate that an outcome controls: how far back that lies, the qubit and the Pauli."""
    pad_line: int | None = None
    """That of an MPAD."""


class Placed(NamedTuple):
    run: Run
    path: tuple[int, ...]
    """The pass and the offset in each block round it, as in a fault's `time`."""
    tick: int
    layer: int
    records: int
    """The outcomes before it."""


@dataclass
class Unrolled:
    runs: list[Placed] = field(default_factory=list)
    records: list[Gate | None] = field(default_factory=list)
    """What gave each outcome. A herald or a pad has no gate."""
    detectors: list[list[int]] = field(default_factory=list)
    observables: dict[int, set[int]] = field(default_factory=dict)
    """The numbers of the outcomes of each."""

    def before(self, fault: Fault) -> int:
        """The number of the last run before a fault, or of the one whose outcome it changes, or −1."""
        if fault.record is not None:
            return bisect_right(self.runs, fault.record, key=lambda placed: placed.records) - 1
        return bisect_right(self.runs, fault.time[1:], key=lambda placed: placed.path) - 1

    def located(self, fault: Fault, circuit: Circuit) -> Fault:
        """The fault with its gate and its round."""
        fault = self._at_its_pad(fault)
        if not circuit.layers or fault.tick is None:
            return fault
        last = self.before(fault)
        gate = None if fault.record is None else self.records[fault.record]
        for index in range(last, -1, -1):
            if gate or not fault.pauli:
                break
            if not (run := self.runs[index].run).qubits.isdisjoint(fault.qubits):
                gate = [one for one in run.gates if not set(one.qubits).isdisjoint(fault.qubits)][-1]
        is_in_its_tick = last >= 0 and self.runs[last].tick == fault.tick
        nearest = self.runs[last if is_in_its_tick else min(last + 1, len(self.runs) - 1)]
        return fault._replace(gate=gate, during=circuit.layers[nearest.layer].round)

    def _at_its_pad(self, fault: Fault) -> Fault:
        """Stim lays an error of MPAD on the measurement before it, or gives it no place. Its line is right."""
        if fault.pauli or (fault.record is None and fault.tick is not None):
            return fault
        later = self.runs[max(0, self.before(fault)) :]
        if not (pad := next((placed for placed in later if placed.run.pad_line == fault.line), None)):
            return fault
        effect = fault.effect if fault.record is None else "a wrong outcome"
        fault = fault._replace(instruction="MPAD", qubits=(), effect=effect, record=pad.records)
        return fault._replace(tick=pad.tick, time=(pad.tick, *pad.path))


def unroll(circuit: Any) -> Unrolled:
    found, tick, layer = Unrolled(), 0, -1
    busy: set[int] | None = None
    for path, step, runs in unrolled_steps(circuit):
        if step.name == "TICK":
            tick, busy = tick + 1, None
            progress.check()
        elif step.name in ("DETECTOR", "OBSERVABLE_INCLUDE"):
            records = [len(found.records) + t.value for t in step.targets_copy() if t.is_measurement_record_target]
            if step.name == "DETECTOR":
                found.detectors.append(records)
            else:
                found.observables.setdefault(int(step.gate_args_copy()[0]), set()).symmetric_difference_update(records)
        for run in runs:
            if run.gates and (busy is None or not busy.isdisjoint(run.qubits)):
                layer, busy = layer + 1, set()
            if busy is not None:
                busy |= run.qubits
            found.runs.append(Placed(run, path, tick, max(0, layer), len(found.records)))
            found.records += run.gates if run.measures else [None] * run.quiet.num_measurements
    return found


def circuit_of(unrolled: Unrolled, coordinates: dict[int, list[float]]) -> Circuit:
    by_layer: dict[int, list[Placed]] = {}
    for placed in unrolled.runs:
        if placed.run.gates:
            by_layer.setdefault(placed.layer, []).append(placed)
    runs = [[placed.run for placed in layer] for layer in by_layer.values()]
    layers: list[Layer] = []
    number = 0
    for placed_runs, round_ in zip(by_layer.values(), _rounds(runs), strict=True):
        gates = tuple(gate for placed in placed_runs for gate in placed.run.gates)
        if layers and layers[-1].round < round_:
            number = 0
        entangles = any(_entangles(placed.run) for placed in placed_runs)
        number += entangles
        layers.append(Layer(gates, placed_runs[0].tick, round_, number if entangles else 0))
    qubits = sorted(set().union(*{run.qubits for layer in runs for run in layer}))
    has_places = all(coordinates.get(qubit) for qubit in qubits)
    places = {qubit: tuple(coordinates[qubit]) for qubit in qubits} if has_places else {}
    return Circuit(layers, qubits, _ancillas([run for layer in runs for run in layer], len(qubits)), places)


def _entangles(run: Run) -> bool:
    return not run.measures and any(len(gate.qubits) > 1 for gate in run.gates)


def _rounds(layers: list[list[Run]]) -> list[int]:
    rounds: list[int] = []
    number, end, measured = 0, 0, set[int]()
    for runs in layers:
        now = set[int]().union(*(run.qubits for run in runs if run.measures))
        if not measured.isdisjoint(now):
            number, measured = number + 1, set()
            rounds[end:] = [number] * (len(rounds) - end)
        rounds.append(number)
        if now:
            measured, end = measured | now, len(rounds)
    return rounds


def _ancillas(runs: list[Run], count: int) -> frozenset[int]:
    """In a circuit of one round, all are measured at the end, and only a reset tells them apart."""
    joints = [index for index, run in enumerate(runs) if any(len(gate.qubits) > 1 for gate in run.gates)]
    early = [run for run in runs[: max(joints, default=0)] if run.measures]
    for chosen in (early, [run for run in runs if run.measures and run.resets]):
        qubits = {gate.qubits[0] for run in chosen for gate in run.gates if len(gate.qubits) == 1}
        if 0 < len(qubits) < count:
            return frozenset(qubits)
    return frozenset()


def unrolled_steps(
    block: Any, around: tuple[int, ...] = (), passes: int = 1
) -> Iterator[tuple[tuple[int, ...], Any, list[Run]]]:
    body = [(step, [] if step.name == "REPEAT" else _runs(step)) for step in block]
    for turn in range(passes):
        for offset, (step, runs) in enumerate(body):
            if step.name == "REPEAT":
                yield from unrolled_steps(step.body_copy(), (*around, turn, offset), step.repeat_count)
            else:
                yield (*around, turn, offset), step, runs


def _runs(step: Any) -> list[Run]:
    """Products that one instruction measures stay together, since measuring moves no error."""
    import stim

    kind = stim.gate_data(step.name)
    if step.name == "MPAD" or step.name.startswith("HERALDED"):
        quiet = stim.CircuitInstruction("MPAD", [0] * step.num_measurements)
        return [Run(quiet, (), frozenset(), False, False, (), line_of(step.tag)[0] if step.name == "MPAD" else None)]
    if not (kind.is_unitary or kind.is_reset or kind.produces_measurements):
        return []
    if kind.produces_measurements and not kind.is_reset:
        return [_run(step, step.target_groups())]
    return [_run(step, groups) for groups in disjoint_runs(step.target_groups())]


def disjoint_runs(groups: list[list[Any]]) -> Iterator[list[list[Any]]]:
    """An instruction's groups of targets, cut wherever a qubit comes again."""
    start, busy = 0, set[int]()
    for index, group in enumerate(groups):
        if not busy.isdisjoint(qubits := qubits_of(group)):
            yield groups[start:index]
            start, busy = index, set()
        busy.update(qubits)
    yield groups[start:]


def qubits_of(group: list[Any]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(target.qubit_value for target in group if target.qubit_value is not None))


def targets_of(name: str, groups: list[list[Any]]) -> list[Any]:
    """The inverse of Stim's `target_groups`."""
    import stim

    if not stim.gate_data(name).takes_pauli_targets:
        return [target for group in groups for target in group]
    return [target for group in groups for target in stim.target_combined_paulis(group)]


def _run(step: Any, groups: list[list[Any]]) -> Run:
    import stim

    kind, line = stim.gate_data(step.name), line_of(step.tag)[0]
    gates = tuple(Gate(step.name, qubits, line) for qubits in map(qubits_of, groups) if qubits)
    feedback = tuple(
        (target.value, qubit, _CONTROLLED[step.name])
        for group in groups
        for target in group
        if target.is_measurement_record_target
        for qubit in qubits_of(group)
    )
    quiet = stim.CircuitInstruction(step.name, targets_of(step.name, groups))
    qubits = frozenset(qubit for gate in gates for qubit in gate.qubits)
    return Run(quiet, gates, qubits, kind.produces_measurements, kind.is_reset, feedback)
