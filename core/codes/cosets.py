"""The elements of a group from its relations, by the coset enumeration of Todd and Coxeter.

Each element gets a row, with its product by each generator and its inverse. Every relation is traced from every row,
with new rows where it runs off the table, and rows that it shows to be equal are merged. That ends just if the group is
finite, so it is given up after a fixed amount of work.
"""

from collections.abc import Sequence

_MOST_ROWS, _MOST_STEPS = 100_000, 3_000_000
"""About a second."""


class _GivenUp(Exception):
    pass


def enumerated(generators: int, relations: Sequence[Sequence[int]]) -> list[list[int]] | None:
    """The rows, the identity first. Letter 2i is generator i, and 2i + 1 its inverse."""
    table = _Table(2 * generators)
    powers = [_as_power(relation) for relation in relations if relation]
    holds_at: list[set[int]] = [set() for _ in powers]
    try:
        for row, _ in enumerate(table.rows):
            for (root, times), known in zip(powers, holds_at, strict=True):
                if table.find(row) == row and row not in known:
                    table.trace(row, root * times)
                    known.update(table.cycle(row, root, times))
            for letter in range(2 * generators):
                if table.find(row) == row and table.rows[row][letter] < 0:
                    table.join(row, letter, table.new_row())
    except _GivenUp:
        return None
    numbers = {row: number for number, row in enumerate(row for row, same in enumerate(table.same) if row == same)}
    return [[numbers[entry] for entry in table.rows[row]] for row in numbers]


def _as_power(word: Sequence[int]) -> tuple[list[int], int]:
    """A relation wᵉ that holds at one row holds all along that row's cycle under w, so it is traced once for all."""
    text = bytes(word)
    length = (text + text).index(text, 1)
    return list(word[:length]), len(word) // length


class _Table:
    def __init__(self, letters: int) -> None:
        self.rows, self.same, self.steps = [[-1] * letters], [0], 0

    def find(self, row: int) -> int:
        while self.same[row] != row:
            self.same[row] = self.same[self.same[row]]
            row = self.same[row]
        return row

    def new_row(self) -> int:
        if len(self.rows) == _MOST_ROWS:
            raise _GivenUp
        self.rows.append([-1] * len(self.rows[0]))
        self.same.append(len(self.same))
        return self.same[-1]

    def join(self, row: int, letter: int, other: int) -> None:
        self.rows[row][letter], self.rows[other][letter ^ 1] = other, row

    def cycle(self, row: int, root: list[int], times: int) -> list[int]:
        met = [self.find(row)]
        for _ in range(times - 1):
            row = met[-1]
            for letter in root:
                row = self.rows[row][letter]
            met.append(row)
        return met

    def trace(self, row: int, word: list[int]) -> None:
        """From both ends, until they meet."""
        self.steps += len(word)
        if self.steps > _MOST_STEPS:
            raise _GivenUp
        rows, front, back, first, end = self.rows, row, row, 0, len(word)
        while True:
            while first < end and rows[front][word[first]] >= 0:
                front, first = rows[front][word[first]], first + 1
            while first < end and rows[back][word[end - 1] ^ 1] >= 0:
                back, end = rows[back][word[end - 1] ^ 1], end - 1
            if first == end:
                return self.merge(front, back)
            self.join(front, word[first], back if first + 1 == end else self.new_row())

    def merge(self, first: int, second: int) -> None:
        """Two rows are equal, and so are their products."""
        dropped: list[int] = []

        def identify(a: int, b: int) -> None:
            kept, gone = sorted((self.find(a), self.find(b)))
            if kept != gone:
                self.same[gone] = kept
                dropped.append(gone)

        identify(first, second)
        for gone in dropped:
            for letter in range(len(self.rows[gone])):
                if (product := self.rows[gone][letter]) < 0:
                    continue
                self.rows[product][letter ^ 1] = -1
                row, product = self.find(gone), self.find(product)
                if self.rows[row][letter] >= 0:
                    identify(product, self.rows[row][letter])
                elif self.rows[product][letter ^ 1] >= 0:
                    identify(row, self.rows[product][letter ^ 1])
                else:
                    self.join(row, letter, product)
