"""Groups from their relations, and the two-block codes over them."""

import random

import numpy as np
import pytest
from scipy import sparse

from linkedcluster.core import InputError, distance, load
from linkedcluster.core.codes import groups
from linkedcluster.core.codes.two_block import pair_of

KNOWN = {
    "r^9/s^2/(rs)^2": 18,
    "i^4/i^2=j^2/j^-1ij=i^-1": 8,
    "a^2/b^3/(ab)^5": 60,
    "a^2=b^3=(ab)^7=(a^-1b^-1ab)^4=1": 168,
    "x^7/y^3/yxy^{-1}=x^2": 21,
    "ab=c/bc=d/cd=e/de=a/ea=b": 11,
    "aba^-1=b^2/bab^-1=a^2": 1,
    "a^2/b^2/c^2/(ab)^3/(bc)^3/(ac)^2": 24,
    "r^400/s^2/srs=r^-1": 800,
}


@pytest.mark.parametrize("relations", KNOWN)
def test_a_presentation_gives_its_group(relations):
    group = groups.presented(relations)
    assert group.order == KNOWN[relations]
    a, b, c = np.random.default_rng(0).integers(group.order, size=(3, 500))
    assert (group.products(group.products(a, b), c) == group.products(a, group.products(b, c))).all()
    assert not group.products(a, group.inverses[a]).any()
    for relation in relations.split("/"):
        sides = relation.split("=") if "=" in relation else [relation, "1"]
        assert len({tuple(group.terms(side)) for side in sides}) == 1
    assert all(group.terms(group.word(g)) == {g: 1} for g in a[:20].tolist())


def test_commuting_variables_give_the_same_group_both_ways():
    chance, orders = random.Random(0), set()
    for _ in range(60):
        rows = np.array([[chance.randint(-3, 4) for _ in "xyz"] for _ in range(3)])
        relations = "/".join("x^{}y^{}z^{}".format(*row) for row in rows)
        if not (order := abs(round(np.linalg.det(rows)))):
            with pytest.raises(InputError, match="infinite"):
                groups.abelian(relations)
            continue
        a, b = "1+x+y^-2z", "xy+z^3+1+y"
        one, other = load(f"abelian:{relations},{a},{b}"), load(f"group:{relations}/xy=yx/xz=zx/yz=zy,{a},{b}")
        assert (one.n, other.n, one.k) == (2 * order, 2 * order, other.k)
        orders.add(order)
    assert len(orders) > 15


def test_a_is_on_the_left_and_b_on_the_right():
    """The matrices of the definition, on permutations that multiply themselves, give the same dX and dZ."""
    r, s = (1, 2, 3, 4, 5, 6, 0), (0, 2, 4, 6, 1, 3, 5)

    def times(*factors):
        result = tuple(range(7))
        for factor in factors:
            result = tuple(result[i] for i in factor)
        return result

    names = {f"r^{i}s^{j}": times(*[r] * i, *[s] * j) for i in range(7) for j in range(3)}
    elements = list(names.values())
    for text in (
        "r^1s^0 r^3s^0 r^5s^2, r^3s^0 r^1s^0 r^5s^2 r^3s^1",
        "r^2s^0 r^6s^1 r^6s^0 r^1s^0, r^4s^0 r^0s^2 r^3s^2 r^1s^0",
    ):
        a, b = (half.split() for half in text.split(","))
        left = np.array([[sum(times(names[t], h) == g for t in a) for h in elements] for g in elements])
        right = np.array([[sum(times(h, names[t]) == g for t in b) for h in elements] for g in elements])
        code = load(f"group:r^7/s^3/srs^-1=r^2,{'+'.join(a)},{'+'.join(b)}")
        defined = type(code).css(np.hstack([left, right]), np.hstack([right.T, left.T]))
        found, wanted = ({n: v.upper for n, v in distance(c, sector="both").sectors.items()} for c in (code, defined))
        assert (code.k, found) == (defined.k, wanted)
        assert wanted["X"] != wanted["Z"]


def test_known_codes():
    assert load("abelian:x^12/y^6,x^3+y+y^2,y^3+x+x^2").fingerprint == load("gross").fingerprint
    assert distance(code := load("abelian:x^6y^4/y^10,1+x+x^-2y,1+y+xy^2")).upper == 12 and code.k == 8


def test_a_pair_is_read_from_circulant_matrices_and_from_no_others():
    assert pair_of(load("gross")).recipe == "bb:12,6,y+y^2+x^3,y^3+x+x^2"
    for name in ("toric:3", "hyperbicycle:7,2,1+x+x^3", "gb:9,1+x,1+x^3", "group:r^3/s^2/(rs)^2,1+r,1+sr"):
        assert load(pair_of(code := load(name)).recipe).fingerprint == code.fingerprint
    assert pair_of(load("surface:4")) is pair_of(load("hamming")) is None


@pytest.mark.parametrize(
    ("recipe", "cause"),
    [
        ("abelian:x^6y^4,1,1", "infinite"),
        ("group:r^9/s^2,1,1", "infinite, or too large"),
        ("group:a^2/b^3/(ab)^7,1,1", "infinite, or too large"),
        ("abelian:x^1000/y^1000,1,1", "past the limit"),
        ("group:r^3000/s^2/(rs)^2,1,1", "more than the limit"),
        ("group:r^99999999999/s^2/(rs)^2,1,1", "too long"),
        ("abelian:x^6-1,1,1", "not a word"),
        ("abelian:x^6//y^2,1,1", "not a word"),
        ("abelian:6,1,1", "no variable"),
        ("group:r^3/rR,1,1", "capital"),
        ("abelian:x^6,1+y,1", "not a polynomial in x"),
    ],
)
def test_what_is_refused(recipe, cause):
    with pytest.raises(InputError, match=cause):
        load(recipe)


@pytest.mark.parametrize(
    ("recipe", "width", "height", "a", "b"),
    [
        ("toric:100", 100, 100, [(0, 0), (1, 0)], [(0, 0), (0, 1)]),
        ("bb:200,150,x^3+y+y^2,y^3+x+x^2", 200, 150, [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)]),
        ("abelian:x^90/y^110,1+xy^7,x^5+y^-1", 90, 110, [(0, 0), (1, 7)], [(5, 0), (0, -1)]),
        ("gb:40000,1+x,1+x^200", 40000, 1, [(0, 0), (1, 0)], [(0, 0), (200, 0)]),
    ],
)
def test_a_large_torus_has_the_checks_of_its_circulants(recipe, width, height, a, b):
    def shift(size, power):
        return sparse.eye_array(size, dtype=int, format="csr")[(np.arange(size) + power) % size]

    first, second = (sum(sparse.kron(shift(width, i), shift(height, j)) for i, j in terms) for terms in (a, b))
    checks = load(recipe).matrices
    assert (checks["X"] != sparse.hstack([first, second])).nnz == 0
    assert (checks["Z"] != sparse.hstack([second.T, first.T])).nnz == 0
