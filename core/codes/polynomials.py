"""Polynomials as people type them. They are parsed, never evaluated as code.

    sum      = [sign] product {sign product}
    product  = power {["*"] power}
    power    = atom ["^" exponent]  |  variable digits
    atom     = variable | digits | "(" sum ")"
    exponent = [sign] digits  |  "(" exponent ")"

Braces and square brackets serve as round ones do. The terms are reduced as each power is built.
"""

import re
from collections.abc import Hashable
from typing import Any, NoReturn, Protocol, TypeAlias

from ..algebra.field import BINARY, Field
from ..errors import InputError, excerpt, listed

Polynomial: TypeAlias = list[tuple[int, int]]
"""The exponents of x and y in each term. No two terms are equal."""

_Terms: TypeAlias = dict[Any, int]
"""Each with its coefficient, which is not 0."""

_SPELLINGS = {"**": "^", "\\cdot": "*", "\\times": "*", "·": "*", "⋅": "*", "×": "*", "−": "-", "–": "-"}
_LATEX_SPACING = re.compile(r"\\left|\\right|\\[bB]igg?[lr]?|\\[,;! ]|^\$|\$$")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_CLOSING = {"(": ")", "{": "}", "[": "]"}
_DEEPEST, _MOST_DIGITS = 100, 1000
_MOST_STEPS = 1_000_000
"""Products of two terms: a few seconds' work, and far more than any sparse code needs."""


class TooLong(Exception):
    """A single term has outgrown what can be held."""


class Monomials(Protocol):
    """A group, with a letter for each generator. Its elements are the terms of a polynomial."""

    variables: str
    one: Hashable

    def variable(self, letter: str) -> Any: ...
    def times(self, first: Any, second: Any) -> Any: ...
    def power(self, base: Any, exponent: int) -> Any: ...


class Exponents:
    """Variables that commute, as their exponents. `relations` are vectors that equal 1, in triangular form."""

    def __init__(self, variables: str, relations: tuple[tuple[int, ...], ...] = ()) -> None:
        self.variables, self.relations = variables, relations
        self.one: Hashable = (0,) * len(variables)
        self._carries = [
            (place, row[place], [(later, twist) for later, twist in enumerate(row) if later > place and twist])
            for place, row in enumerate(relations)
        ]
        self._variables = {letter: self.reduced([int(letter == own) for own in variables]) for letter in variables}

    def variable(self, letter: str) -> tuple[int, ...]:
        return self._variables[letter]

    def times(self, first: tuple[int, ...], second: tuple[int, ...]) -> tuple[int, ...]:
        return self.reduced([a + b for a, b in zip(first, second, strict=True)])

    def power(self, base: tuple[int, ...], exponent: int) -> tuple[int, ...]:
        return self.reduced([a * exponent for a in base])

    def reduced(self, exponents: list[Any]) -> tuple[Any, ...]:
        """They may be arrays too, where there are relations."""
        if not self.relations and max(map(abs, exponents), default=0) > 2**62:
            raise TooLong
        for place, side, twists in self._carries:
            turns, exponents[place] = divmod(exponents[place], side)
            for later, twist in twists:
                exponents[later] = exponents[later] - turns * twist
        return tuple(exponents)


def parse_polynomial(text: str, variables: str = "x", orders: tuple[int, int] | None = None) -> Polynomial:
    """Read `1+x+x^3`, `x^3*y+y2` or `(1+x)(1+(xy)^{-2})`. With `orders` (L, M), x^L = y^M = 1."""
    relations = ((orders[0], 0), (0, orders[1])) if orders else ()
    return sorted(_Parser(text, Exponents("xy", relations), variables, BINARY).whole())


def parse_terms(text: str, monomials: Monomials, field: Field = BINARY) -> _Terms:
    """A coefficient is an element's number, as in a matrix."""
    return dict(sorted(_Parser(text, monomials, monomials.variables, field).whole().items()))


def plain(text: str) -> str:
    """With each sign in one spelling, and nothing of LaTeX but its braces."""
    text = _LATEX_SPACING.sub(" ", text.strip())
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda raised: f"^({raised[0].translate(_SUPERSCRIPTS)})", text)
    for spelling, sign in _SPELLINGS.items():
        text = text.replace(spelling, sign)
    return text


