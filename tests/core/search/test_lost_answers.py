"""An answer that the search has is never lost, to a listing, a stop or a fault of our own."""

from pathlib import Path

import numpy as np
import pytest
from brute_force import distances
from random_codes import folded_model, memory_model, rotated
from scipy import sparse

from linkedcluster.core import Code, Search, distance, load
from linkedcluster.core.reductions.families import families
from linkedcluster.core.reductions.table import REDUCTIONS
from linkedcluster.core.search import handle, reducing, task
from linkedcluster.core.search.planner import Planner

CASES = Path(__file__).parents[2] / "cases"


@pytest.fixture
def no_windows(monkeypatch):
    for name in ("few-rounds", "collapsed-time", "short-words"):
        monkeypatch.setattr(REDUCTIONS[name], "cost", lambda *_: 0)
    monkeypatch.setattr(Planner, "_sample", lambda *_: False)


def after_each_unit(monkeypatch, action):
    finish = task.Task.finish
    monkeypatch.setattr(task.Task, "finish", lambda level, *rest: (finish(level, *rest), action(level)))
    monkeypatch.setattr(handle, "_GRACE", 60)


def side_by_side(*models):
    return Code.detector_model(*(sparse.block_diag([model.matrices[role] for model in models]) for role in "HL"))


@pytest.mark.parametrize(("name", "n", "d"), [("heavy-error", 3, 2), ("two-pieces", 7, 2), ("two-blocks", 332, 12)])
def test_a_snapshot_can_be_taken_after_every_unit(monkeypatch, name, n, d):
    search, seen = Search(load(CASES / f"{name}.dem"), threads=1), []
    after_each_unit(monkeypatch, lambda _: seen.append(search.snapshot()))
    result = search.run()
    assert (result.code.n, result.lower, result.upper) == (n, d, d)
    assert seen and all(early.lower <= d <= (early.upper or d) for early in seen)


def test_a_relaxation_in_components_is_lifted(monkeypatch, no_windows):
    lifted = 0
    for seed in range(10):
        models = [folded_model(seed), folded_model(seed + 10)]
        d = min(distance(model, method="irreducible-cluster").upper or 99 for model in models)
        with monkeypatch.context() as patch:
            patch.setattr(reducing, "REDUCTIONS", {name: REDUCTIONS[name] for name in ("collapsed-time", "components")})
            search = Search(side_by_side(*models), threads=1)
            after_each_unit(patch, lambda _: search.snapshot())  # noqa: B023
            result = search.run()
        assert (result.lower, result.upper) == (d, d), seed
        lifted += any(link.unliftable and len(list(link.pieces[0][1].holders())) > 1 for link in search._ledger.links())
    assert lifted


def test_screening_keeps_a_word_that_lifts_during_a_listing(cli):
    Path("list").write_text(str(CASES / "two-pieces.dem"))
    record = cli("screen", "list", "--at-least", 3, "--json").json
    assert (record["state"], record["upper"], record["at_least"]["holds"]) == ("done", 2, False)


def test_every_question_about_a_model_gets_its_answer(no_windows):
    for seed in range(12):
        code, (d,) = memory_model(seed), distances(memory_model(seed)).values()
        for target in (d, d + 1):
            result = handle.run_until(Search(code, at_least=target, threads=1), bool)
            assert (result.state, result.at_least.holds) == ("done", target == d), seed


def test_the_proof_comes_before_the_list(cli, monkeypatch):
    searches, run = [], Search.run
    monkeypatch.setattr(Search, "run", lambda search: searches.append(search) or run(search))
    monkeypatch.setattr(Planner, "_list", lambda *_: searches[-1].stop())
    ran = cli("distance", CASES / "list-surface7.stim", "--all", "--export", "list.nz")
    assert ran.status == 3
    assert "97 qubits, 7 rounds" in ran.out and "d = 7, proven" in ran.out
    assert "At least 1 lightest logical: the list was cut short." in ran.out
    assert "cut short" in Path("list.nz").read_text()


def test_a_list_that_is_cut_short_keeps_what_it_had(monkeypatch):
    code = load("bb:12,12,x^3+y^2+y^7,y^3+x+x^2")
    whole, search = distance(code, list_all=True, sector="Z"), Search(code, list_all=True, sector="Z", threads=1)
    after_each_unit(monkeypatch, lambda level: level.plan.goal.listing and level.words() and search.stop())
    result = search.run()
    assert result.exact and result.sectors["Z"].cut_short and not result.to_json()["lightest"]["complete"]
    assert {result.witness} < set(result.lightest) < set(whole.lightest)
    assert not whole.sectors["Z"].cut_short


def test_a_list_is_whole_whatever_the_proof_rested_on(no_windows):
    used = set()
    for code in [
        *map(memory_model, range(12)),
        *map(folded_model, range(6)),
        side_by_side(memory_model(1), memory_model(4)),
        rotated(load("surface:3"), 1),
    ]:
        result, plain = distance(code, list_all=True), distance(code, list_all=True, method="bipartition")
        assert result.lightest == plain.lightest
        used.update(result.shortcuts)
    assert {"one family of detectors", "collapsed time", "CSS in another basis"} <= used


@pytest.mark.parametrize("arguments", [("distance", "steane", "--at-least", 3), ("screen", "list"), ("info", "steane")])
def test_a_fault_of_our_own_is_no_answer(cli, monkeypatch, arguments):
    Path("list").write_text("steane")
    monkeypatch.setattr(Planner, "run", lambda _: {}[0])
    monkeypatch.setattr("linkedcluster.tui.text.output.introduce", lambda *_: {}[0])
    ran = cli(*arguments)
    assert (ran.status, "KeyError" in ran.err, ran.err.count("\n")) == (70, True, 1)


def test_a_checker_that_is_killed_refutes_nothing(cli, monkeypatch):
    cli("distance", "steane", "--certificate", "proof")
    Path("killed.py").write_text("import os; os.kill(os.getpid(), 9)")
    monkeypatch.setattr("linkedcluster.core.certificates.checking.CHECKER", Path("killed.py"))
    assert cli("verify", "steane", "--certificate", "proof").status == 2


@pytest.mark.parametrize("weight", [24, 200])
def test_heavy_errors_split_like_light_ones(weight):
    """Two families of `weight` detectors. Errors cover each, or both, which ties nothing."""
    halves = np.kron(np.eye(2, dtype=int), np.ones((1, weight), int))[
        :, np.random.default_rng(0).permutation(2 * weight)
    ]
    family, large = families(sparse.csr_array(np.vstack([halves, halves.sum(axis=0)])))
    assert [np.flatnonzero(family == first).tolist() for first in large] == sorted(
        np.flatnonzero(h).tolist() for h in halves
    )
    assert not len(families(sparse.csr_array(halves), halted=lambda: True)[1])
