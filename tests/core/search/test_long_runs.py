"""Checkpoints and Dask: a search that is broken off gives the answer and the counts of an unbroken one."""

import json
import random
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from processes import start, wait_until
from random_codes import quantum_tanner
from scipy.sparse import block_diag

from linkedcluster.core import Code, InputError, Search, distance, load
from linkedcluster.core.codes.sector import Sector
from linkedcluster.core.graph import symmetry
from linkedcluster.core.methods.irreducible_cluster.method import IrreducibleCluster
from linkedcluster.core.methods.method import Plan
from linkedcluster.core.methods.table import METHODS
from linkedcluster.core.reductions.lighter_checks import LighterChecks
from linkedcluster.core.search import handle, task

BB_72 = "bb:6,6,x^3+y+y^2,y^3+x+x^2"
BB_360 = "bb:30,6,x^9+y+y^2,y^3+x^25+x^26"
SAVING_OFTEN = """
from linkedcluster.core.search import handle
from linkedcluster.tui.cli import main
handle._SAVE_EVERY = 0.02
main()
"""


def outcome(record):
    levels = [
        (v["sector"], v["weight"], v["method"], v["count"], v["matches"], v["complete"]) for v in record["levels"]
    ]
    return record["lower"], record["upper"], record["witness"], record["sampling"], record["lightest"], levels


@pytest.mark.parametrize("method", METHODS)
def test_a_search_stopped_after_every_few_units_resumes_to_the_same_end(tmp_path, monkeypatch, method):
    names = {"auto": "bb:12,12,x^3+y^2+y^7,y^3+x+x^2", "shortest-cycle": "toric:120", "linked-cluster": "toric:8"}
    names |= {"irreducible-cluster": names["auto"], "brouwer-zimmermann": BB_72, "random-window": "gross"}
    code = load(names.get(method, BB_72 if method == "bipartition" else "color:5"))
    code = quantum_tanner(5, 0) if method == "tanner-cluster" else code
    options = {"method": method, "list_all": method in ("auto", "bipartition")}
    unbroken, finish, finished = distance(code, **options), task.Task.finish, []

    def finish_and_stop(*arguments):
        finish(*arguments)
        finished.append(arguments)
        if len(finished) >= 3 + runs:
            search.stop()

    monkeypatch.setattr(task.Task, "finish", finish_and_stop)
    monkeypatch.setattr(handle, "_GRACE", 60)
    for runs in range(200):
        finished.clear()
        search = Search(code, checkpoint=tmp_path / "saved", threads=1 + runs % 3, **options)
        if (result := search.run()).state == "done":
            break
    assert runs > 0
    assert outcome(result.to_json()) == outcome(unbroken.to_json())


def test_units_that_were_listed_under_a_group_do_not_count_without_it(tmp_path, monkeypatch):
    """The same roots and cut can arise either way, so here the cut is made to be the same."""
    code, finish, listed = load(BB_72), task.Task.finish, []
    monkeypatch.setattr(IrreducibleCluster, "plan", lambda _, goal, history: Plan(goal, 1 + goal.listing, goal.weight))
    options = {"method": "irreducible-cluster", "sector": "Z", "list_all": True, "threads": 1}
    expected = distance(code, **options).sectors["Z"].lightest

    def finish_and_stop(level, unit, *rest):
        finish(level, unit, *rest)
        if level.plan.goal.listing:
            listed.append(unit)
            search.stop()

    with monkeypatch.context() as patch:
        patch.setattr(task.Task, "finish", finish_and_stop)
        patch.setattr(symmetry, "search_cost", lambda _: 0)
        search = Search(code, checkpoint=tmp_path / "saved", **options)
        search.run()
    monkeypatch.setattr(symmetry, "automorphisms", lambda *_: None)
    work = IrreducibleCluster.work
    monkeypatch.setattr(IrreducibleCluster, "work", lambda *arguments: listed.append(arguments[-1]) or work(*arguments))
    assert distance(code, checkpoint=tmp_path / "saved", **options).sectors["Z"].lightest == expected
    assert listed == [0, 0, 1]


def test_units_that_were_searched_to_a_lower_weight_do_not_count_for_a_higher(tmp_path, monkeypatch):
    def ring(n):
        return np.eye(n, dtype=int) + np.roll(np.eye(n, dtype=int), 1, axis=1)

    code, finish = Code.classical(block_diag([ring(11), *[ring(15)] * 200])), task.Task.finish
    options = {"method": "shortest-cycle", "checkpoint": tmp_path / "saved", "threads": 1}
    search = Search(code, max_weight=8, **options)
    with monkeypatch.context() as patch:
        patch.setattr(task.Task, "finish", lambda *arguments: (finish(*arguments), search.stop()))
        assert 0 < search.run().levels[0].progress < 1
    resumed = distance(code, **options)
    assert (resumed.lower, resumed.upper) == (11, 11)
    assert not resumed.levels[-1].complete


