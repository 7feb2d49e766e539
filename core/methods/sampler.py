"""What the planner asks of a method that only finds words, by trying windows in batches."""

from abc import abstractmethod
from dataclasses import dataclass, field
from typing import NamedTuple

from ..codes.sector import Word
from .method import Method, Plan

ENOUGH_NS = 2e10
"""With no timeout, a sampler that runs alone gives up on a sector after this."""


@dataclass
class Trials:
    """What the windows on a sector have done. Checkpoints store these fields."""

    windows: int = 0
    hits: int = 0
    sampled: int | None = None
    """The lightest weight that windows have seen. `hits` counts the random windows, or the walks, that met it."""
    starts: int = 0
    moves: dict[str, "Record"] = field(default_factory=dict)
    gained_at: int = 0
    """The effort when `sampled` last fell."""

    @property
    def effort(self) -> int:
        return sum(record.effort for record in self.moves.values())


class Record(NamedTuple):
    """Of one move of the guided windows: its nanoseconds so far, and its last batch."""

    effort: int = 0
    weight: int = 0
    """The lightest that the batch met, or 0."""
    walk_effort: int = 0


class Batch(NamedTuple):
    method: Method
    plan: Plan
    cost: float


class Sampler(Method):
    proves = False

    @abstractmethod
    def next_batch(self, trials: Trials, word: Word | None, most: float) -> Batch:
        """`word` is the best so far, and `most` the nanoseconds that the batch may take."""

    @abstractmethod
    def has_had_enough(self, trials: Trials, word: Word | None) -> bool:
        """Whether a search by this method alone should end."""

    def miss_chance(self, weight: int, windows: int) -> float | None:
        """The chance that so many windows all missed a word lighter than `weight`, if there is a model for it."""
        return None
