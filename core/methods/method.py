"""What every method offers the planner: a cost, a plan that cuts a level into work units, and the work.

Costs are in nanoseconds on one core. Each method names its constants, with the suffix _NS. They are rough timings,
and only steer choices; the benchmark `costs` sets the estimates beside the clock.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from ..algebra.arrays import Array
from ..codes.sector import Sector, Word
from ..results.result import Level
from .settings import Settings

if TYPE_CHECKING:
    from ..graph.symmetry import Group

MB = 2**20
SLICE_NS = 1e7
"""A kernel returns to Python about this often, so that a stop is obeyed at once."""


class Listing(IntEnum):
    """Which logicals of a weight are wanted. Images under symmetry may be left out. Checkpoints store the numbers."""

    ONE = 0
    ALL = 1
    CLASSES = 2
    """One of those that stabilizers turn into each other, weight for weight, is enough."""


class Goal(NamedTuple):
    """No logical is lighter than `weight`. Find those of that weight that `listing` asks for."""

    weight: int
    limit: int
    """Heavier words are welcome up to this weight."""
    listing: Listing = Listing.ONE


class Plan(NamedTuple):
    """Equal plans of one method have equal units, so a checkpoint can tell whether its units still fit."""

    goal: Goal
    units: int
    covers: int
    """When all units are done, a lightest logical has been met if it is no heavier than this."""
    cut: int = 0
    """The method's own measure of a unit."""
    start: int = 0
    """How much of the method's work earlier plans have done."""
    digest: int = 0
    most_threads: int = 1024
    lists: tuple[int, int] | None = None
    guide: tuple[Any, ...] = ()
    """What else the method's units need to know."""
    lanes: int = 1
    """How many clusters the kernel bounds at once."""
    by_rank: bool = False
    """Whether the clusters are of bare positions."""

    @property
    def size(self) -> float:
        """The units, for shares of the work. A hopeless level of windows has more of them than a float can hold."""
        return float(min(self.units, 10**100))


@dataclass(frozen=True)
class Step:
    """A report from inside a unit. The counts run from the start of the unit."""

    count: int
    word: Word | None = None
    cluster: Sequence[int] = ()
    windows: Sequence[Array] = ()
    matches: int = 0
    fraction: float = 0.0
    hits: int = 1
    """How many separate finds `word` stands for."""
    starts: int = 0
    effort: int = 0
    """For guided windows, the walks and their nanoseconds, as the kernel counts them."""


class Method(ABC):
    """The class variables are its abilities, which are all that the planner knows of it."""

    proves: ClassVar[bool] = True
    serves_auto: ClassVar[bool] = True
    takes_shortcuts: ClassVar[bool] = False
    """Whether the planner may skip odd weights and mirrored sectors. The paper's methods run as printed."""
    uses_symmetry: ClassVar[bool] = False

    def __init__(self, name: str, sector: Sector, settings: Settings) -> None:
        self.name, self.sector, self.settings = name, sector, settings
        self._group: Group | None = None
        self._since = 0

    def refusal(self) -> str | None:
        """Why the method cannot take this sector, as the end of a sentence."""
        return None

    @abstractmethod
    def work(self, plan: Plan, unit: int) -> Iterator[Step]:
        """Do one unit, and report every few milliseconds. Several threads call this at once."""

    def use_symmetry(self, group: "Group", since: int) -> None:
        """Learn of automorphisms, which levels below the weight `since` did without."""
        self._group, self._since = group, since

    def _over_memory(self, size: float) -> str | None:
        if size <= max(self.settings.memory, 64) * MB:
            return None
        return f"its tables would take {size / MB:,.0f} MB, which is more than --memory allows"


class LevelMethod(Method):
    """One whose work for a given weight can be estimated and planned."""

    is_polynomial: ClassVar[bool] = False
    """Whether it is so quick that neither symmetry nor a reduction is worth seeking for it."""
    lists_all: ClassVar[bool] = True
    lists_classes: ClassVar[bool] = False
    """Whether `Listing.CLASSES` spares it work, so that lifting can use it."""
    rehearses: ClassVar[bool] = False
    """Whether its estimates are so poor without counts that low levels are worth running for those alone."""
    by_levels: ClassVar[bool] = True
    """Whether a proof costs the sum of its levels, and not just what the last would cost alone."""

    @abstractmethod
    def count(self, weight: int, history: Sequence[Level]) -> float:
        """An estimate of a level's count, given this method's complete levels."""

    @abstractmethod
    def cost(self, weight: int, history: Sequence[Level]) -> float:
        """An estimate of a level's nanoseconds on one core. It depends on counts alone, so choices repeat."""

    def closer_cost(self, weight: int, history: Sequence[Level]) -> float:
        """The cost, where knowing it better takes work that is worth doing only for a likely choice."""
        return self.cost(weight, history)

    @property
    def setup_cost(self) -> float:
        """Of finding out whether it takes the sector, where that is dear. `auto` asks only when levels cost more."""
        return 0.0

    @abstractmethod
    def plan(self, goal: Goal, history: Sequence[Level]) -> Plan: ...

    def plain_plan(self, goal: Goal, history: Sequence[Level]) -> Plan:
        """The plan without the vector kernel, for a level that a checkpoint began without it."""
        return self.plan(goal, history)

    def foundation(self, weight: int) -> int:
        """A digest of the work up to this level, if later levels count on it and do not repeat it."""
        return 0


def choose(n: int, k: int) -> float:
    """The binomial coefficient, quickly and capped."""
    if not 0 <= k <= n:
        return 0.0
    return math.exp(min(460, math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)))
