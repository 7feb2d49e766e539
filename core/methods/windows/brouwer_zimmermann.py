"""The Brouwer–Zimmermann method, the practical relative of the sliding window.

Takes windows that each hold an information set and overlap as little as they can, and encodes the vectors of
weight 1, 2, … on each. A word not yet met has more than v symbols on a window that is done up to weight v,
and those on the positions that no earlier window has add up over the windows. A level costs about
C(k, w·k/n) steps, however dense the checks are.
"""

import heapq
import zlib
from collections.abc import Sequence
from functools import cached_property
from math import comb

import numpy as np

from ...algebra.arrays import Array
from ...results.result import Level
from ..method import Goal, Plan
from .window_method import Encoding, Pass

_MOST_WINDOWS = 32
_LEVEL_NS = 2e5
"""Scheduling the passes of a level: a rough timing."""


class BrouwerZimmermann(Encoding):
    takes_shortcuts = True
    by_levels = False

    def window(self, number: int) -> Array:
        return self._windows[number][0]

    def passes(self, weight: int, start: int) -> list[Pass]:
        return self._schedule([(len(window), fresh) for window, fresh in self._windows], weight, start)

    def plan(self, goal: Goal, history: Sequence[Level]) -> Plan:
        # Earlier passes reported every word that could lower the upper bound, so only a listing repeats them.
        start = history[-1].weight if history and not goal.listing else 0
        return self.plan_passes(goal, start, self.foundation(goal.weight))

    def foundation(self, weight: int) -> int:
        done = [(self.window(one.window).tolist(), one.weight) for one in self.passes(weight, 0)]
        return zlib.crc32(repr(done).encode())

    def count(self, weight: int, history: Sequence[Level]) -> float:
        if history:
            return self._vectors_of(self.passes(weight, history[-1].weight))
        n, size = self.sector.n, self.information
        ideal = [(size, min(size, n - used)) for used in range(0, n, size)[:_MOST_WINDOWS]]
        return self._vectors_of(self._schedule(ideal, weight, 0))

    def cost(self, weight: int, history: Sequence[Level]) -> float:
        windows = 0 if history else min(_MOST_WINDOWS, self.sector.n // self.information + 1)
        return _LEVEL_NS + 2 * windows * self.form_cost + self.step_cost * self.count(weight, history)

    def closer_cost(self, weight: int, history: Sequence[Level]) -> float:
        real = 0 if history else self.step_cost * self._vectors_of(self.passes(weight, 0))
        return max(real, self.cost(weight, history))

    def _vectors_of(self, passes: list[Pass]) -> float:
        return sum(self.vectors(one.positions, one.weight) for one in passes) / (self.sector.field.q - 1)

    def _schedule(self, windows: list[tuple[int, int]], weight: int, start: int) -> list[Pass]:
        """Raise the bound one at a time, each time on the window where that takes the fewest vectors."""
        done, passes = [0] * len(windows), []
        bound = sum(size == fresh for size, fresh in windows)
        offers = [(self._up_to(size, size - fresh or 1), number) for number, (size, fresh) in enumerate(windows)]
        heapq.heapify(offers)
        while bound <= weight:
            _, number = heapq.heappop(offers)
            size, fresh = windows[number]
            reach = max(done[number] + 1, size - fresh)
            if bound > start:
                passes += [Pass(number, size, share) for share in range(done[number] + 1, reach + 1)]
            if reach == size:  # every word has been met
                break
            done[number], bound = reach, bound + 1
            heapq.heappush(offers, (self._up_to(size, reach + 1), number))
        return passes

    def _up_to(self, size: int, weight: int) -> int:
        """In whole numbers, so that every machine makes the same schedule."""
        return int(comb(size, min(weight, size // 2, 100)) * self.sector.symbols ** min(weight, 100))

    @cached_property
    def _windows(self) -> list[tuple[Array, int]]:
        """Each window, and how many of its positions no earlier one has."""
        order = np.random.default_rng(0).permutation(self.sector.n)
        used = np.zeros(self.sector.n, bool)
        windows: list[tuple[Array, int]] = []
        while len(windows) < _MOST_WINDOWS:
            outside = self.windows.independent(order[np.argsort(~used[order], kind="stable")])
            window = np.setdiff1d(order, outside)
            if not (fresh := int(np.count_nonzero(~used[window]))):
                break
            windows.append((window, fresh))
            used[window] = True
        return windows
