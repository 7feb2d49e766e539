"""Clusters of positions with their symbols, on the plain kernel or, for a binary sector, on the vector kernel."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...algebra.arrays import Array, column_weights, row_weights
from ...graph.symmetry import Group, on_items
from ...results.result import Level
from ...runtime.jit import DONE, FOUND, HANDED
from ..columns import label_words
from ..method import SLICE_NS, Goal, Listing, Plan, Step
from ..share import COUNT, DEPTH, Share
from ..tree import TreeMethod, extrapolate
from . import item_tables
from .branch import Branch, Images, Overlaps, Rules, Tanner
from .dual import LANES
from .kernel import explore
from .lanes import EDGE_NS, EDITION, GREATEST_WEIGHT, HEAVIEST_COLUMN, job_of, walk_jobs
from .pieces import heavy_first, pieces_of, usual_edges

_CLUSTER_NS, _ENTRY_NS = 300, 11
"""Entering a cluster, and each item of each check of the item that joins. Rough timings of the kernel."""
_ITEMS_PER_CHILD = 2.5
"""Of a check's items, about one in this many survives the rules. A guess, used until two levels have been counted."""
_FORESIGHT_ITEMS = 40
"""With this many items to a check, foresight at worst doubles the time of a cluster."""
_LANE_CLUSTER_NS, _ROUNDS_PER_CLUSTER, _LANE_GROWTH = 1200, 2.2, 0.9
"""For the vector kernel: a cluster's own work, its rounds, and the power of the plain growth that its counts have."""
_REHEARSAL_NS, _OVERRUN, _MOST_REHEARSED = 8e6, 4, 30
"""The cost of the last level that is run only for its count; how many times that it may come to; and its weight."""
_TRIAL_NS, _WORTH_LANES_NS = 3e7, 3e8
_ROOT_NS_PER_LANE_UNIT, _JOBS_PER_UNIT = 4000, 16
_MOST_OVERLAPS = 6
"""Checks that share two positions or more with one check, on average."""
_MOST_LANE_EDGES = 20_000
"""Past this, a round leaves the cache and costs more than the clusters that it saves."""


