"""Is d at least D, how light can an operator be made, and how little can a cluster violate: against brute force."""

import itertools

import networkx as nx
import numpy as np
import pytest
from brute_force import distances, product, row_reduce, span, twisted
from random_codes import KINDS, random_code, two_block

from linkedcluster.core import InputError, distance, load
from linkedcluster.core.questions.confinement.profile import Confinement
from linkedcluster.core.questions.weight import LeastWeight, read_operator


@pytest.mark.parametrize("method", ["auto", "linked-cluster", "bipartition", "irreducible-cluster"])
@pytest.mark.parametrize("kind", KINDS)
def test_at_least_is_answered_rightly_on_both_sides_of_the_distance(kind, method):
    for seed in range(3):
        code = random_code(kind, 2, seed)
        d = min(filter(None, distances(code).values()))
        for target in range(max(1, d - 1), d + 3):
            result = distance(code, method=method, at_least=target, threads=1)
            assert (result.at_least.holds, result.state) == (d >= target, "done")
            assert result.lower <= d <= (result.upper or d)


@pytest.mark.parametrize("seed", range(6))
def test_at_least_agrees_with_the_distance_of_symmetric_codes(seed):
    code = two_block(seed, 48)
    d = distance(code, sector="both").sectors
    for sector, bounds in (("X", d["X"]), ("Z", d["Z"]), (None, min(d.values(), key=lambda one: one.upper))):
        answers = [distance(code, sector=sector, at_least=bounds.upper + more).at_least.holds for more in (0, 1)]
        assert answers == [True, False]


def test_at_least_stops_as_soon_as_it_knows():
    code = load("bb:30,24,x^9+y+y^2,y^3+x^25+x^26")
    yes, no = distance(code, at_least=6), distance(code, at_least=200)
    assert (yes.at_least.holds, yes.exact, no.at_least.holds, no.levels) == (True, False, False, ())
    assert distance(code, at_least=20, max_weight=4).at_least.holds is None


def symplectic(code):
    dense = {role: matrix.toarray().astype(np.uint8) for role, matrix in code.matrices.items()}
    if "XZ" in dense:
        return dense["XZ"]
    return np.block([[dense["X"], 0 * dense["X"]], [0 * dense["Z"], dense["Z"]]])


@pytest.mark.parametrize("letters", ["IXYZ", "IZ", "XXI"])
@pytest.mark.parametrize("kind", ["css", "stabilizer", "subsystem"])
def test_the_least_weight_of_an_operator(kind, letters):
    codes = (code for seed in itertools.count() if (code := random_code(kind, 2, seed)).n <= 15)
    for seed, code in zip(range(4), codes, strict=False):
        text = "".join(np.random.default_rng(seed).choice(list(letters), code.n))
        vector = np.array([[c in "XY" for c in text], [c in "YZ" for c in text]], np.uint8).ravel()
        coset = span(row_reduce(symplectic(code), 2)[0], 2) ^ vector
        found = LeastWeight(code, read_operator(code, text)).run()
        assert found.exact
        assert found.lower == coset.reshape(len(coset), 2, code.n).any(axis=1).sum(axis=1).min()
        symbols = np.array([dict(found.word).get(position, 0) for position in range(code.n)])
        assert (coset == np.concatenate([symbols % 2, symbols // 2])).all(axis=1).any()


def test_a_least_weight_that_is_cut_short_is_a_pair_of_bounds():
    code = load("gross")
    found = LeastWeight(code, read_operator(code, "XYZI" * 36), timeout=0.2).run()
    assert (found.exact, found.lower < len(found.word) <= 108) == (False, True)


def test_an_operator_must_fit_a_qubit_code():
    for name, text in (("steane", "XX"), ("steane", "X9"), ("steane", "hello"), ("hamming:3", "XXXXXXX")):
        with pytest.raises(InputError):
            read_operator(load(name), text)


def least_syndromes(checks, q, width, most):
    n = checks.shape[1] // width
    acts = checks.reshape(len(checks), width, n).any(axis=1).astype(int)
    graph, symbols = nx.from_numpy_array(acts.T @ acts), list(itertools.product(range(q), repeat=width))[1:]
    for weight in range(1, most + 1):
        errors = []
        for support in itertools.combinations(range(n), weight):
            for values in itertools.product(symbols, repeat=weight) if nx.is_connected(graph.subgraph(support)) else ():
                errors.append(np.zeros((width, n), np.uint8))
                errors[-1][:, support] = np.transpose(values)
        syndromes = product(np.array(errors, np.uint8).reshape(len(errors), width * n), checks.T, q)
        yield min(filter(None, np.count_nonzero(syndromes, axis=1)), default=None)


@pytest.mark.parametrize(("kind", "q"), [("classical", 2), ("classical", 3), ("classical", 4), ("stabilizer", 2)])
def test_the_confinement_profile(kind, q):
    codes = (code for seed in itertools.count() if (code := random_code(kind, q, seed)).n <= 10 and code.kind == kind)
    for code in itertools.islice(codes, 4):
        rows = next(iter(code.matrices.values())).toarray().astype(np.uint8)
        checks, width = (twisted(rows, q), 2) if kind == "stabilizer" else (rows, 1)
        profile = Confinement(code.first_sector, 4).run()
        assert [least.violated for least in profile] == list(least_syndromes(checks, q, width, 4))


@pytest.mark.parametrize("seed", range(6))
def test_symmetry_keeps_the_confinement_profile(seed):
    code = two_block(seed, 8)
    expected = least_syndromes(code.matrices["X"].toarray().astype(np.uint8), 2, 1, 5)
    assert [least.violated for least in Confinement(code.sectors["Z"], 5).run()] == list(expected)
