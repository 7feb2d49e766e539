"""Small inputs that distance programs are known to get wrong."""

import copy

import galois
import numpy as np
import pytest
from random_codes import direct_sum
from scipy import sparse

from linkedcluster.core import Code, InputError, distance, load
from linkedcluster.core.graph.statistics import statistics

EXACT = ("auto", "linked-cluster", "bipartition", "irreducible-cluster")
EXACT += ("sliding-window", "punctured-bipartition", "brouwer-zimmermann")
HAMMING = np.array([[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]])
STEANE = ["".join(letter if bit else "I" for bit in row) for letter in "XZ" for row in HAMMING]
CASES = {
    "Y weighs 1": (lambda: Code.stabilizer(["YY"]), (2, 1, 1)),
    "light stabilizers": (lambda: load("shor"), (9, 1, 3)),
    "a fixed qubit": (lambda: Code.stabilizer([*(row + "I" for row in STEANE), "IIIIIIIZ"]), (8, 1, 3)),
    "a free qubit": (lambda: Code.stabilizer([row + "I" for row in STEANE]), (8, 2, 1)),
    "two components": (lambda: direct_sum(load("steane"), load("four-qubit")), (11, 3, 2)),
    "redundant checks": (lambda: load("toric:3"), (18, 2, 3)),
    "gauge generators": (lambda: load("bacon-shor:3"), (9, 1, 3)),
    "their centre": (lambda: Code.stabilizer("XXXXXXIII IIIXXXXXX ZZIZZIZZI IZZIZZIZZ"), (9, 5, 2)),
    "zero checks": (lambda: Code.classical([[0, 0, 0]]), (3, 3, 1)),
    "dependent generators": (lambda: Code.from_generator([[1, 1, 0], [0, 1, 1], [1, 0, 1], [0, 0, 0]]), (3, 2, 2)),
}


@pytest.mark.parametrize("case", CASES)
def test_every_exact_method(case):
    build, (n, k, d) = CASES[case]
    code = build()
    results = {method: distance(code, method=method) for method in EXACT}
    assert (code.n, code.k) == (n, k)
    assert {method: (result.lower, result.upper) for method, result in results.items()} == dict.fromkeys(EXACT, (d, d))


@pytest.mark.parametrize("n", [63, 64, 65, 128, 129, 256, 257])
def test_repetition_codes_around_the_word_size(n):
    for method in ("auto", "linked-cluster", "irreducible-cluster", "brouwer-zimmermann"):
        result = distance(load(f"repetition:{n}"), method=method)
        assert (result.lower, result.upper) == (n, n)


def test_a_code_with_no_x_check():
    for method in EXACT:
        result = distance(Code.stabilizer(["ZZI", "IZZ"]), method=method, sector="both")
        assert (result.sectors["X"].upper, result.sectors["Z"].upper, result.witness.pauli) == (3, 1, "Z")


def test_g1_of_two_codes_side_by_side_has_two_components():
    assert statistics(CASES["two components"][0]().first_sector).components == 2


def test_no_logical_qubit_means_no_distance():
    result = distance(Code.stabilizer(["XX", "ZZ"]))
    assert (result.lower, result.upper, result.exact, result.witness, result.state) == (None, None, False, None, "done")


def test_stabilizers_that_do_not_commute():
    with pytest.raises(InputError, match=r"0.* 1 .*do not commute.*--as gauge"):
        Code.stabilizer(["XI", "ZI"])


def test_an_entry_of_two_needs_a_field():
    assert distance(Code.classical([[1, 2]], field=3)).upper == 2
    with pytest.raises(InputError, match="--field 3"):
        Code.classical([[1, 2]])


KINDS_OF_ARRAY = [
    np.ndarray.tolist,
    sparse.csr_matrix,
    sparse.coo_array,
    sparse.dok_array,
    galois.GF2,
    np.asfortranarray,
]
KINDS_OF_ARRAY += [lambda h, t=t: h.astype(t) for t in (bool, "u1", "i2", ">i4", "u8", "f2", float, complex, object)]


@pytest.mark.parametrize("convert", KINDS_OF_ARRAY)
def test_any_kind_of_array_gives_one_answer_and_is_not_changed(convert):
    matrix = convert(HAMMING)
    before = copy.deepcopy(matrix)
    code = Code.css(matrix, matrix)
    assert (code.fingerprint, distance(code).upper) == (load("steane").fingerprint, 3)
    assert np.array_equal(*(m.toarray() if sparse.issparse(m) else m for m in (matrix, before)))


def test_a_galois_array_brings_its_own_polynomial():
    field = galois.GF(8, irreducible_poly="x^3+x^2+1", compile="python-calculate")
    code = Code.from_generator((field.primitive_element ** np.arange(7)) ** np.arange(3)[:, None])
    assert (code.q, code.k, distance(code).upper) == (8, 3, 5)


@pytest.mark.parametrize("matrix", [[[1, 0], [1]], [[0.5, 1]], [[np.nan, 1]], "110", None, [], np.ones((2, 2, 2))])
def test_what_is_not_a_matrix_is_refused(matrix):
    with pytest.raises(InputError):
        Code.classical(matrix)


def test_steanes_code_has_seven_lightest_logicals_in_each_sector():
    sectors = distance(load("steane"), list_all=True).sectors
    assert {name: len(bounds.lightest) for name, bounds in sectors.items()} == {"X": 7, "Z": 7}
