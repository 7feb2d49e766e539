"""What the two cluster searches share: forecasts from past counts, and cutting a tree into units."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..algebra.arrays import Array
from ..results.result import Level
from .method import Goal, LevelMethod, Plan, Step
from .share import COUNT, TICKETS, TRACE, Share

_TICKETS_PER_UNIT, _MOST_UNITS = 32, 100_000
_ROOT_NS_PER_UNIT = 700
"""Every unit repeats the top of the tree, which so costs units² in all. This keeps that to a few per cent."""


class TreeMethod(LevelMethod):
    @abstractmethod
    def walk(self, goal: Goal, share: Share) -> Iterator[tuple[Array, Step]]:
        """Run the kernel on one share of the tree. Yields its cursor after each slice."""

    def plan(self, goal: Goal, history: Sequence[Level]) -> Plan:
        return self.plan_for(goal, self.cost(goal.weight, history))

    def plan_for(self, goal: Goal, cost: float) -> Plan:
        return self.cut(goal, int(math.sqrt(cost) / _ROOT_NS_PER_UNIT), _TICKETS_PER_UNIT)

    def cut(self, goal: Goal, units: int, tickets_each: int, hands_over: bool = False) -> Plan:
        """A plan with about so many units, at the first size that gives each its tickets."""
        units = min(_MOST_UNITS, units)
        best = Plan(goal, 1, goal.weight)
        if units <= 1:
            return best
        for cut in range(1, goal.weight):
            *_, (cursor, _) = self.walk(goal, Share(goal.weight, cut, -1, 1, hands_over))
            tickets = int(cursor[TICKETS])
            if tickets >= best.units:
                best = Plan(goal, min(units, tickets), goal.weight, cut, digest=int(cursor[TRACE]))
            if tickets >= tickets_each * units or not tickets:
                break
        return best

    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        for cursor, step in self.walk(plan.goal, Share(plan.goal.weight, plan.cut, unit, plan.units)):
            yield replace(step, count=int(cursor[COUNT]))
        self.check_trace(plan, cursor)

    @staticmethod
    def check_trace(plan: Plan, cursor: Array) -> None:
        if cursor[TRACE] != plan.digest:
            raise RuntimeError("Two work units disagree about their tree. Do all workers run the same version?")


def extrapolate(counts: Sequence[tuple[int, float]], weight: int, growth: float) -> float:
    """A count at `weight` from pairs of weight and count. `growth` serves where there is only one pair."""
    last_weight, last = counts[-1]
    if len(counts) > 1:
        before_weight, before = counts[-2]
        growth = max(1.0, last / max(before, 1)) ** (1 / max(1, last_weight - before_weight))
    return max(last, 1) * math.exp(min(400, (weight - last_weight) * math.log(growth)))
