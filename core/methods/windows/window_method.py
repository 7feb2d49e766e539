"""What the four exact methods on windows share: a level is a list of passes, and a unit is a slice of one."""

import zlib
from abc import abstractmethod
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import ClassVar, NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...codes.sector import Sector
from ...results.result import Level
from ...runtime.jit import DONE, FOUND
from ..method import MB, Goal, LevelMethod, Plan, Step, choose
from ..settings import Settings
from ..widths import check_index
from . import match as matching
from .encode import encode
from .forms import Form, Windows
from .odometer import Odometer, VectorParts

_SLICE = 4_000_000
_WORTH_SHARING = 50_000
"""A unit of fewer steps is mostly Python, which threads only slow down."""

# Rough timings.
_FORM_NS, _PIVOT_NS, _BINARY_ENTRY_NS, _ODD_ENTRY_NS = 3e5, 1e4, 0.1, 3
"""The elimination for a window, in NumPy: once, for each pivot, and for each entry that a pivot passes over."""
_BINARY_VECTOR_NS, _VECTOR_NS = 1.5, 2.5
"""Encoding a vector."""
_TURN_NS, _STORE_NS, _LOOK_UP_NS = 1e5, 15, 3
"""A turn of the halves, storing a half-error, and looking one up."""
_CACHED_ENTRIES, _UNCACHED_FACTOR = 5e5, 4
"""A longer list leaves the processor's cache, and is slower by this factor."""
_BUDGET_BYTES = 400
"""Of `--memory` for each entry of a piece: about 37 bytes, in eight pieces, in three quarters of the memory."""


