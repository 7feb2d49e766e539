"""An error made by hand, the clusters that it falls into, and the verdict on each: Theorem 1."""

from typing import NamedTuple

import numpy as np

from ..codes.code import Code
from ..codes.paulis import LETTERS
from ..codes.sector import Word
from ..graph.g1 import components

_GRAVITY = ("stabilizer", "logical", "detected")


class Piece(NamedTuple):
    """One cluster of the error, in one sector."""

    sector: str
    word: Word
    violated: list[int]
    verdict: str

    @property
    def positions(self) -> list[int]:
        return [position for position, _ in self.word]


class Sandbox:
    def __init__(self, code: Code) -> None:
        self.code = code
        self._vectors = {name: sector.vector(()) for name, sector in code.sectors.items()}
        self._turn = 0
        self.dropped = False
        """Whether the last change took a whole cluster away."""

    def clear(self) -> None:
        self.dropped = False
        for vector in self._vectors.values():
            vector[:] = 0

    def load(self, sector: str, word: Word) -> None:
        self.clear()
        self._vectors[sector] += self.code.sectors[sector].vector(word)

    def operator(self) -> Word:
        """For a qubit code, the whole error with the symbols x + 2z."""
        letters = self.letters() if self.code.quantum else {}
        return tuple((position, LETTERS.index(letter)) for position, letter in sorted(letters.items()))

    def load_operator(self, operator: Word) -> None:
        self.clear()
        for position, symbol in operator:
            self.toggle(position, LETTERS[symbol])

    def toggle(self, position: int, letter: str) -> None:
        """Multiply by X, Y or Z. For a classical code each adds 1."""
        self.dropped = False
        for part in ("XZ" if letter == "Y" else letter) if self.code.quantum else "X":
            name = part if part in self._vectors else "all"
            sector = self.code.sectors[name]
            column = position * sector.width
            if name == "all" and part == "Z":
                column += sector.field.m
            self._vectors[name][column] = (self._vectors[name][column] + 1) % sector.p

    def multiply(self, name: str, position: int) -> bool:
        """Multiply by one of a sector's stabilizers on this position, another one each time, if it has any."""
        self.dropped = False
        sector = self.code.sectors[name]
        rows = np.unique(sector.stabilizers[:, sector.columns(np.array([position]))].nonzero()[0])
        if len(rows):
            row, self._turn = rows[self._turn % len(rows)], self._turn + 1
            self._vectors[name] = (self._vectors[name] + sector.stabilizers[[row]].toarray()[0]) % sector.p
        return bool(len(rows))

    def drop(self, position: int) -> bool:
        """Take away the cluster on this position, if there is one."""
        piece = next((piece for piece in self.pieces() if position in piece.positions), None)
        if piece:
            self._vectors[piece.sector] -= self.code.sectors[piece.sector].vector(piece.word)
            self.dropped = True
        return piece is not None

    def letters(self) -> dict[int, str]:
        """What stands on each position of the error."""
        symbols: dict[int, int] = {}
        for name, sector in self.code.sectors.items():
            for position, symbol in sector.word(self._vectors[name]):
                x, z = (0, symbol) if name == "Z" else (symbol % self.code.q, symbol // self.code.q)
                symbols[position] = symbols.get(position, 0) | (bool(x) + 2 * bool(z) if self.code.quantum else x)
        return {
            position: LETTERS[s] if self.code.quantum else str(s) if s < 10 else "*" for position, s in symbols.items()
        }

    def pieces(self) -> list[Piece]:
        found = []
        for name, sector in self.code.sectors.items():
            word = sector.word(self._vectors[name])
            label = components(sector.incidence[:, [position for position, _ in word]])
            for first in np.unique(label):
                piece = tuple(word[index] for index in np.flatnonzero(label == first))
                found.append(Piece(name, piece, sector.violated(piece), self._verdict(name, piece)))
        return found

    def verdict(self) -> str | None:
        """`detected`, `stabilizer` or `logical` for the whole error, or None if there is none."""
        words = {name: sector.word(self._vectors[name]) for name, sector in self.code.sectors.items()}
        verdicts = [self._verdict(name, word) for name, word in words.items() if word]
        return max(verdicts, key=_GRAVITY.index, default=None)

    def _verdict(self, name: str, word: Word) -> str:
        sector = self.code.sectors[name]
        return "detected" if sector.violated(word) else "logical" if sector.is_logical(word) else "stabilizer"
