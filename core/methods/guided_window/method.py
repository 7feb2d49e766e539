"""Windows that are chosen so that a light word is likely to lie in them. Gives upper bounds only.

A window is the start of an order of the positions. Eliminating its columns meets each word that has at most two
free columns. Every move but `collide` then walks: the next window is laid round the last word, less one position.
A window costs about the cube of the checks that it touches, over 512, and far less where its positions are linked.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array, Matrix, distinct_rows, entry_rows, from_entries
from ...algebra.digits import packing_of
from ...algebra.packed import digit_bits
from ...codes.sector import Word
from ...runtime.jit import DONE
from ..columns import hashed_columns
from ..method import MB, SLICE_NS, Goal, Plan, Step
from ..sampler import ENOUGH_NS, Batch, Record, Sampler, Trials
from . import state
from .collisions import collide, empty_collider
from .folding import fold
from .kernel import Errand, wander

_STARTS = {"grow": state.GROW, "believe": state.BELIEVE, "uniform": state.UNIFORM, "polish": state.POLISH}
_PATIENCE, _CLIMB, _STRETCHES = 30, 2, (120, 190)
"""For a walk; `Errand` explains them. They were chosen on the codes of the benchmark `light`."""
_FREE_COLUMNS = 512
"""So many are kept for pairs."""
_LEAST_UNIT_NS, _MOST_UNIT_NS, _UNITS = 2e6, 5e7, 16
_PYTHON_NS, _FOLD_NS, _FOLD_ENTRY_NS = 3e5, 5e5, 100
"""Setting up a unit; and folding a code in NumPy, once and for each entry. Rough timings."""
_RANDOM_LABELS, _FEW_LOGICALS = 24, 256
"""With more logicals than the second, the first many random ones stand in for a basis."""
_LEAST_COLLIDING, _MOST_COLLIDING = 32, 4096
"""Collisions need so many free columns and taken ones. On more positions than the second, they are too blind."""

# These are choices of policy, and not measurements.
_FIRST_NS, _FIRST_ENTRY_NS = 2e4, 300
"""The first batch: a few windows of a small code, and more for each entry of the checks."""
_LEAST_NS, _MOST_NS, _GROWTH = 4e6, 1e9, 1 / 8
"""A batch grows with the effort so far, so that the choice of moves stays a small share of it."""
_LEAST_CREDIT, _HALVING = 0.15, 0.04
"""A move's credit is 1 if its last batch met the best weight. It halves with each such share of that weight above."""
_COLLIDING_NS = 1e8
"""Collisions wait for this effort, which spares a quick search their compilation."""
_ENOUGH_HITS, _PLENTY_OF_HITS, _QUIET_NS, _QUIET_FACTOR = 32, 1000, 2e7, 4
"""Alone, it stops at so many hits, without a timeout and with one, if its last gain is long past."""


class _Tables(NamedTuple):
    code: state.Columns
    graph: state.Neighbours


