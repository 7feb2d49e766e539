"""Rule 12, the dual of the decoding linear program: a bound raised by message passing, for 32 clusters at once.

Split the weight ONE of each free position among its checks, as numbers λ of either sign. The positions still to come
meet each check with the parity that it needs, so they weigh at least the sum, over the checks, of the least Σλ of
such a set: its negative λ, and the least |λ| if their number has the wrong parity. That holds for any λ.

No lane can overflow where it matters. The last λ of a position is set so that their sum is exactly ONE, and the others
are held within `most`, so that they and any sum of them are under CLOSED. The bound is added up in 32 bits, from at
most 2^16 numbers of 14. A slack that does not fit in 16 bits becomes the greatest that does, which nothing exceeds.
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
CLOSED = 2**14 - 1
"""The λ of a position that is not free. Any value would do: to allow such a position only weakens the bound."""
FREE = TOP = 2**15 - 1
DISCARD, GO_ON, SAVE = -1, 0, 1
_SWEEPS = 3
"""Odd, so that the last runs forwards."""


class Edges(NamedTuple):
    """Edge e, from `start[q]` to `start[q + 1]`, joins position q to the check `check[e]`."""

    n: int
    checks: int
    start: Array
    check: Array
    reciprocal: Array
    """For each position, 2^16 over its number of checks, or nearly."""
    most: int


class Duals(NamedTuple):
    """Each array has a vector for each edge, check or position, and the last four have just one.

    A *signed minimum* of some λ is twice their least size, plus 1 if the number of negative ones is odd.
    """

    weights: Array
    saved: Array
    """The λ of the last cluster that had children."""
    beside: Array
    """For each edge, the signed minimum of its check's edges on the side from which the last pass came."""
    running: Array
    syndrome: Array
    messages: Array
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
    """Of the last round's λ: SAVE, GO_ON or DISCARD."""
    slack: Array
    """Before a round, the weight that is left. After it, that less the bound."""


@routine
def raise_bounds(edges: Edges, duals: Duals) -> None:
    """One round: also bar each position that does not fit, anywhere in the code."""
    _reopen(edges, duals)
    for sweep in range(_SWEEPS - 1):
        _sweep(edges, duals, sweep % 2 == 0)
    total, zero = _sweep(edges, duals, True) + widened(load(duals.slack, 0)), every(0)
    for check in range(edges.checks):
        whole = load(duals.running, check * LANES)
        total = total - widened(where_less(zero, whole & every(1), whole >> every(1), zero))
    slack = narrowed(total)
    store(duals.slack, 0, slack)
    _bar_misfits(edges, duals, slack)


@inline
def _joined(a: Vector, b: Vector) -> Vector:
    return least(a, b) & every(-2) | (a ^ b) & every(1)


@inline
def _signed(weight: Vector) -> Vector:
    zero = every(0)
    size = greatest(weight, zero - weight)
    return size + size - (weight >> every(15))


@inline
def _message(duals: Duals, edge: int, running: Vector) -> Vector:
    """What the edge's check would pay, apart from that edge's own λ, for having its position."""
    others, zero = _joined(load(duals.beside, edge * LANES), running), every(0)
    return where_less(zero, others & every(1), zero - (others >> every(1)), others >> every(1))


@inline
def _start_pass(edges: Edges, duals: Duals, forwards: bool) -> None:
    """The forward passes carry the syndrome, so each message has it once."""
    for check in range(edges.checks):
        parity = load(duals.syndrome, check * LANES) if forwards else every(0)
        store(duals.running, check * LANES, every(2 * CLOSED) | parity)


@inline
def _pass_over(edges: Edges, duals: Duals, edge: int, weight: Vector) -> None:
    running = load(duals.running, edges.check[edge] * LANES)
    store(duals.weights, edge * LANES, weight)
    store(duals.beside, edge * LANES, running)
    store(duals.running, edges.check[edge] * LANES, _joined(running, _signed(weight)))


@inline
def _reopen(edges: Edges, duals: Duals) -> None:
    """Backwards: close the positions that are no longer free, and open those that are again."""
    _start_pass(edges, duals, False)
    fate = load(duals.fate, 0)
    kept, free, closed = load(duals.kept, 0), every(FREE), every(CLOSED)
    for q in range(edges.n - 1, -1, -1):
        far = load(duals.far, q * LANES)
        far = where_less(kept, far, free, far)
        store(duals.far, q * LANES, far)
        state = least(far, least(load(duals.near, q * LANES), load(duals.place, q * LANES)))
        even_share = every(ONE * edges.reciprocal[q] >> 16)
        for edge in range(edges.start[q], edges.start[q + 1]):
            weight, saved = load(duals.weights, edge * LANES), load(duals.saved, edge * LANES)
            store(duals.saved, edge * LANES, where_less(every(GO_ON), fate, weight, saved))
            weight = where_less(fate, every(GO_ON), saved, weight)
            _pass_over(
                edges, duals, edge, where_less(state, free, closed, where_less(weight, closed, weight, even_share))
            )
    store(duals.kept, 0, load(duals.size, 0))


@inline
def _sweep(edges: Edges, duals: Duals, forwards: bool) -> Vector:
    """Move each λ a quarter past the point where its position's checks agree. Returns the losses, its negative λ."""
    _start_pass(edges, duals, forwards)
    losses, zero, closed, most = widened(every(0)), every(0), every(CLOSED), every(edges.most)
    for index in range(edges.n):
        q = index if forwards else edges.n - 1 - index
        first, last = edges.start[q], edges.start[q + 1] - 1
        if last < first:
            continue
        belief, rest, loss = every(ONE), every(ONE), zero
        for edge in range(first, last + 1):
            message = _message(duals, edge, load(duals.running, edges.check[edge] * LANES))
            message = greatest(zero - most, least(most, message))
            store(duals.messages, (edge - first) * LANES, message)
            belief = belief + message
        share = high_product(belief, every(edges.reciprocal[q]))
        for edge in range(first, last + 1):
            old, weight = load(duals.weights, edge * LANES), rest
            if edge < last:
                target = share - load(duals.messages, (edge - first) * LANES)
                weight = greatest(zero - most, least(most, target + ((target - old) >> every(2))))
                rest = rest - weight
            weight = where_less(old, closed, weight, closed)
            loss = loss - least(zero, weight)
            _pass_over(edges, duals, edge, weight)
        losses = losses + widened(loss)
    return losses


@inline
def _bar_misfits(edges: Edges, duals: Duals, slack: Vector) -> None:
    """Backwards. With a position, each of its checks pays λ and its message more, where that is positive."""
    _start_pass(edges, duals, False)
    size, zero = load(duals.size, 0), every(0)
    for q in range(edges.n - 1, -1, -1):
        extra = zero
        for edge in range(edges.start[q], edges.start[q + 1]):
            weight, running = load(duals.weights, edge * LANES), load(duals.running, edges.check[edge] * LANES)
            extra = capped_sum(extra, greatest(zero, weight + _message(duals, edge, running)))
            store(duals.running, edges.check[edge] * LANES, _joined(running, _signed(weight)))
        store(duals.extra, q * LANES, extra)
        if edges.start[q] < edges.start[q + 1]:
            far = load(duals.far, q * LANES)
            is_open = load(duals.weights, edges.start[q] * LANES)
            store(
                duals.far,
                q * LANES,
                where_less(slack, where_less(is_open, every(CLOSED), extra, slack), least(far, size), far),
            )
