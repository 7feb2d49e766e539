"""Getting the cluster search ready to list one weight after another."""

from collections.abc import Callable

from ...algebra.arrays import Array
from ...codes.sector import Sector
from ...errors import InputError
from ...graph import symmetry
from ...methods.irreducible_cluster.method import MOST_SYMBOLS
from ...methods.method import Goal, Listing, Plan
from ...methods.settings import Settings
from ...methods.share import COUNT, Share
from ...reductions.shape import Context
from ...reductions.table import REDUCTIONS
from ...results.result import Level
from .groups import WholeGroup, whole_group, with_symbols
from .words import ByChecks, ByRank

_REHEARSAL_NS = 2e7
_RESTATING = ("short-words", "lighter-checks")
"""The reductions that keep every word, on the same positions."""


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
            costs = {method: method.cost(weight, self._rehearse(method, weight)) for method in self._methods(weight)}
            method = min(costs, key=costs.__getitem__)
            if self.halted() or not self._improve(costs[method]):
                return method, method.plan_for(Goal(weight, weight, Listing.ALL), costs[method]), costs[method]

    def _methods(self, weight: int) -> list[ByChecks | ByRank]:
        """By symbols and by bare positions, as far as each suits the field."""
        sector, slack, methods = self.sector, weight - self.lower, list[ByChecks | ByRank]()
        if sector.symbols <= MOST_SYMBOLS:
            methods.append(ByChecks(sector, self.settings, self.lower, slack))
            if on_items := self.group if sector.symbols == 1 else with_symbols(sector, self.group):
                methods[-1].use_symmetry(on_items, 1)
        if sector.field.q > 2:
            methods.append(ByRank(sector, self.settings, slack))
            if self.group:
                methods[-1].use_symmetry(self.group, 1)
        if all(method.refusal() for method in methods):
            raise InputError(f"The logicals cannot be counted: {methods[-1].refusal()}. Raise --memory.")
        return [method for method in methods if not method.refusal()]

    def _rehearse(self, method: ByChecks | ByRank, weight: int) -> list[Level]:
        """The counts of some cheap lower weights, to forecast from."""
        history: list[Level] = []
        for low in range(2, weight, 2 if self.sector.even else 1):
            if self.halted() or method.cost(low, history) > _REHEARSAL_NS:
                break
            *_, (cursor, _) = method.walk(Goal(low, low, Listing.ALL), Share(low, 0, 0, 1))
            count = int(cursor[COUNT])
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
