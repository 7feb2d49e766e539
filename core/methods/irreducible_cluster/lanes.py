"""The deep part of a level on the vector kernel. The plain kernel walks the top, and hands its clusters over."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...algebra.vectors import aligned
from ...runtime.jit import DONE, FOUND
from ..method import SLICE_NS, Step
from ..share import BARS
from .branch import Branch, Images, Overlaps, Rules, Tanner
from .dual import CLOSED, FREE, LANES, ONE, TOP, Duals, Edges
from .lane_walk import CLUSTERS, HOPES, JOB, LANE, Walks, walk_lanes

HEAVIEST_COLUMN, GREATEST_WEIGHT = 60, TOP // ONE
"""With more checks on a position, λ would have too little range. With a greater weight, so would the slack."""
EDGE_NS = 40
"""An edge, for one round of all lanes. A timing with 512-bit vectors."""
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
    code: Tanner, overlaps: Overlaps, images: Images, rules: Rules, jobs: Sequence[Job], weight: int
) -> Iterator[Step]:
    n, degrees = len(code.item_start) - 1, np.diff(code.item_start)
    reciprocals = np.minimum(TOP, 2**16 // np.maximum(1, degrees)).astype(np.int32)
    most = (CLOSED - 1 - ONE) // max(2, code.heaviest_column)
    edges = Edges(n, len(code.check_start) - 1, code.item_start, code.checks, reciprocals, min(most, 8 * ONE))
    duals, walks = _empty_duals(edges, code.heaviest_column), _empty_walks(code, jobs, weight)
    budget, status = 1 + int(SLICE_NS / (EDGE_NS * len(code.checks) + 20_000)), None
    while status != DONE:
        status = walk_lanes(code, overlaps, images, rules, edges, duals, walks, budget)
        lane = walks.cursor[LANE]
        cluster = sorted(walks.cluster[lane::LANES][: walks.size[lane]].tolist())
        word = tuple((position, 1) for position in cluster) if status == FOUND else None
        begun = max(0, int(walks.cursor[JOB]) - LANES)
        yield Step(int(walks.cursor[CLUSTERS]), word, cluster, fraction=begun / len(jobs))


def _empty_duals(edges: Edges, heaviest: int) -> Duals:
    def vectors(count: int, value: int = 0) -> Array:
        array: Array = aligned(LANES * count, np.int16)
        array[:] = value
        return array

    by_edge, by_check = len(edges.check), edges.checks
    passes = (
        vectors(by_edge, CLOSED),
        vectors(by_edge, CLOSED),
        vectors(by_edge),
        vectors(by_check),
        vectors(by_check),
        vectors(heaviest),
    )
    return Duals(*passes, *(vectors(edges.n, FREE) for _ in range(4)), *(vectors(1) for _ in range(4)))


def _empty_walks(code: Tanner, jobs: Sequence[Job], weight: int) -> Walks:
    sizes, widest = weight + 3, int(np.diff(code.check_start).max())
    clusters, bars = (np.concatenate(arrays) for arrays in zip(*jobs, strict=True))
    hopes = np.round(1000 * _HOPE_DECAY ** (np.arange(HOPES) / 8)).astype(np.int32)
    cells = dict.fromkeys(("state", "size", "floor", "bar_count", "tries", "slack"), 1)
    lists = dict.fromkeys(("cluster", "next_child", "first_child", "word"), sizes)
    lists |= {"children": sizes * widest, "bars": len(code.item_start)}
    arrays = {name: np.zeros(LANES * length, np.int32) for name, length in (cells | lists).items()}
    return Walks(np.zeros(3, np.int64), weight, len(jobs[0].cluster), len(jobs), clusters, bars, hopes, **arrays)
