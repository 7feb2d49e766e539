"""The faults of a circuit's logical error, told one layer at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..codes.circuit import Circuit, Errors, Layer, Moment, Spread, product
from ..codes.code import Code, observables_text
from ..codes.faults import Fault, Gate
from ..errors import counted, listed

_MOST_TOLD = 2
"""Faults that get a sentence each in one step."""


class Step(NamedTuple):
    title: str
    sentence: str
    layer: Layer
    errors: Errors
    faults: tuple[Fault, ...] = ()
    """Those that happen now."""
    lit: tuple[Gate, ...] = ()
    """The gates that have just moved the error between their qubits."""
    flipped: tuple[Gate, ...] = ()
    owed: tuple[tuple[int, ...], ...] = ()
    """Where the detectors are read that the faults so far would fire, if no later one came."""
    observed: tuple[int, ...] = ()
    subject: tuple[int, ...] = ()
    """The numbers, from 0, of the faults that the step is about, or that the last such step was."""
    matters: bool = False
    blame: tuple[tuple[Gate, float], ...] = ()
    """In place of faults: each gate's share of the blame, heaviest first."""
    all_shares: tuple[float, ...] = ()
    """Those of all gates of the circuit, which set the scale."""


class Course(NamedTuple):
    """One fault, and the gates round it that decide where it goes."""

    fault: Fault
    layers: list[tuple[int, Gate]]
    """In its round, the gates of its ancilla, or else those that spread it, each with its layer's number."""
    reached: list[int]
    """The data qubits that it has come to by the end of its round."""
    is_hook: bool


@dataclass(frozen=True)
class Story:
    circuit: Circuit
    steps: list[Step]
    courses: list[Course]
    observables: list[int]

    @cached_property
    def fault_steps(self) -> list[int]:
        return [number for number, step in enumerate(self.steps) if step.faults]


def quiet_story(circuit: Circuit) -> Story:
    """The layers alone."""
    return Story(circuit, [Step(title(circuit, layer), "", layer, {}) for layer in circuit.layers], [], [])


def story_of(code: Code, support: Sequence[int]) -> Story:
    assert code.origins and code.origins.circuit
    circuit, spread = code.origins.circuit, code.origins.spread(support)
    courses = [_course(circuit, spread, number) for number in range(len(spread.faults))]
    steps: list[Step] = []
    owed: set[tuple[int, tuple[int, ...]]] = set()
    before = Moment(Layer((), 0, 0), (), {}, ({},) * len(courses), ())
    subject: tuple[int, ...] = (0,)
    for now in spread.moments:
        new = [number for number, course in enumerate(courses) if course.fault in now.faults]
        for number in new:
            owed ^= set(spread.watchers[number].items())
        told = {
            number: _spread_sentence(circuit, course, before.each[number], now, now.each[number])
            for number, course in enumerate(courses)
            if number not in new
        }
        told = {number: sentence for number, sentence in told.items() if sentence}
        sentences = [*_new_faults(circuit, new, now), *list(told.values())[: _MOST_TOLD - bool(new)]]
        subject, matters = (*new, *told) or subject, bool(sentences)
        old = _earlier(now, spread.faults)
        lit = tuple(gate for gate in now.layer.gates if len(gate.qubits) > 1 and _moves(gate, before.errors, old))
        sentence = " ".join(sentences) or _plain_sentence(circuit, before.errors, now, lit)
        places = tuple(qubits for _, qubits in sorted(owed))
        heading = title(circuit, now.layer)
        steps.append(
            Step(heading, sentence, now.layer, now.errors, now.faults, lit, now.flipped, places, (), subject, matters)
        )
        before = now
    observables = code.flipped(support)
    observed = tuple(qubit for name in observables for qubit in spread.observed.get(name, ()))
    ending = _ending(circuit, spread, observables, bool(owed))
    last = before.layer._replace(gates=(), number=0)
    steps.append(
        Step("The end", ending, last, spread.left, observed=observed, subject=tuple(range(len(courses))), matters=True)
    )
    return Story(circuit, steps, courses, observables)


def title(circuit: Circuit, layer: Layer) -> str:
    names = list(dict.fromkeys(gate.name for gate in layer.gates if not layer.number or len(gate.qubits) > 1))
    where = f"Round {layer.round}, layer {layer.number}" if layer.number and names else f"Round {layer.round}"
    return f"{where}: {' '.join(names[:3]) or 'noise'}"


def fault_sentence(circuit: Circuit, fault: Fault, layer: Layer | None = None) -> str:
    if not fault.pauli:
        return f"{fault.gate} gives a wrong outcome" if fault.gate else f"{fault.effect} from {fault.instruction}"
    what = _errors_text(circuit, dict(zip(fault.qubits, fault.pauli, strict=True)))
    if not fault.gate or not layer:
        return what
    gate = fault.gate if len(fault.gate.qubits) <= 2 else fault.gate.name
    return f"{what}, just after {gate}" if fault.gate in layer.gates else f"{what}, idle since {gate}"


def hook_sentences(story: Story, course: Course) -> str:
    ancilla = next(qubit for qubit in course.fault.qubits if qubit in story.circuit.ancillas)
    partners = [qubit for _, gate in course.layers for qubit in gate.qubits if qubit != ancilla]
    why = (
        f"Ancilla {ancilla} meets {listed(partners, 12)} in that order, so one fault reaches {listed(course.reached)}."
    )
    if not story.steps[-1].errors.keys() >= set(course.reached):
        return why
    remedy = "Another order of the layers, in every round, may lay the hook across it."
    return f"{why} They lie along the error's chain. {remedy}"


