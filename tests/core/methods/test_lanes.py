"""The vector kernel against brute force and the plain kernel. A cut that is too eager loses words, so all count."""

import copy
import pickle
import shutil
import subprocess
import sys
import threading

import numpy as np
import pytest
from brute_force import lightest_logicals
from random_codes import BINARY_FAMILIES, renumbered, two_block
from scipy.linalg import block_diag

from linkedcluster.core import Code, distance, load
from linkedcluster.core.graph.symmetry import automorphisms
from linkedcluster.core.methods.irreducible_cluster import lanes as lane_jobs
from linkedcluster.core.methods.irreducible_cluster import pieces
from linkedcluster.core.methods.irreducible_cluster import symbols as irreducible
from linkedcluster.core.methods.irreducible_cluster.dual import LANES
from linkedcluster.core.methods.irreducible_cluster.lane_walk import LANE
from linkedcluster.core.methods.method import Goal, Listing
from linkedcluster.core.methods.settings import Settings
from linkedcluster.core.runtime.jit import PAUSED
from linkedcluster.core.search import handle, task
from linkedcluster.core.search.listing import closure

BB_288 = "bb:12,12,x^3+y^2+y^7,y^3+x+x^2"
LP_544 = "lp:16,1,1,1,1,1/1,x^2,x^4,x^7,x^11/1,x^3,x^10,x^14,x^15"


def listed(sector, weight, lanes, with_ties=False, units=2):
    """The supports of the logicals of that weight, where none is lighter, or None if the tree is too small to cut."""
    method, group = irreducible.BySymbols("", sector, Settings()), automorphisms(sector)
    listing = Listing.CLASSES if with_ties else Listing.ALL
    if group:
        method.use_symmetry(group, 1)
    if not (plan := (method.cut if lanes == 1 else method.lane_plan)(Goal(weight, weight, listing), units, 1)).cut:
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


def tied_blocks(seed):
    """Three small classical codes, and a few heavier columns that join them."""
    random = np.random.default_rng(seed)

    def columns(rows, count, weight):
        return np.unique([random.permutation(rows) < weight for _ in range(count)], axis=0).T.astype(int)

    blocks = block_diag(*(columns(6, 6, 3) for _ in range(3)))
    return renumbered(Code.classical(np.hstack([blocks, columns(18, 8, 4)])), seed)


@pytest.mark.parametrize("are_heavy_roots_first", [True, False])
def test_a_code_in_pieces_loses_no_word_in_any_order_of_roots(are_heavy_roots_first, monkeypatch):
    monkeypatch.setattr(pieces, "_FEWEST_EDGES", 1)
    if not are_heavy_roots_first:
        monkeypatch.setattr(irreducible, "heavy_first", lambda roots, images, _: (roots, images))
    inside = across = 0
    for seed in range(40):
        code = tied_blocks(seed)
        (expected,) = lightest_logicals(code).values()
        piece = irreducible.BySymbols("", code.first_sector, Settings())._pieces
        assert len(set(piece)) >= 4
        assert listed(code.first_sector, len(expected[0]), LANES) == expected, seed
        inside += any(piece[list(word)].all() for word in expected)
        across += not all(piece[list(word)].all() for word in expected)
    assert min(inside, across) > 10


@pytest.mark.parametrize("with_ties", [False, True])
def test_a_lifted_product_is_walked_piece_by_piece(with_ties, monkeypatch):
    sector, walk, sizes = renumbered(load(LP_544)).first_sector, lane_jobs.walk_lanes, set()
    monkeypatch.setattr(lane_jobs, "walk_lanes", lambda *tables: sizes.add(tables[4].n) or walk(*tables))
    words = listed(sector, 12, LANES, with_ties)
    assert words and words == listed(sector, 12, 1)
    assert sizes == {544, 80}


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
    shutil.copy(tmp_path / "saved", tmp_path / "older")
    resumed, resume = [], task.Task.resume
    monkeypatch.setattr(task.Task, "resume", lambda level, *units: resumed.append(level) or resume(level, *units))
    assert counts(distance(code, checkpoint=tmp_path / "saved")) == counts(one)
    monkeypatch.setattr(irreducible, "EDITION", irreducible.EDITION + 1)
    assert counts(distance(code, checkpoint=tmp_path / "older")) == counts(one)
    assert len(resumed) == 1, "another edition of the kernel begins the level again"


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
