"""The deep part of a level on the vector kernel. The plain kernel walks the top, and hands its clusters over."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...algebra.vectors import aligned
from ...runtime.jit import DONE, FOUND
from ..method import SLICE_NS, Step
from ..share import BARS
from ..widths import as_indices
from .branch import Branch, Images, Overlaps, Rules, Tanner
from .dual import FREE, GAINS, LANES, ONE, TOP, Duals, Edges
from .lane_walk import CLUSTERS, HOPES, JOB, LANE, Walks, walk_lanes
from .pieces import HEAVY

HEAVIEST_COLUMN, GREATEST_WEIGHT = 60, TOP // ONE
"""With more checks on a position, λ would have too little range. With a greater weight, so would the slack."""
EDITION = 2
"""Part of each plan, so that a level which a kernel with other counts began is started again."""
EDGE_NS = 35
"""An edge, for one round of all lanes. A timing with 256-bit vectors."""
_HOPE_DECAY = 0.7
"""A position that would add ONE more to the bound leaves this share of the hope."""


class Job(NamedTuple):
    cluster: Array
    bars: Array


def job_of(branch: Branch, size: int) -> Job:
    """The plain kernel also bars the members of its cluster, to mark them. Those are no bars here."""
    barred = branch.bars[: branch.cursor[BARS]]
    bars = np.full(len(branch.score), FREE, np.int16)
    bars[barred] = np.searchsorted(branch.bars_before[1 : size + 1], np.arange(len(barred)), side="right")
    bars[branch.cluster[:size]] = FREE
    return Job(branch.cluster[:size].copy(), bars)


def walk_jobs(
    code: Tanner, overlaps: Overlaps, images: Images, rules: Rules, pieces: Array, jobs: Sequence[Job], weight: int
) -> Iterator[Step]:
    """Piece by piece. A job is held to the piece of its root only if its own bars keep it there."""
    by_piece, is_heavy = defaultdict(list), pieces == HEAVY
    for job in jobs:
        by_piece[HEAVY if job.bars[is_heavy].any() else pieces[job.cluster[0]]].append(job)
    count = done = 0
    for piece, own in by_piece.items():
        edges = _edges(code, (pieces == piece) | (piece == HEAVY))
        duals, walks = _empty_duals(code, edges), _empty_walks(code, own, weight)
        budget, status = 1 + int(SLICE_NS / (EDGE_NS * len(edges.check) + 20_000)), None
        while status != DONE:
            status = walk_lanes(code, overlaps, images, rules, edges, duals, walks, budget)
            lane = walks.cursor[LANE]
            cluster = sorted(walks.cluster[lane::LANES][: walks.size[lane]].tolist())
            word = tuple((position, 1) for position in cluster) if status == FOUND else None
            begun = done + max(0, int(walks.cursor[JOB]) - LANES)
            yield Step(count + int(walks.cursor[CLUSTERS]), word, cluster, fraction=begun / len(jobs))
        count, done = count + int(walks.cursor[CLUSTERS]), done + len(own)


def _edges(code: Tanner, is_inside: Array) -> Edges:
    """Positions of one weight come together, which spares the processor many wrong guesses."""
    degrees = np.diff(code.item_start)
    positions = np.flatnonzero(is_inside & (degrees > 0))
    positions = positions[np.argsort(degrees[positions], kind="stable")]
    degrees = degrees[positions]
    start = np.append(0, np.cumsum(degrees))
    entries = np.arange(start[-1]) + np.repeat(code.item_start[positions] - start[:-1], degrees)
    rows, check = np.unique(code.checks[entries], return_inverse=True)
    reciprocal = np.minimum(TOP, 2**16 // degrees)
    gain = np.minimum(TOP, np.round(2**15 * np.array(GAINS))[:, None].astype(np.int64) // degrees).ravel()
    most = min(6 * ONE, (2**14 - 1 - ONE) // code.heaviest_column)
    start, check, positions, rows, reciprocal, gain = map(as_indices, (start, check, positions, rows, reciprocal, gain))
    return Edges(len(positions), len(rows), start, check, positions, rows, reciprocal, gain, most)


def _empty_duals(code: Tanner, edges: Edges) -> Duals:
    def vectors(count: int, value: int = 0) -> Array:
        array: Array = aligned(LANES * count, np.int16)
        array[:] = value
        return array

    counts = *[len(edges.check)] * 3, edges.checks, code.heaviest_column, edges.n, len(code.check_start) - 1
    by_position = (vectors(len(code.item_start) - 1, FREE) for _ in range(4))
    return Duals(*map(vectors, counts), *by_position, *(vectors(1) for _ in range(4)))


def _empty_walks(code: Tanner, jobs: Sequence[Job], weight: int) -> Walks:
    sizes, widest = weight + 3, int(np.diff(code.check_start).max())
    clusters, bars = (np.concatenate(arrays) for arrays in zip(*jobs, strict=True))
    hopes = np.round(1000 * _HOPE_DECAY ** (np.arange(HOPES) / 8)).astype(np.int32)
    cells = dict.fromkeys(("state", "size", "floor", "bar_count", "tries", "slack"), 1)
    lists = dict.fromkeys(("cluster", "next_child", "first_child", "word"), sizes)
    lists |= {"children": sizes * widest, "bars": len(code.item_start)}
    arrays = {name: np.zeros(LANES * length, np.int32) for name, length in (cells | lists).items()}
    return Walks(
        np.zeros(3, np.int64),
        weight,
        len(code.item_start) - 1,
        len(jobs[0].cluster),
        len(jobs),
        clusters,
        bars,
        hopes,
        **arrays,
    )
