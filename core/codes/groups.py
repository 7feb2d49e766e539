"""Finite groups from their relations. An element is a number, and 0 is the identity."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Hashable
from functools import cached_property, lru_cache
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from ..algebra.arrays import Array
from ..algebra.field import BINARY, Field
from ..errors import InputError, excerpt
from ..limits import MAX_SIDE
from .cosets import enumerated
from .polynomials import Exponents, Monomials, TooLong, parse_terms, plain

MOST_ELEMENTS = 5000
"""Of a group that need not commute, which is held as its table of products."""
_LONGEST_WORD = 100_000


class Group(ABC):
    name: str
    """The start of a recipe, such as `abelian:x^12/y^6`."""
    order: int

    @abstractmethod
    def products(self, first: Any, second: Any) -> Array:
        """Of arrays of elements, broadcast against each other."""

    @property
    @abstractmethod
    def inverses(self) -> Array: ...

    @abstractmethod
    def terms(self, polynomial: str, field: Field = BINARY) -> dict[int, int]:
        """Each element with its coefficient."""

    @abstractmethod
    def powers(self, element: int) -> list[tuple[str, int]]:
        """A way to write it: each variable in turn with its exponent."""

    def word(self, element: int) -> str:
        return "".join(f"{letter}^{power}" if power != 1 else letter for letter, power in self.powers(element)) or "1"


class Abelian(Group):
    """Each exponent runs up to its relation's entry on the diagonal. The first is the highest digit of an element."""

    def __init__(self, name: str, exponents: Exponents) -> None:
        self.name, self.exponents = name, exponents
        self.sides = tuple(relation[place] for place, relation in enumerate(exponents.relations))
        self.order = math.prod(self.sides)
        self._strides = [math.prod(self.sides[place + 1 :]) for place in range(len(self.sides))]

    def products(self, first: Any, second: Any) -> Array:
        pairs = zip(self._digits(first), self._digits(second), strict=True)
        return self._numbers([a + b for a, b in pairs])

    @cached_property
    def inverses(self) -> Array:
        return self._numbers([-digits for digits in self._digits(np.arange(self.order))])

    def terms(self, polynomial: str, field: Field = BINARY) -> dict[int, int]:
        terms = parse_terms(polynomial, self.exponents, field)
        return {sum(map(int.__mul__, term, self._strides)): value for term, value in terms.items()}

    def powers(self, element: int) -> list[tuple[str, int]]:
        digits = map(int, self._digits(element))
        return [(letter, power) for letter, power in zip(self.exponents.variables, digits, strict=True) if power]

    def _digits(self, elements: Any) -> list[Array]:
        # Not np.unravel_index: in NumPy 2.4.6 it is wrong for a column of over 8,192 numbers.
        elements = np.asarray(elements, np.int64)
        return [elements // stride % side for stride, side in zip(self._strides, self.sides, strict=True)]

    def _numbers(self, exponents: list[Array]) -> Array:
        digits = self.exponents.reduced(exponents)
        return np.asarray(sum(digit * stride for digit, stride in zip(digits, self._strides, strict=True)))


class Tabled(Group):
    """Its elements are numbered by the length of their shortest words."""

    one: Hashable = 0

    def __init__(self, name: str, variables: str, rows: list[list[int]]) -> None:
        self.name, self.variables, self.order = name, variables, len(rows)
        numbers, self._last_steps = {0: 0}, [(0, 0)]
        for row in (met := [0]):
            for variable, product in enumerate(rows[row][::2]):
                if product not in numbers:
                    numbers[product] = len(met)
                    met.append(product)
                    self._last_steps.append((numbers[row], variable))
        self._steps = np.array([[numbers[product] for product in rows[row][::2]] for row in met], np.int16).T
        self._by_second = np.empty((self.order, self.order), np.int16)
        self._by_second[0] = np.arange(self.order)
        for element, (before, variable) in enumerate(self._last_steps[1:], 1):
            self._by_second[element] = self._steps[variable][self._by_second[before]]

    def products(self, first: Any, second: Any) -> Array:
        return np.asarray(self._by_second[second, first], np.int64)

    @cached_property
    def inverses(self) -> Array:
        return np.asarray(self._by_second.argmin(axis=1))

    def terms(self, polynomial: str, field: Field = BINARY) -> dict[int, int]:
        return parse_terms(polynomial, self, field)

    def powers(self, element: int) -> list[tuple[str, int]]:
        letters = []
        while element:
            element, variable = self._last_steps[element]
            letters.append(self.variables[variable])
        return [(letter, len(list(run))) for letter, run in groupby(reversed(letters))]

    def variable(self, letter: str) -> int:
        return int(self._steps[self.variables.index(letter), 0])

    def times(self, first: int, second: int) -> int:
        return int(self._by_second[second, first])

    def power(self, base: int, exponent: int) -> int:
        result = 0
        for bit in f"{exponent % self.order:b}":
            result = self.times(self.times(result, result), base if bit == "1" else 0)
        return result


class _Words:
    """The free group. Letter 2i is variable i, and 2i + 1 its inverse."""

    one: Hashable = b""

    def __init__(self, variables: str) -> None:
        self.variables = variables

    def variable(self, letter: str) -> bytes:
        return bytes([2 * self.variables.index(letter)])

    def times(self, first: bytes, second: bytes) -> bytes:
        if len(first) + len(second) > _LONGEST_WORD:
            raise TooLong
        return first + second

    def power(self, base: bytes, exponent: int) -> bytes:
        if len(base) * abs(exponent) > _LONGEST_WORD:
            raise TooLong
        return (base if exponent > 0 else bytes(letter ^ 1 for letter in reversed(base))) * (
            abs(exponent) if base else 0
        )


@lru_cache(maxsize=32)
def torus(name: str, variables: str, *relations: tuple[int, ...]) -> Abelian:
    """From relations that are triangular already."""
    return _within_limits(Abelian(name, Exponents(variables, relations)))


@lru_cache(maxsize=32)
def abelian(relations: str) -> Abelian:
    variables = _variables(relations)
    rows = _triangular(variables, _relators(relations, Exponents(variables)))
    return torus(f"abelian:{relations}", variables, *rows)


@lru_cache(maxsize=4)
def presented(relations: str) -> Tabled:
    variables = _variables(relations)
    commuting = _triangular(variables, _relators(relations, Exponents(variables)))
    too_large = f"the group has more than the limit of {MOST_ELEMENTS:,} elements"
    if math.prod(row[place] for place, row in enumerate(commuting)) > MOST_ELEMENTS:
        raise InputError(f"{too_large}. Use a smaller one, or abelian: if it commutes.")
    rows = enumerated(len(variables), _relators(relations, _Words(variables)))
    if rows is None:
        x, y = variables[0], variables[-1]
        raise InputError(
            f"the group is infinite, or too large to be worked out from these relations. Add one, such as "
            f"{x}{y}={y}{x}: variables commute only in abelian:."
        )
    if len(rows) > MOST_ELEMENTS:
        raise InputError(f"{too_large}: it has {len(rows):,}. Use a smaller one.")
    return Tabled(f"group:{relations}", variables, rows)


def _within_limits(group: Abelian) -> Abelian:
    if 2 * group.order > MAX_SIDE:
        size = f"{2 * group.order:,}" if group.order < 10**18 else "over 10^18"
        raise InputError(f"{size} qubits is past the limit of {MAX_SIDE:,}. Check the size, or use a smaller group.")
    return group


def _variables(relations: str) -> str:
    variables = "".join(sorted(set(re.findall("[A-Za-z]", plain(relations)))))
    if not variables:
        raise InputError(f"the relations {excerpt(relations)} name no variable. Write them like x^12/y^6.")
    if len(set(variables.lower())) < len(variables):
        raise InputError("a letter is used both as a capital and not. Use two letters, and write an inverse as x^-1.")
    if len(variables) > 30:
        raise InputError("there are over 30 variables. Use fewer.")
    return variables


def _relators(relations: str, monomials: Monomials) -> list[Any]:
    """The words that equal 1."""
    found = []
    for relation in relations.split("/"):
        sides = [_word(side, monomials) for side in relation.split("=")]
        if len(sides) == 1:
            sides.append(monomials.one)
        try:
            found += [monomials.times(left, monomials.power(right, -1)) for left, right in pairwise(sides)]
        except TooLong:
            raise InputError(f"the relation {excerpt(relation)} is too long. Use a smaller group.") from None
    return found


def _word(text: str, monomials: Monomials) -> Any:
    has_sign = re.search(r"(?<![\^({\[])[-+]", plain(text).replace(" ", ""))
    try:
        terms = [] if has_sign else list(parse_terms(text, monomials))
    except InputError as error:
        if "too high" in str(error):
            raise InputError(f"the word {excerpt(text)} is too long. Use a smaller group.") from None
        terms = []
    if len(terms) != 1:
        raise InputError(
            f"{excerpt(text)} is not a word in the variables. Write relations like x^6y^-4 or srs=r^-1, "
            "with / between them."
        )
    return terms[0]


def _triangular(variables: str, vectors: list[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """Hermite's normal form of the relations, if all variables commute."""
    rows, found = [list(vector) for vector in vectors], list[list[int]]()

    def less(row: list[int], other: list[int], place: int) -> list[int]:
        return [own - row[place] // other[place] * entry for own, entry in zip(row, other, strict=True)]

    for place, letter in enumerate(variables):
        while len(leading := sorted((row for row in rows if row[place]), key=lambda row: abs(row[place]))) > 1:
            rows = [row if row is leading[0] else less(row, leading[0], place) for row in rows]
        if not leading:
            raise InputError(f"the group is infinite, as no power of {letter} equals 1. Add one, such as {letter}^6.")
        rows = [row for row in rows if not row[place]]
        pivot = leading[0] if leading[0][place] > 0 else [-entry for entry in leading[0]]
        found = [*(less(row, pivot, place) for row in found), pivot]
    return [tuple(row) for row in found]