class _Parser:
    def __init__(self, text: str, monomials: Monomials, variables: str, field: Field) -> None:
        self.text, self.monomials, self.variables, self.field = text, monomials, variables, field
        spelt = plain(text).lower() if variables in ("x", "xy") else plain(text)
        tokens = re.findall(r"[0-9]+|\S", re.sub("([A-Za-z])(?=[0-9])", r"\1^", spelt))
        self.waiting = ["", *reversed(tokens)]
        self.steps = self.depth = 0

    def whole(self) -> _Terms:
        try:
            terms = self.sum()
        except TooLong:
            self.refuse("its degree is too high")
        if self.waiting[-1]:
            self.unexpected()
        return terms

    def sum(self) -> _Terms:
        terms: _Terms = {}
        sign: str | None = self.accept("+", "-") or "+"
        while sign:
            for term, value in self.product().items():
                self.add(terms, term, value if sign == "+" else self.field.negatives.item(value))
            sign = self.accept("+", "-")
        return terms

    def add(self, terms: _Terms, term: Any, value: int) -> None:
        if total := self.field.sums.item(terms.pop(term, 0), value):
            terms[term] = total

    def product(self) -> _Terms:
        terms = self.power()
        while self.accept("*") or self.waiting[-1] in (*self.variables, *_CLOSING):
            terms = self.times(terms, self.power())
        return terms

    def power(self) -> _Terms:
        base = self.atom()
        if not self.accept("^"):
            return base
        exponent = self.exponent()
        if len(base) == 1:
            ((term, value),) = base.items()
            scalar = int(self.field.powers(value, exponent % (self.field.q - 1) + 1)[-1]) if value > 1 else 1
            return {self.monomials.power(term, exponent): scalar}
        if exponent < 0:
            self.refuse("only a single term can have a negative power")
        result = {self.monomials.one: 1}
        while exponent:
            exponent, is_odd = divmod(exponent, 2)
            if is_odd:
                result = self.times(result, base)
            if exponent:
                base = self.times(base, base)
        return result

    def atom(self) -> _Terms:
        if variable := self.accept(*self.variables):
            return {self.monomials.variable(variable): 1}
        if re.fullmatch("[0-9]+", number := self.waiting[-1]):
            if len(number) > 3 or int(number) >= self.field.q:
                remedy = ". Coefficients need --field, and a two-block recipe" if self.field.q == 2 else ""
                self.refuse(f"{excerpt(number)} is not one of its elements, 0 to {self.field.q - 1}{remedy}")
            return {self.monomials.one: int(number)} if int(self.waiting.pop()) else {}
        bracket = self.opening()
        terms = self.sum()
        self.close(bracket)
        return terms

    def exponent(self) -> int:
        sign = -1 if self.accept("+", "-") == "-" else 1
        if re.fullmatch("[0-9]+", self.waiting[-1]):
            if len(self.waiting[-1]) > _MOST_DIGITS:
                self.refuse(f"an exponent has over {_MOST_DIGITS:,} digits")
            return sign * int(self.waiting.pop())
        bracket = self.opening()
        exponent = self.exponent()
        self.close(bracket)
        return sign * exponent

    def opening(self) -> str:
        self.depth += 1
        if self.depth > _DEEPEST:
            self.refuse(f"its brackets nest deeper than {_DEEPEST}")
        return self.accept(*_CLOSING) or self.unexpected()

    def close(self, bracket: str) -> None:
        self.depth -= 1
        if not self.accept(_CLOSING[bracket]):
            self.unexpected()

    def accept(self, *tokens: str) -> str | None:
        return self.waiting.pop() if self.waiting[-1] in tokens else None

    def times(self, first: _Terms, second: _Terms) -> _Terms:
        self.steps += len(first) * len(second)
        if self.steps > _MOST_STEPS:
            self.refuse("it has too many terms to multiply out")
        terms: _Terms = {}
        for right, factor in second.items():
            for left, value in first.items():
                self.add(terms, self.monomials.times(left, right), self.field.products.item(value, factor))
        return terms

    def unexpected(self) -> NoReturn:
        token = self.waiting[-1]
        self.refuse(f"{excerpt(token)} cannot stand where it does" if token else "it ends too soon")

    def refuse(self, reason: str) -> NoReturn:
        x, y = self.variables[:1], self.variables[-1:]
        example = f"1+{x}+{x}^3" if x == y else f"{x}^3+{y}+({x}{y})^2"
        raise InputError(
            f"{excerpt(self.text)} is not a polynomial in {listed(self.variables)} over GF({self.field.q}) that can be "
            f"read: {reason}. Write it like {example}."
        )
