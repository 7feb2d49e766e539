"""Blame against Stim's own explanations of a circuit's errors."""

from collections import defaultdict

import numpy as np
import pytest
import stim
from brute_counts import Listed

from linkedcluster.core import load
from linkedcluster.core.questions.count.counting import Counting

_PAIRS = ",".join(str((1 + turn) / 5000) for turn in range(15))
CHANNELS = [
    "X_ERROR(0.01) {a} {b}",
    "Y_ERROR(0.02) {a}",
    "Z_ERROR(0.03) {b}",
    "DEPOLARIZE1(0.012) {b} {a}",
    "DEPOLARIZE2(0.015) {a} {b}",
    "PAULI_CHANNEL_1(0.001,0.002,0.004) {a}",
    f"PAULI_CHANNEL_2({_PAIRS}) {{b}} {{a}}",
    "E(0.007) X{a} Y{b}",
    "HERALDED_ERASE(0.02) {a}",
    "HERALDED_PAULI_CHANNEL_1(0.001,0.002,0.003,0.005) {b}",
]
GATES = [
    "CX {a} {b}",
    "CY {a} {b}",
    "CZ {a} {b}",
    "ISWAP {a} {b}",
    "SQRT_XX {a} {b}",
    "CXSWAP {b} {a}",
    "SPP X{a}*Z{b}",
]
ENDS = [
    "M(0.003) 0 !1 2 3",
    "MR(0.003) 0 1 2 3",
    "H 0 1 2 3\nMX(0.004) 0 1 2 3",
    "H_YZ 0 1 2 3\nMRY(0.004) 0 1 2 3",
    "MPP(0.002) Z0 Z1*Z0 Z2*Z1*Z3 Z3",
    "MZZ(0.002) 0 1 1 2 2 3\nM(0.001) 3",
    "M(0.003) 0\nCX rec[-1] 1\nM(0.002) 1 2 3",
]


def scrambled(seed):
    """Gates and their inverses in a loop, each followed by one channel on its own qubits."""
    random = np.random.default_rng(seed)
    pairs = [dict(zip("ab", random.permutation(4).tolist(), strict=False)) for _ in range(3)]
    gates = [GATES[random.integers(len(GATES))].format(**pair) for pair in pairs]
    gates += [str(stim.Circuit(gate).inverse()) for gate in reversed(gates)]
    body = []
    for turn, (gate, pair) in enumerate(zip(gates, pairs + pairs[::-1], strict=True)):
        channel = CHANNELS[(seed + 3 * turn) % len(CHANNELS)]
        body += [gate, channel.format(**pair)]
        if channel.startswith("HERALDED") and seed % 2:
            body.append("DETECTOR rec[-1]")
    ends = [ENDS[seed % len(ENDS)], "DETECTOR rec[-1] rec[-2]", "DETECTOR rec[-2] rec[-3]", "DETECTOR rec[-3] rec[-4]"]
    lines = ["R 0 1 2 3", "X_ERROR(0.002) 0 1 2 3", "REPEAT 2 {", *body, "}", *ends, "OBSERVABLE_INCLUDE(0) rec[-1]"]
    return "\n".join([*lines, ""])


def explained(text):
    """For each symptom, the probability with which the faults of each gate, as line and qubits, cause it."""
    lines, tagged = text.split("\n"), []
    for number, line in enumerate(lines, 1):
        tagged.append(line.replace("(", f"[{number}](", 1))
    causes = defaultdict(lambda: defaultdict(float))
    for error in stim.Circuit("\n".join(tagged)).explain_detector_error_model_errors():
        symptom = frozenset(str(term.dem_target) for term in error.dem_error_terms)
        for place in error.circuit_error_locations:
            channel, line = place.instruction_targets, int(place.noise_tag)
            targets = [one.gate_target for one in channel.targets_in_range]
            qubits = [target.qubit_value for target in targets if not target.is_combiner]
            letters = {one.gate_target.value: one.gate_target.pauli_type for one in place.flipped_pauli_product}
            pauli = int("".join(str("IXYZ".index(letters.get(qubit, "I"))) for qubit in qubits), 4)
            if "PAULI_CHANNEL" in channel.gate:
                chance = channel.args[pauli if "HERALDED" in channel.gate else pauli - 1]
            else:
                chance = channel.args[0] / {"DEPOLARIZE1": 3, "DEPOLARIZE2": 15, "HERALDED_ERASE": 4}.get(
                    channel.gate, 1
                )
            if not channel.gate.startswith("M"):
                line -= 1
                groups = stim.Circuit(lines[line - 1])[0].target_groups()
                on_gates = [[target.qubit_value for target in group] for group in groups]
                qubits = next(group for group in on_gates if qubits[0] in group)
            causes[symptom][line, tuple(qubits)] += chance
    return causes


