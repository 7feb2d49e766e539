"""A circuit on its qubits: one layer of gates, and the Pauli error that the faults have made so far."""

import numpy as np

from ...algebra.arrays import Array
from ...codes.code import Code
from ...codes.faults import Gate
from ...graph.chip import Chip
from ...teaching.spreading import Step, Story
from ..board import Board
from ..figure import Dots, Figure, Line, Mark, Node, Room
from ..heat import shades, share_text
from ..inks import HEAT
from ..scenes import Scene

_DATA, _ANCILLA = Mark("●", "plain", "data"), Mark("□", "block 2", "ancilla")
_OBSERVED = Mark("◆", "second", "in the observable")
_OWED = Mark("▲", "third", "unmatched detector")
_GATE, _LIT = Mark("─", "muted", "gate"), Mark("━", "first", "spreading")
_GUILTY = Mark("━", "alarm", "guilty gate")
_LEAST_BEND, _BEND_A_CELL, _MOST_BEND = 0.3, 0.06, 0.8
BESIDE = np.array([-0.45, 0])
"""From an ancilla to the sign of its detector."""
_MOST_STARS = 4
"""Gates on over two qubits in one layer. More would hide the error, so then none is drawn."""


def suits(code: Code) -> bool:
    return bool(code.origins and code.origins.circuit and code.origins.circuit.qubits)


def frame(chip: Chip) -> Figure:
    return Figure(np.zeros(2), np.subtract(chip.layout.size, 1.0), chip.layout.unit, gap=chip.gap, is_rigid=False)


def figures(board: Board, scene: Scene, room: Room) -> list[Figure]:
    """`room.numbered` holds qubits here."""
    chip, step = board.chip, scene.step
    assert chip
    figure, marks = frame(chip), _marks(step) if step else {}
    plain = _DATA if chip.circuit.ancillas else _DATA._replace(meaning="qubit")
    observed = set(step.observed if step else ())
    bare: dict[Mark, list[int]] = {plain: [], _ANCILLA: [], _OBSERVED: []}
    numbered = set(room.numbered)
    if step and step.blame:
        return [_blamed(chip, step, numbered, plain)]
    for qubit, place in zip(chip.circuit.qubits, chip.layout.cells, strict=True):
        own = _ANCILLA if qubit in chip.circuit.ancillas else _OBSERVED if qubit in observed else plain
        if qubit in marks or qubit in numbered:
            figure.nodes.append(Node(place, marks.get(qubit, own), str(qubit) if qubit in numbered else ""))
        else:
            bare[own].append(qubit)
    figure.dots = [Dots(chip.cells(qubits), mark) for mark, qubits in bare.items()]
    if step:
        _add_gates(figure, chip, step)
        for qubits in dict.fromkeys(step.owed):
            if len(cells := chip.cells(qubits)):
                figure.nodes.append(Node(cells.mean(axis=0) + BESIDE, _OWED, floats=True))
    return [figure]


def _blamed(chip: Chip, step: Step, numbered: set[int], plain: Mark) -> Figure:
    """Each gate shades its qubits by its share of the blame, on one scale for all layers."""
    figure, scale = frame(chip), shades(step.all_shares, share_text)
    marks = {qubit: _ANCILLA if qubit in chip.circuit.ancillas else plain for qubit in chip.circuit.qubits}
    for gate, share in reversed(step.blame):
        marks |= dict.fromkeys(gate.qubits, scale[share])
        if len(gate.qubits) == 2 and (chip.is_local or not numbered.isdisjoint(gate.qubits)):
            figure.lines += [Line(start, end, scale[share].ink) for start, end in _strokes(chip, gate)]
    for mark in dict.fromkeys([*scale.values(), plain, _ANCILLA]):
        figure.dots.append(Dots(chip.cells([qubit for qubit in marks if marks[qubit] == mark]), mark))
    for qubit in sorted(numbered):
        mark = Mark("", marks[qubit].ink, strong=marks[qubit].ink in HEAT)
        figure.nodes.append(Node(chip.cells([qubit])[0], mark, str(qubit)))
    return figure


def _marks(step: Step) -> dict[int, Mark]:
    marks = {qubit: Mark(letter, "first", "error", True) for qubit, letter in step.errors.items()}
    for fault in step.faults:
        for qubit in fault.qubits:
            if not fault.pauli:
                marks[qubit] = Mark("M", "alarm", "wrong outcome", True)
            elif qubit in step.errors:
                marks[qubit] = Mark(step.errors[qubit], "alarm", "new fault", True)
            else:
                marks[qubit] = Mark("I", "alarm", "new fault, which cancels", True)
    return marks


def _add_gates(figure: Figure, chip: Chip, step: Step) -> None:
    """In a circuit that is not local, a whole layer would be a tangle, so only the gates on the error are drawn."""
    guilty = {fault.gate for fault in step.faults}
    drawn: dict[Gate, Mark] = {}
    for gate in step.layer.gates:
        mark = _GUILTY if gate in guilty else _LIT if gate in step.lit else _GATE
        touches = mark is not _GATE or any(qubit in step.errors for qubit in gate.qubits)
        if len(gate.qubits) > 1 and (touches or (chip.is_local and len(gate.qubits) == 2)):
            drawn[gate] = mark
    if sum(len(gate.qubits) > 2 for gate in drawn) > _MOST_STARS:
        drawn = {gate: mark for gate, mark in drawn.items() if len(gate.qubits) == 2}
    for gate, mark in drawn.items():
        figure.lines += [Line(start, end, mark.ink, mark is not _GATE) for start, end in _strokes(chip, gate)]
    used = set(drawn.values())
    plain = _GATE if chip.is_local else _GATE._replace(meaning="gate on the error")
    figure.key += [plain if mark is _GATE else mark for mark in (_GUILTY, _LIT, _GATE) if mark in used]


def _strokes(chip: Chip, gate: Gate) -> list[tuple[Array, Array]]:
    """A long gate bends round the qubits in its way, the more the longer it is, so that two never coincide."""
    cells = chip.cells(gate.qubits)
    if len(cells) > 2:
        return [(cells.mean(axis=0), cell) for cell in cells]
    (start, end), middle = cells, cells.mean(axis=0)
    if (pieces := int(np.gcd(*(end - start)))) < 2:
        return [(start, end)]
    aside = (end - start)[::-1] * (1, -1) / np.linalg.norm(end - start)
    inwards = 1 if aside @ (np.subtract(chip.layout.size, 1) / 2 - middle) >= 0 else -1
    bend = middle + inwards * aside * min(_MOST_BEND, _LEAST_BEND + _BEND_A_CELL * pieces)
    return [(start, bend), (bend, end)]


def named(chip: Chip, story: Story, step: Step) -> list[int]:
    """The qubits that a step is about. They include all that a hook's ancilla meets."""
    if step.blame:
        return sorted(set(step.blame[0][0].qubits).intersection(chip.circuit.qubits))
    gates = [*step.lit, *(fault.gate for fault in step.faults if fault.gate in step.layer.gates)]
    hooks = [story.courses[number] for number in step.subject if story.courses[number].is_hook]
    if step.matters and step is not story.steps[-1]:
        gates += [gate for course in hooks for _, gate in course.layers]
    qubits = {*step.errors, *_marks(step), *(qubit for gate in gates if gate for qubit in gate.qubits)}
    return sorted(qubits.intersection(chip.circuit.qubits))
