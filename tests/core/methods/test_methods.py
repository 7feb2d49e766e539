"""Every method against brute force, on every kind of code and several fields."""

from functools import cache

import numpy as np
import pytest
from brute_force import distances, gf, lightest_logicals, row_reduce
from random_codes import KINDS, graph_code, random_code, two_block

from linkedcluster.core import Code, InputError, distance, load
from linkedcluster.core.methods.windows.forms import Windows

PAPER = ("linked-cluster", "bipartition", "sliding-window", "punctured-bipartition")
GENERAL = (*PAPER, "brouwer-zimmermann", "auto")
FIELDS = (2, 3, 4, 5, 8, 9)


@cache
def solved(kind, q, seed):
    code = random_code(kind, q, seed)
    return code, lightest_logicals(code)


@pytest.mark.parametrize("q", FIELDS)
@pytest.mark.parametrize("kind", KINDS)
def test_distance_and_listing_agree_with_brute_force(kind, q):
    for seed in range(4 if q == 2 else 2 if q < 5 else 1):
        code, expected = solved(kind, q, seed)
        for method in (*GENERAL, "irreducible-cluster"):
            result = distance(code, method=method, sector="both", list_all=True, threads=1 + seed % 2)
            for name, supports in expected.items():
                bounds = result.sectors[name]
                assert (bounds.lower, bounds.upper) == (len(supports[0]),) * 2, (seed, method, name)
                assert sorted(witness.support for witness in bounds.lightest) == supports, (seed, method, name)


@pytest.mark.parametrize("q", FIELDS)
@pytest.mark.parametrize("kind", KINDS)
def test_random_windows_reach_the_distance_but_claim_no_proof(kind, q):
    code, expected = solved(kind, q, 0)
    result = distance(code, method="random-window")
    assert result.upper == min(len(supports[0]) for supports in expected.values())
    assert result.lower == 1
    assert result.exact == (result.upper == 1)


@pytest.mark.parametrize("method", (*GENERAL, "irreducible-cluster"))
def test_sparse_degenerate_codes(method):
    """Consecutive positions of these hold no information set, and light stabilizers match everywhere."""
    for seed in range(3):
        code = two_block(seed, 13)
        found = distance(code, method=method, sector="both").sectors
        assert {name: (b.lower, b.upper) for name, b in found.items()} == {
            s: (d, d) for s, d in distances(code).items()
        }


def test_shortest_cycle_agrees_with_brute_force():
    for seed in range(30):
        code = graph_code(seed)
        result, (expected,) = distance(code, method="shortest-cycle"), distances(code).values()
        assert (result.lower, result.upper) == (expected, expected), seed


@pytest.mark.parametrize("method", GENERAL)
@pytest.mark.parametrize(
    ("name", "parameters"),
    [("golay", (23, 12, 7)), ("ternary-golay", (11, 6, 5)), ("hexacode", (6, 3, 4)), ("five-qudit", (5, 1, 3))],
)
def test_famous_codes(name, parameters, method):
    code = load(name)
    result = distance(code, method=method)
    assert (code.n, code.k, result.lower, result.upper) == (*parameters, parameters[2])


@pytest.mark.parametrize(("q", "n", "k"), [(7, 6, 3), (16, 10, 6), (27, 8, 5), (131, 7, 4), (251, 7, 4), (256, 12, 7)])
def test_reed_solomon_codes_meet_the_singleton_bound(q, n, k):
    points = gf(q).primitive_element ** np.arange(n)
    code = Code.from_generator(points ** np.arange(k)[:, None])
    for method in ("auto", "linked-cluster", "brouwer-zimmermann"):
        result = distance(code, method=method)
        assert (code.k, result.lower, result.upper) == (k, n - k + 1, n - k + 1)


def test_bipartition_in_many_pieces_counts_as_in_one():
    code = load("gb:29,1+x,1+x^3+x^15+x^20")
    roomy, tight = (distance(code, method="bipartition", sector="Z", memory=memory) for memory in (1024, 1))
    assert tight.upper == roomy.upper == distance(code).upper == 7
    assert [(v.count, v.matches) for v in tight.levels if v.complete] == [
        (v.count, v.matches) for v in roomy.levels if v.complete
    ]


def test_random_windows_repeat_under_a_seed_and_report_their_odds():
    code = load("gross")
    first, again, other = (
        distance(code, method="random-window", seed=s, threads=t) for s, t in ((1, 1), (1, 2), (2, 1))
    )
    assert (first.witness, first.sectors["Z"].sampling) == (again.witness, again.sectors["Z"].sampling)
    assert first.witness != other.witness
    sampling = first.sectors["Z"].sampling
    assert sampling.weight == 12
    assert 0 < sampling.hits <= sampling.windows
    assert sampling.miss_chance < 1e-6


@pytest.mark.parametrize(("name", "method"), [("gross", "shortest-cycle"), ("ternary-golay", "tanner-cluster")])
def test_a_refusal_names_a_method_that_can(name, method):
    with pytest.raises(InputError, match=f"{method} cannot take this code.*Use ([a-z-]+), or auto") as refusal:
        distance(load(name), method=method)
    named = str(refusal.value).split("Use ")[1].split(",")[0]
    assert distance(load(name), method=named).exact


@pytest.mark.parametrize("q", FIELDS)
def test_the_sliding_window_is_the_shortest_that_always_holds_an_information_set(q):
    for kind in KINDS:
        sector = solved(kind, q, 1)[0].first_sector
        (order, size), checks = Windows(sector).ring, sector.checks.toarray()

        def always_holds(size, sector=sector, order=order, checks=checks):
            outsides = (checks[:, sector.columns(np.roll(order, turn)[size:])] for turn in range(sector.n))
            return all(len(row_reduce(outside, sector.p)[1]) == outside.shape[1] for outside in outsides)

        assert always_holds(size)
        assert not always_holds(size - 1)
