"""The checks of C1 and of C2 inside C1, and which readings are advised for a pair."""

from pathlib import Path

import galois
import numpy as np
import pytest

from linkedcluster.core import InputError, distance, load

C1, C2 = (Path(__file__).parents[2] / "cases" / f"nested_C{number}.txt" for number in (1, 2))


@pytest.fixture
def pair(tmp_path):
    def read(first, second, **options):
        for name, matrix in (("one", first), ("two", second)):
            np.save(tmp_path / name, np.asarray(matrix))
        return load(tmp_path / "one.npy", tmp_path / "two.npy", **options)

    return read


def test_shors_code(cli):
    record = cli("distance", C1, C2, "--as", "nested", "--json").json
    assert (record["code"]["n"], record["code"]["k"], record["lower"], record["upper"]) == (9, 1, 3, 3)


@pytest.mark.parametrize("q", [3, 4, 5, 8, 9])
def test_reed_solomon_codes_over_any_field(pair, q):
    field = galois.GF(q, compile="python-calculate")
    checks = np.array([field.elements**power for power in range(q - 1)])
    rows = q // 2
    code = pair(checks[:rows], checks, read_as="nested", field=q)
    result = distance(code, sector="both")
    assert (code.q, code.k) == (q, q - 1 - rows)
    assert (result.sectors["X"].upper, result.sectors["Z"].upper) == (rows + 1, 2)


def test_two_matrices_in_one_file(tmp_path):
    np.savez(tmp_path / "both", outer=np.loadtxt(C1), inner=np.loadtxt(C2))
    assert load(tmp_path / "both.npz", read_as="nested").fingerprint == load(C1, C2, read_as="nested").fingerprint


@pytest.mark.parametrize(
    ("files", "reading", "message"),
    [
        ((C1, C2), None, r"commute\.[^-]*use --as nested\.$"),
        ((C2, C1), None, r"commute\.[^-]*Swap them, and use --as nested\.$"),
        ((C2, C1), "nested", "swap them"),
        ((C1,), "nested", "takes two matrices"),
    ],
)
def test_the_advice_for_a_nested_pair(files, reading, message):
    with pytest.raises(InputError, match=message):
        load(*files, read_as=reading)


def test_only_a_reading_that_fits_is_advised(pair, from_text):
    with pytest.raises(InputError, match="does not lie inside"):
        pair([[1, 1, 0]], [[0, 1, 1]], read_as="nested")
    for first, second, advised in (
        ([[1, 1, 0]], [[0, 1, 1]], ["gauge", "observables"]),
        ([[1, 1, 0], [0, 1, 1]], [[1, 0, 0]], ["gauge", "observables"]),
        ([[1, 0, 0], [0, 1, 0]], [[1, 0, 0], [0, 0, 1]], ["observables"]),
        ([[1, 0], [0, 1]], [[1, 1], [0, 1]], []),
    ):
        with pytest.raises(InputError, match="do not commute") as refusal:
            pair(first, second)
        assert [name for name in ("gauge", "observables", "nested") if f"--as {name}" in str(refusal.value)] == advised
    with pytest.raises(InputError, match=r"Check the rows\.$"):
        from_text("XI\nZI\nIX\nIZ")


def test_a_nested_pair_that_also_commutes_is_pointed_out(pair):
    hamming = load("hamming:3").matrices["H"].toarray()
    simplex = np.vstack([hamming, np.ones(7, int)])
    assert "--as nested" in pair(hamming, simplex).notes[-1]
    assert distance(pair(hamming, simplex, read_as="nested")).upper == 3
