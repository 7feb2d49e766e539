"""Three ways to count one weight, each cut into work units that add to the same sums."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from ...algebra.arrays import Array
from ...codes.sector import Sector
from ...graph import symmetry
from ...methods.method import Goal, Listing, Method, Plan, Step
from ...methods.settings import Settings
from ...reductions.shape import Context
from ...reductions.table import REDUCTIONS
from ...results.result import Level
from .cycles import DIRECTIONS, Cycles
from .groups import WholeGroup, shared_group, whole_group
from .lifts import Lifts
from .sums import Sums
from .words import ByChecks, ByRank

_REHEARSAL_NS = 2e7
_RESTATING = ("short-words", "lighter-checks")
"""The reductions that keep every word, on the same positions."""
_WORDS_A_TRELLIS = 32


class Counter(Method):
    def __init__(self, name: str, sums: Sums, settings: Settings) -> None:
        super().__init__(name, sums.sector, settings)
        self.sums, self.cost = sums, 0.0

    @abstractmethod
    def plan(self) -> Plan: ...

    def finish(self) -> None:
        """After the last unit."""


class CycleCounter(Counter):
    def __init__(self, sums: Sums, cycles: Cycles) -> None:
        super().__init__(cycles.name, sums, cycles.settings)
        self._cycles, self._sources = cycles, list(cycles.sources)

    def plan(self) -> Plan:
        return Plan(Goal(self.sums.weight, self.sums.weight), len(self._sources), self.sums.weight, most_threads=1)

    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        self.sums.add_trellis(
            trellis := self._cycles.trellis(self._sources[unit], self.sums.weight), Fraction(1, DIRECTIONS)
        )
        yield Step(sum(trellis.sizes))


class Tree:
    """A sector's words, for one weight after another. Its symmetry and other rows are sought once they would pay."""

    def __init__(
        self, sector: Sector, lower: int, probabilities: Array | None, settings: Settings, halted: Callable[[], bool]
    ) -> None:
        self.sector, self.lower, self.settings = sector, lower, settings
        self.group: WholeGroup | None = None
        self._probabilities, self.halted = probabilities, halted
        self._untried = [*_RESTATING]
        self.seeks_symmetry = True
        self._sought_on: Sector | None = None

    def prepare(self, weight: int) -> tuple[ByChecks | ByRank, Plan, float]:
        """The method, its plan and the plan's cost."""
        while True:
            method = self._method(weight)
            history = self._rehearse(method, weight)
            cost = method.cost(weight, history)
            if isinstance(method, ByRank) or self.halted() or not self._improve(cost):
                return method, method.plan(Goal(weight, weight, Listing.ALL), history), cost

    def _method(self, weight: int) -> ByChecks | ByRank:
        method = ByChecks(self.sector, self.settings, self.lower, weight - self.lower)
        if method.refusal():
            return ByRank(self.sector, self.settings)
        if self.group:
            method.use_symmetry(self.group, 1)
        return method

    def _rehearse(self, method: ByChecks | ByRank, weight: int) -> list[Level]:
        """The counts of some cheap lower weights, to forecast from."""
        history: list[Level] = []
        for low in range(2, weight, 2 if self.sector.even else 1):
            if method.refusal() or self.halted() or method.cost(low, history) > _REHEARSAL_NS:
                break
            count = 0
            for step, _ in method.batches(Plan(Goal(low, low, Listing.ALL), 1, low), 0):
                count = step.count
                if self.halted():
                    break
            history.append(Level(self.sector.name, low, method.name, count, True, 0))
        return history

    def seek_symmetry(self) -> bool:
        """Unless it has been sought on these rows already. Returns whether it is sought now."""
        if self.group or self._sought_on is self.sector or not self.seeks_symmetry:
            return False
        self._sought_on = self.sector
        self.group = whole_group(symmetry.automorphisms(self.sector, self.halted), self._probabilities)
        return True

    def _improve(self, cost: float) -> bool:
        if cost > symmetry.search_cost(self.sector) and self.seek_symmetry():
            return True
        context = Context([self.sector], self.group, self.halted)
        for name in self._untried:
            if cost > REDUCTIONS[name].cost(self.sector, context):
                self._untried.remove(name)
                if reduced := REDUCTIONS[name].apply(self.sector, context):
                    self.sector = reduced.pieces[0].sector
                return True
        return False


class TreeCounter(Counter):
    def __init__(self, sums: Sums, tree: Tree) -> None:
        method, self._plan, cost = tree.prepare(sums.weight)
        super().__init__(method.name, sums, tree.settings)
        self._method, self._whole, self.cost = method, tree.group, cost

    def refusal(self) -> str | None:
        return self._method.refusal()

    def plan(self) -> Plan:
        return self._plan

    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        for step, words in self._method.batches(plan, unit):
            self.sums.add_words(words, self._whole)
            yield step

    def finish(self) -> None:
        self.sums.spread_over(self._whole)


class Relaxation:
    """A smaller model with the way back. It uses only the symmetries that it has in common with its source."""

    def __init__(self, source: Tree, smaller: Sector, image: Array, lower: int) -> None:
        self.lifts, self.lower = Lifts(source.sector, image), lower
        self.tree = Tree(smaller, lower, None, source.settings, source.halted)
        self.tree.seeks_symmetry = False
        source.seek_symmetry()
        self.group, self.tree.group = shared_group(source.group, smaller, image)


class LiftCounter(Counter):
    """Its units are those of the relaxation at the same weight, and then at one less."""

    def __init__(self, sums: Sums, relaxation: Relaxation) -> None:
        super().__init__("lifting", sums, relaxation.tree.settings)
        weights = range(sums.weight, max(relaxation.lower, sums.weight - 1) - 1, -1)
        self._relaxation, self._levels = relaxation, [relaxation.tree.prepare(weight) for weight in weights]
        self.cost = sum(cost for *_, cost in self._levels)

    def plan(self) -> Plan:
        weight = self.sums.weight
        return Plan(Goal(weight, weight), sum(plan.units for _, plan, _ in self._levels), weight)

    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        method, own, _ = self._levels[0]
        if unit >= own.units:
            unit, (method, own, _) = unit - own.units, self._levels[1]
        for step, words in method.batches(own, unit):
            for times in np.unique(words.times).tolist():
                alike = words.items[words.times == times]
                for first in range(0, len(alike), _WORDS_A_TRELLIS):
                    trellis = self._relaxation.lifts.trellis(alike[first : first + _WORDS_A_TRELLIS], self.sums.weight)
                    self.sums.add_trellis(trellis, Fraction(times), self._relaxation.group)
                    yield Step(step.count)
            yield Step(step.count)

    def finish(self) -> None:
        self.sums.spread_over(self._relaxation.group)