def test_passes_on_other_windows_are_not_built_on(tmp_path, monkeypatch):
    code, options = load(BB_72), {"method": "brouwer-zimmermann", "sector": "Z"}
    distance(code, max_weight=2, checkpoint=tmp_path / "saved", **options)
    generator = np.random.default_rng
    monkeypatch.setattr(np.random, "default_rng", lambda seed: generator(seed + 1))
    resumed, unbroken = distance(code, checkpoint=tmp_path / "saved", **options), distance(code, **options)
    assert resumed.levels[1].count == unbroken.levels[0].count + unbroken.levels[1].count
    assert (resumed.lower, resumed.upper) == (6, 6)
    assert "Resumed" in resumed.notes[0]


@pytest.mark.parametrize("arguments", [(BB_360, "--max-weight=20"), ("toric:10", "--method", "linked-cluster")])
def test_sigkill_at_random_moments(cli, tmp_path, arguments):
    unbroken, saved, chance = cli("distance", *arguments, "--json").json, tmp_path / "saved", random.Random(0)
    command = ["distance", *arguments, "--json", "--checkpoint", str(saved)]

    def seconds_saved():
        return json.loads(saved.read_text())["search"]["seconds"] if saved.exists() else 0

    for threads in (1, 2):
        goal = seconds_saved() + chance.uniform(0.02, 0.12) * unbroken["seconds"]
        with subprocess.Popen([sys.executable, "-c", SAVING_OFTEN, *command, f"--threads={threads}"]) as process:
            wait_until(lambda goal=goal: seconds_saved() > goal)
            process.kill()
        assert process.returncode == -signal.SIGKILL
    assert outcome(cli(*command).json) == outcome(unbroken)


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_saves_the_work_and_prints_the_bounds(tmp_path, name):
    saved, options = tmp_path / "saved", {"method": "linked-cluster"}
    with start("distance", "gross", "--method=linked-cluster", "--json", "--checkpoint", saved) as process:
        wait_until(saved.exists)
        time.sleep(0.2)
        process.send_signal(getattr(signal, name))
        out, err = process.communicate()
    record = json.loads(out)
    assert (process.returncode, err, record["exact"], record["state"]) == (130, "", False, "stopped")
    assert distance(load("gross"), checkpoint=saved, max_weight=1, **options).lower >= record["lower"]


def test_a_checkpoint_that_does_not_fit_is_refused_and_left_as_it_is(tmp_path):
    saved, code = tmp_path / "saved", load("gross")
    distance(code, checkpoint=saved, max_weight=4)
    good = saved.read_text()
    for text, other, options, message in (
        (good, load("toric:4"), {}, "another code, gross"),
        (good, code, {"method": "bipartition"}, "with --method auto"),
        (good, code, {"sector": "X"}, "without --sector"),
        (good[:-40], code, {}, "damaged"),
        (good.replace('"lower": 6', '"lower": 8'), code, {}, "damaged"),
        (good.replace('"version": 2', '"version": 3'), code, {}, "Upgrade"),
        ("my thesis", code, {}, "not a checkpoint"),
    ):
        saved.write_text(text)
        with pytest.raises(InputError, match=message):
            distance(other, checkpoint=saved, **options)
        assert saved.read_text() == text


def test_a_checkpoint_that_cannot_be_written_is_refused_at_the_start(tmp_path):
    with pytest.raises(InputError, match="Cannot write"):
        distance(load("gross"), checkpoint=tmp_path / "no folder" / "saved")


def test_a_stored_checkpoint_of_version_1_resumes(tmp_path):
    stored, code = Path(__file__).parents[2] / "stored/checkpoint-1.json", load("toric:9")
    result = distance(code, method="linked-cluster", checkpoint=shutil.copy(stored, tmp_path))
    kept = json.loads(stored.read_text())["search"]["parts"][0]["levels"]
    assert outcome(result.to_json()) == outcome(distance(code, method="linked-cluster").to_json())
    assert [v.seconds for v in result.levels if v.sector == "Z" and v.weight < 8] == [v["seconds"] for v in kept]


