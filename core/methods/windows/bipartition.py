"""The paper's bipartition technique (Section III-C).

Finds a word of weight w as two half-errors with the same syndrome, one on a sliding window of n/2 positions
and one on the rest. Some place of the window splits any word evenly, so it is complete for every code. A
match that is a stabilizer does not count. A level costs about n·C(n/2, w/2) steps, and its memory is capped.
"""

from collections.abc import Sequence

import numpy as np

from ...algebra.arrays import Array
from ...results.result import Level
from .window_method import Matching, Pass


class Bipartition(Matching):
    whole = True

    def window(self, number: int) -> Array:
        return np.arange(self.sector.n)

    def shape(self, weight: int) -> Pass:
        return Pass(1, self.sector.n, weight)

    def count(self, weight: int, history: Sequence[Level]) -> float:
        return self.list_steps(self.sector.n, weight)[0]

    def cost(self, weight: int, history: Sequence[Level]) -> float:
        return self.list_steps(self.sector.n, weight)[1]
