"""Error models: the reductions inside a search, relaxations that are too low, and real circuits."""

import numpy as np
import pytest
import stim
from brute_force import distances, row_reduce
from random_codes import folded_model, memory_model, renumbered
from scipy import sparse

from linkedcluster.core import Code, InputError, Search, distance, load
from linkedcluster.core.algebra import wide
from linkedcluster.core.algebra.arrays import from_entries, tidy
from linkedcluster.core.formats.stim import analysis
from linkedcluster.core.reductions.table import REDUCTIONS
from linkedcluster.core.runtime import progress
from linkedcluster.core.search.handle import switch_off
from linkedcluster.core.search.planner import Planner


@pytest.fixture
def eager(monkeypatch):
    """Every reduction of models is tried at once, and no window finds the answer first."""
    for name in ("few-rounds", "collapsed-time", "short-words"):
        monkeypatch.setattr(REDUCTIONS[name], "cost", lambda *_: 0)
    monkeypatch.setattr(Planner, "_sample", lambda *_: False)


def memory(name, d, rounds):
    noise = ("after_clifford_depolarization", "before_measure_flip_probability", "after_reset_flip_probability")
    return stim.Circuit.generated(name, distance=d, rounds=rounds, **dict.fromkeys(noise, 0.01))


def test_small_models_agree_with_brute_force(eager):
    for seed in range(30):
        code = memory_model(seed)
        result, (d,) = distance(code), distances(code).values()
        assert (result.lower, result.upper) == (d, d), seed


def test_a_relaxation_that_is_too_low_gives_way(eager):
    gaps = set()
    for seed in range(40):
        if not (code := folded_model(seed)).k:
            continue
        d = switch_off(Search(code, method="irreducible-cluster"), "parity").run().upper
        result = (search := Search(code)).run()
        assert (result.lower, result.upper) == (d, d), seed
        for link in search._ledger.links():
            if link.label == "collapsed time":
                gaps.add((min(2, d - min(part.upper for _, part in link.pieces)), link.unliftable is not None))
    assert gaps >= {(0, False), (1, True), (2, True)}


def test_a_word_of_one_family_that_the_other_detects_does_not_count(eager):
    """The only error that closes the short way round also flips a detector of the other family."""
    ring = np.eye(4, dtype=int) + np.roll(np.eye(4, dtype=int), 1, axis=1)
    h = np.zeros((8, 11), int)
    h[:4, :4], h[4:, 4:8] = ring, ring
    h[[0, 1, 2], 8] = h[[4, 5, 6], 9] = h[2, 10] = 1
    code = Code.detector_model(h, [np.arange(11) == 0])
    assert distance(code).upper == min(distances(code).values())
    for seed in range(20):
        noisy = h.copy()
        noisy[4 + seed % 4, seed % 3] = 1
        code = Code.detector_model(np.column_stack([noisy, h[:, 8] + h[:, 9]]), [np.arange(12) == 0])
        result = distance(code)
        assert result.lower == result.upper == min(distances(code).values())


@pytest.mark.parametrize("seed", range(10))
def test_the_rank_of_a_wide_matrix(seed):
    random = np.random.default_rng(seed)
    weights = random.integers(0 if seed % 2 else 2, 5, 20 + 6 * seed)
    columns = np.repeat(np.arange(len(weights)), weights)
    matrix = from_entries(random.integers(0, 40, len(columns)), columns, 1, (40, len(weights)), 2)
    assert wide.rank(matrix) == len(row_reduce(matrix.toarray(), 2)[1])


def test_rows_that_share_a_hash_are_not_taken_for_equal(monkeypatch):
    monkeypatch.setattr(wide, "row_hashes", lambda matrix: np.zeros(matrix.shape[0], np.uint64))
    assert wide.first_equal(tidy(np.array([[1, 0], [0, 1], [1, 0]]))).tolist() == [0, 1, 0]


