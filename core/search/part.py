"""A part is a sector, or a piece of one that can be searched apart, with the bounds that have been reached on it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Optional

import numpy as np

from ..algebra.arrays import Array
from ..codes.sector import Sector, Word
from ..graph.css_halves import css_halves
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
    symbols: Array | None
    """For a binary half of a qubit code, the symbol that 1 stands for on each position of the whole."""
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
    stale_levels: int = 0
    """How many of its levels were searched on other rows or windows. Their bound holds, but nothing builds on them."""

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
        return [level for level in self.levels[self.stale_levels :] if level.method == method.name and level.complete]

    def restate(self, sector: Sector) -> None:
        """Go on with other rows for the same problem."""
        self.sector, self.twin, self.group, self._methods = sector, None, None, {}

    def lift(self, word: Word) -> Word:
        """A word of this part as a word of the whole sector."""
        lifted = [(int(self.positions[position]), symbol) for position, symbol in word]
        if self.symbols is not None:
            lifted = [(position, int(self.symbols[position])) for position, _ in lifted]
        return self.whole.normalised(tuple(lifted))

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
    if settings.method != "auto":
        return [Part(sector, sector, np.arange(sector.n), None, 0, settings)]
    # A lightest logical may mix the two halves, so a listing needs the whole.
    halves: Sequence[tuple[Sector, Array | None]] = (not settings.list_all and css_halves(sector)) or [(sector, None)]
    pieces = [(*piece, symbols) for half, symbols in halves for piece in _components(half)]
    useful = [piece for piece in pieces if piece[0].logical_dimension]
    return [Part(sector, *piece, number, settings) for number, piece in enumerate(useful)]


def _components(sector: Sector) -> list[tuple[Sector, Array]]:
    """The largest components of G1, each with its positions, and the rest as one."""
    label = components(sector.incidence)
    firsts, sizes = np.unique(label, return_counts=True)
    if len(firsts) == 1:
        return [(sector, np.arange(sector.n))]
    large = firsts[np.argsort(-sizes, kind="stable")][: _MOST_PARTS - 1]
    groups = [*(np.flatnonzero(label == first) for first in large), np.flatnonzero(~np.isin(label, large))]
    return [(sector.restrict(positions), positions) for positions in groups if len(positions)]