class BySymbols(TreeMethod):
    def refusal(self) -> str | None:
        sector = self.sector
        entries = sector.checks.nnz + (sector.field.q - 2) * sector.stabilizers.nnz
        return self._over_memory(sector.symbols * (8 * sector.n * label_words(sector) + 24 * entries))

    def use_symmetry(self, group: Group, since: int) -> None:
        super().use_symmetry(group, since)
        self.__dict__.pop("_roots", None)
        self.__dict__.pop("_lane_roots", None)
        self.__dict__.pop("rehearsed", None)

    def count(self, weight: int, history: Sequence[Level]) -> float:
        if self._prefers_lanes(weight, history):
            return self._lane_count(weight, history)
        return self._plain_count(weight, history)

    def cost(self, weight: int, history: Sequence[Level]) -> float:
        if self._prefers_lanes(weight, history):
            return self._lane_count(weight, history) * self._lane_cost
        return self._plain_count(weight, history) * self.step_cost

    def plan(self, goal: Goal, history: Sequence[Level]) -> Plan:
        cost = self.cost(goal.weight, history)
        if self._prefers_lanes(goal.weight, history) or self._is_time_for_lanes(goal, history):
            plan = self.lane_plan(goal, max(2, int(math.sqrt(cost) / _ROOT_NS_PER_LANE_UNIT)), _JOBS_PER_UNIT)
            if plan.cut:
                return plan
        return self.plan_for(goal, cost)

    def lane_plan(self, goal: Goal, units: int, jobs_each: int) -> Plan:
        return self.cut(goal, units, jobs_each, hands_over=True)._replace(lanes=LANES, guide=(EDITION,))

    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        if plan.lanes == 1:
            yield from super().work(plan, unit)
            return
        jobs, step = [], Step(0)
        share = Share(plan.goal.weight, plan.cut, unit, plan.units, hands_over=True)
        for status, branch, step in self._explore(plan.goal, share):
            if status == HANDED:
                jobs.append(job_of(branch, plan.cut))
            else:
                step = replace(step, count=int(branch.cursor[COUNT]))
                yield step
        self.check_trace(plan, branch.cursor)
        if jobs:
            tables = self._tanner, self._overlaps, self._lane_roots[1], self._rules_for(plan.goal), self._pieces
            for deep in walk_jobs(*tables, jobs, plan.goal.weight):
                yield replace(deep, count=step.count + deep.count)

    def _is_time_for_lanes(self, goal: Goal, history: Sequence[Level]) -> bool:
        """They are tried on one level, when that and the last one are dear enough. Its count then decides."""
        if self.settings.method != "auto" or not self._suits_lanes(goal.weight) or any(v.lanes > 1 for v in history):
            return False
        is_dear = self.cost(goal.weight, history) > _TRIAL_NS and self.cost(goal.limit, history) > _WORTH_LANES_NS
        return is_dear and self._has_few_squares

    @cached_property
    def _has_few_squares(self) -> bool:
        """Messages are poor on cycles of length 4. Tanner codes and circuits have many, and lose by the trial."""
        checks = self.sector.checks
        overlaps = ((checks @ checks.T).data > 1).sum() - checks.shape[0]
        return bool(overlaps <= _MOST_OVERLAPS * checks.shape[0])

    def _suits_lanes(self, weight: int) -> bool:
        is_allowed = self.sector.symbols == 1 and "dual" not in self.settings.rules_off
        return is_allowed and weight <= GREATEST_WEIGHT and self._lane_limits_hold

    @cached_property
    def _lane_limits_hold(self) -> bool:
        checks = self.sector.checks
        return bool(0 < checks.nnz <= _MOST_LANE_EDGES and column_weights(checks).max() <= HEAVIEST_COLUMN)

    def _prefers_lanes(self, weight: int, history: Sequence[Level]) -> bool:
        if not any(level.lanes > 1 for level in history) or not self._suits_lanes(weight):
            return False
        plain_cost = self._plain_count(weight, history) * self.step_cost
        return self._lane_count(weight, history) * self._lane_cost < plain_cost

    def _lane_count(self, weight: int, history: Sequence[Level]) -> float:
        counts = [(level.weight, float(level.count)) for level in history if level.lanes > 1]
        growth = self._plain_count(weight + 1, history) / self._plain_count(weight, history)
        return extrapolate(counts, weight, max(1.0, growth) ** _LANE_GROWTH)

    def _plain_count(self, weight: int, history: Sequence[Level]) -> float:
        sector, observables = self.sector, self.sector.observables
        gain = sector.n / self._group.orbit_count if self._group else 1.0
        roots = -(-self._symbols // (sector.field.q - 1)) * (
            sector.n if observables is None else min(sector.n, observables.nnz)
        )
        # The last item is entered only if it mends every check, so levels 1 and 2 both cost just the roots.
        past = [(level.weight, float(level.count)) for level in history if level.weight > 1 and level.lanes == 1]
        plain = [(done, count / gain) for done, count in past if done < self._since]
        later = [(done, count) for done, count in past if done >= self._since]
        growth = self._first_growth
        if len(plain) > 1:
            growth = extrapolate(plain, plain[-1][0] + 1, growth) / max(1, plain[-1][1])
        return extrapolate(later or plain or [(2, roots / gain)], max(2, weight), growth)

    def rehearsed_count(self, weight: int, history: Sequence[Level]) -> float:
        """From its own cheap levels too, for a comparison in which it may have had no turn yet."""
        counts = self.rehearsed | {
            level.weight: level.count for level in history if level.weight >= max(2, self._since)
        }
        return extrapolate(sorted(counts.items()), weight, self._first_growth)

    @cached_property
    def rehearsed(self) -> dict[int, float]:
        counts: dict[int, float] = {}
        for weight in range(2, max(2, min(self.sector.n, _MOST_REHEARSED)) + 1):
            if (
                counts
                and extrapolate(list(counts.items()), weight, self._first_growth) * self.step_cost > _REHEARSAL_NS
            ):
                break
            for cursor, _ in self.walk(Goal(weight, weight), Share(weight, 0, 0, 1)):
                counts[weight] = float(cursor[COUNT])
                if counts[weight] * self.step_cost > _OVERRUN * _REHEARSAL_NS:
                    return counts
        return counts

    @property
    def _symbols(self) -> int:
        """The items of a position."""
        return self.sector.symbols

    @property
    def _first_growth(self) -> float:
        return max(2.0, self._row_weight * self._symbols / _ITEMS_PER_CHILD)

    @cached_property
    def _lane_cost(self) -> float:
        return _LANE_CLUSTER_NS + _ROUNDS_PER_CLUSTER * EDGE_NS * usual_edges(self._tanner, self._pieces) / LANES

    def walk(self, goal: Goal, share: Share) -> Iterator[tuple[Array, Step]]:
        for _, branch, step in self._explore(goal, share):
            yield branch.cursor, step

    def _explore(self, goal: Goal, share: Share) -> Iterator[tuple[int, Branch, Step]]:
        code, rules = self._tanner, self._rules_for(goal)
        roots, images = self._lane_roots if share.hands_over else self._roots
        branch = empty_branch(code, self._overlaps, images, roots, goal.weight)
        status = None
        while status != DONE:
            status = explore(code, self._overlaps, images, rules, branch, share, self.budget)
            items = sorted(divmod(item, code.symbols) for item in branch.cluster[: branch.cursor[DEPTH]].tolist())
            word = tuple((position, symbol + 1) for position, symbol in items) if status == FOUND else None
            yield status, branch, Step(0, word, [position for position, _ in items])

    @cached_property
    def budget(self) -> int:
        """The clusters of one slice."""
        return 1 + int(SLICE_NS / self.step_cost / (1 + self._row_weight / _FORESIGHT_ITEMS))

    def _rules_for(self, goal: Goal) -> Rules:
        """A tie is broken by passing to another lightest logical, which would drop that one from a listing."""
        may_break_ties = self.sector.symbols == 1 and goal.listing != Listing.ALL
        return self._rules._replace(ties=self._rules.ties and may_break_ties)

    @cached_property
    def _rules(self) -> Rules:
        return Rules(**dict.fromkeys(self.settings.rules_off, False))

    @cached_property
    def _row_weight(self) -> float:
        return float(row_weights(self.sector.incidence).mean()) if self.sector.incidence.nnz else 1.0

    @cached_property
    def step_cost(self) -> float:
        column = float(column_weights(self.sector.checks).mean()) * self.sector.width
        return _CLUSTER_NS + _ENTRY_NS * column * self._row_weight * (self.sector.symbols + 1) / 2

    @cached_property
    def _tanner(self) -> Tanner:
        return item_tables.tanner(self.sector)

    @cached_property
    def _overlaps(self) -> Overlaps:
        return item_tables.overlaps(self.sector, self._rules)

    @cached_property
    def _roots(self) -> tuple[Array, Images]:
        labelled = item_tables.labelled_items(self._tanner)
        return item_tables.roots_and_images(self._tanner, self._on_items, self._rules, labelled)

    @cached_property
    def _pieces(self) -> Array:
        return pieces_of(self._tanner)

    @cached_property
    def _lane_roots(self) -> tuple[Array, Images]:
        """Only an orbit with a root is ever barred, so rule 11 must not spare the heavy ones."""
        if not self._pieces.any():
            return self._roots
        return heavy_first(*item_tables.roots_and_images(self._tanner, self._on_items, self._rules, None), self._pieces)

    @property
    def _on_items(self) -> Group | None:
        return on_items(self.sector, self._group)