def test_a_surface_code_is_a_shortest_cycle_with_no_coordinates_and_in_any_order(from_text):
    result = distance(renumbered(from_text(str(memory("surface_code:rotated_memory_x", 7, 7)))))
    assert (result.lower, result.upper, result.methods) == (7, 7, ("shortest-cycle",))
    assert "one family of detectors" in result.shortcuts


def test_two_observables_get_a_family_each(from_text):
    x, z = (from_text(str(memory(f"surface_code:rotated_memory_{b}", d, 5))).matrices for b, d in (("x", 7), ("z", 5)))
    result = distance(Code.detector_model(*(sparse.block_diag([x[role], z[role]]) for role in "HL")))
    assert (result.lower, result.upper, result.methods) == (5, 5, ("shortest-cycle",))


def test_a_search_on_a_relaxation_resumes(shared, tmp_path):
    code = renumbered(load(shared / "corpus/circuits/bb-90.stim"))
    assert distance(code, max_weight=6, checkpoint=tmp_path / "saved").lower == 7
    result = distance(code, checkpoint=tmp_path / "saved")
    assert (result.lower, result.upper) == (8, 8)
    assert {"one family of detectors", "collapsed time", "short trivial words"} <= set(result.shortcuts)


def test_the_hook_sample_and_its_mending(from_text):
    code = load("hook")
    record = distance(code).to_json()
    faults = record["witness"]["faults"]
    assert (record["lower"], record["upper"]) == (3, 3)
    assert sorted(fault["error"] for fault in faults) == record["witness"]["support"]
    assert all(code.origins.line(fault["line"]).startswith(fault["instruction"]) for fault in faults)
    lines = [code.origins.line(number) for number in range(1, 200)]
    for at in [number for number, line in enumerate(lines) if line == "# layer 2"]:
        lines[at : at + 8] = lines[at + 4 : at + 8] + lines[at : at + 4]
    assert distance(from_text("\n".join(lines))).lower == 5


def test_faults_are_named_in_the_order_of_time(from_text):
    text = "R 0 1 2\nX_ERROR(0.1) 2\nREPEAT 2 {\nTICK\nM(0.1) 2\nDETECTOR rec[-1]\n}\n"
    text += "OBSERVABLE_INCLUDE(0) rec[-1] rec[-2]\nY_ERROR(0.1) 0\nM 2\nOBSERVABLE_INCLUDE(0) rec[-1]"
    faults = distance(from_text(text)).to_json()["witness"]["faults"]
    named = [(fault["instruction"], fault["line"], fault["round"], fault["qubits"], fault["pauli"]) for fault in faults]
    assert named == [("X_ERROR", 2, 0, [2], "X"), ("M", 5, 0, [2], None), ("M", 5, 1, [2], None)]


def test_a_large_file_is_read_apart_with_progress_and_can_be_stopped(from_text, monkeypatch):
    text, said = str(memory("surface_code:rotated_memory_z", 3, 3)), []
    plain = from_text(text)
    monkeypatch.setattr(analysis, "_QUICK_STEPS", 0)
    with progress.watched(progress.Watcher(said.append)):
        apart = from_text(text)
    assert (apart.fingerprint, apart.origins.texts([0, 5])) == (plain.fingerprint, plain.origins.texts([0, 5]))
    assert said == ["Stim is working out the errors"]
    said.clear()
    with (
        progress.watched(progress.Watcher(said.append, lambda: bool(said))),
        pytest.raises(InputError, match="stopped"),
    ):
        from_text(text)


def test_the_limits_of_a_model_are_not_those_of_a_code(from_text):
    n = 150_000
    chain = from_entries(np.arange(n - 1)[:, None], np.arange(n - 1)[:, None] + [0, 1], 1, (n - 1, n))
    model = Code.detector_model(chain, from_entries(0, 0, 1, (1, n)))
    assert (model.n, model.k) == (n, 1)
    with pytest.raises(InputError, match="150,000 columns is past the limit of 100,000"):
        Code.classical(chain)
    for text in ("repeat 2000001 {\nerror(0.1) D0 L0\n}", str(memory("surface_code:rotated_memory_z", 11, 2100))):
        with pytest.raises(InputError, match="past the limit of"):
            from_text(text)
