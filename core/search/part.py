"""A part is a sector, or a piece that reductions made of one, with the bounds that have been reached on it.

A `Link` joins a part to its pieces. A word has one gate, `Part.offer`, and a lower bound has one, in `lower_bounds.py`.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..algebra.arrays import Array
from ..codes.sector import Sector, Word
from ..graph.symmetry import Group
from ..methods.method import LevelMethod, Method
from ..methods.sampler import Trials
from ..methods.settings import Settings
from ..methods.table import method_class
from ..reductions.shape import Piece, Promise
from ..results.result import Level


@dataclass
class Work(Trials):
    """What has been spent on a part. It passes to a piece that takes the part's place."""

    levels: list[Level] = field(default_factory=list)
    stale_levels: int = 0
    """How many of the levels were searched on other rows or windows. Their bound holds, but nothing builds on them."""
    spent: float = 0.0
    """The estimated cost of the levels."""

    @property
    def fresh(self) -> list[Level]:
        return self.levels[self.stale_levels :]


class Rise(NamedTuple):
    bound: int
    reason: str


@dataclass(eq=False)
class Part:
    sector: Sector
    settings: Settings
    origin: "tuple[Link, Piece] | None" = None
    """What made it. A sector of the code has none, and is a root."""

    rises: list[Rise] = field(default_factory=lambda: [Rise(1, "a logical is not empty")])
    word: Word | None = None
    listed: list[Word] | None = None
    descent: list[tuple[float, int]] = field(default_factory=list)
    """For a root, when each lighter word was found, and its weight."""
    work: Work = field(default_factory=Work)
    links: list["Link"] = field(default_factory=list)
    tried: set[str] = field(default_factory=set)
    """The reductions that have been tried on it, or on the parts that it came from."""
    symmetric_since: int = 0
    """The level at which its symmetry was sought, or 0."""
    group: Group | None = None
    _methods: dict[str, Method] = field(default_factory=dict)

    @property
    def lower(self) -> int:
        return self.rises[-1].bound

    @property
    def upper(self) -> int:
        """The weight of the best word, or one more than any weight."""
        return len(self.word) if self.word else self.sector.n + 1

    @property
    def root(self) -> "Part":
        return self.origin[0].source.root if self.origin else self

    @property
    def noun(self) -> str:
        """What the reduction that made it calls it. A root has none, and a part that took another's place has its."""
        if not self.origin:
            return ""
        link = self.origin[0]
        return link.source.noun if link.promise is Promise.SAME and len(link.pieces) == 1 else link.noun

    @cached_property
    def positions(self) -> Array:
        """Where its positions lie in the root."""
        if not self.origin:
            return np.arange(self.sector.n)
        link, piece = self.origin
        positions: Array = link.source.positions[piece.positions]
        return positions

    @property
    def replacement(self) -> "Link | None":
        """The link to pieces of the same distance, which are searched in its place."""
        return next((link for link in self.links if link.promise is Promise.SAME), None)

    @property
    def _whole_replacement(self) -> "Link | None":
        """The same, if the pieces have all of its lightest logicals."""
        return next((link for link in self.links if link.promise is Promise.SAME and link.keeps_all), None)

    def holders(self, weight: float = math.inf) -> Iterator["Part"]:
        """The parts that have all of its lightest logicals between them. Those with none of `weight` are left out."""
        if self.lower > weight:
            return
        if self.listed is not None or not (link := self._whole_replacement):
            yield self
            return
        for _, part in link.pieces:
            yield from part.holders(weight)

    def method(self, name: str) -> Method:
        if name not in self._methods:
            method = method_class(name)(name, self.sector, self.settings)
            if self.group:
                method.use_symmetry(self.group, self.symmetric_since)
            self._methods[name] = method
        return self._methods[name]

    def use_symmetry(self, group: Group) -> None:
        self.group = group
        for method in list(self._methods.values()):
            method.use_symmetry(group, self.symmetric_since)

    def prover(self, name: str) -> LevelMethod:
        method = self.method(name)
        assert isinstance(method, LevelMethod)
        return method

    def history(self, method: Method) -> list[Level]:
        return [level for level in self.work.fresh if level.method == method.name and level.complete]

    def check(self, word: Word) -> None:
        """Every word passes here before it can become a bound."""
        if len(word) < self.lower or not self.sector.is_logical(word):
            raise RuntimeError(
                f"A wrong word, {word}, was reported after {self.rises[-1]}. This is a fault in linkedcluster."
            )

    def offer(self, word: Word | None) -> None:
        if word and len(word) < self.upper:
            self.check(word)
            self.word = word

    def in_root(self, word: Word) -> Word | None:
        """A word of this part, checked all the way to the root, or None if it does not lift."""
        self.check(word)
        if not self.origin:
            return word
        link, piece = self.origin
        lifted = link.lift(piece, word)
        return link.source.in_root(lifted) if lifted else None

    def searched(self, limit: float = math.inf) -> Iterator["Part"]:
        """The parts whose levels serve this one now. Those that have reached `limit` are left out."""
        if self.lower >= limit:
            return
        stand_in = self.replacement or next((link for link in reversed(self.links) if link.relieves), None)
        if not stand_in:
            yield self
            return
        for _, part in stand_in.pieces:
            yield from part.searched(limit)

    def word_sources(self) -> Iterator["Part"]:
        """The parts in which windows look for words while this one is searched.

        They are itself, the narrower pieces of what it came from, and any source to which its best word does not lift.
        """
        yield self
        yield from self._narrower()
        part = self
        while part.origin:
            link, source = part.origin[0], part.origin[0].source
            yield from source._narrower()
            if link.promise is Promise.NO_GREATER and source.upper > part.upper:
                yield source
            part = source

    def _narrower(self) -> list["Part"]:
        return [part for link in self.links if link.promise is Promise.NO_SMALLER for _, part in link.pieces]

    def accounts(self) -> Iterator["Part"]:
        """This part and its own pieces, but for those that have passed their work on. Results number them."""
        own = [part for link in self.links for _, part in link.pieces if part.origin and part.origin[0] is link]
        if not self.replacement or not any(part in own for _, part in self.replacement.pieces):
            yield self
        for part in own:
            yield from part.accounts()

    def carried_from(self, holder: "Part", words: list[Word]) -> Iterator[Word]:
        """The words of one of its `holders`, by each way that leads back."""
        if holder is self:
            yield from words
        elif link := self._whole_replacement:
            for piece, part in link.pieces:
                for word in part.carried_from(holder, words):
                    yield self.sector.normalised(piece.carry(word))