class GuidedWindow(Sampler):
    uses_symmetry = True

    def next_batch(self, trials: Trials, word: Word | None, most: float) -> Batch:
        if not trials.moves:
            move, effort = "grow", min(_LEAST_NS, _FIRST_NS + _FIRST_ENTRY_NS * self.sector.checks.nnz)
        else:
            moves = self.moves(bool(word), with_collisions=trials.effort >= _COLLIDING_NS)
            move = min(moves, key=lambda move: _debt(trials.moves.get(move, Record()), trials.sampled))
            effort = min(most, _MOST_NS, max(_LEAST_NS, _GROWTH * trials.effort))
        walk_effort = trials.moves[move].walk_effort if move in trials.moves else effort
        return Batch(self, self.batch(move, effort, trials.windows, word, walk_effort), effort)

    def has_had_enough(self, trials: Trials, word: Word | None) -> bool:
        has_timeout = self.settings.timeout is not None
        is_quiet = trials.effort >= max(_QUIET_NS, _QUIET_FACTOR * trials.gained_at)
        if len(word or ()) == 1 or (is_quiet and trials.hits >= (_PLENTY_OF_HITS if has_timeout else _ENOUGH_HITS)):
            return True
        return not has_timeout and trials.effort >= ENOUGH_NS

    def moves(self, has_word: bool, with_collisions: bool) -> list[str]:
        """Those that suit the sector."""
        sector, moves = self.sector, ["grow", "uniform"]
        if sector.symbols == 1:
            moves.append("believe")
        if has_word:
            moves.append("polish")
        if self._group:
            moves.append("fold")
        if with_collisions and sector.symbols == 1 and sector.n < _MOST_COLLIDING and self._has_room_to_collide:
            moves.append("collide")
        return moves

    def batch(self, move: str, effort: float, done: int, word: Word | None, walk_effort: float = 0) -> Plan:
        """A plan for about `effort` nanoseconds of one move, after `done` windows. No unit is less than one walk."""
        each = max(_LEAST_UNIT_NS, min(_MOST_UNIT_NS, effort / _UNITS), min(walk_effort, effort / 2))
        each = min(each, effort)
        most = max(1, self.settings.memory * MB // (2 * self._bytes))
        guide = (move, int(effort), word if move == "polish" else None)
        return Plan(Goal(0, self.sector.n), round(effort / each), 0, int(each), done, most_threads=most, guide=guide)

    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        move, effort, word = plan.guide
        random = np.random.default_rng([self.settings.seed, ord(self.sector.name[0]), plan.start, unit])
        tables, cycle, spent = self._tables, np.arange(self.sector.n), int(_PYTHON_NS)
        if move == "fold":
            assert self._group
            folded = fold(self.sector, self._labels, self._group, random)
            tables, cycle = self._tables_of(folded.checks, folded.labels), folded.cycle
            spent += int(_FOLD_NS + _FOLD_ENTRY_NS * self.sector.checks.nnz)
            move = ("grow", "uniform")[random.integers(2)]
        capacity = max(1, min(tables.code.height, self._capacity))
        walk = state.empty_walk(tables.code, tables.graph, capacity, random.integers(0, 2**63, 1, np.uint64))
        if word:
            self._stand_on(walk, word)
        if move == "collide":
            slices = self._collide(tables, walk, capacity, plan.cut)
        else:
            regrows = move == "grow" or (move == "polish" and unit % 2 == 0)
            stretch = _STRETCHES[random.integers(2)] if regrows else max(_STRETCHES)
            cap = max(plan.cut, effort // 2)
            errand = Errand(_STARTS[move], plan.cut, cap, _PATIENCE, _CLIMB, stretch, regrows)
            slices = self._wander(tables, walk, capacity, errand)
        cursor = walk.cursor
        lightest, hits = int(cursor[state.BEST_WEIGHT]), int(cursor[state.HITS])
        for _ in slices:
            if cursor[state.BEST_WEIGHT] < lightest:
                lightest, hits, is_new = int(cursor[state.BEST_WEIGHT]), 0, True
            else:
                is_new = bool(cursor[state.HITS] > hits and cursor[state.BEST_SIZE])
            new_hits, hits = int(cursor[state.HITS]) - hits, int(cursor[state.HITS])
            starts = int(cursor[state.STARTS])
            if plan.guide[0] == "fold":  # walks in one folded code share its words, and so are one start
                new_hits, starts = min(hits, 1) - min(hits - new_hits, 1), min(starts, 1)
            yield Step(
                int(cursor[state.WINDOWS]),
                self._best(walk, cycle) if is_new else None,
                hits=new_hits,
                starts=starts,
                effort=spent + int(cursor[state.SPENT]),
            )

    def _wander(self, tables: _Tables, walk: state.Walk, capacity: int, errand: Errand) -> Iterator[None]:
        tableau = state.empty_tableau(tables.code, self.sector.p, capacity, _FREE_COLUMNS)
        status = None
        while status != DONE:
            status = wander(*tables, packing_of(self.sector.p), tableau, walk, errand, int(SLICE_NS))
            yield

    def _collide(self, tables: _Tables, walk: state.Walk, capacity: int, quota: int) -> Iterator[None]:
        tableau = state.empty_tableau(tables.code, 2, capacity, self.sector.dimension)
        one_whole_window = Errand(state.UNIFORM, 0, 0, 0, 0, 0)
        while wander(*tables, packing_of(2), tableau, walk, one_whole_window, int(SLICE_NS)) != DONE:
            yield
        collider = empty_collider(int(walk.cursor[state.STORED]))
        yield
        while (left := quota - int(walk.cursor[state.SPENT])) > 0:
            collide(tables.code, tableau, walk, collider, min(left, int(SLICE_NS)))
            yield

    def _stand_on(self, walk: state.Walk, word: Word) -> None:
        """Start from a known word. Only lighter ones are then reported."""
        positions = [position * self.sector.width * 256 for position, _ in word][: len(walk.current)]
        walk.current[: len(positions)] = positions
        walk.cursor[[state.WALK_WEIGHT, state.WALK_BEST, state.BEST_WEIGHT]] = len(word)
        walk.cursor[state.WALK_SIZE] = len(positions)

    def _best(self, walk: state.Walk, cycle: Array) -> Word:
        columns, digits = np.divmod(walk.best[: walk.cursor[state.BEST_SIZE]], 256)
        vector = np.zeros(self.sector.n * self.sector.width, np.uint8)
        vector[columns] = digits
        return self.sector.word(vector[self.sector.columns(cycle)])

    @property
    def _has_room_to_collide(self) -> bool:
        sector = self.sector
        return min(sector.dimension, sector.rank) >= _LEAST_COLLIDING and sector.checks.shape[0] <= self._capacity

    @cached_property
    def _capacity(self) -> int:
        """The most rows of one window: as many as fit in a quarter of the memory."""
        return int((max(self.settings.memory, 64) * MB * 2 / digit_bits(self.sector.p)) ** 0.5)

    @cached_property
    def _bytes(self) -> int:
        rows = min(self._capacity, self.sector.checks.shape[0])
        return int(8 * (rows + _FREE_COLUMNS) * state.stride_of(rows, self.sector.p) + 16 * self.sector.checks.nnz)

    @cached_property
    def _labels(self) -> Array | None:
        sector = self.sector
        if sector.observables is None and not sector.stabilizers.nnz:
            return None
        if sector.observables is None and sector.p == 2 and sector.logical_dimension > _FEW_LOGICALS:
            rows = sector.stabilizer_space.random_kernel(_RANDOM_LABELS, np.random.default_rng(0))
        else:
            rows = sector.logicals
        return np.ascontiguousarray(hashed_columns(rows, sector.p, 1)[:, 0])

    @cached_property
    def _tables(self) -> _Tables:
        return self._tables_of(self.sector.checks, self._labels)

    def _tables_of(self, checks: Matrix, labels: Array | None) -> _Tables:
        sector, incidence = self.sector, checks
        if sector.width > 1:
            shape = checks.shape[0], checks.shape[1] // sector.width
            incidence = distinct_rows(from_entries(entry_rows(checks), checks.indices // sector.width, 1, shape).sign())
        return _Tables(state.columns_of(checks, labels, sector.p, sector.width), state.neighbours_of(incidence))


def _debt(record: Record, lightest: int | None) -> float:
    """The effort that a move has had, over its credit."""
    credit = _LEAST_CREDIT
    if record.weight and lightest:
        credit += 0.5 ** ((record.weight - lightest) / (0.5 + _HALVING * lightest))
    return record.effort / credit