def _course(circuit: Circuit, spread: Spread, number: int) -> Course:
    fault = spread.faults[number]
    start = next(moment for moment in spread.moments if fault in moment.faults)
    moments = [moment for moment in spread.moments if moment.layer.round == start.layer.round]
    ancillas = circuit.ancillas.intersection(fault.qubits if fault.pauli else ())
    layers, before = [], Errors()
    for moment in moments:
        for gate in moment.layer.gates if moment.layer.number else ():
            moves = gate == fault.gate if moment is start else _moves(gate, before, moment.each[number])
            if len(gate.qubits) > 1 and (not ancillas.isdisjoint(gate.qubits) if ancillas else moves):
                layers.append((moment.layer.number, gate))
        before = moment.each[number]
    reached = [qubit for qubit in before if qubit not in circuit.ancillas]
    return Course(fault, layers, reached, len(ancillas) == 1 and len(reached) > 1)


def _new_faults(circuit: Circuit, numbers: list[int], now: Moment) -> list[str]:
    if len(numbers) <= _MOST_TOLD:
        pairs = zip(numbers, now.faults, strict=True)
        return [f"Fault {number + 1}: {fault_sentence(circuit, fault, now.layer)}." for number, fault in pairs]
    errors = product([dict(zip(fault.qubits, fault.pauli, strict=True)) for fault in now.faults if fault.pauli])
    wrong = sum(not fault.pauli for fault in now.faults)
    parts = filter(None, [_errors_text(circuit, errors), counted(wrong, "wrong outcome") if wrong else ""])
    return [f"Faults {numbers[0] + 1} to {numbers[-1] + 1}: {', and '.join(parts)}."]


def _earlier(now: Moment, faults: list[Fault]) -> Errors:
    """The error without this moment's faults."""
    return product([error for fault, error in zip(faults, now.each, strict=True) if fault not in now.faults])


def _moves(gate: Gate, before: Errors, after: Errors) -> bool:
    return any((qubit in before) != (qubit in after) for qubit in gate.qubits)


def _spread_sentence(circuit: Circuit, course: Course, before: Errors, now: Moment, after: Errors) -> str:
    """Where a fault has come to one more data qubit in its own round."""
    data = [qubit for qubit in after if qubit not in circuit.ancillas]
    if not course.fault.pauli or now.layer.round != course.fault.during or all(qubit in before for qubit in data):
        return ""
    has = "has" if len(course.fault.qubits) == 1 else "have"
    data = [qubit for qubit in data if qubit not in course.fault.qubits] or data
    sentence = f"{fault_sentence(circuit, course.fault)} {has} now spread to {_qubits_text(circuit, data)}."
    return f"{sentence} That is a hook." if course.is_hook and after.keys() >= set(course.reached) else sentence


def _plain_sentence(circuit: Circuit, before: Errors, now: Moment, lit: Sequence[Gate]) -> str:
    after, parts = now.errors, []
    touched = [qubit for gate in lit for qubit in gate.qubits]
    if gained := {qubit: after[qubit] for qubit in touched if qubit not in before and qubit in after}:
        parts.append(f"The lit gates spread the error: there is now {_errors_text(circuit, gained)}.")
    if gone := [qubit for qubit in before if qubit not in after]:
        cause = "The error cancels on" if set(gone) <= set(touched) else "A reset clears"
        parts.append(f"{cause} {_qubits_text(circuit, gone)}.")
    if flipped := [qubit for gate in now.flipped for qubit in gate.qubits[:1]]:
        is_plain = all(len(gate.qubits) == 1 for gate in now.flipped)
        where = f" on {_qubits_text(circuit, flipped)}" if is_plain else ""
        parts.insert(0, f"The error flips {counted(len(flipped), 'outcome')}{where}.")
    if not parts and (turned := {q: letter for q, letter in after.items() if before.get(q) != letter}):
        parts.append(f"These gates turn the error into {_errors_text(circuit, turned)}.")
    return " ".join(parts) or ("These gates leave the error as it is." if after else "No qubit has an error.")


def _ending(circuit: Circuit, spread: Spread, observables: list[int], has_random_flips: bool) -> str:
    faults = counted(len(spread.faults), "fault")
    left = _errors_text(circuit, spread.left) if spread.left else "no error on the data"
    verb = "is" if len(observables) == 1 else "are"
    unseen = "Only random detectors have changed" if has_random_flips else "No detector has fired"
    return f"After {faults} there is {left}. {unseen}, and {observables_text(observables)} {verb} flipped."


def _errors_text(circuit: Circuit, errors: Errors) -> str:
    letters = {letter: [qubit for qubit in errors if errors[qubit] == letter] for letter in "XYZ"}
    return " and ".join(f"{letter} on {_qubits_text(circuit, qubits)}" for letter, qubits in letters.items() if qubits)


def _qubits_text(circuit: Circuit, qubits: Sequence[int]) -> str:
    kinds: dict[str, list[int]] = {}
    for qubit in sorted(qubits):
        kinds.setdefault(circuit.noun(qubit), []).append(qubit)
    return " and ".join(f"{noun}{'s' if len(own) > 1 else ''} {listed(own)}" for noun, own in kinds.items())
