"""The pruning rules of the irreducible-cluster search: all on, each off, and brute force."""

from functools import cache

import numpy as np
import pytest
from brute_force import lightest_logicals
from random_codes import cyclic_stabilizer, direct_sum, random_code, renumbered, rotated, two_block

from linkedcluster.core import Code, Search, distance, load
from linkedcluster.core.graph import symmetry
from linkedcluster.core.methods.irreducible_cluster.branch import Rules
from linkedcluster.core.methods.irreducible_cluster.symbols import BySymbols
from linkedcluster.core.search.handle import switch_off


@pytest.fixture(autouse=True)
def always_use_symmetry(monkeypatch):
    monkeypatch.setattr(symmetry, "search_cost", lambda sector: 0)


def search(code, *off, **options):
    return switch_off(Search(code, method="irreducible-cluster", sector="both", **options), *off).run()


def thinned(code, seed):
    """All but one logical become stabilizers, so that few lightest logicals are left to stumble on."""
    sector = code.sectors["Z"]
    mixed = np.random.default_rng(seed).integers(0, 2, code.k) | (np.arange(code.k) == 0)
    return Code.css(code.matrices["X"], np.vstack([code.matrices["Z"].toarray(), _kept_trivial(code, sector, mixed)]))


def _kept_trivial(code, sector, mixed):
    logicals = code.sectors["X"].logicals.toarray()
    return logicals[1:] ^ mixed[1:, None] * logicals[0]


FAMILIES = {
    "two-block": lambda seed: two_block(seed, 15),
    "one logical": lambda seed: thinned(two_block(seed, 15), seed),
    "css": lambda seed: random_code("css", 2, seed),
    "not css": lambda seed: random_code("stabilizer", 2, seed),
    "sparse, not css": lambda seed: rotated(two_block(seed, 6), seed),
    "cyclic, not css": cyclic_stabilizer,
    "degenerate": lambda seed: renumbered(direct_sum(load(["shor", "surface:3"][seed % 2]), two_block(seed, 7)), seed),
}


@cache
def solved(family, seed):
    code = FAMILIES[family](seed)
    return code, lightest_logicals(code)


@pytest.mark.parametrize("family", FAMILIES)
def test_no_level_below_d_finds_a_word_and_level_d_does(family):
    for seed in range(8):
        code, expected = solved(family, seed)
        for off in [(), *((rule,) for rule in Rules._fields[seed % 4 :: 4])]:
            result = search(code, *off)
            for name, (support, *_) in expected.items():
                assert (result.sectors[name].lower, result.sectors[name].upper) == (len(support),) * 2, (seed, off)
                own = [level for level in result.levels if level.sector == name]
                assert all(level.complete == (level.weight < len(support)) for level in own), (seed, off)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_rules_and_the_group_together_lose_no_lightest_logical(family):
    for seed in range(8):
        code, expected = solved(family, seed)
        listed = search(code, list_all=True).sectors
        assert {name: sorted(w.support for w in bounds.lightest) for name, bounds in listed.items()} == expected, seed


@pytest.mark.parametrize("block", range(4))
def test_larger_two_block_codes_agree_with_an_unrelated_method(block, monkeypatch):
    monkeypatch.setattr(BySymbols, "cost", lambda *_: 2e7)  # so that every level is cut into units
    for seed in range(block * 8, block * 8 + 8):
        code = two_block(seed, 26) if seed % 2 else thinned(two_block(seed, 26), seed)
        reference = switch_off(Search(code, method="brouwer-zimmermann", sector="both"), "duality", "parity").run()
        found = search(code).sectors
        assert {s: (b.lower, b.upper) for s, b in found.items()} == {
            s: (b.upper,) * 2 for s, b in reference.sectors.items()
        }, seed


@pytest.mark.parametrize("rule", [rule for rule in Rules._fields if rule != "dual"])
def test_each_rule_saves_work(rule):
    code = renumbered(load("gross"))
    base = (
        ("orbits", "images") if rule == "labelled_roots" else ("foresight",) if rule in ("packing", "charges") else ()
    )
    with_it, without = (search(code, *base, *off, max_weight=10) for off in ((), (rule,)))
    assert sum(level.count for level in with_it.levels) < sum(level.count for level in without.levels)
    assert with_it.lower >= without.lower >= 11


def test_a_symmetry_that_the_matrices_do_not_have_is_rejected():
    sector = load("toric:4").sectors["Z"]
    shift = np.roll(np.arange(32).reshape(2, 4, 4), 1, axis=1).ravel()
    assert symmetry.is_equivalence(sector, sector, shift)
    assert not symmetry.is_equivalence(sector, sector, np.array([1, 0, *range(2, 32)]))


def test_symmetries_of_the_checks_that_move_the_observables_are_not_used():
    toric = load("toric:5")
    hx, logical = toric.matrices["X"], toric.sectors["Z"].logicals[:1]
    stretched = load("bb:3,7,1+x,1+y")
    for code in (
        Code.detector_model(hx, logical),
        *(Code.detector_model(stretched.matrices["X"], stretched.sectors["Z"].logicals[[i]]) for i in (0, 1)),
    ):
        assert search(code).upper == distance(code, method="shortest-cycle").upper
    group = symmetry.automorphisms(Code.detector_model(hx, logical).first_sector)
    assert group is None or group.order is None


def test_bb_288_needs_few_clusters_at_weight_16():
    result = distance(renumbered(load("bb:12,12,x^3+y^2+y^7,y^3+x+x^2")))
    assert (result.lower, result.upper) == (18, 18)
    assert sum(level.count for level in result.levels if level.weight == 16) <= 60_000
    assert {"even weights only", "864 symmetries", "dX = dZ"} <= set(result.shortcuts)
