"""The one shape of a reduction: a sector goes in, and out come pieces, their way back, and a promise."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..algebra.arrays import Array
from ..codes.sector import Sector, Word
from ..graph.symmetry import Group, Renumbering


class Promise(Enum):
    """How the least distance of the pieces compares with the distance of the sector."""

    SAME = auto()
    """Every logical of a piece is carried back to a logical that is no heavier."""
    NO_GREATER = auto()
    """A logical of a piece may be carried back to a word that is no logical."""
    NO_SMALLER = auto()
    """As for SAME, but the sector may have lighter logicals than any piece."""


@dataclass(frozen=True, eq=False)
class Piece:
    """A sector, whose position i stands for `positions[i]` of the sector that it came from."""

    sector: Sector
    positions: Array
    symbols: Array | None = None
    """For a binary piece of a sector with more symbols, the one that 1 stands for on each position."""
    image: Array | None = None
    """For a binary relaxation, the position here that each position there becomes, or −1. If the piece is the only one,
    this must send every logical to a logical."""
    factors: Array | None = None
    """By position and x or z, the field element that multiplies a symbol on its way back."""

    def carry(self, word: Word) -> Word:
        """A word of this piece as a word of the sector that it came from."""
        if self.symbols is not None:
            word = tuple((position, int(self.symbols[position])) for position, _ in word)
        return Renumbering(self.positions, self.factors).moved(self.sector, word) if word else ()

    def bring(self, word: Word) -> Word:
        """The word that `carry` would turn into this one, or the empty word if there is none."""
        symbol_at = dict(word)
        inside = np.flatnonzero(np.isin(self.positions, list(symbol_at))).tolist()
        if self.symbols is None:
            brought = tuple((position, symbol_at[int(self.positions[position])]) for position in inside)
        else:
            brought = tuple((position, 1) for position in inside)
        if self.factors is not None and brought:
            undoing = Renumbering(np.arange(self.sector.n), self.sector.field.inverses[self.factors])
            brought = undoing.moved(self.sector, brought)
        return brought if self.carry(brought) == word else ()


class Reduced(NamedTuple):
    label: str
    """What the result says under `shortcuts`, if anything."""
    pieces: list[Piece]
    """Those that have no logical are ignored."""


@dataclass(frozen=True)
class Context:
    """What a search knows beyond one sector. Most reductions need none of it."""

    peers: Sequence[Sector] = ()
    """All the sectors that are being searched, this one among them. A piece that is one of them is searched once."""
    group: Group | None = None
    """The sector's symmetry, if any has been found. Only `cost` may use it, since a resumed search lacks it."""
    halted: Callable[[], bool] = bool
    """Long work asks this now and then, and gives up if it is true."""
    memo: dict[Any, Any] = field(default_factory=dict)
    """Shared by the calls for all peers."""


class Reduction(ABC):
    promise: ClassVar[Promise]
    noun: ClassVar[str] = "piece"
    """What the table of counts calls one of its pieces."""
    keeps_all: ClassVar[bool] = False
    """Whether every lightest logical is carried back from one piece, as `--all` needs."""
    with_symmetry: ClassVar[bool] = False
    """Whether it shares the work of seeking symmetry, and so is tried then, by any method that takes shortcuts."""
    rule: ClassVar[str | None] = None
    """The pruning rule whose switch turns it off."""

    def cost(self, sector: Sector, context: Context) -> float:
        """Nanoseconds. `auto` tries it once a level would cost as much: at the start for 0, and never for infinity."""
        return 0.0

    @abstractmethod
    def apply(self, sector: Sector, context: Context) -> Reduced | None:
        """The pieces, or None if the sector does not suit or would not gain. It gets sectors of every kind and field.

        Equal sectors must give equal pieces, because a resumed search applies it again.
        """
