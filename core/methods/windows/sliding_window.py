"""The paper's sliding-window technique (Section III-A).

Encodes every vector of weight ⌊ws/n⌋ on each of the n windows of s positions in a row. A window's share of a
word changes by at most one as it slides, so some window has just that share. The paper takes s from the rate
of a random code; here the positions are shuffled, and s is the least for which every window really holds an
information set. A level costs about n·C(s, ws/n) steps.
"""

from collections.abc import Sequence

import numpy as np

from ...algebra.arrays import Array
from ...results.result import Level
from ..method import Goal, Plan
from .window_method import Encoding, Pass


class SlidingWindow(Encoding):
    serves_auto = False

    def window(self, number: int) -> Array:
        order, size = self.windows.ring
        return np.roll(order, -number)[:size]

    def passes(self, weight: int, start: int) -> list[Pass]:
        n, size = self.sector.n, self.windows.ring[1]
        share = weight * size // n  # a word with no share of an information set is zero
        return [Pass(number, size, share) for number in range(n if size < n else 1) if share]

    def plan(self, goal: Goal, history: Sequence[Level]) -> Plan:
        return self.plan_passes(goal, 0, self.digest())

    def count(self, weight: int, history: Sequence[Level]) -> float:
        n = self.sector.n
        size = self.windows.ring[1] if history else min(n, self.information + n.bit_length())
        return n * self.vectors(size, weight * size // n) / (self.sector.field.q - 1)

    def cost(self, weight: int, history: Sequence[Level]) -> float:
        return self.sector.n * self.form_cost + self.step_cost * self.count(weight, history)
