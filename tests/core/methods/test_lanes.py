"""The vector kernel against brute force and the plain kernel. A cut that is too eager loses words, so all count."""

import copy
import pickle
import subprocess
import sys
import threading

import numpy as np
import pytest
from brute_force import lightest_logicals
from random_codes import BINARY_FAMILIES, renumbered, two_block

from linkedcluster.core import Code, distance, load
from linkedcluster.core.graph.symmetry import automorphisms
from linkedcluster.core.methods.irreducible_cluster import lanes as lane_jobs
from linkedcluster.core.methods.irreducible_cluster import symbols as irreducible
from linkedcluster.core.methods.irreducible_cluster.dual import LANES
from linkedcluster.core.methods.irreducible_cluster.lane_walk import LANE
from linkedcluster.core.methods.method import Goal, Listing
from linkedcluster.core.methods.settings import Settings
from linkedcluster.core.runtime.jit import PAUSED
from linkedcluster.core.search import handle, task
from linkedcluster.core.search.listing import closure

BB_288 = "bb:12,12,x^3+y^2+y^7,y^3+x+x^2"


def listed(sector, weight, lanes, with_ties=False, units=2):
    """The supports of the logicals of that weight, where none is lighter, or None if the tree is too small to cut."""
    method, group = irreducible.BySymbols("", sector, Settings()), automorphisms(sector)
    listing = Listing.CLASSES if with_ties else Listing.ALL
    if group:
        method.use_symmetry(group, 1)
    if not (plan := method.cut(Goal(weight, weight, listing), units, 1)._replace(lanes=lanes)).cut:
        return None
    (level := task.Task(method, plan, bool)).run(1, threading.Event())
    words = closure(list(level.merged.words), group, sector, with_ties)
    return sorted(tuple(position for position, _ in word) for word in words)


@pytest.mark.parametrize("family", BINARY_FAMILIES)
def test_no_lightest_logical_is_lost(family):
    make, seeds = BINARY_FAMILIES[family]
    compared = 0
    for seed in range(seeds):
        code = make(seed)
        name, expected = next(iter(lightest_logicals(code).items()))
        if expected and (found := listed(code.sectors[name], len(expected[0]), LANES, seed % 2)) is not None:
            assert found == expected, seed
            compared += 1
    assert compared > seeds // 5


def test_larger_codes_agree_with_the_plain_kernel():
    for seed in range(20):
        code = two_block(seed, 40)
        d = distance(code, sector="Z").upper
        plain = listed(code.first_sector, d, 1)
        if plain and len(plain) <= 10_000:
            assert listed(code.first_sector, d, LANES, seed % 2) == plain, seed


@pytest.mark.parametrize("with_ties", [False, True])
def test_the_gross_code_has_1884_lightest_logicals(with_ties):
    assert len(listed(renumbered(load("gross")).first_sector, 12, LANES, with_ties)) == 1884


def test_the_heaviest_columns_and_rows_overflow_nothing():
    random = np.random.default_rng(0)
    h = load("golay").matrices["H"].toarray()
    h = np.vstack([h, random.integers(0, 2, (85, len(h))) @ h % 2])
    assert 50 < h.sum(axis=0).max() <= irreducible.HEAVIEST_COLUMN
    assert len(listed(Code.classical(h).first_sector, 7, LANES)) == 253
    heavier = irreducible.BySymbols("", Code.classical(np.vstack([h, h])).first_sector, Settings())
    assert not heavier._suits_lanes(7)


@pytest.fixture
def soon(monkeypatch):
    for name in ("_TRIAL_NS", "_WORTH_LANES_NS", "_LANE_CLUSTER_NS", "_ROUNDS_PER_CLUSTER"):
        monkeypatch.setattr(irreducible, name, 1e5 if "_NS" in name and "CLUSTER" not in name else 1e-3)


def counts(result):
    return [[level.weight, level.count, level.lanes] for level in result.levels]


def test_auto_takes_it_up_whatever_the_threads_and_resumes(soon, tmp_path, monkeypatch):
    code = load(BB_288)
    one, three = (distance(code, threads=threads) for threads in (1, 3))
    assert (one.lower, one.upper, one.levels[-1].lanes, counts(one)) == (18, 18, LANES, counts(three))
    finish = task.Task.finish

    def finish_and_stop(level, *arguments):
        finish(level, *arguments)
        if level.plan.lanes > 1 and level.plan.goal.weight == 16:
            search.stop()

    with monkeypatch.context() as patch:
        patch.setattr(task.Task, "finish", finish_and_stop)
        search = handle.Search(code, checkpoint=tmp_path / "saved", threads=1)
        assert 0 < search.run().levels[-1].progress < 1
    assert counts(distance(code, checkpoint=tmp_path / "saved")) == counts(one)


ROUNDS = """
import pickle, sys
from linkedcluster.core.methods.irreducible_cluster.dual import raise_bounds
from linkedcluster.core.runtime.jit import bare, heavy_kernel

@heavy_kernel
def one_round(edges, duals):
    raise_bounds(bare(edges), bare(duals))

states = pickle.load(sys.stdin.buffer)
for edges, duals in states:
    one_round(edges, duals)
pickle.dump([duals for _, duals in states], sys.stdout.buffer)
"""


def test_a_processor_with_narrower_vectors_gives_the_same_rounds(tmp_path, monkeypatch):
    """Only `raise_bounds` has vectors. It is run for both processors on the states that a search passes through."""
    walk, states, wide = lane_jobs.walk_lanes, [], []

    def one_round_at_a_time(*arguments):
        *tables, edges, duals, walks, _ = arguments
        if (status := walk(*tables, edges, duals, walks, 1)) == PAUSED:
            states.append((edges, copy.deepcopy(duals)))
            duals, walks = copy.deepcopy((duals, walks))
            walks.cursor[LANE] = LANES  # no lane moves, so the kernel goes straight to its round
            walk(*tables, edges, duals, walks, 1)
            wide.append(np.concatenate(duals))
        return status

    monkeypatch.setattr(lane_jobs, "walk_lanes", one_round_at_a_time)
    listed(load("gross").first_sector, 10, LANES)
    for name, value in (("NUMBA_CPU_NAME", "generic"), ("NUMBA_CPU_FEATURES", ""), ("LINKEDCLUSTER_CACHE", tmp_path)):
        monkeypatch.setenv(name, str(value))
    narrow = pickle.loads(subprocess.check_output([sys.executable, "-c", ROUNDS], input=pickle.dumps(states)))
    assert len(states) > 15
    assert np.array_equal(wide, [np.concatenate(duals) for duals in narrow])
    assert not np.array_equal(wide, [np.concatenate(duals) for _, duals in states])
