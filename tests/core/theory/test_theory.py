"""The paper's formulas, against the closed forms that it states and against counting."""

import math

import networkx
import pytest

from linkedcluster.core import Code, load
from linkedcluster.core.graph.g1 import degree_bound
from linkedcluster.core.questions.clusters import Census
from linkedcluster.core.theory import formulas as theory


def test_exponents_on_the_quantum_gv_bound_at_rate_0():
    exponents = theory.quantum_exponents(0, theory.gv_distance(0, 4, quantum=True))
    assert list(exponents.values()) == pytest.approx([1 / 2, 0.22, 1 / 2, 1 / 3], abs=0.004)


@pytest.mark.parametrize("css", [False, True])
@pytest.mark.parametrize("rate", [0.1, 0.5, 0.9])
def test_quantum_closed_forms(rate, css):
    found = theory.quantum_exponents(rate, theory.gv_distance(rate, 2 if css else 4, quantum=True), css)
    del found["random-window"]
    assert list(found.values()) == pytest.approx([(1 - rate**2) / 2, (1 - rate) / 2, (1 - rate**2) / (3 + rate)])


def test_classical_closed_forms_at_half_rate():
    found = theory.classical_exponents(0.5, theory.gv_distance(0.5))
    assert list(found.values()) == pytest.approx([1 / 4, 0.12, 1 / 4, 1 / 6], abs=0.001)


@pytest.mark.parametrize("z", [2, 3, 4])
def test_the_tree_count_is_that_of_a_tree(z):
    tree = networkx.balanced_tree(z - 1, 5)
    tree = networkx.disjoint_union(tree, tree)
    tree.add_edge(0, len(tree) // 2)
    sector = Code.classical(networkx.incidence_matrix(tree).T).first_sector
    assert Census(sector, 6, root=0).run() == [theory.tree_count(z, w) for w in range(1, 7)]


def test_the_asymptotic_tree_count_has_the_right_exponent():
    assert math.log(theory.tree_count_asymptotic(6, 200)) == pytest.approx(
        math.log(theory.tree_count(6, 200)), rel=0.01
    )


def test_the_fit_and_what_follows_from_it():
    fit = theory.fit_growth([1, 1, *(3 * 40**w for w in range(3, 8))])
    assert (fit.amplitude, fit.y, fit.first, fit.last) == pytest.approx((3, 40, 3, 7))
    assert theory.linked_cluster_exponent_asymptotic(0.1, fit.z_eff) == pytest.approx(0.1 * math.log2(40))
    assert theory.linked_cluster_exponent(0.1, fit.z_eff) == pytest.approx(0.1 * math.log2(40), rel=0.01)
    assert 1 - theory.crossover_rate(fit.z_eff) == pytest.approx(1 / (40 + math.e))


def test_the_curves_of_figure_2_have_the_degrees_that_the_paper_states():
    sectors = [load(family.recipe).first_sector for family in theory.FIGURE_2]
    assert [Census(sector, 2, root=0).run()[1] for sector in sectors] == [6, 15, 28, 45]
    assert list(map(degree_bound, sectors)) == [6, 15, 28, 45]
