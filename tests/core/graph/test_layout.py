"""Layouts keep positions apart, and recover a shape from the matrices."""

from itertools import combinations

import networkx
import numpy as np
import pytest
from random_codes import KINDS, random_code, renumbered

from linkedcluster.core import distance, load
from linkedcluster.core.codes.catalogue import RECIPES, samples
from linkedcluster.core.graph.faces import faces_of
from linkedcluster.core.graph.g1 import adjacency
from linkedcluster.core.graph.links import Links
from linkedcluster.core.graph.placing import layout_of


def mean_edge(code):
    """In units of the least distance between two qubits, so that shrinking the picture gains nothing."""
    layout = layout_of(code)
    a, b = adjacency(code.first_sector).nonzero()
    gaps = np.linalg.norm(layout.points[:, None] - layout.points, axis=2)
    lengths = np.linalg.norm(layout.towards(layout.cells[a], layout.cells[b]) * layout.unit, axis=1)
    return lengths.mean() / gaps[gaps > 0].min()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ["surface:9", "toric:6", "gross"])
def test_the_shape_of_a_renumbered_code_is_recovered(name, seed):
    code = load(name)
    assert renumbered(code, seed).coordinates is None
    assert mean_edge(renumbered(code, seed)) <= 1.3 * mean_edge(code)


def test_a_circulant_code_is_laid_on_its_torus():
    layout = layout_of(renumbered(load("gross")))
    assert (layout.source, layout.period[0] * layout.period[1]) == ("symmetry", 4 * 72)


def test_no_two_positions_share_a_cell():
    codes = [*map(load, samples()), *(load(f"{family}:{recipe.example}") for family, recipe in RECIPES.items())]
    codes += [random_code(kind, q, seed) for kind in KINDS for q in (2, 3) for seed in range(3)]
    for code in [*codes, renumbered(load("lp:7,1,1,1/1,x,x^3")), renumbered(load("color:7"))]:
        layout = layout_of(code)
        assert len(np.unique(layout.cells, axis=0)) == code.n, code
        assert ((layout.cells >= 0) & (layout.cells < layout.size)).all(), code


@pytest.mark.parametrize("points", ["0,0 0,0 1,0 1,0", "5,5 5,5 5,5 5,5", "0,0 1e-3,0 0.7,9e5 3,1", "0 1 2 3"])
def test_awkward_coordinates_still_show_every_qubit(from_text, points):
    layout = layout_of(from_text(f"# Coordinates: {points}\nXXXX\nZZZZ"))
    assert (layout.source, len(np.unique(layout.cells, axis=0))) == ("coordinates", 4)
    assert max(layout.size) < 12


@pytest.mark.parametrize("name", ["surface:4", "surface:9", "color:9", "toric:5", "open-hgp:5,1+x", "shor", "steane"])
def test_a_local_code_has_faces_also_as_bare_matrices(name):
    for code in (load(name), renumbered(load(name))):
        faces = faces_of(code, layout_of(code))
        assert (faces.left_out, faces.by_type) == (0, name not in ("color:9", "steane"))


@pytest.mark.parametrize("name", ["gross", "five-qubit", "product", "hamming:4", "hgp:7,1+x+x^3"])
def test_a_code_that_is_not_local_has_none(name):
    assert faces_of(load(name), layout_of(load(name))) is None


def test_a_bare_colour_code_gets_its_triangle_and_three_tones():
    code = renumbered(load("color:11"))
    layout, faces = layout_of(code), faces_of(code, layout_of(code))
    assert (layout.size, set(faces.tones)) == (layout_of(load("color:11")).size, {0, 1, 2})
    for first, second in combinations(faces.numbers, 2):
        assert set(first).isdisjoint(second) or faces.tones[faces.numbers[first]] != faces.tones[faces.numbers[second]]


def test_an_arrow_goes_straight_round_a_torus_and_stops_at_an_edge():
    def walk(name, start, step):
        layout, path = layout_of(load(name)), [start]
        for _ in range(6):
            path.append(layout.neighbour(path[-1], *step))
        return path

    assert walk("toric:6", 0, (1, 0)) == [0, 6, 12, 18, 24, 30, 0]
    assert walk("toric:6", 0, (0, -1)) == [0, 5, 4, 3, 2, 1, 0]
    assert walk("toric:6", 0, (1, 1))[1] >= 36
    assert walk("surface:3", 3, (1, 0)) == [3, 4, 5, 5, 5, 5, 5]


@pytest.mark.parametrize("seed", range(3))
def test_the_links_span_the_logical_and_keep_off_the_seam(seed):
    code = renumbered(load("gross"), seed)
    layout, witness = layout_of(code), distance(code).witness
    links = Links(code.sectors[witness.sector], layout, list(witness.support))

    def cut(shift):
        cells = (layout.cells + shift) % layout.period
        return sum(
            (layout.towards(cells[a], cells[b]) != cells[b] - cells[a]).any() for a, b in links.drawn(shift, False)
        )

    assert networkx.is_tree(tree := networkx.Graph(links.drawn(links.best_shift(), False)))
    assert sorted(tree) == list(witness.support)
    assert cut(links.best_shift()) == min(map(cut, np.ndindex(layout.period)))
