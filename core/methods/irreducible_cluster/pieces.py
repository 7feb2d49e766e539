"""Codes that fall apart without their heaviest columns, as products do. The vector kernel roots at those first.

A heavy root violates many checks, so rule 12 soon ends its branch. Once all are barred, a cluster stays in the piece of
its root, and a round need pass over that piece alone.
"""

import numpy as np

from ...algebra.arrays import Array, classes
from .branch import Images, Tanner

HEAVY = 0
_FEWEST_EDGES = 200
"""Smaller pieces are put together, since each costs a start of the lanes."""
_HEAVY_ROUNDS = 0.05
"""The share of the rounds that heavy roots take. A rough count on lifted products."""


def pieces_of(code: Tanner) -> Array:
    """For each position its piece, or HEAVY. All are HEAVY unless pieces have most edges, and none most of those."""
    degrees, checks = np.diff(code.item_start), len(code.check_start) - 1
    n, is_light = len(degrees), degrees < code.heaviest_column
    positions = np.repeat(np.arange(n), degrees)
    kept = is_light[positions]
    component = classes(n + checks, positions[kept], n + code.checks[kept])[:n]
    edges = np.bincount(component, degrees * is_light).astype(np.int64)
    if 2 * edges.sum() <= len(positions) or 2 * edges.max() > edges.sum():
        return np.full(n, HEAVY)
    return np.where(is_light, 1 + (np.cumsum(edges) - edges)[component] // _FEWEST_EDGES, HEAVY)


def usual_edges(code: Tanner, pieces: Array) -> float:
    """About how many edges a round passes over, on average."""
    edges = np.bincount(pieces, np.diff(code.item_start))
    return float(edges.sum() if len(edges) == 1 else _HEAVY_ROUNDS * edges.sum() + edges[1:].max())


def heavy_first(roots: Array, images: Images, pieces: Array) -> tuple[Array, Images]:
    """The same roots and orbits, in the order of their pieces."""
    order = np.argsort(pieces[roots], kind="stable")
    orbits = np.split(images.orbit_items, images.orbit_start[1:-1])
    starts = np.append(0, np.cumsum(np.diff(images.orbit_start)[order])).astype(images.orbit_start.dtype)
    return roots[order], images._replace(orbit_start=starts, orbit_items=np.concatenate([orbits[i] for i in order]))
