"""Breadth-first search for a short cycle with a non-zero label."""

from typing import NamedTuple

from ...algebra.arrays import Array
from ...runtime.jit import bare, inline, kernel


class CycleGraph(NamedTuple):
    """Vertex v has the edges `edges[start[v] : start[v + 1]]`. The two ends of edge e add up to `ends[e]`."""

    vertices: int
    start: Array
    edges: Array
    ends: Array
    words: int
    labels: Array


class CycleTree(NamedTuple):
    distance: Array
    parent: Array
    """The edge that leads towards the source."""
    label: Array
    """The sum of the labels on that way."""
    queue: Array


@kernel
def close_cycle(graph: CycleGraph, tree: CycleTree, source: int, limit: int) -> tuple[int, int, int]:
    """The edge that closes the shortest non-trivial walk through `source`, one end of it, and the vertices seen.

    The edge is −1 if no such walk has `limit` edges or fewer.
    """
    graph, tree = bare(graph), bare(tree)
    for vertex in range(graph.vertices):
        tree.distance[vertex] = -1
    for word in range(graph.words):
        tree.label[source * graph.words + word] = 0
    tree.distance[source], tree.parent[source], tree.queue[0] = 0, -1, source
    head, tail, closing, end = 0, 1, -1, -1
    while head < tail and 2 * tree.distance[tree.queue[head]] < limit:
        vertex = tree.queue[head]
        head += 1
        for index in range(graph.start[vertex], graph.start[vertex + 1]):
            edge = graph.edges[index]
            other = graph.ends[edge] - vertex
            if tree.distance[other] < 0:
                tree.distance[other], tree.parent[other], tree.queue[tail] = (tree.distance[vertex] + 1, edge, other)
                tail += 1
                for word in range(graph.words):
                    step = graph.labels[edge * graph.words + word]
                    tree.label[other * graph.words + word] = tree.label[vertex * graph.words + word] ^ step
            elif edge != tree.parent[vertex] and edge != tree.parent[other]:
                length = tree.distance[vertex] + tree.distance[other] + 1
                if length <= limit and _non_trivial(graph, tree, edge, vertex, other):
                    limit, closing, end = length - 1, edge, vertex
    return closing, end, head


@inline
def _non_trivial(graph: CycleGraph, tree: CycleTree, edge: int, a: int, b: int) -> bool:
    words = graph.words
    for word in range(words):
        if tree.label[a * words + word] ^ tree.label[b * words + word] != graph.labels[edge * words + word]:
            return True
    return words == 0
