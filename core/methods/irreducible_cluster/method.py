"""The irreducible-cluster search of Dumer, Kovalev and Pryadko (2017), with the pruning rules of the manual.

Finds a lightest logical by growing a cluster only through the items of one violated check. That is complete
because the logical must mend that check, and no proper part of it has zero syndrome. Unpruned, a level
costs n·((ℓ − 1)(q − 1))^w steps, or without the q where the rank test finds the symbols. Orbits, images and ties
lean on other branches, so a level counts only when it is whole.
"""

from collections.abc import Iterator, Sequence

from ...codes.sector import Sector
from ...graph.symmetry import Group
from ...results.result import Level
from ..method import Goal, LevelMethod, Plan, Step
from ..settings import Settings
from .symbols import BySymbols

MOST_SYMBOLS = 24
"""Of a position, for them to be branched on."""
_WORTH_COMPARING_NS = 1e8


class IrreducibleCluster(LevelMethod):
    takes_shortcuts = True
    uses_symmetry = True
    lists_classes = True
    rehearses = True

    def __init__(self, name: str, sector: Sector, settings: Settings) -> None:
        super().__init__(name, sector, settings)
        self.ways = self._ways()
        """By whether they leave the symbols to the rank test."""

    def _ways(self) -> dict[bool, BySymbols]:
        arguments = self.name, self.sector, self.settings
        if self.sector.field.q == 2:
            return {False: BySymbols(*arguments)}
        from .positions import ByPositions

        ways = {False: BySymbols(*arguments), True: ByPositions(*arguments)}
        return {True: ways[True]} if self.sector.symbols > MOST_SYMBOLS or ways[False].refusal() else ways

    def refusal(self) -> str | None:
        return next(iter(self.ways.values())).refusal()

    def use_symmetry(self, group: Group, since: int) -> None:
        for way in self.ways.values():
            way.use_symmetry(group, since)

    def count(self, weight: int, history: Sequence[Level]) -> float:
        return self._choice(weight, history)[1]

    def cost(self, weight: int, history: Sequence[Level]) -> float:
        return self._choice(weight, history)[2]

    def plan(self, goal: Goal, history: Sequence[Level]) -> Plan:
        if self.sector.field.q == 2:
            return self.ways[False].plan(goal, history)
        return self.plain_plan(goal, history)

    def plain_plan(self, goal: Goal, history: Sequence[Level]) -> Plan:
        by_rank, _, cost = self._choice(goal.weight, history)
        return self.ways[by_rank].plan_for(goal, cost)._replace(by_rank=by_rank)

    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        return self.ways[plan.by_rank].work(plan, unit)

    def _choice(self, weight: int, history: Sequence[Level]) -> tuple[bool, float, float]:
        """The way for a level, its count and its cost. For a dear level, each way first counts some cheap ones."""
        own = {by_rank: [level for level in history if level.by_rank == by_rank] for by_rank in self.ways}
        has_x_and_z = self.sector.width > self.sector.field.m  # where bare positions have no bounds to cut them
        usual = min(self.ways) if has_x_and_z else max(self.ways)
        way = self.ways[usual]
        if (cost := way.cost(weight, own[usual])) < _WORTH_COMPARING_NS or self.sector.field.q == 2:
            return usual, way.count(weight, own[usual]), cost
        counts = {by_rank: way.rehearsed_count(weight, own[by_rank]) for by_rank, way in self.ways.items()}
        choices = [(by_rank, count, count * self.ways[by_rank].step_cost) for by_rank, count in counts.items()]
        return min(choices, key=lambda choice: choice[2])