def empty_branch(
    code: Tanner, overlaps: Overlaps, images: Images, roots: Array, weight: int, widest: int = 0
) -> Branch:
    """`widest` is the most children of a cluster, unless they are the items of one check."""
    items, checks = len(code.item_start) - 1, len(code.check_start) - 1
    widest = widest or int(np.diff(code.check_start).max(initial=0))
    syndrome = min(checks, weight * code.heaviest_column)
    first_child = np.full(weight + 2, len(roots), np.int64)
    first_child[0] = 0
    return Branch(
        cursor=np.zeros(5, np.int64),
        score=np.zeros(items, np.int64),
        in_cluster=np.zeros(items, np.uint8),
        sums=np.zeros(checks, np.int32),
        violated=np.zeros(checks, np.int8),
        room=overlaps.size.copy(),
        charge=np.zeros(checks, np.int64),
        bars=np.empty(items + 1, np.int32),
        syndromes=np.empty(weight * syndrome + 1, np.int32),
        children=np.concatenate([roots, np.empty(weight * widest, np.int32)]).astype(np.int32),
        cluster=np.zeros(weight + 1, np.int32),
        bars_before=np.zeros(weight + 1, np.int64),
        syndrome_start=np.zeros(weight + 2, np.int64),
        first_child=first_child,
        next_child=np.zeros(weight + 1, np.int64),
        watches=np.zeros(weight + 1, np.int64),
        changes=np.zeros(weight + 1, np.int64),
        mover=np.empty(images.capacity, np.int32),
        reach=np.empty(images.capacity, np.int32),
        awaited=np.empty(images.capacity, np.int32),
        changed_watch=np.empty(images.capacity * weight, np.int32),
        changed_reach=np.empty(images.capacity * weight, np.int32),
    )
