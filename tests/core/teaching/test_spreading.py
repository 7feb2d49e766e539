"""The story of a circuit's faults is true: Stim's sampler and its tableaus, which the story does not use, agree."""

import csv
import re
from collections import defaultdict

import numpy as np
import pytest
import stim

from linkedcluster.core import distance, load
from linkedcluster.core.graph.chip import Chip
from linkedcluster.core.teaching.spreading import story_of

SLOW = ("superdense-9", "superdense-11", "bb-288", "bb-360", "bb-756")


def with_faults(text, faults):
    """The circuit without its noise, and with each fault put at the line and the pass that it is said to lie on."""
    due, lines, written = defaultdict(list), text.split("\n"), []
    for fault in faults:
        due[fault.line, fault.passes].append(fault)

    def run(number, passes):
        while number < len(lines) and (line := lines[number].partition("#")[0].strip()) != "}":
            number += 1
            if line.startswith("REPEAT"):
                number = max(run(number, (turn + 1, *passes)) for turn in range(int(line.split()[1]))) + 1
            elif not (here := due.pop((number, passes), [])):
                written.append(str(stim.Circuit(line).without_noise()) if "(" in line else line)
            elif here[0].pauli:
                written.extend(f"{p}_ERROR(1) {q}" for f in here for p, q in zip(f.pauli, f.qubits, strict=True))
            else:
                name, *targets = re.sub(r"\(.*\)", "", line).split()
                wrong = [fault.qubits for fault in here]
                written.extend(f"{name}({int(tuple(map(int, re.findall('[0-9]+', t))) in wrong)}) {t}" for t in targets)
        return number

    run(0, ())
    assert not due
    return stim.Circuit("\n".join(written))


def sampled(text, story):
    faults = [fault for step in story.steps for fault in step.faults]
    detectors, observables = with_faults(text, faults).compile_detector_sampler().sample(1, separate_observables=True)
    return len(faults), np.flatnonzero(detectors).tolist(), np.flatnonzero(observables).tolist()


def test_the_public_circuits_have_their_distance_and_its_faults_flip_an_observable_unseen(shared):
    with (shared / "corpus/circuits/expected.tsv").open() as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["file"][:-5] not in SLOW]
    assert len(rows) == 18
    for row in rows:
        result = distance(code := load(path := shared / "corpus/circuits" / row["file"]))
        witness = result.witness
        assert (code.n, result.lower, result.upper) == (int(row["errors"]), int(row["d"]), int(row["d"])), row
        story = story_of(code, witness.support)
        assert story.observables and not story.steps[-2].owed, path
        assert sampled(path.read_text(), story) == (witness.weight, [], story.observables), path


def random_circuit(seed):
    """Gates, and then their inverses, with noise everywhere. Some have no ticks, and some act on a qubit twice."""
    random, gates = np.random.default_rng(seed), []
    for _ in range(6):
        name = random.choice(["H", "S", "CX", "CZ", "ISWAP", "SWAP", "CX"])
        gates.append((name, [random.permutation(5)[: 1 + (len(name) > 1)] for _ in range(2)]))
    gates += [(stim.gate_data(name).inverse.name, groups[::-1]) for name, groups in reversed(gates)]
    lines = ["R 0 1 2 3 4", "REPEAT 2 {"]
    for name, groups in gates:
        lines += [f"{name} {' '.join(map(str, np.concatenate(groups)))}", f"DEPOLARIZE1(0.01) {random.integers(5)}"]
        lines += ["TICK"] * random.integers(0, 3) * (seed % 2)
    lines += ["MR(0.01) 4", "DETECTOR rec[-1]", "CX rec[-1] 0", "}", "M(0.01) 0 1 2 3"]
    return "\n".join([*lines, *(f"DETECTOR rec[-{back}]" for back in (1, 2, 3)), "OBSERVABLE_INCLUDE(0) rec[-4]"])


def pauli(errors):
    return stim.PauliString("".join(errors.get(qubit, "I") for qubit in range(5)))


@pytest.mark.parametrize("seed", range(12))
def test_each_step_follows_from_the_last_by_its_gates_and_faults(from_text, seed):
    code = from_text(text := random_circuit(seed))
    support = sorted(np.random.default_rng(seed).choice(code.n, 3, replace=False).tolist())
    story, before = story_of(code, support), {}
    fired = np.flatnonzero(code.matrices["H"][:, support].sum(axis=1) % 2).tolist()
    assert sampled(text, story) == (3, fired, story.observables)
    for step in story.steps[:-1]:
        if all(
            stim.gate_data(gate.name).is_unitary and (gate.name != "CX" or gate.qubits[1:]) for gate in step.layer.gates
        ):
            expected = pauli(before).after(stim.Circuit("\n".join(map(str, step.layer.gates))))
            moved = {q for q in range(5) if bool(expected[q]) != (q in before)}
            assert set(step.lit) == {gate for gate in step.layer.gates if moved & set(gate.qubits)}
            for fault in step.faults:
                expected *= pauli(dict(zip(fault.qubits, fault.pauli, strict=True)))
            assert list(expected) == list(pauli(step.errors))
        before = step.errors
    outcomes = with_faults(text, [course.fault for course in story.courses]).compile_sampler().sample(1)[0]
    assert sum(len(step.flipped) for step in story.steps) == outcomes.sum()


def test_the_hook_is_told_and_its_qubits_stand_on_a_lattice():
    code = load("hook")
    story, chip = story_of(code, distance(code).witness.support), Chip(code.origins.circuit)
    assert (chip.circuit.rounds, chip.circuit.ancillas) == (3, set(range(25, 49)))
    assert [course.is_hook for course in story.courses].count(True) == 2
    sentence = "X on ancilla 33 has now spread to data qubits 15 and 20. That is a hook."
    assert [step.title for step in story.steps if step.sentence == sentence] == ["Round 0, layer 4: CX"]
    assert {tuple(abs(np.diff(chip.cells(pair), axis=0)[0])) for pair in chip.circuit.couplings} == {(1, 1)}
    assert len(story.steps[-1].errors) == 5 and len(set(story.steps[-1].observed) & set(story.steps[-1].errors)) == 1


def test_ancillas_are_known_in_a_single_round(from_text):
    noise = {"after_clifford_depolarization": 0.01}
    code = from_text(str(stim.Circuit.generated("surface_code:rotated_memory_z", distance=3, rounds=1, **noise)))
    story = story_of(code, distance(code).witness.support)
    assert (len(story.circuit.ancillas), story.circuit.rounds, len(story.courses)) == (8, 1, 3)


def test_the_crumble_link_is_the_circuit_with_its_faults(from_text):
    code = from_text(text := random_circuit(3))
    support = [fault.error for fault in code.origins.faults(range(code.n)) if fault.pauli][-4:]
    address, _, circuit = code.origins.crumble_link(support, {0: [1, 2]}).partition("#circuit=")
    circuit = re.sub(r"(?<=[^A-Z])_|_(?![A-Z]{2})", " ", circuit.replace(";", "\n").replace(")", ") ")).replace(
        "Q(", "QUBIT_COORDS("
    )
    marked = stim.Circuit(re.sub(r"MARK(.)\(0\)", r"\1_ERROR(1)", circuit))
    seen, flipped = marked.compile_detector_sampler().sample(1, separate_observables=True)
    assert (address, marked.get_final_qubit_coordinates()) == ("https://algassert.com/crumble", {0: [1, 2]})
    assert (4, np.flatnonzero(seen).tolist(), np.flatnonzero(flipped).tolist()) == sampled(
        text, story_of(code, support)
    )
