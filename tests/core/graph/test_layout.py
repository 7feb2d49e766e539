"""Layouts keep positions apart, and recover a shape from the matrices."""

import numpy as np
import pytest
from random_codes import KINDS, random_code, renumbered

from linkedcluster.core import load
from linkedcluster.core.codes.catalogue import RECIPES, samples
from linkedcluster.core.graph.g1 import adjacency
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
