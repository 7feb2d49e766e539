"""The calls to igraph's BLISS. It holds the GIL and can take minutes, so they run in a helper process."""

import hashlib
from functools import lru_cache
from typing import Any, NamedTuple


class Coloured(NamedTuple):
    """A graph, in a form that is quick to send."""

    colours: tuple[int, ...]
    edges: bytes
    """The two ends of each edge, as C ints."""
    wanted: int = 0
    """How many of the first vertices an automorphism is wanted on."""
    is_directed: bool = False


def load() -> None:
    import igraph  # noqa: F401


def automorphisms(graph: Coloured, most: int) -> tuple[list[list[int]], int | None]:
    """Up to `most` generators, and the group's order if those are all."""
    built = _built(graph)
    generators = built.automorphism_group(color=graph.colours)
    order = int(built.count_automorphisms(color=graph.colours)) if 0 < len(generators) <= most else None
    return [generator[: graph.wanted] for generator in generators[:most]], order


def isomorphism(first: Coloured, second: Coloured) -> list[int] | None:
    found, mapping, _ = _built(first).isomorphic_bliss(
        _built(second), True, color1=first.colours, color2=second.colours
    )
    return mapping if found else None


def canonical_digest(graph: Coloured) -> str:
    """Equal for two graphs just if they are isomorphic with their colours. It may change with igraph's version."""
    import igraph

    built, count = _built(graph), len(graph.colours)
    # Versions differ in which way a permutation is read, so igraph itself moves a loop on each vertex.
    loops = igraph.GraphBase(count, [(vertex, vertex) for vertex in range(count)])
    moved = loops.permute_vertices(built.canonical_permutation(color=graph.colours))
    places = [place for place, _ in moved.get_edgelist()]
    edges = sorted(sorted((places[first], places[second])) for first, second in built.get_edgelist())
    return hashlib.sha256(repr((sorted(zip(places, graph.colours, strict=True)), edges)).encode()).hexdigest()


@lru_cache(maxsize=2)
def _built(graph: Coloured) -> Any:
    import igraph

    ends = memoryview(graph.edges).cast("i").tolist()
    # `Graph` would import NumPy, which takes longer than a small search.
    return igraph.GraphBase(len(graph.colours), list(zip(ends[::2], ends[1::2], strict=True)), graph.is_directed)
