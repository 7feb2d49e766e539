"""Stim's objects, and what is no code. Those of qLDPC are in tests/outside."""

import subprocess
import sys

import numpy as np
import pytest
import stim

from linkedcluster.core import Code, InputError, Search, count, distance, load, weight

NOISE = {"after_clifford_depolarization": 0.001, "before_measure_flip_probability": 0.002}


def memory(task="surface_code:rotated_memory_x", **noise):
    return stim.Circuit.generated(task, distance=3, rounds=3, **noise)


@pytest.mark.parametrize("task", ["surface_code:rotated_memory_x", "repetition_code:memory", "color_code:memory_xyz"])
def test_an_object_is_the_code_of_its_file(task, from_text):
    circuit = memory(task, **NOISE)
    for given in (circuit, circuit.detector_error_model(), circuit.detector_error_model(decompose_errors=True)):
        before = given.copy()
        assert load(given).fingerprint == from_text(str(given)).fingerprint
        assert distance(given).upper == Search(given).run().upper == len(circuit.shortest_graphlike_error())
        assert given == before


def test_its_faults_name_the_lines_that_it_prints():
    circuit = memory(**NOISE)
    lines = str(circuit).splitlines()
    blame = count(circuit).to_json()["blame"]
    assert blame
    assert all(lines[one["line"] - 1].strip().startswith(one["gate"]) for one in blame)


def test_noise_and_observables_are_options_of_any_function():
    assert distance(memory(), noise=0.001).upper == distance(load(memory(), noise=0.001)).upper == 3
    model = stim.DetectorErrorModel("error(0.1) L0\nerror(0.1) D0 L1\nerror(0.1) D0")
    assert [distance(given, observables=1).upper for given in (model, load(model))] == [2, 2]
    assert distance(model).upper == 1


def test_rounding_is_told():
    notes = [load(memory(after_clifford_depolarization=p)).notes for p in (0.001, 0.01 / 3)]
    assert ["rounded" in " ".join(some) for some in notes] == [False, True]


def test_an_operator_may_be_a_pauli_string():
    assert weight("five-qubit", stim.PauliString("-XZZX_")).upper == 0


@pytest.mark.parametrize(
    ("ask", "said"),
    [
        (lambda: load(np.eye(3)), "'ndarray' here. It takes .* stim.Circuit.* qLDPC .* Code.css"),
        (lambda: distance(None), "cannot take 'NoneType'"),
        (lambda: count(stim.Tableau(2)), "cannot take 'Tableau'"),
        (lambda: load("steane", memory()), "cannot take 'Circuit' here"),
        (lambda: load(memory()), "no noise"),
        (lambda: load(stim.Circuit()), "no noise"),
        (lambda: load(stim.DetectorErrorModel("detector D0")), "no errors"),
        (lambda: load(memory(**NOISE), transpose=True), "whole code"),
        (lambda: load(memory(**NOISE), field=3), "binary"),
        (lambda: load(load("steane"), field=3), "GF"),
        (lambda: distance(load("hook"), noise=0.1), "Leave it out"),
        (lambda: Code.detector_model(memory(**NOISE).detector_error_model()), r"to load\(\)"),
        (lambda: Code.classical(memory()), r"to load\(\)"),
    ],
)
def test_what_cannot_be_taken_is_refused_with_the_remedy(ask, said):
    with pytest.raises(InputError, match=said):
        ask()


def test_a_loop_writes_no_file_and_starts_no_process():
    program = """
import os, sys, stim
from linkedcluster.core import distance
def prove(basis, p):
    circuit = stim.Circuit.generated(
        f"surface_code:rotated_memory_{basis}", distance=5, rounds=5, after_clifford_depolarization=p)
    return distance(circuit, threads=1).lower
def watch(event, arguments):
    if event in ("subprocess.Popen", "os.fork", "os.mkdir") or (event == "open" and arguments[2] & os.O_ACCMODE):
        print(event, arguments[0])
prove("z", 0.001)
sys.addaudithook(watch)
print([prove(basis, p) for basis in "xz" for p in (0.002, 0.003)])
open(os.devnull, "w")
"""
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert printed == "[5, 5, 5, 5]\nopen /dev/null\n"
