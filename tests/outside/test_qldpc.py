"""Against the real qLDPC, which is slow to install. `.ci/run` runs this folder on the installed wheel."""

import numpy as np
import pytest

from linkedcluster.core import Code, InputError, count, distance, load, screen

codes = pytest.importorskip("qldpc.codes")


def bacon_shor(rows, columns, field=2, **promise):
    """qLDPC 0.4.1 cannot build its own with the latest galois."""
    first, second = (np.array(codes.RepetitionCode(size, field).matrix, int) for size in (rows, columns))
    gauge = np.kron(first, np.eye(columns, dtype=int)), np.kron(np.eye(rows, dtype=int), second)
    return codes.CSSCode(*gauge, field, **promise)


KNOWN = {
    "classical": (lambda: codes.HammingCode(3), ("classical", 7, 4, 2, 3)),
    "classical over GF(4)": (lambda: codes.HammingCode(2, field=4), ("classical", 5, 3, 4, 3)),
    "Reed-Solomon": (lambda: codes.ReedSolomonCode(7, 3), ("classical", 7, 3, 8, 5)),
    "CSS": (lambda: codes.SteaneCode(), ("css", 7, 1, 2, 3)),
    "CSS over GF(3)": (lambda: codes.ToricCode(4, field=3), ("css", 16, 2, 3, 4)),
    "stabilizer": (lambda: codes.FiveQubitCode(), ("stabilizer", 5, 1, 2, 3)),
    "qudit": (lambda: codes.FiveQuditCode(3), ("stabilizer", 5, 1, 3, 3)),
    "qudit over GF(4)": (lambda: codes.FiveQuditCode(4), ("stabilizer", 5, 1, 4, 3)),
    "subsystem": (lambda: bacon_shor(3, 4), ("subsystem", 12, 1, 2, 3)),
    "subsystem, not CSS": (lambda: bacon_shor(3, 3).conjugated([0, 4]), ("subsystem", 9, 1, 2, 3)),
    "subsystem over GF(3)": (lambda: bacon_shor(3, 3, field=3), ("subsystem", 9, 1, 3, 3)),
}


@pytest.mark.parametrize("name", KNOWN)
def test_each_kind_goes_straight_in(name):
    make, known = KNOWN[name]
    result = distance(theirs := make())
    code = result.code
    assert (code.kind, code.n, code.k, code.q, result.lower) == known
    assert (code.k, result.exact) == (theirs.dimension, True)


def test_x_and_z_are_not_exchanged():
    theirs = codes.SurfaceCode(3, 5)
    ours = distance(theirs, sector="both").sectors
    assert [ours[name].upper for name in "XZ"] == [theirs.get_distance_exact(name) for name in "XZ"]
    assert ours["X"].upper != ours["Z"].upper


def test_a_field_may_have_any_polynomial():
    import galois

    field = galois.GF(8, irreducible_poly="x^3+x^2+1")
    theirs = codes.ClassicalCode(field.Random((3, 7), seed=1))
    assert distance(theirs).upper == theirs.get_distance_exact()
    assert "rewritten modulo the Conway" in load(theirs).notes[-1]
    assert len(load(codes.HammingCode(2, field=8)).notes) == 1


def test_its_promises_are_not_trusted():
    with pytest.raises(InputError, match="is_subsystem_code=False"):
        load(bacon_shor(3, 3, is_subsystem_code=False))
    theirs = codes.SteaneCode()
    theirs._distance = 5
    assert distance(theirs).upper == 3


def test_other_functions_take_them_and_constructors_refuse_them():
    assert count(codes.SteaneCode()).weights[0].count == 7
    assert [record["upper"] for record in screen(codes.SurfaceCode(size) for size in (2, 3, 4))] == [2, 3, 4]
    with pytest.raises(InputError, match=r"to load\(\)"):
        Code.stabilizer(codes.FiveQubitCode())
    with pytest.raises(InputError, match="GF"):
        load(codes.SteaneCode(), field=3)
