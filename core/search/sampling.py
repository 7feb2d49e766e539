"""How much of a search goes to windows, which only lower the upper bound, and to which of their moves.

The numbers here are choices of policy, and not measurements.
"""

import math
from typing import NamedTuple

from ..methods.guided_window.method import GuidedWindow
from ..methods.method import Method, Plan
from .part import Part, Work

_SHARE, _SETTLED_SHARE, _SETTLING_HITS = 0.15, 0.02, 8
"""The windows' nanoseconds for each of the proof's, before and after so many walks have ended at the best weight."""
_HOPELESS_SHARE, _DOUBT = 4.0, 1.5
"""The same, where the proof's forecast is so many times the time that is left."""
_ENDLESS_NS, _ENDLESS_FACTOR = 1e16, 7
"""With no timeout, a proof that would take months gives the windows so many times their usual share."""
_FIRST_NS, _FIRST_ENTRY_NS = 2e4, 300
"""The first batch: a few windows of a small code, and more for each entry of the checks."""
_LEAST_NS, _MOST_NS, _GROWTH = 4e6, 1e9, 1 / 8
"""A batch grows with the effort so far, so that the choice of moves stays a small share of it."""
_LEAST_CREDIT, _HALVING = 0.15, 0.04
"""A move's credit is 1 if its last batch met the best weight. It halves with each such share of that weight above."""
_COLLIDING_NS = 1e8
"""Collisions wait for this effort, which spares a quick search their compilation."""

_ENOUGH_NS, _QUIET_NS, _QUIET_FACTOR = 2e10, 2e7, 4
_ENOUGH_HITS, _PLENTY_OF_HITS = 32, 1000
"""Alone, guided windows stop at so many hits, without a timeout and with one, if their last gain is long past."""
_SURE, _ENOUGH_WINDOWS, _RANDOM_BATCH_NS = 1e-6, 10_000, 2e8
"""Random windows stop at this chance of a miss, or with no timeout at this number; and the cost of their batches."""


class Batch(NamedTuple):
    method: Method
    plan: Plan
    cost: float


def owed(part: Part, proof: float, forecast: float = 0, time_left: float = math.inf, sharers: int = 1) -> Batch | None:
    """The next batch of `auto`, if the windows are behind their share of a proof that has cost so much.

    `forecast` is the cost of the rest of the proof, and `time_left` the nanoseconds of all threads until the timeout.
    `sharers` counts the parts among which the share is split.
    """
    work = part.work
    share = _SHARE if work.hits < _SETTLING_HITS else _SETTLED_SHARE
    if forecast > _DOUBT * time_left:
        share = _HOPELESS_SHARE
    elif forecast > _ENDLESS_NS:
        share *= _ENDLESS_FACTOR
    behind = share * proof / sharers - work.effort
    if not work.moves or behind > _LEAST_NS / 4:
        return _guided(part, behind)
    return None


def alone(part: Part) -> Batch | None:
    """The next batch of a search by windows alone, or None if it has had enough."""
    work, has_timeout = part.work, part.settings.timeout is not None
    if part.settings.method == "random-window":
        return _random(part, has_timeout)
    is_quiet = work.effort >= max(_QUIET_NS, _QUIET_FACTOR * work.gained_at)
    if part.upper == 1 or (is_quiet and work.hits >= (_PLENTY_OF_HITS if has_timeout else _ENOUGH_HITS)):
        return None
    return _guided(part, _MOST_NS) if has_timeout or work.effort < _ENOUGH_NS else None


def _guided(part: Part, most: float) -> Batch:
    method, work = part.method("guided-window"), part.work
    assert isinstance(method, GuidedWindow)
    if not work.moves:
        move, effort = "grow", min(_LEAST_NS, _FIRST_NS + _FIRST_ENTRY_NS * part.sector.checks.nnz)
    else:
        moves = method.moves(bool(part.word), with_collisions=work.effort >= _COLLIDING_NS)
        move = min(moves, key=lambda move: _debt(work, move))
        effort = min(most, _MOST_NS, max(_LEAST_NS, _GROWTH * work.effort))
    walk_effort = work.moves[move][2] if move in work.moves else effort
    return Batch(method, method.batch(move, effort, work.windows, part.word, walk_effort), effort)


def _debt(work: Work, move: str) -> float:
    """The effort that a move has had, over its credit."""
    effort, last, _ = work.moves.get(move, (0, 0, 0))
    credit = _LEAST_CREDIT
    if last and work.sampled:
        credit += 0.5 ** ((last - work.sampled) / (0.5 + _HALVING * work.sampled))
    return effort / credit


def _random(part: Part, has_timeout: bool) -> Batch | None:
    from ..methods.random_window.method import RandomWindow

    method, work = part.method("random-window"), part.work
    assert isinstance(method, RandomWindow)
    enough = min(_ENOUGH_WINDOWS, _ENOUGH_NS / method.window_cost)
    if part.word and method.miss_chance(part.upper, work.windows) < _SURE:
        return None
    if part.word and not has_timeout and work.windows >= enough:
        return None
    windows = int(min(work.windows / 2 + 16, _RANDOM_BATCH_NS / method.window_cost + 2))
    plan = method.batches(work.sampled or part.sector.n, work.windows, windows)
    return Batch(method, plan, windows * method.window_cost)
