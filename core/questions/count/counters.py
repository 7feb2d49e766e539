"""Three ways to count one weight, each cut into work units that add to the same sums."""

from abc import abstractmethod
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ...algebra.arrays import Array
from ...codes.sector import Sector
from ...methods.method import Goal, Method, Plan, Step
from ...methods.settings import Settings
from .cycles import DIRECTIONS, Cycles
from .groups import shared_group
from .lifts import Lifts
from .sums import Sums
from .tree import Tree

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
        trellis = self._cycles.trellis(self._sources[unit], self.sums.weight)
        self.sums.add_trellis(trellis, Fraction(1, DIRECTIONS))
        yield Step(sum(trellis.sizes))


class TreeCounter(Counter):
    def __init__(self, sums: Sums, tree: Tree) -> None:
        method, self._plan, cost = tree.prepare(sums.weight)
        super().__init__(method.name, sums, tree.settings)
        self._method, self.cost = method, cost
        self._whole = tree.group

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
        weights = [weight for weight in (sums.weight, sums.weight - 1) if weight >= relaxation.lower]
        if relaxation.tree.sector.even:
            weights = [weight for weight in weights if weight % 2 == 0]
        self._relaxation, self._levels = relaxation, [relaxation.tree.prepare(weight) for weight in weights]
        self.cost = sum(cost for *_, cost in self._levels)
        self._whole = relaxation.group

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
                    self.sums.add_trellis(trellis, Fraction(times), self._whole)
                    yield Step(step.count)
            yield Step(step.count)

    def finish(self) -> None:
        self.sums.spread_over(self._whole)