def expected_blame(text, code):
    causes, listed = explained(text), Listed(code, "all", code.origins.probabilities)
    logicals = listed.logicals(4)
    lightest, blame = logicals[min(logicals)], defaultdict(float)
    whole = sum(map(listed.chance, lightest))
    for support in lightest:
        for error in support:
            rows = (("D", listed.syndrome), ("L", listed.label))
            gates = causes[frozenset(f"{name}{row}" for name, matrix in rows for row in matrix[:, error].nonzero()[0])]
            for gate, chance in gates.items():
                blame[gate] += listed.chance(support) / whole / len(support) * chance / sum(gates.values())
    return blame


def by_gate(found):
    return {(gate.line, gate.qubits): share for gate, share in found.blame}


@pytest.mark.parametrize("seed", range(21))
def test_every_channel_and_measurement(from_text, seed):
    code = from_text(text := scrambled(seed))
    found = Counting(code, max_weight=4, threads=1).run()
    assert by_gate(found) == pytest.approx(expected_blame(text, code))
    shares = [share for _, share in found.blame]
    assert shares == sorted(shares, reverse=True)


def test_on_hook_most_of_it_falls_on_the_layers_whose_exchange_mends_it():
    code = load("hook")
    for one_family in (False, True):
        blame = Counting(code, max_weight=3, one_family=one_family).run().blame
        guilty = [share for gate, share in blame if code.origins.line(gate.line - 1) in ("# layer 2", "# layer 3")]
        assert sum(guilty) > 0.5
        assert sum(share for _, share in blame) == pytest.approx(1)


def test_random_detectors_do_not_hide_a_cause(from_text):
    """The first outcome is random, and so are both detectors, but not their sum."""
    text = "R 0 1\nH 0\nCX 0 1\nX_ERROR(0.1) 0\nM 0\nM(0.2) 1\n"
    text += "DETECTOR rec[-2]\nDETECTOR rec[-1]\nM 1\nOBSERVABLE_INCLUDE(0) rec[-1] rec[-3]\n"
    found = Counting(from_text(text)).run()
    assert found.lower == 2
    assert by_gate(found) == pytest.approx({(3, (0, 1)): 0.5, (6, (1,)): 0.5})


def test_a_family_is_that_of_the_chosen_observables(from_text):
    """Two repetition codes side by side, of length 2 against X and of length 3 against Z."""
    text = """R 0 1
        RX 2 3 4
        DEPOLARIZE1(0.03) 0 1 2 3 4
        M 0 1
        MX 2 3 4
        DETECTOR rec[-5] rec[-4]
        DETECTOR rec[-3] rec[-2]
        DETECTOR rec[-2] rec[-1]
        OBSERVABLE_INCLUDE(0) rec[-5]
        OBSERVABLE_INCLUDE(1) rec[-1]
    """
    found = Counting(from_text(text, observables=[1]), one_family=True).run()
    assert (found.code.n, found.lower) == (3, 3)
    assert found.weights[0].chance == pytest.approx(0.02**3)
    assert by_gate(found) == pytest.approx({(2, (qubit,)): 1 / 3 for qubit in (2, 3, 4)})


def test_a_family_merges_its_errors_as_stim_does(from_text):
    """Stim's model of the circuit without its other detectors is the family, for rare errors too."""
    for chance in (0.01, 1e-15):
        noise = {"after_clifford_depolarization": chance, "before_measure_flip_probability": chance}
        circuit = stim.Circuit.generated("surface_code:rotated_memory_z", distance=3, rounds=2, **noise).flattened()
        places = [step.gate_args_copy() for step in circuit if step.name == "DETECTOR"]
        own = [place[:2] for place in places if place[2] == 0]
        kept = [str(step) for step in circuit if step.name != "DETECTOR" or step.gate_args_copy()[:2] in own]
        expected = Counting(from_text("\n".join(kept))).run()
        for whole in (circuit, circuit.detector_error_model()):
            found = Counting(from_text(str(whole)), one_family=True).run()
            assert found.code.n == expected.code.n
            for one, other in zip(found.weights, expected.weights, strict=True):
                assert (one.count, one.chance) == (other.count, pytest.approx(other.chance, rel=1e-4, abs=0))
            assert found.failure.value == pytest.approx(expected.failure.value, rel=1e-4, abs=0)


@pytest.mark.parametrize(
    "text",
    [
        "R 0\nX_ERROR(0.1) 0\nM 0\nMPAD(0.1) 0\nDETECTOR rec[-1] rec[-2]\nOBSERVABLE_INCLUDE(0) rec[-1]\n",
        "R 0 1\nOBSERVABLE_INCLUDE(0) Z0\nX_ERROR(0.1) 0 1\nMZZ 0 1\nDETECTOR rec[-1]\nOBSERVABLE_INCLUDE(0) Z0\n",
        "X_ERROR(0.1) 0 1\nM 0 1\nDETECTOR rec[-1] rec[-2]\nOBSERVABLE_INCLUDE(0) rec[-1]\n",
    ],
    ids=["wrong outcome", "Pauli observable", "no gate before the noise"],
)
def test_a_circuit_of_one_basis_is_its_own_family(from_text, text):
    found = Counting(from_text(text), one_family=True).run()
    assert (found.lower, found.weights[0].count, found.weights[0].chance) == (2, 1, 0.01)
