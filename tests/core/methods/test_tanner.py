"""The search on local codes against brute force and irreducible-cluster, and the finding of those codes."""

import threading

import numpy as np
import pytest
from brute_force import lightest_logicals
from random_codes import BINARY_FAMILIES, quantum_tanner, renumbered
from scipy.sparse.csgraph import connected_components

from linkedcluster.core import Code, InputError, Search, distance, load
from linkedcluster.core.algebra.arrays import distinct_rows, supports
from linkedcluster.core.graph.symmetry import automorphisms
from linkedcluster.core.methods.method import Goal
from linkedcluster.core.methods.settings import Settings
from linkedcluster.core.methods.tanner_cluster import tables
from linkedcluster.core.methods.tanner_cluster.blocks import blocks_of, find_blocks
from linkedcluster.core.methods.tanner_cluster.method import TannerCluster
from linkedcluster.core.search.forecast import predict
from linkedcluster.core.search.listing import closure
from linkedcluster.core.search.task import Task


def any_blocks(sector, seed):
    """Deal the checks at random to two layers, in which those that meet make a block."""
    checks = distinct_rows(sector.checks)
    layers = np.random.default_rng(seed).integers(0, 2, checks.shape[0])
    _, labels = connected_components((checks @ checks.T).toarray() * (layers == layers[:, None]))
    return blocks_of(supports(checks), [set(np.flatnonzero(labels == label).tolist()) for label in set(labels)])


def listed(sector, weight, blocks, units):
    method, group = TannerCluster("", sector, Settings()), automorphisms(sector)
    method._blocks = blocks
    if group:
        method.use_symmetry(group, 1)
    (level := Task(method, method.cut(Goal(weight, weight, listing=True), units, 1), bool)).run(1, threading.Event())
    return sorted(tuple(position for position, _ in word) for word in closure(list(level.merged.words), group, sector))


@pytest.mark.parametrize("family", BINARY_FAMILIES)
def test_no_blocks_lose_a_lightest_logical(family, monkeypatch):
    make, seeds = BINARY_FAMILIES[family]
    compared = 0
    for seed in range(seeds // 2):
        monkeypatch.setattr(tables, "_MENDS_PER_SYNDROME", (0, 0.1, 1, 4)[seed % 4])
        code = make(seed)
        name, expected = next(iter(lightest_logicals(code).items()))
        if expected and (blocks := any_blocks(code.sectors[name], seed)):
            assert listed(code.sectors[name], len(expected[0]), blocks, 1 + seed % 3) == expected, seed
            compared += 1
    assert compared > seeds // 4


@pytest.mark.parametrize(("order", "seed"), [(3, 0), (3, 3), (3, 9), (3, 11), (4, 0), (4, 3), (4, 8), (5, 3), (5, 6)])
def test_tanner_codes_have_the_same_lightest_logicals_by_both_methods(order, seed):
    code = renumbered(quantum_tanner(order, seed), seed)
    ours, plain = (
        distance(code, method=method, sector="both", list_all=True).sectors
        for method in ("tanner-cluster", "irreducible-cluster")
    )
    for name in "XZ":
        assert ours[name].lower == ours[name].upper == plain[name].upper
        assert sorted(word.support for word in ours[name].lightest) == sorted(w.support for w in plain[name].lightest)


def test_blocks_of_the_greatest_size():
    """The products of the checks of two extended Hamming codes are 16 checks on 64 bits."""
    hamming = np.array([[1] * 8, *(np.arange(8) >> bit & 1 for bit in range(3))])
    code = Code.classical(np.kron(hamming, hamming))
    (block,) = find_blocks(code.first_sector.checks)
    assert (len(block.positions), len(block.checks)) == (64, 16)
    assert len(distance(code, method="tanner-cluster", list_all=True).sectors["all"].lightest) == len(
        distance(code, method="bipartition", list_all=True).sectors["all"].lightest
    )


@pytest.mark.parametrize("order", [3, 4, 5, 7, 12])
def test_the_local_codes_are_found_whatever_the_numbering(order):
    for seed in range(2):
        for sector in renumbered(quantum_tanner(order, seed), seed).sectors.values():
            found = [(block.layer, len(block.positions), len(block.checks)) for block in find_blocks(sector.checks)]
            assert found == [(0, 36, 9)] * order + [(1, 36, 9)] * order


def test_auto_takes_it_up_whatever_the_threads():
    code = renumbered(quantum_tanner(5, 9))
    one, three = (distance(code, sector="Z", threads=threads) for threads in (1, 3))
    assert (one.lower, one.upper, one.levels[-1].method) == (15, 15, "tanner-cluster")
    assert [(v.weight, v.count) for v in one.levels] == [(v.weight, v.count) for v in three.levels]


@pytest.mark.parametrize(("name", "d"), [("108_2_12", 12), ("144_2_13", 13)])
def test_published_tanner_codes(shared, name, d):
    code = renumbered(load(*(shared / f"corpus/codeDistancePYPI/H{side}_{name}.mtx" for side in "XZ")))
    result = distance(code, method="tanner-cluster", sector="Z")
    assert (result.lower, result.upper) == (d, d)


@pytest.mark.parametrize(("name", "reason"), [("gross", "local codes"), ("ternary-golay", "binary")])
def test_other_codes_are_refused_with_a_method_that_takes_them(name, reason):
    with pytest.raises(InputError, match=f"{reason}.*Use .*, or auto"):
        distance(load(name), method="tanner-cluster")


def test_a_forecast_stands_where_only_one_sector_has_local_codes():
    hamming = load("steane").matrices["X"]
    predictions = predict(Code.css(hamming, hamming[[0]]), 1, Search.run)
    assert "local codes" in predictions["tanner-cluster"].refusal
    assert predictions["irreducible-cluster"].steps is not None


@pytest.mark.parametrize(("checks", "positions"), [(16, 20), (16, 64), (9, 36)])
def test_the_tables_take_no_more_memory_than_is_reckoned(checks, positions):
    rows = np.hstack([np.eye(checks), np.random.default_rng(0).integers(0, 2, (checks, positions - checks))])
    blocks = blocks_of([np.flatnonzero(row).tolist() for row in rows], [set(range(checks))])
    arrays = [field for field in tables.local_codes(blocks, positions) if isinstance(field, np.ndarray)]
    assert sum(array.nbytes for array in arrays) <= tables.table_bytes(blocks)
