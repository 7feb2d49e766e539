"""irreducible-cluster over fields larger than GF(2): by symbols and by bare positions, against brute force."""

from functools import cache

import numpy as np
import pytest
from brute_force import gf, lightest_logicals
from random_codes import KINDS, qudit_two_block, random_code, renumbered, rescaled

from linkedcluster.core import Code, InputError, Search, distance, load
from linkedcluster.core.graph import symmetry
from linkedcluster.core.methods.irreducible_cluster.branch import Rules
from linkedcluster.core.methods.irreducible_cluster.method import IrreducibleCluster
from linkedcluster.core.methods.irreducible_cluster.positions import ByPositions
from linkedcluster.core.methods.irreducible_cluster.symbols import BySymbols
from linkedcluster.core.runtime import interpreter
from linkedcluster.core.search.handle import switch_off

FIELDS = (3, 4, 5, 7, 8, 9)


@pytest.fixture(params=[False, True], ids=["symbols", "positions"])
def by_rank(request, monkeypatch):
    """One way only, always with symmetry, and with every level cut into units."""
    way = ByPositions if request.param else BySymbols
    monkeypatch.setattr(IrreducibleCluster, "_ways", lambda m: {request.param: way(m.name, m.sector, m.settings)})
    monkeypatch.setattr(BySymbols, "plan_for", lambda method, goal, _: method.cut(goal, 3, 1))
    monkeypatch.setattr(symmetry, "search_cost", lambda sector: 0)
    monkeypatch.setattr(interpreter, "allowance", 0)
    return request.param


def search(code, *off, **options):
    return switch_off(Search(code, method="irreducible-cluster", sector="both", threads=1, **options), *off).run()


def listed(result):
    return {name: sorted(witness.support for witness in bounds.lightest) for name, bounds in result.sectors.items()}


@cache
def solved(kind, q, seed):
    code = qudit_two_block(q, seed, {3: 8, 4: 6, 5: 5}.get(q, 4)) if kind == "two-block" else random_code(kind, q, seed)
    return code, lightest_logicals(code)


@pytest.mark.parametrize("q", FIELDS)
def test_the_distance_and_the_list(q, by_rank):
    for kind in (*KINDS, "two-block"):
        for seed in range(4 if kind == "two-block" else 2):
            code, expected = solved(kind, q, seed)
            result = search(code, list_all=True)
            assert listed(result) == expected, (kind, seed)
            assert {level.by_rank for level in result.levels} == {by_rank}


@cache
def larger(q, seed):
    """A code that is past brute force, with what an unrelated method lists."""
    code = qudit_two_block(q, seed, 14 if q < 5 else 10)
    return code, listed(
        switch_off(Search(code, method="linked-cluster", sector="both", list_all=True), "duality").run()
    )


@pytest.mark.parametrize("q", (3, 4, 5, 9))
def test_no_rule_loses_a_logical(q, by_rank):
    shortcuts = set()
    for seed in range(6):
        code, expected = larger(q, seed)
        for off in ((), (Rules._fields[1 + (seed + 3 * q) % 10],)):
            result = search(code, *off, list_all=True)
            assert listed(result) == expected, (seed, off)
            shortcuts.update(text.split()[-1] for text in result.shortcuts)
    assert {"symmetries", "dZ"} <= shortcuts


@pytest.mark.parametrize("q", (3, 4, 7))
def test_a_sparse_code_that_is_not_css(q, by_rank):
    """A shear on each qudit mixes x and z, and keeps the weights."""
    code = load("bb:3,3,1-x,1-y", field=q)
    hx, hz = (gf(q)(matrix.toarray()) for matrix in code.matrices.values())
    x, z = np.vstack([hx, 0 * hz]), np.vstack([0 * hx, hz])
    mixed = Code.stabilizer(np.hstack([x, z + x * gf(q).Random(code.n, seed=q)]))
    lightest = listed(search(code, list_all=True))
    assert mixed.kind == "stabilizer" and listed(search(mixed, list_all=True)) == {
        "all": sorted(lightest["X"] + lightest["Z"])
    }


