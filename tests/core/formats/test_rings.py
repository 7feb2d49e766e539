"""A code over a ring is never read over the field of the same size."""

import json

import numpy as np
import pytest

from linkedcluster.core import Code, InputError, load

ROWS, BINARY = "1 0 1 1 1\n0 1 1 2 3", "1 1 0\n0 1 1"
MTX = "%%MatrixMarket matrix coordinate integer general\n% {}\n1 2 2\n1 1 1\n1 2 2"
GROUPS = ["quadratic residues mod 7", "a difference set in Z_7", "positions mod 15"]
NAMES = [
    *("Z4", "Z_4", "Z_{4}", "ℤ₄", r"$\mathbb{Z}_4$", "Z/4Z", "Z/4", "Z/(4)", "ZZ/4", "Z_{2^2}", "Z6", "Z_9", "Z2Z4"),
    *("Integers(4)", "IntegerRing(4)", "Zmod(4)", "ZmodnZ(4)", "Integers mod 4", "mod 4", "(mod 4)", "modulo 8"),
    *("Ring of integers modulo 4", "GR(4,2)", "GaloisRing(2,2,3)", "a Galois ring", "F2+uF2"),
]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("field", [None, 4])
def test_a_ring_is_refused_by_name(from_text, name, field):
    for text in (
        f"# Generator matrix over {name}\n{ROWS}",
        f"Generator matrix over {name}\n{BINARY}",
        f"{ROWS}\n% {name}",
        f"Ring: {name}\n{ROWS}",
        MTX.format(f"Field: {name}"),
        json.dumps({"ring": name, "h": [[1, 1, 2]]}),
        json.dumps({"field": name, "h": [[1, 1, 2]]}),
    ):
        with pytest.raises(InputError, match="names a ring") as refusal:
            from_text(text, field=field)
        assert "--field" not in str(refusal.value)


@pytest.mark.parametrize(
    "text",
    [
        "G := Matrix(Integers(4), 2, 3, [1,0,1, 0,1,3]);",
        "sage: matrix(Zmod(4), [[1, 0, 1], [0, 1, 3]])",
        "[ [ ZmodnZObj( 1, 4 ), ZmodnZObj( 3, 4 ) ],\n  [ ZmodnZObj( 0, 4 ), ZmodnZObj( 2, 4 ) ] ]",
        "G := [[1,0,1],[0,1,3]] * One(Integers mod 4);",
        "(5, 16, 3) Linear Code over IntegerRing(4)\nGenerator matrix:\n[1 0 1 1 1]\n[0 1 1 2 3]",
        f"# A cyclic code over Z4\n{ROWS}",
        '{"modulus": 4, "h": [[1, 1, 2]]}',
        "# over Z4\nX Z^3\nX^3 Z",
    ],
)
@pytest.mark.parametrize("field", [None, 4])
def test_rings_as_programs_print_them(from_text, text, field):
    with pytest.raises(InputError, match="names a ring"):
        from_text(text, field=field)


@pytest.mark.parametrize("name", ["Z5", "Z_5", "Z/5Z", "Integers(5)", "the ring of integers modulo 5"])
def test_the_integers_modulo_a_prime_are_a_field(from_text, name):
    for text in (f"# over {name}\n{ROWS}", f"Checks over {name}\n{BINARY}", MTX.format(f"Field: {name}")):
        assert from_text(text).q == from_text(text, field=5).q == 5
        with pytest.raises(InputError, match=r"both GF\(5\) and GF\(7\)"):
            from_text(text, field=7)


@pytest.mark.parametrize(
    "words",
    ["lifted product over Z_12", "on Z_6 x Z_6", "all weights are 0 mod 4", "p = 3 (mod 4)", "a ring code", *GROUPS],
)
def test_other_uses_of_the_names(from_text, words):
    assert from_text(f"# {words}\n{BINARY}").q == 2


def test_labels_and_exponents_are_no_rings(from_text):
    assert from_text("Z1,Z2,Z3,Z4\n1,2,3,1", field=4).q == 4
    assert from_text("# mod 4\n0 1 3", lift=4).n == 12


@pytest.mark.parametrize(
    ("row", "q"),
    [("1 2 0", 3), ("1 2 3", 4), ("1 2 5", 7), ("1 2 -3", 5), ("2 1 8", 9), ("1 a a^5", 8), ("1 a 2*a", 9)],
)
def test_the_field_that_is_advised_holds_every_entry(from_text, row, q):
    with pytest.raises(InputError, match=rf"--field {q}\b"):
        from_text(f"1 1 0\n{row}")
    assert "reduced" not in " ".join(from_text(f"1 1 0\n{row}", field=q).notes)


def test_no_field_is_advised_if_none_would_do(from_text):
    with pytest.raises(InputError, match="No field that can be used holds 300"):
        from_text("1 2 300")


@pytest.mark.parametrize("member", [{"ring": "Z4"}, {"modulus": 4}])
def test_an_archive_that_names_a_ring(tmp_path, member):
    np.savez(tmp_path / "code.npz", h=[[1, 1, 2]], **member)
    with pytest.raises(InputError, match="ring"):
        load(tmp_path / "code.npz", field=4)


def test_qudit_strings_wherever_strings_are_taken(from_text):
    strings = ["X Z Z^-1 X^-1 I", "I X Z Z^-1 X^-1", "X^-1 I X Z Z^-1", "Z^-1 X^-1 I X Z"]
    codes = [from_text("\n".join(strings), field=3), from_text(json.dumps({"q": 3, "stabilizers": strings}))]
    assert {code.fingerprint for code in codes} == {Code.stabilizer(strings, field=3).fingerprint}
    assert (codes[0].n, codes[0].k, codes[0].q) == (5, 1, 3)


@pytest.mark.parametrize("slip", ["X()", "X( )", "X(-)", "X(", "X(a)"])
def test_a_qudit_factor_without_its_element_is_refused(from_text, slip):
    with pytest.raises(InputError):
        from_text(f"X(1) Z(1) Z(2) X(2) I\nI {slip} Z(1) Z(2) X(2)\n", field=3)
