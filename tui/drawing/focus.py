"""A logical alone, with the checks that join it: the picture for codes that have no geometry."""

from functools import lru_cache

import numpy as np

from ...core.algebra.arrays import Array, entry_rows, from_entries
from ...core.codes.sector import Sector
from ...core.graph.embedding import embed
from ...core.search.result import Witness
from .canvas import Canvas
from .scene import CHECK, witness_marks


def draw_focus(sector: Sector, witness: Witness, width: int, height: int) -> Canvas:
    points, edges = _arranged(sector, witness.support)
    numbered = 24 * witness.weight < width * height
    marks = witness_marks(witness).items()
    labels = [
        (mark.glyph + (":" * mark.glyph.isdigit() + str(position)) * numbered, mark.style) for position, mark in marks
    ]
    labels += [(CHECK.glyph, CHECK.style)] * (len(points) - len(labels))
    margin = max(len(text) for text, _ in labels) // 2
    scaled = (
        (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-3) * (width - 2 * margin - 1, height - 1)
    )
    spots, taken = [], set[tuple[int, int]]()
    for (x, y), (text, _) in zip((scaled.round().astype(int) + np.array([margin, 0])).tolist(), labels, strict=True):
        span = range(-(len(text) // 2) - 1, len(text) - len(text) // 2 + 1)
        options = ((x + dx, y + dy) for dx in (0, 2, -2, 4, -4) for dy in (0, 1, -1, 2, -2))
        inside = (spot for spot in options if margin <= spot[0] < width - margin and 0 <= spot[1] < height)
        spot = next((s for s in inside if not any((s[0] + i, s[1]) in taken for i in span)), (x, y))
        taken.update((spot[0] + i, spot[1]) for i in span[1:-1])
        spots.append(spot)
    canvas = Canvas(width, height)
    for a, b in edges:
        canvas.line(spots[a], spots[b], "dim")
    for (x, y), (text, style) in reversed(list(zip(spots, labels, strict=True))):
        canvas.put(x - len(text) // 2, y, text, style)
    return canvas


@lru_cache(maxsize=1)
def _arranged(sector: Sector, support: tuple[int, ...]) -> tuple[Array, list[list[int]]]:
    """Points for the positions and then for their checks, and the edges between them."""
    members = sector.incidence[:, list(support)]
    checks, numbers = np.unique(entry_rows(members), return_inverse=True)
    edges = np.column_stack([members.indices, len(support) + numbers])
    incidence = from_entries(np.arange(len(edges))[:, None], edges, 1, (len(edges), len(support) + len(checks)))
    return embed(incidence), edges.tolist()
