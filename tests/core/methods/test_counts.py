"""The paper's enumeration gives the known numbers of clusters, on any number of threads."""

from itertools import combinations

import networkx
import pytest
from random_codes import quantum_tanner, random_code, renumbered

from linkedcluster.core import distance, load
from linkedcluster.core.graph.g1 import adjacency
from linkedcluster.core.methods.table import METHODS
from linkedcluster.core.questions.clusters import Census
from linkedcluster.core.theory.formulas import fit_growth

BOND_ANIMALS = [2, 6, 22, 88, 372, 1628, 7312, 33466, 155446, 730534]
TOTALS = {
    "toric:11": [121 * count for count in BOND_ANIMALS],
    "toric:3": [18, 54, 186, 666, 2268, 6867, 17370, 33237, 43800, 42309, 31554, 18540, 8568, 3060, 816, 153, 18, 1],
    "toric:6": [72, 216, 792, 3168, 13392, 58548],
    "bb:6,6,x^3+y+y^2,y^3+x+x^2": [72, 540, 5976, 74340, 942624, 11564004],
    "gross": [144, 1080, 11952, 155160, 2174256, 31551912, 463354992],
}
ON_ONE_QUBIT = {
    "hgp:16,1+x": (5.2, [1, 6, 33, 176, 930, 4884, 25592, 133864, 699507, 3652670, 19063935]),
    "hgp:21,1+x+x^3": (17.6, [1, 15, 243, 4152, 72945, 1299300, 23301594]),
    "hgp:30,1+x+x^4": (18.4, [1, 15, 249, 4388, 80210, 1500915, 28530075]),
    "hgp:30,1+x+x^3+x^5": (33.1, [1, 26, 771, 24652, 819375, 27798190]),
    "hgp:30,1+x+x^3+x^7": (37.1, [1, 28, 912, 32376, 1208906, 46547284]),
    "hgp:34,1+x^3+x^4+x^5+x^8": (48.3, [1, 37, 1620, 76684, 3777820]),
}


@pytest.mark.parametrize("name", TOTALS)
def test_known_totals(name):
    assert Census(renumbered(load(name)).first_sector, len(TOTALS[name]), threads=2).run() == TOTALS[name]


@pytest.mark.parametrize("name", ON_ONE_QUBIT)
def test_known_counts_on_one_qubit_and_their_fit(name):
    y, counts = ON_ONE_QUBIT[name]
    assert Census(load(name).first_sector, len(counts), root=0, threads=2).run() == counts
    assert fit_growth(counts).y == pytest.approx(y, abs=0.05)


def test_counts_are_those_of_the_connected_subsets():
    for seed in range(6):
        sector = random_code("css", 2, seed).first_sector
        graph = networkx.from_scipy_sparse_array(adjacency(sector))
        connected = [[s for s in combinations(graph, w) if networkx.is_connected(graph.subgraph(s))] for w in (1, 2, 3)]
        assert Census(sector, 3).run() == list(map(len, connected))
        assert Census(sector, 3, root=1).run() == [sum(1 in subset for subset in level) for level in connected]


def test_the_search_counts_as_the_census_does():
    result = distance(load("toric:6"), method="linked-cluster", sector="Z")
    assert [level.count for level in result.levels if level.complete] == TOTALS["toric:6"][:5]
    assert (result.lower, result.upper) == (6, 6)


@pytest.mark.parametrize("method", METHODS)
def test_counts_and_witness_do_not_depend_on_the_threads(method):
    larger = {"auto": "gb:23,1+x^5+x^8+x^12,1+x+x^5+x^7", "shortest-cycle": "toric:40"}
    larger["irreducible-cluster"] = "bb:12,12,x^3+y^2+y^7,y^3+x+x^2"
    larger["punctured-bipartition"] = "gb:15,1+x+x^2,x+x^3+x^8"
    code = load(larger.get(method, "bb:6,6,x^3+y+y^2,y^3+x+x^2"))
    code = quantum_tanner(5, 0) if method == "tanner-cluster" else code
    one, five = (distance(code, method=method, sector="Z", threads=threads) for threads in (1, 5))
    assert one.witness.weight >= 6
    assert one.witness == five.witness
    assert [(v.weight, v.count, v.matches) for v in one.levels] == [(v.weight, v.count, v.matches) for v in five.levels]
