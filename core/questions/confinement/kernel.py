"""Walking over the linked clusters of one weight, with every symbol, for the least syndrome that is not zero."""

from typing import NamedTuple

from ...algebra.arrays import Array
from ...methods.linked_cluster.kernel import LinkedGraph
from ...runtime.jit import DONE, PAUSED, bare, inline, kernel

SIZE, VIOLATED, LEAST = range(3)


class Effects(NamedTuple):
    """Item i adds `values[j]` to the row `rows[j]`, for j from `start[i]` to `start[i + 1]`. A check has m rows."""

    p: int
    m: int
    symbols: int
    heaviest_column: int
    start: Array
    rows: Array
    values: Array


class SyndromeWalk(NamedTuple):
    """A cluster of size s tries the positions `listed[next[s] : end[s]]`, each with `symbol[s]` running from 0."""

    cursor: Array
    cluster: Array
    listed: Array
    seen: Array
    next: Array
    end: Array
    symbol: Array
    syndrome: Array
    rows_set: Array
    """For each check, how many of its rows are not zero."""
    example: Array


@kernel
def least_syndrome(graph: LinkedGraph, effects: Effects, walk: SyndromeWalk, weight: int, budget: int) -> int:
    """Lower `cursor[LEAST]`, and keep the items that did so in `example`."""
    graph, effects, walk = bare(graph), bare(effects), bare(walk)
    cursor = walk.cursor
    for _ in range(budget):
        size = cursor[SIZE]
        if walk.next[size] == walk.end[size] or cursor[LEAST] == 1:
            if size == 0:
                return DONE
            for index in range(walk.end[size - 1], walk.end[size]):
                walk.seen[walk.listed[index]] = 0
            cursor[SIZE] -= 1
            _add(effects, walk, walk.cluster[size - 1], -1)
            continue
        position = walk.listed[walk.next[size]]
        walk.cluster[size] = position * effects.symbols + walk.symbol[size]
        later = walk.next[size] + 1
        walk.symbol[size] += 1
        if walk.symbol[size] == effects.symbols:
            walk.symbol[size], walk.next[size] = 0, later
        _add(effects, walk, walk.cluster[size], 1)
        left = weight - size - 1
        # No item mends more checks than the heaviest column has.
        is_hopeful = cursor[VIOLATED] - left * effects.heaviest_column < cursor[LEAST]
        if left and is_hopeful:
            _descend(graph, walk, position, size + 1, later)
            continue
        if is_hopeful and cursor[VIOLATED]:
            cursor[LEAST] = cursor[VIOLATED]
            for member in range(weight):
                walk.example[member] = walk.cluster[member]
        _add(effects, walk, walk.cluster[size], -1)
    return PAUSED


@inline
def _descend(graph: LinkedGraph, walk: SyndromeWalk, position: int, size: int, later: int) -> None:
    end = walk.end[size - 1]
    for edge in range(graph.start[position], graph.start[position + 1]):
        neighbour = graph.neighbours[edge]
        walk.listed[end] = neighbour
        end += 1 - walk.seen[neighbour]
        walk.seen[neighbour] = 1
    walk.cursor[SIZE], walk.next[size], walk.end[size], walk.symbol[size] = size, later, end, 0


@inline
def _add(effects: Effects, walk: SyndromeWalk, item: int, sign: int) -> None:
    for index in range(effects.start[item], effects.start[item + 1]):
        row = effects.rows[index]
        before, check = walk.syndrome[row], row if effects.m == 1 else row // effects.m
        after = before + (effects.values[index] if sign > 0 else effects.p - effects.values[index])
        after -= effects.p if after >= effects.p else 0
        was_violated = walk.rows_set[check] > 0
        walk.syndrome[row] = after
        walk.rows_set[check] += int(after != 0) - int(before != 0)
        walk.cursor[VIOLATED] += int(walk.rows_set[check] > 0) - int(was_violated)