@pytest.mark.parametrize("q", (3, 8, 25, 101))
def test_a_symmetry_is_found_behind_coefficients(q):
    code = rescaled(renumbered(load("bb:4,3,1-x,1-y", field=q)), 1)
    sector = code.sectors["Z"]
    group = symmetry.automorphisms(sector)
    assert group.orbit_count == 2 and group.order % 12 == 0
    word = tuple(zip(*[(w := distance(code, sector="Z").witness).support, w.values], strict=True))
    assert all(sector.is_logical(one.moved(sector, word)) for one in group.maps())
    positions, factors = group.maps()[0]
    factors = np.vstack([sector.field.products[factors[:1], 2], factors[1:]])
    assert not symmetry.is_equivalence(sector, sector, positions, factors)


@pytest.mark.parametrize(
    ("recipe", "q", "k", "d"),
    [
        ("bb:12,6,x^3+y+y^2,y^3+x+x^2", 3, 8, 12),
        ("bb:12,6,x^3+y+3y^2,y^3+x+3x^2", 5, 2, 12),
        ("bb:12,6,x^3+2y+4y^2,y^3+2x+4x^2", 7, 8, 12),
        ("bb:12,12,x^3+y+y^2,y^3+x+x^2", 3, 8, 16),
    ],
)
def test_known_codes(recipe, q, k, d):
    result = distance(code := renumbered(load(recipe, field=q)))
    assert (code.k, result.lower, result.upper) == (k, d, d)


def test_the_count_of_clusters_does_not_grow_with_the_field():
    def clusters(q):
        result = distance(load("bb:6,6,1-x,1-y", field=q), method="irreducible-cluster", sector="Z")
        assert (result.lower, result.upper) == (6, 6)
        return sum(level.count for level in result.levels)

    assert clusters(251) == clusters(256) <= 2 * clusters(5)


def test_the_cheaper_way_is_chosen_by_counts(monkeypatch):
    monkeypatch.setattr("linkedcluster.core.methods.irreducible_cluster.method._WORTH_COMPARING_NS", 0)
    code = load("bb:6,6,x^3+y+y^2,y^3+x+x^2", field=3)
    hx, hz = (matrix.toarray() for matrix in code.matrices.values())
    mixed = Code.stabilizer(np.block([[hx, hx], [0 * hz, hz]]), field=3)
    for one, by_rank in ((load("bb:12,6,x^3+y+3y^2,y^3+x+3x^2", field=5), True), (mixed, False)):
        assert max(search(one).levels, key=lambda level: level.weight).by_rank == by_rank


def test_recipes_with_coefficients():
    code = load("gb:4,1+2x-x^2,(1-x)(3+x^-1)", field=5)
    assert code.matrices["X"].toarray()[0].tolist() == [1, 2, 4, 0, 2, 2, 0, 1]
    assert code.matrices["Z"].toarray()[0].tolist() == [2, 1, 0, 2, 4, 0, 1, 3]
    assert code.source.endswith("--field 5") and not any("minus" in note for note in code.notes)
    assert load("gb:3,(2x)^2+3,1", field=4).matrices["X"].toarray()[0].tolist() == [3, 0, 3, 1, 0, 0]
    hx, hz = (gf(9)(m.toarray()) for m in load("group:r^3/s^2/(rs)^2,1+4r-s,5+rs", field=9).matrices.values())
    assert hx.any() and not (hx @ hz.T).any()
    assert load("gb:7,1-x,1+x^3", field=2).fingerprint == load("gb:7,1+x,1+x^3").fingerprint
    for recipe, q, cause in (
        ("gb:7,1+2x,1", None, "need --field"),
        ("gb:7,3x,1", 3, "0 to 2"),
        ("toric:3", 3, "binary"),
    ):
        with pytest.raises(InputError, match=cause):
            load(recipe, field=q)