class WindowMethod(LevelMethod):
    whole: ClassVar[bool] = False
    """Whether the only window is the whole code."""

    def __init__(self, name: str, sector: Sector, settings: Settings) -> None:
        super().__init__(name, sector, settings)
        self.windows = Windows(sector)
        self._forms: dict[int, Form] = {}

    @abstractmethod
    def window(self, number: int) -> Array: ...

    def refusal(self) -> str | None:
        return self._over_memory(4 * self.windows.table_bytes(self.whole))

    def form(self, number: int) -> Form:
        form = self._forms.get(number) or self.windows.form(self.window(number))
        if len(self._forms) * self.windows.table_bytes(self.whole) > self.settings.memory * MB / 8:
            self._forms = {}
        self._forms[number] = form
        return form

    def digest(self) -> int:
        return zlib.crc32(self.window(0).astype("<i8").tobytes())

    def vectors(self, positions: int, weight: int) -> float:
        """An estimate of `Windows.size` that is quick for any numbers."""
        return choose(positions, weight) * float(self.sector.symbols) ** min(weight, 20)

    @cached_property
    def information(self) -> int:
        """The fewest positions that can hold an information set: n times the effective rate."""
        return max(1, -(-self.sector.dimension // self.sector.width))

    @property
    def form_cost(self) -> float:
        rank, columns = self.sector.rank, self.sector.n * self.sector.width
        entry_cost = _BINARY_ENTRY_NS if self.sector.p == 2 else _ODD_ENTRY_NS
        return _FORM_NS + rank * (_PIVOT_NS + rank * columns * entry_cost)


class Pass(NamedTuple):
    """All vectors of one weight on one window."""

    window: int
    positions: int
    weight: int


class Encoding(WindowMethod):
    """Encodes each vector of each pass, and keeps the light codewords."""

    @abstractmethod
    def passes(self, weight: int, start: int) -> list[Pass]:
        """The passes that exhaust `weight`, less those that exhausted the weight `start`."""

    @property
    def step_cost(self) -> float:
        return _BINARY_VECTOR_NS if self.sector.symbols == 1 else _VECTOR_NS

    def plan_passes(self, goal: Goal, start: int, digest: int) -> Plan:
        total = sum(self.windows.size(one.positions, one.weight, True) for one in self.passes(goal.weight, start))
        plan = Plan(goal, 0, goal.weight, min(2**30, max(2**20, total // 256)), start, digest)
        most = max(1, self.settings.memory * MB // (2 * self.windows.table_bytes(self.whole)))
        units = self._slices(plan)[1][-1]
        return plan._replace(units=units, most_threads=most if total > units * _WORTH_SHARING else 1)

    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        passes, starts = self._slices(plan)
        index = bisect_right(starts, unit) - 1
        form, weight, first = (self.form(passes[index].window), passes[index].weight, (unit - starts[index]) * plan.cut)
        count = min(plan.cut, self.windows.size(len(form.window), weight, True) - first)
        dial = self.windows.odometer(form.vectors, weight, True, first, count)
        vector, found = np.zeros(form.parts.words, np.uint64), np.zeros(weight, np.int64)
        limit, status = plan.goal.limit, None
        while status != DONE:
            status = encode(dial, self.windows.packing, form.parts, limit - weight, vector, found, _SLICE)
            word = self.windows.word(form, *np.divmod(found, dial.symbols)) if status == FOUND else None
            limit = len(word) - 1 if word and not plan.goal.listing else limit
            done = count - int(dial.remaining[0])
            yield Step(done, word, _positions(form.window, dial, weight), [form.window], fraction=done / count)

    def _slices(self, plan: Plan) -> tuple[list[Pass], list[int]]:
        passes = self.passes(plan.goal.weight, plan.start)
        sizes = (self.windows.size(one.positions, one.weight, True) for one in passes)
        return passes, [0, *accumulate(-(-size // plan.cut) for size in sizes)]


class Matching(WindowMethod):
    """Splits the weight on a window between its two halves, for every way to turn the halves round it.

    The left half's weight changes by at most one with each turn, and its mean is within 1/2 of half the
    weight, so some turn splits it evenly. Half of the turns are enough where the two halves are equal in size.
    """

    @abstractmethod
    def shape(self, weight: int) -> Pass:
        """How many windows a level has, their size, and the weight on them."""

    def plan(self, goal: Goal, history: Sequence[Level]) -> Plan:
        windows, size, weight = self.shape(goal.weight)
        left = self.windows.size(size // 2, weight // 2, True)
        lists = (left, self.windows.size(size - size // 2, weight - weight // 2, weight < 2))
        # A list that is too long is stored piece by piece. The pieces must not depend on the number of threads.
        entry, memory = 24 + 4 * max(1, weight // 2), self.settings.memory * MB * 3 // 4
        piece = max(1, min(left, memory // 8 // entry, 2**26))
        units = windows * self.turns(size) * -(-left // piece) if weight and all(lists) else 0
        most = max(1, memory // (piece * entry)) if sum(lists) > _WORTH_SHARING else 1
        return Plan(goal, units, goal.weight, piece, 0, self.digest(), most, lists)

    @staticmethod
    def turns(size: int) -> int:
        return size if size % 2 else size // 2 + 1

    def list_steps(self, size: int, weight: int) -> tuple[float, float]:
        """Estimates of the count and the cost of one window."""
        left = self.vectors(size // 2, weight // 2) / (self.sector.field.q - 1)
        right = self.vectors(size - size // 2, weight - weight // 2)
        pieces = 1 + left * _BUDGET_BYTES // (self.settings.memory * MB)
        slowdown = 1 if left < _CACHED_ENTRIES else _UNCACHED_FACTOR
        cost = _TURN_NS + (_STORE_NS * left + _LOOK_UP_NS * right * min(pieces, 1e50)) * slowdown
        return self.turns(size) * (left + right), self.turns(size) * cost

    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        assert plan.lists
        _, size, weight = self.shape(plan.goal.weight)
        rest, piece = divmod(unit, -(-plan.lists[0] // plan.cut))
        window, turn = divmod(rest, self.turns(size))
        form, stored = self.form(window), min(plan.cut, plan.lists[0] - piece * plan.cut)
        if not form.parts.check_words:  # nothing to match on, so every pair matches
            padded = np.pad(form.vectors, [(0, 0), (0, 0), (1, 0)])
            form = form._replace(parts=VectorParts(*(words + 1 for words in form.parts)), vectors=padded)
        halves, weights = (np.split(np.roll(np.arange(size), -turn), [size // 2]), (weight // 2, weight - weight // 2))
        looked_up = min(plan.lists[1], 2**62)
        left = self.windows.odometer(form.vectors[halves[0]], weights[0], True, piece * plan.cut, stored)
        right = self.windows.odometer(form.vectors[halves[1]], weights[1], weight < 2, 0, looked_up)
        table = _empty_table(stored, left, right, form.parts.words)
        shown = [form.window[half] for half in halves]
        limit, status = plan.goal.limit, None
        while status != DONE:
            status = matching.match(left, right, table, self.windows.packing, form.parts, limit - weight, _SLICE)
            word = None
            if status == FOUND:
                partner = table.items[table.cursor[matching.PARTNER] * left.weight :][: weights[0]]
                places, items = np.divmod(np.concatenate([partner, table.found]), right.symbols)
                places[weights[0] :] += size // 2
                word = self.windows.word(form, (places + turn) % size, items)
                limit = len(word) - 1 if word and not plan.goal.listing else limit
            done = stored - int(left.remaining[0]), looked_up - int(right.remaining[0])
            cluster = _positions(shown[0], left, weights[0]) + _positions(shown[1], right, weights[1])
            # The right list counts once, however many pieces the left one has.
            count, matches = sum(done) if piece == 0 else done[0], int(table.cursor[matching.MATCHES])
            yield Step(count, word, cluster, shown, matches, sum(done) / (stored + looked_up))


def _positions(window: Array, dial: Odometer, weight: int) -> list[int]:
    positions: list[int] = window[dial.chosen[:weight] // dial.symbols].tolist()
    return positions


def _empty_table(entries: int, left: Odometer, right: Odometer, words: int) -> matching.MatchTable:
    check_index(max(dial.positions * dial.symbols for dial in (left, right)))
    bits = max(2, (entries - 1).bit_length())
    return matching.MatchTable(
        cursor=np.zeros(4, np.int64),
        shift=np.uint64(64 - bits - matching.FILTER_BITS),
        filter=np.zeros(2 ** (bits + matching.FILTER_BITS - 6), np.uint64),
        head=np.zeros(2**bits, np.int32),
        link=np.empty(entries + 1, np.int32),
        key=np.empty(entries + 1, np.uint64),
        items=np.empty((entries + 1) * left.weight, np.int32),
        vector=np.zeros(words, np.uint64),
        found=np.zeros(right.weight, np.int32),
    )
