"""Stim's files: random detectors, Python round the text, tags, and models that swell."""

import sys
from pathlib import Path

import numpy as np
import pytest
import stim
from brute_force import row_reduce

from linkedcluster.core import InputError, distance, load
from linkedcluster.core.algebra.arrays import tidy
from linkedcluster.core.formats.stim import analysis, size, stim_files
from linkedcluster.core.formats.stim.gauges import without_gauges
from linkedcluster.core.runtime import isolation

CASES = Path(__file__).parents[2] / "cases"
CIRCUIT = stim.Circuit("R 0 1\nX_ERROR(0.125) 0 1\nM 0 1\nDETECTOR rec[-1] rec[-2]\nOBSERVABLE_INCLUDE(0) rec[-1]")


def answer(code):
    result = distance(code)
    assert result.lower == result.upper
    return code.n, code.k, result.upper


def test_a_random_detector_in_a_model_is_no_fault():
    model = load(CASES / "gauge-half.dem")
    assert (answer(model), answer(load(CASES / "gauge-half.stim"))) == ((4, 1, 3), (3, 1, 3))
    assert "line 3, are how Stim writes a random detector" in model.notes[1]
    assert distance(model).to_json()["witness"]["origins"] == ["line 1", "line 2", "line 4"]


@pytest.mark.parametrize(
    ("text", "d", "note"),
    [
        ("error(0.5) D0 L0\nerror(0.5) D0 D1\nerror(0.5) D1", 3, "placeholders"),
        ("error(0.5) D0 L0\nerror(0.5) D0\nerror(0) L0", 2, "placeholders"),
        ("error(0.5) D0 L0\nerror(0.1) D0", 2, "line 1, count as faults"),
        ("error(0.1) D0 L0\nerror(0.49999999999999994) D0 ^ D1\nerror(0.1) D1", 2, "random detector"),
        ("error(0.1) D0 L0\nrepeat 3 {\nerror(.5) D0 D1\nshift_detectors 1\n}\nerror(0.1) D0", 2, "line 3, are"),
    ],
)
def test_a_probability_of_one_half(from_text, text, d, note):
    code = from_text(text)
    assert answer(code)[2] == d
    assert note in " ".join(code.notes)


@pytest.mark.parametrize("seed", range(5))
def test_gauges_are_all_that_is_taken_out(seed):
    gauges = np.random.default_rng(seed).integers(0, 2, (3 + seed, 9))
    becomes = without_gauges(tidy(np.eye(9)), tidy(gauges)).toarray()
    assert not (gauges @ becomes % 2).any()
    assert len(row_reduce(becomes, 2)[1]) == 9 - len(row_reduce(gauges, 2)[1])


def test_a_pasted_circuit_keeps_its_lines():
    code = load(CASES / "pasted.stim")
    assert answer(code) == (3, 1, 3)
    assert sorted(code.origins) == ["line 3: X0", "line 3: X1", "line 3: X2"]
    assert "lines 1 to 8" in code.notes[1]


@pytest.mark.parametrize("thing", [CIRCUIT, CIRCUIT.detector_error_model()])
@pytest.mark.parametrize("frame", ["{}", "Out[3]: {}\n", ">>> c\n{}\n>>> ", "import stim\n# mine\nc = {}  # end"])
@pytest.mark.parametrize("quotes", ["'''", '"""'])
def test_what_python_prints(from_text, thing, frame, quotes):
    text = frame.format(repr(thing).replace("'''", quotes))
    code = from_text(text)
    assert code.fingerprint == from_text(str(thing)).fingerprint
    assert all("error" in text.split("\n")[fault.line - 1].lower() for fault in code.origins.faults([0, 1]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{CIRCUIT!r} * 2", r"line 7: '\* 2' is Python"),
        (f"c = {CIRCUIT!r}\nc.append('H', 0)", "line 8: .* is Python"),
        (repr(CIRCUIT)[:-4], "line 1: .*never closed"),
        (repr(CIRCUIT).replace("M 0", "Q 0"), "line 4: Stim cannot read"),
        ((CASES / "random-observable.stim").read_text(), "observable L1 is random"),
        ("RX 0\nM 0\nOBSERVABLE_INCLUDE(2) rec[-1]\nOBSERVABLE_INCLUDE(4) rec[-1]", "observables L2, L4 are random"),
    ],
    ids=range(6),
)
def test_what_is_refused(from_text, text, message):
    with pytest.raises(InputError, match=message):
        from_text(text)


def test_faults_with_tags_are_on_their_own_lines(from_text):
    code = load(CASES / "tags.stim")
    assert answer(code) == (3, 1, 2)
    assert sorted(code.origins) == ["line 2: X0", "line 3: X0", "line 3: X1"]
    text = "REPEAT[b] 1 { X_ERROR(0.1) 0\n}\nX_ERROR[a#\\C D1](0.1) 0\nM[b](0.1) 0\nMPAD[c](0.1) 0\nMPAD[é](0.1) 0\n"
    code = from_text(text + "OBSERVABLE_INCLUDE(0) rec[-1] rec[-2] rec[-3]")
    assert sorted(code.origins.faults([error])[0].line for error in range(code.n)) == [1, 3, 4, 5, 6]


def test_a_model_that_swells_is_refused_before_it_is_made():
    text = (CASES / "no-reset.stim").read_text()
    assert analysis._analyse(text, noise=None, is_apart=False) is None
    assert size.least_entries(stim.Circuit(text)) > size.MAX_ENTRIES
    with pytest.raises(InputError, match="limit of 20,000,000 non-zero entries"):
        load(CASES / "no-reset.stim")


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_on_entries_is_never_too_high(monkeypatch, seed):
    random = np.random.default_rng(seed)
    steps = ["X_ERROR(0.1) 0 1 2", "CX 0 1", "CX 1 2", "SWAP 0 2", "R 1", "DEPOLARIZE2(0.1) 0 2"]
    steps += ["M(0.1) 0\nDETECTOR rec[-1]", "M 1 2\nDETECTOR rec[-1] rec[-3]"]
    body = "\n".join([steps[0], *random.choice(steps, 5), steps[-1]])
    circuit = stim.Circuit(f"M 0\nDETECTOR rec[-1]\nREPEAT 30 {{\n{body}\n}}")
    entries = size.text_of(analysis.model_of(circuit))[1]
    monkeypatch.setattr(size, "MAX_ENTRIES", 400)
    assert 0 < size.least_entries(circuit) <= entries


def test_a_model_without_a_loop_is_measured_as_it_is_written(from_text, monkeypatch):
    text = str(stim.Circuit((CASES / "no-reset.stim").read_text().replace("7000", "20")).flattened())
    entries = sum(matrix.nnz for matrix in from_text(text).matrices.values())
    monkeypatch.setattr(size, "MAX_ENTRIES", entries)
    monkeypatch.setattr(stim_files, "_CHARACTERS_AT_ONCE", 50)
    assert sum(matrix.nnz for matrix in from_text(text).matrices.values()) == entries
    monkeypatch.setattr(size, "MAX_ENTRIES", entries - 1)
    with pytest.raises(InputError, match="past the limit"):
        from_text(text)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits a helper's memory")
def test_a_helper_can_be_held_to_some_memory():
    program = "from linkedcluster.core.runtime.isolation import memory_limit\n"
    program += "with memory_limit(2**24, KeyError()): bytes(2**28)"
    with isolation.helper() as helper:
        with pytest.raises(KeyError):
            helper.call(exec, program, seconds=90)
        assert helper.call(eval, "len(bytes(2**28))", seconds=90) == 2**28
