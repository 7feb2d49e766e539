"""Orders of the positions in which a light word is likely to come early. All are in whole numbers, and so repeat."""

from ...runtime.jit import inline, routine
from ..chance import below, shuffle
from .state import BUCKETS, SPENT, STAMP, WALK_SIZE, Columns, Neighbours, Walk

_PRIOR, _CERTAIN = 256, 2**20
"""Beliefs: what a position starts with, and the most that a message can say."""
_MOST_ROUNDS = 20
_LEAST_KEPT = 20
"""Per cent of a word from which a window is grown again."""


@inline
def uniform(walk: Walk, n: int) -> None:
    for position in range(n):
        walk.order[position] = position
    shuffle(walk.random, walk.order, n)
    walk.cursor[SPENT] += 3 * n


@routine
def grow(code: Columns, graph: Neighbours, walk: Walk) -> None:
    """Always take a position that brings the fewest new checks. `keys` counts them, or is −1 once it is taken.

    It starts from a random position, or from the checks of part of the walk's word. One position of that is last.
    """
    walk.cursor[STAMP] += 1
    n, size, fewest = code.positions, walk.cursor[WALK_SIZE], 0
    fresh, places = below(walk.random, n), n
    for position in range(n):
        walk.keys[position] = graph.position_start[position + 1] - graph.position_start[position]
    for count in range(graph.heaviest + 1):
        walk.counts[count] = 0
    if size:
        places = n - 1
        walk.order[places] = (walk.current[below(walk.random, size)] >> 8) // code.width
        walk.keys[walk.order[places]] = -1
        share = _LEAST_KEPT + below(walk.random, 101 - _LEAST_KEPT)
        for member in range(size):
            if below(walk.random, 100) < share:
                _touch(graph, walk, (walk.current[member] >> 8) // code.width)
    for place in range(places):
        position = -1
        while position < 0 or walk.keys[position] < 0:
            while fewest <= graph.heaviest and not walk.counts[fewest]:
                fewest += 1
            if fewest > graph.heaviest:  # a new component
                position, fresh = fresh, (fresh + 1) % n
                continue
            chosen = graph.queue_start[fewest] + below(walk.random, walk.counts[fewest])
            walk.counts[fewest] -= 1
            position = walk.queue[chosen]
            walk.queue[chosen] = walk.queue[graph.queue_start[fewest] + walk.counts[fewest]]
        walk.order[place], walk.keys[position] = position, -1
        fewest = min(fewest, _touch(graph, walk, position))
    walk.cursor[SPENT] += 12 * graph.check_start[graph.checks] + 10 * n


@inline
def _touch(graph: Neighbours, walk: Walk, position: int) -> int:
    """Count a position's checks as met. Returns the fewest new checks of any position that this queues."""
    fewest = graph.heaviest + 1
    for edge in range(graph.position_start[position], graph.position_start[position + 1]):
        check = graph.position_checks[edge]
        if walk.check_marks[check] == walk.cursor[STAMP]:
            continue
        walk.check_marks[check] = walk.cursor[STAMP]
        for index in range(graph.check_start[check], graph.check_start[check + 1]):
            other = graph.check_positions[index]
            count = walk.keys[other] - 1
            if count >= 0:
                walk.keys[other], fewest = count, min(fewest, count)
                walk.queue[graph.queue_start[count] + walk.counts[count]] = other
                walk.counts[count] += 1
    return fewest


@routine
def believe(graph: Neighbours, walk: Walk, n: int) -> None:
    """Force one position of a binary word to 1, pass min-sum messages, and sort by the beliefs of all rounds."""
    edges, rounds = graph.check_start[graph.checks], 1 + below(walk.random, _MOST_ROUNDS)
    for position in range(n):
        walk.beliefs[position], walk.beliefs[n + position] = _PRIOR + below(walk.random, _PRIOR // 4), 0
    walk.beliefs[below(walk.random, n)] = -_CERTAIN * (graph.heaviest + 1)
    for edge in range(edges):
        walk.messages[edge] = 0
    for _ in range(rounds):
        for check in range(graph.checks):
            _pass_messages(graph, walk, check)
        for position in range(n):
            walk.beliefs[n + position] += walk.beliefs[position]
    scale = 1
    for position in range(n):
        scale += min(abs(walk.beliefs[n + position]), _CERTAIN)
    scale = 1 + scale // n
    for position in range(n):
        total = walk.beliefs[n + position]
        walk.keys[position] = BUCKETS // 2 + total * (BUCKETS // 2 - 1) // (abs(total) + scale)
    _sort(walk, n)
    walk.cursor[SPENT] += rounds * (5 * edges + n) + 15 * n


@inline
def _pass_messages(graph: Neighbours, walk: Walk, check: int) -> None:
    least = second = _CERTAIN
    is_odd = False
    for edge in range(graph.check_start[check], graph.check_start[check + 1]):
        position = graph.check_positions[edge]
        walk.beliefs[position] -= walk.messages[edge]
        size = abs(walk.beliefs[position])
        least, second = min(least, size), min(second, max(least, size))
        is_odd ^= walk.beliefs[position] < 0
    for edge in range(graph.check_start[check], graph.check_start[check + 1]):
        position = graph.check_positions[edge]
        size = (second if abs(walk.beliefs[position]) == least else least) * 7 // 8
        walk.messages[edge] = -size if is_odd ^ (walk.beliefs[position] < 0) else size
        walk.beliefs[position] += walk.messages[edge]


@routine
def around(code: Columns, graph: Neighbours, walk: Walk) -> None:
    """By the share of a position's checks that the walk's word does not touch, plus noise. One of its own is last."""
    walk.cursor[STAMP] += 1
    n, size, whole = code.positions, walk.cursor[WALK_SIZE], BUCKETS * 2 // 5
    for position in range(n):
        walk.keys[position] = 0
    for member in range(size):
        position = (walk.current[member] >> 8) // code.width
        for edge in range(graph.position_start[position], graph.position_start[position + 1]):
            check = graph.position_checks[edge]
            if walk.check_marks[check] != walk.cursor[STAMP]:
                walk.check_marks[check] = walk.cursor[STAMP]
                walk.cursor[SPENT] += graph.check_start[check + 1] - graph.check_start[check]
                for index in range(graph.check_start[check], graph.check_start[check + 1]):
                    walk.keys[graph.check_positions[index]] += 1
    noise = whole * 3 // 10 + below(walk.random, whole)
    for position in range(n):
        key = whole + below(walk.random, noise)
        if walk.keys[position]:
            key -= whole * walk.keys[position] // (graph.position_start[position + 1] - graph.position_start[position])
        walk.keys[position] = key
    walk.keys[(walk.current[below(walk.random, size)] >> 8) // code.width] = BUCKETS - 1
    _sort(walk, n)
    walk.cursor[SPENT] += 8 * n


@routine
def _sort(walk: Walk, n: int) -> None:
    for key in range(BUCKETS + 1):
        walk.counts[key] = 0
    for position in range(n):
        walk.counts[walk.keys[position] + 1] += 1
    for key in range(BUCKETS):
        walk.counts[key + 1] += walk.counts[key]
    for position in range(n):
        walk.order[walk.counts[walk.keys[position]]] = position
        walk.counts[walk.keys[position]] += 1
    walk.cursor[SPENT] += BUCKETS
