"""The paper's punctured bipartition (Section III-D).

Slides a window of s = 2nR/(1 + R) positions, where R is the effective rate, and finds the words of the code
punctured to it by bipartition; each is then encoded to full length. Some window holds ⌊ws/n⌋ of a word of
weight w. To stay exact on any code, s is raised until every window holds an information set, and the
bipartition slides inside the window. A level costs about n·s·C(s/2, ws/2n) steps.
"""

from collections.abc import Sequence

import numpy as np

from ...algebra.arrays import Array
from ...results.result import Level
from .window_method import Matching, Pass


class PuncturedBipartition(Matching):
    serves_auto = False

    def window(self, number: int) -> Array:
        return np.roll(self.windows.ring[0], -number)[: self.shape(0).positions]

    def shape(self, weight: int) -> Pass:
        n, size = self.sector.n, max(self._ideal_size, self.windows.ring[1])
        return Pass(n if size < n else 1, size, weight * size // n)

    def count(self, weight: int, history: Sequence[Level]) -> float:
        n, size = self.sector.n, self._ideal_size
        return n * self.list_steps(size, weight * size // n)[0]

    def cost(self, weight: int, history: Sequence[Level]) -> float:
        n, size = self.sector.n, self._ideal_size
        return n * (self.form_cost + self.list_steps(size, weight * size // n)[1])

    @property
    def _ideal_size(self) -> int:
        n = self.sector.n
        return -(-2 * n * self.information // (n + self.information))
