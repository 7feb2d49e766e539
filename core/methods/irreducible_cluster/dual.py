"""Rule 12, the dual of the decoding linear program: a bound raised by message passing, for 32 clusters at once.

Split the weight ONE of each free position among its checks, as numbers λ of either sign. The positions still to come
meet each check with the parity that it needs, so they weigh at least the sum, over the checks, of the least Σλ of
such a set: its negative λ, and the least |λ| if their number has the wrong parity. That holds for any λ. So the sweeps
that look for good λ need prove nothing, and only `_bound` and `_bar_misfits` must be exact.

Each check is given a spare position with λ = `most`, and a position that is not free has at least that λ. To allow
such positions only weakens the bound, and it holds every message within `most`. A position's messages and ONE add up
to under 2^14, so neither a λ nor a sum of its λ overflows. The bound is added up in 32 bits, from at most 2^16 numbers
of 15. A slack that does not fit in 16 bits becomes the greatest that does, which nothing exceeds.
"""

from typing import NamedTuple

from ...algebra.arrays import Array
from ...algebra.vectors import (
    Vector,
    capped_sum,
    every,
    greatest,
    high_product,
    least,
    load,
    narrowed,
    store,
    where_less,
    widened,
)
from ...runtime.jit import inline, routine

LANES = 32
ONE = 256
FREE = TOP = 2**15 - 1
DISCARD, GO_ON, SAVE = -1, 0, 1
GAINS = (1.9, 1.9, 1.4, 1.1)
"""What each sweep hands out of a position's belief. They are even in number, so that `_bound` runs forwards.

Held near 1.6 or above to the end, the messages swing and the bound collapses.
"""
_SWEEPS = len(GAINS)


class Edges(NamedTuple):
    """The part of the code that a round passes over, with its `n` positions and its checks numbered afresh.

    Edge e, from `start[i]` to `start[i + 1]`, joins position i to the check `check[e]`.
    """

    n: int
    checks: int
    start: Array
    check: Array
    positions: Array
    rows: Array
    """The numbers that the positions and the checks have in the whole code."""
    reciprocal: Array
    """For each position, 2^16 over its number of checks, or nearly."""
    gain: Array
    """For each sweep and position, the share of its belief that each check gets, over 2^15."""
    most: int


class Duals(NamedTuple):
    """Vectors: first for the edges, checks or positions of `Edges`, then for those of the whole code, then single ones.

    The *signed minimum* of some λ has their least size, and the sign of their product.
    """

    beside: Array
    """For each edge, the signed minimum of its check's edges on the side from which the last pass came."""
    saved: Array
    """The same, for the last cluster that had children."""
    weights: Array
    running: Array
    messages: Array
    floor: Array
    """The least λ that a position may have: `most` if it is not free."""

    syndrome: Array
    place: Array
    near: Array
    far: Array
    """A position's place in the cluster; the size at which a walk barred it; and at which this rule did. Or FREE."""
    extra: Array
    """What taking a position would add to the bound."""

    size: Array
    kept: Array
    """The least size since the last round. Bars in `far` of a greater one are void."""
    fate: Array
    """Of the last round's `beside`: SAVE, GO_ON or DISCARD."""
    slack: Array
    """Before a round, the weight that is left. After it, that less the bound."""


@routine
def raise_bounds(edges: Edges, duals: Duals) -> None:
    """One round: also bar each position that does not fit. The passes take turns, and the first runs forwards."""
    _reopen(edges, duals)
    _sweep(edges, duals, 0, True)
    for sweep in range(1, _SWEEPS):
        _sweep(edges, duals, sweep, False)
    slack = narrowed(widened(load(duals.slack, 0)) - _bound(edges, duals))
    store(duals.slack, 0, slack)
    _bar_misfits(edges, duals, slack)


@inline
def _joined(a: Vector, b: Vector) -> Vector:
    """The signed minimum of two."""
    return greatest(least(a, b), every(0) - greatest(a, b))


@inline
def _start_pass(edges: Edges, duals: Duals, forwards: bool) -> None:
    """The forward passes carry the syndrome, so each message has it once."""
    most = every(edges.most)
    for check in range(edges.checks):
        parity = load(duals.syndrome, edges.rows[check] * LANES) if forwards else every(0)
        store(duals.running, check * LANES, where_less(every(0), parity, every(-edges.most), most))


@inline
def _message(edges: Edges, duals: Duals, edge: int, recalls: bool) -> Vector:
    """What the edge's check would pay, apart from that edge's own λ, for having its position."""
    beside = load(duals.beside, edge * LANES)
    if recalls:
        fate, saved = load(duals.fate, 0), load(duals.saved, edge * LANES)
        beside = where_less(fate, every(GO_ON), saved, beside)
        store(duals.saved, edge * LANES, where_less(every(GO_ON), fate, beside, saved))
    return _joined(beside, load(duals.running, edges.check[edge] * LANES))