@dataclass(eq=False)
class Link:
    """One reduction, as it was applied to one part."""

    source: Part
    promise: Promise
    label: str
    keeps_all: bool
    noun: str
    pieces: list[tuple[Piece, Part]] = field(default_factory=list)
    unliftable: int | None = None
    """The distance of a relaxation, if none of its lightest logicals has any lift."""
    _unlifted: set[tuple[Piece, Word]] = field(default_factory=set)

    @property
    def relieves(self) -> bool:
        """Whether this is a relaxation that can still raise the source's bound, or has left nothing to do."""
        reach = min(part.upper for _, part in self.pieces)
        is_solved = self.source.lower >= self.source.upper
        return self.promise is Promise.NO_GREATER and (reach > self.source.lower or is_solved)

    @property
    def gives_a_bound(self) -> bool:
        """Whether one of the source's present bounds rests on this reduction."""
        if self.promise is Promise.NO_GREATER:
            reach = self.unliftable + 1 if self.unliftable else min(part.lower for _, part in self.pieces)
            return reach >= self.source.lower
        if self.promise is Promise.NO_SMALLER:
            return any(part.word and part.upper <= self.source.upper for _, part in self.pieces)
        return True

    def lift(self, piece: Piece, word: Word) -> Word | None:
        """A piece's logical in the source. Only a relaxation's may fail to be a logical there."""
        if (piece, word) in self._unlifted:
            return None
        lifted = self.source.sector.normalised(piece.carry(word))
        if self.promise is Promise.NO_GREATER and not self.source.sector.is_logical(lifted):
            self._unlifted.add((piece, word))
            return None
        return lifted

    def pass_words_up(self) -> None:
        for piece, part in self.pieces:
            if part.word and len(part.word) < self.source.upper:
                self.source.offer(self.lift(piece, part.word))
