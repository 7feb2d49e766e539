"""The statistics of G1, against networkx."""

import math
from collections import Counter

import networkx
import pytest
from random_codes import graph_code, random_code, renumbered, two_block

from linkedcluster.core import load
from linkedcluster.core.graph import g1
from linkedcluster.core.graph.statistics import statistics


@pytest.mark.parametrize("seed", range(8))
def test_against_networkx(seed):
    for code in (
        two_block(seed, 30),
        random_code("stabilizer", 3, seed),
        graph_code(seed),
        load(f"surface:{seed + 2}"),
    ):
        sector, stats = code.first_sector, statistics(code.first_sector)
        tanner = networkx.bipartite.from_biadjacency_matrix(sector.incidence.T)
        graph = networkx.bipartite.projected_graph(tanner, range(code.n))
        pieces = [graph.subgraph(nodes) for nodes in networkx.connected_components(graph)]
        assert stats.degrees == Counter(degree for _, degree in graph.degree)
        assert max(stats.degrees) <= stats.degree_bound
        assert (stats.edges, stats.components) == (graph.size(), len(pieces))
        assert stats.clustering == pytest.approx(networkx.average_clustering(graph))
        assert stats.diameter == max(map(networkx.diameter, pieces))
        assert (stats.girth or math.inf) == networkx.girth(tanner)
        assert g1.shells(sector, 1) == [sorted(networkx.descendants_at_distance(graph, 1, r)) for r in (1, 2, 3)]


def test_the_toric_code_has_one_local_structure_and_a_surface_code_several():
    toric = statistics(renumbered(load("toric:6")).first_sector)
    assert (toric.degrees, toric.degree_bound, toric.girth, toric.local_structures) == ({6: 72}, 6, 8, 1)
    assert statistics(load("surface:5").first_sector).local_structures > 3
