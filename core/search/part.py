"""A part is a sector, or a component of one, with the bounds that have been reached on it."""

from dataclasses import dataclass, field
from typing import Optional

import numpy as np

from ..algebra.arrays import Array
from ..codes.sector import Sector, Word
from ..graph.g1 import components
from ..graph.symmetry import Group
from .method import Method
from .result import Level
from .settings import Settings, method_class

_MOST_PARTS = 8


@dataclass(eq=False)
class Part:
    whole: Sector
    sector: Sector
    positions: Array
    number: int
    settings: Settings

    lower: int = 1
    word: Word | None = None
    levels: list[Level] = field(default_factory=list)
    spent: float = 0.0
    """The estimated cost of its levels so far."""
    windows: int = 0
    hits: int = 0
    sampled: int | None = None
    """The lightest weight that random windows have seen, in `hits` of them."""
    listed: list[Word] | None = None

    twin: Optional[tuple["Part", Array]] = None  # noqa: UP045
    """An equivalent part that is searched in place of this one, and where its positions go."""
    group: Group | None = None
    _methods: dict[str, Method] = field(default_factory=dict)

    @property
    def upper(self) -> int:
        """The weight of the best word, or one more than any weight."""
        return len(self.word) if self.word else self.sector.n + 1

    def method(self, name: str) -> Method:
        if name not in self._methods:
            self._methods[name] = method_class(name)(name, self.sector, self.settings)
        return self._methods[name]

    def history(self, method: Method) -> list[Level]:
        return [level for level in self.levels if level.method == method.name and level.complete]

    def lift(self, word: Word) -> Word:
        """A word of this part as a word of the whole sector."""
        return self.whole.normalised(tuple((int(self.positions[position]), symbol) for position, symbol in word))

    def check(self, word: Word) -> None:
        """Every word passes here before it can become a bound."""
        if len(word) < self.lower or not self.whole.is_logical(self.lift(word)):
            raise RuntimeError(f"A search reported a wrong word, {word}. This is a fault in linkedcluster.")

    def offer(self, word: Word | None) -> None:
        if word and len(word) < self.upper:
            self.check(word)
            self.word = word


def parts_of(sector: Sector, settings: Settings) -> list[Part]:
    """The parts that have logicals. Only `auto` splits a sector, since the paper's counts are totals."""
    if not sector.logical_dimension:
        return []
    label = components(sector.incidence) if settings.method == "auto" else np.zeros(1)
    firsts, sizes = np.unique(label, return_counts=True)
    if len(firsts) == 1:
        return [Part(sector, sector, np.arange(sector.n), 0, settings)]
    large = firsts[np.argsort(-sizes, kind="stable")][: _MOST_PARTS - 1]
    groups = [*(np.flatnonzero(label == first) for first in large), np.flatnonzero(~np.isin(label, large))]
    pieces = [(sector.restrict(positions), positions) for positions in groups if len(positions)]
    useful = [piece for piece in pieces if piece[0].logical_dimension]
    return [Part(sector, *piece, number, settings) for number, piece in enumerate(useful)]