@pytest.mark.parametrize(("name", "weight", "count"), [("bicycle", 22, 3_972_398), ("tanner", 14, 1_375_069)])
def test_a_level_that_version_1_began_is_finished_by_the_same_kernel(tmp_path, monkeypatch, name, weight, count):
    """Commit fb849d2 stopped after nine tenths of the level, and counts so many clusters in the whole."""
    code = load("bb:30,6,x^9+y+y^2,y^3+x^25+x^26") if name == "bicycle" else quantum_tanner(5, 9)
    stored, finish, plans = Path(__file__).parents[2] / f"stored/checkpoint-1-{name}.json", task.Task.finish, []
    monkeypatch.setattr(task.Task, "finish", lambda level, *rest: (plans.append(level.plan), finish(level, *rest)))
    result = distance(code, sector="Z" if name == "tanner" else None, checkpoint=shutil.copy(stored, tmp_path))
    assert result.exact
    assert [level.count for level in result.levels if level.weight == weight] == [count]
    units = [plan.units for plan in plans if plan.covers == weight]
    assert len(units) <= units[0] / 5


@pytest.mark.parametrize("name", ["lighter", "halves"])
def test_stored_checkpoints_of_version_1_resume_after_reductions(tmp_path, name):
    folder = Path(__file__).parents[2] / "stored"
    code, stored = load(folder / f"checkpoint-1-{name}.npz"), folder / f"checkpoint-1-{name}.json"
    parts = json.loads(stored.read_text())["search"]["parts"]
    kept = [level["seconds"] for part in parts for level in part["levels"]]
    result = distance(code, checkpoint=shutil.copy(stored, tmp_path))
    assert result.exact
    assert result.upper == {"lighter": 18, "halves": 8}[name]
    assert set(kept) < {level.seconds for level in result.levels}
    assert {"lighter": "lighter checks", "halves": "CSS in another basis"}[name] in result.shortcuts
    if name == "lighter":
        assert result.levels[-1].count == distance(code).levels[-1].count
    again = distance(code, checkpoint=tmp_path / stored.name)
    assert again.levels == result.levels


@pytest.mark.parametrize(
    ("name", "source", "d", "listed"),
    [
        ("bicycle", BB_360, 24, 0),
        ("model", "two-blocks.dem", 12, 0),
        ("all", "bb:12,12,x^3+y^2+y^7,y^3+x+x^2", 18, 672),
    ],
)
def test_stored_checkpoints_of_version_2_go_on_from_their_open_level(tmp_path, monkeypatch, name, source, d, listed):
    """Commit 9ac014b wrote them: in the vector kernel, after four reductions, and during a listing."""
    monkeypatch.chdir(Path(__file__).parents[2] / "cases")
    stored, run_unit, units = Path(f"../stored/checkpoint-2-{name}.json"), task.run_unit, []
    saved = json.loads(stored.read_text())["search"]
    monkeypatch.setattr(task, "run_unit", lambda *given: units.append(given[1:3]) or run_unit(*given))
    result = distance(load(source), list_all=bool(listed), threads=1, checkpoint=shutil.copy(stored, tmp_path))
    assert (result.lower, result.upper, len(result.lightest)) == (d, d, listed)
    assert {v["seconds"] for part in saved["parts"] for v in part["levels"]} <= {v.seconds for v in result.levels}
    plan, unit = next((plan, unit) for plan, unit in units if plan.covers)
    assert unit == (0 if plan.lanes > 1 else saved["task"]["merged_units"]), "that vector kernel had other counts"


def test_a_piece_that_comes_out_otherwise_keeps_the_bounds_and_loses_its_levels(tmp_path, monkeypatch):
    code, saved = load(Path(__file__).parents[2] / "stored/checkpoint-1-lighter.npz"), tmp_path / "saved"
    assert "lighter checks" in distance(code, max_weight=12, checkpoint=saved).shortcuts
    monkeypatch.setattr(Sector, "digest", "another")
    result = distance(code, checkpoint=saved)
    assert (result.lower, result.upper, min(level.weight for level in result.levels)) == (18, 18, 14)


def test_a_search_that_is_stopped_while_it_resumes_leaves_the_checkpoint_whole(tmp_path, monkeypatch):
    code, saved = load(Path(__file__).parents[2] / "stored/checkpoint-1-lighter.npz"), tmp_path / "saved"
    distance(code, max_weight=12, checkpoint=saved)
    before, search = saved.read_text(), Search(code, checkpoint=saved)
    monkeypatch.setattr(LighterChecks, "apply", lambda *_: search.stop())
    assert search.run().lower == 14
    assert saved.read_text() == before
