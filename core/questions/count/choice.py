"""Which way counts a weight of a sector. What one weight has prepared serves the next."""

from collections.abc import Callable
from functools import cached_property

from ...algebra.arrays import Array
from ...codes.code import Code
from ...codes.sector import Sector
from ...methods.settings import Settings
from ...reductions.models import is_model
from ...reductions.shape import Context
from ...reductions.table import REDUCTIONS
from ...search.handle import Search, run_until
from .counters import Counter, CycleCounter, LiftCounter, Relaxation, TreeCounter
from .cycles import Cycles
from .family import one_family
from .sums import Sums
from .tree import Tree

_LARGE_MODEL = 1000
"""A model of so many errors is counted from one family."""
_LEAST_SHRINKING = 2
"""A family that is not this many times smaller would be no quicker."""
_WORTH_COLLAPSING_NS = 5e9
"""A weight that costs so much is counted from the model's rounds added up."""
_FEW_CLASSES, _SHORT = 8, 6
"""Walks with different labels never merge. With a k above the first and a d up to the second, the tree is quicker."""


class Choice:
    def __init__(
        self,
        code: Code,
        sector: Sector,
        d: int,
        probabilities: Array | None,
        settings: Settings,
        halted: Callable[[], bool],
    ) -> None:
        self._code, self._sector, self._d = code, sector, d
        self._settings, self._halted = settings, halted
        self._tree = Tree(sector, d, probabilities, settings, halted)
        self._cycles = Cycles(sector, settings)

    def counter(self, sums: Sums) -> Counter:
        """Walks and lifts reach weight d + 1 only. The tree reaches any."""
        is_light = sums.weight <= self._d + 1
        if is_light and self._suits_walks:
            return CycleCounter(sums, self._cycles)
        may_lift = is_light and self._code.kind == "detector-model" and is_model(self._sector)
        if may_lift and self._sector.n >= _LARGE_MODEL and (lifted := _lifted(sums, self._by_family)):
            return lifted
        direct = TreeCounter(sums, self._tree)
        if may_lift and direct.cost > _WORTH_COLLAPSING_NS and (lifted := _lifted(sums, self._by_time)):
            return lifted
        return direct

    @cached_property
    def _suits_walks(self) -> bool:
        if self._d == 1 or self._cycles.refusal():
            return False
        return self._d > _SHORT or self._sector.logical_dimension <= _FEW_CLASSES

    @cached_property
    def _by_family(self) -> Relaxation | None:
        family = one_family(self._code, self._halted)
        if _LEAST_SHRINKING * family.code.n > self._sector.n:
            return None
        return self._relaxed(family.code.first_sector, family.image)

    @cached_property
    def _by_time(self) -> Relaxation | None:
        reduced = REDUCTIONS["collapsed-time"].apply(self._sector, Context(halted=self._halted))
        if not reduced:
            return None
        (piece,) = reduced.pieces
        assert piece.image is not None
        return self._relaxed(piece.sector, piece.image)

    def _relaxed(self, smaller: Sector, image: Array) -> Relaxation | None:
        """None if it has a logical so light that lifts would miss some of weight d."""
        model = Code.detector_model(smaller.checks, smaller.observables)
        search = Search(model, threads=self._settings.threads, memory=self._settings.memory)
        lower = run_until(search, self._halted).lower or 1
        if self._halted() or lower < max(2, self._d - 1):
            return None
        return Relaxation(self._tree, smaller, image, lower)


def _lifted(sums: Sums, relaxation: Relaxation | None) -> Counter | None:
    if relaxation and relaxation.lower >= sums.weight - 1:
        return LiftCounter(sums, relaxation)
    return None