@inline
def _pass_over(edges: Edges, duals: Duals, edge: int, weight: Vector) -> None:
    check = edges.check[edge] * LANES
    running = load(duals.running, check)
    store(duals.beside, edge * LANES, running)
    store(duals.running, check, _joined(running, weight))


@inline
def _reopen(edges: Edges, duals: Duals) -> None:
    """Close the positions that are no longer free, and open those that are again."""
    kept, free = load(duals.kept, 0), every(FREE)
    for index in range(edges.n):
        cell = edges.positions[index] * LANES
        far = where_less(kept, load(duals.far, cell), free, load(duals.far, cell))
        store(duals.far, cell, far)
        state = least(far, least(load(duals.near, cell), load(duals.place, cell)))
        store(duals.floor, index * LANES, where_less(state, free, every(edges.most), every(-TOP)))
    store(duals.kept, 0, load(duals.size, 0))


@inline
def _sweep(edges: Edges, duals: Duals, sweep: int, recalls: bool) -> None:
    """Give each check more than its even share of the belief. These λ prove nothing, but lead to good ones sooner."""
    forwards = sweep % 2 == 0
    _start_pass(edges, duals, forwards)
    for step in range(edges.n):
        index = step if forwards else edges.n - 1 - step
        first, end = edges.start[index], edges.start[index + 1]
        floor, gain = load(duals.floor, index * LANES), every(edges.gain[sweep * edges.n + index])
        if end - first == 3:  # the usual case, with the messages in registers
            a = _message(edges, duals, first, recalls)
            b = _message(edges, duals, first + 1, recalls)
            c = _message(edges, duals, first + 2, recalls)
            belief = every(ONE) + a + b + c
            share = high_product(belief + belief, gain)
            _pass_over(edges, duals, first, greatest(floor, share - a))
            _pass_over(edges, duals, first + 1, greatest(floor, share - b))
            _pass_over(edges, duals, first + 2, greatest(floor, share - c))
        else:
            belief = _belief(edges, duals, first, end - first, recalls)
            share = high_product(belief + belief, gain)
            for edge in range(first, end):
                _pass_over(edges, duals, edge, greatest(floor, share - load(duals.messages, (edge - first) * LANES)))


@inline
def _belief(edges: Edges, duals: Duals, first: int, count: int, recalls: bool) -> Vector:
    """What the position with these edges would cost. Its messages are kept."""
    belief = every(ONE)
    for side in range(count):
        message = _message(edges, duals, first + side, recalls)
        store(duals.messages, side * LANES, message)
        belief = belief + message
    return belief


@inline
def _bound(edges: Edges, duals: Duals) -> Vector:
    """Forwards: choose λ that do add up to ONE, and return the bound that they prove."""
    _start_pass(edges, duals, True)
    total = widened(every(0))
    for index in range(edges.n):
        count = edges.start[index + 1] - edges.start[index]
        # A constant count lets the compiler unroll.
        total = total + widened(_split(edges, duals, index, 3) if count == 3 else _split(edges, duals, index, count))
    for check in range(edges.checks):
        total = total - widened(least(every(0), load(duals.running, check * LANES)))
    return total


@inline
def _split(edges: Edges, duals: Duals, index: int, count: int) -> Vector:
    """Set a position's λ so that its checks agree, the last taking what is left. Returns the sum of those below 0."""
    first, floor = edges.start[index], load(duals.floor, index * LANES)
    share = high_product(_belief(edges, duals, first, count, False), every(edges.reciprocal[index]))
    rest, loss = every(ONE), every(0)
    for side in range(count):
        weight = share - load(duals.messages, side * LANES) if side < count - 1 else rest
        rest, weight = rest - weight, greatest(floor, weight)
        loss = loss + least(every(0), weight)
        store(duals.weights, (first + side) * LANES, weight)
        _pass_over(edges, duals, first + side, weight)
    return loss


@inline
def _bar_misfits(edges: Edges, duals: Duals, slack: Vector) -> None:
    """Backwards: bar the free positions that would add more than the slack to the bound."""
    _start_pass(edges, duals, False)
    size = load(duals.size, 0)
    for index in range(edges.n - 1, -1, -1):
        first, count = edges.start[index], edges.start[index + 1] - edges.start[index]
        extra = _extra(edges, duals, first, 3) if count == 3 else _extra(edges, duals, first, count)
        cell = edges.positions[index] * LANES
        store(duals.extra, cell, extra)
        far, if_free = load(duals.far, cell), where_less(load(duals.floor, index * LANES), every(0), extra, slack)
        store(duals.far, cell, where_less(slack, if_free, least(far, size), far))


@inline
def _extra(edges: Edges, duals: Duals, first: int, count: int) -> Vector:
    """With a position, each of its checks pays λ and its message more, where that is positive."""
    extra = every(0)
    for side in range(count):
        weight = load(duals.weights, (first + side) * LANES)
        extra = capped_sum(extra, greatest(every(0), weight + _message(edges, duals, first + side, False)))
        _pass_over(edges, duals, first + side, weight)
    return extra
