"""Counts that others have published, or that brute force or a separate program gave."""

import math

import pytest
from random_codes import renumbered

from linkedcluster.core import Code, load
from linkedcluster.core.questions.count.counting import Counting

BB_72 = "bb:6,6,x^3+y+y^2,y^3+x+x^2"


def counts(found):
    assert found.complete
    return {one.weight: one.count for one in found.weights if one.count}


@pytest.mark.parametrize(
    ("name", "expected", "term"),
    [
        ("steane", {3: 7}, (2, 21)),
        ("toric:6", {6: 12}, (3, 120)),
        ("surface:7", {7: 296}, (4, 4606)),
        ("color:7", {7: 140}, (4, 3412)),
        (BB_72, {6: 84, 8: 990, 10: 13_248}, (3, 744)),
        ("gross", {12: 1884, 14: 19_728}, (6, 733_956)),
    ],
)
def test_codes(name, expected, term):
    found = Counting(renumbered(load(name)), max_weight=max(expected) + 1, threads=2).run()
    assert counts(found) == expected
    assert found.failure == (*term, True)
    assert sum(found.on_position) == found.lower * expected[found.lower]


@pytest.mark.parametrize(
    ("name", "term"), [("surface:3", (2, 18)), ("surface:5", (3, 292)), ("color:5", (3, 282)), ("toric:4", (2, 24))]
)
def test_failure_terms(name, term):
    assert Counting(load(name)).run().failure == (*term, True)


def test_the_middle_of_a_surface_code_has_the_most_logicals():
    on_position = Counting(load("surface:7")).run().on_position
    assert on_position[24] > on_position[0] and on_position[24] > on_position[6]


def test_long_surface_codes_are_counted_without_listing():
    found = Counting(renumbered(load("surface:25"))).run()
    assert counts(found) == {25: 317_777_032}
    assert found.failure == (13, 317_777_032 * math.comb(25, 13), False)


def test_a_count_passes_64_bits():
    """A ring of 70 doubled edges."""
    h = [[int(edge // 2 in (vertex, (vertex + 1) % 70)) for edge in range(140)] for vertex in range(70)]
    found = Counting(Code.detector_model(h, [[1, 1] + [0] * 138])).run()
    assert counts(found) == {70: 2**70}
    assert found.on_position == (2**69,) * 140
    assert found.to_json()["weights"][0]["count"] == 2**70


def test_a_dense_graph_with_many_classes_is_left_to_the_tree():
    edges = [(a, b) for a in range(12) for b in range(a)]
    found = Counting(Code.classical([[int(vertex in edge) for edge in edges] for vertex in range(12)])).run()
    assert counts(found) == {3: math.comb(12, 3), 4: 3 * math.comb(12, 4)}
    assert found.weights[0].method == "irreducible-cluster"


def test_hook():
    found = Counting(load("hook")).run()
    assert counts(found) == {3: 33, 4: 1743}
    assert found.failure == (2, pytest.approx(9.8833e-5, rel=1e-5), True)


@pytest.mark.parametrize(
    ("name", "expected", "term"),
    [
        ("surface-3", {3: 128, 4: 3068}, 7.1656e-4),
        ("superdense-3", {3: 513, 4: 23_885}, 1.34408e-3),
        ("midout-5", {3: 121, 4: 7323}, 7.0236e-4),
    ],
)
def test_circuits(shared, name, expected, term):
    found = Counting(load(shared / f"corpus/circuits/{name}.stim")).run()
    assert counts(found) == expected
    assert found.failure == (2, pytest.approx(term, rel=1e-5), True)
    assert sum(share for _, share in found.blame) == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "expected"),
    [("surface-3", {3: 21, 4: 100}), ("surface-5", {5: 620, 6: 7552}), ("surface-7", {7: 17_050})],
)
def test_one_family(shared, name, expected):
    code = load(shared / f"corpus/circuits/{name}.stim")
    assert counts(Counting(code, max_weight=max(expected), one_family=True).run()) == expected


def test_a_whole_circuit_is_lifted(shared):
    found = Counting(load(shared / "corpus/circuits/surface-5.stim"), max_weight=5).run()
    assert counts(found) == {5: 14_172} and found.weights[0].method == "lifting"


def test_a_bicycle_circuit_is_lifted_with_its_symmetry(shared):
    code = load(shared / "corpus/circuits/bb-72.stim")
    assert counts(Counting(code, max_weight=6, one_family=True).run()) == {6: 912}
    found = Counting(code, max_weight=6).run()
    assert counts(found) == {6: 2088} and found.weights[0].method == "lifting"
