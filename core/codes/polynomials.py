"""Polynomials in x and y over GF(2), as people type them. They are parsed, never evaluated as code.

    sum      = [sign] product {sign product}
    product  = power {["*"] power}
    power    = atom ["^" exponent]  |  variable digits
    atom     = "x" | "y" | "0" | "1" | "(" sum ")"
    exponent = [sign] digits  |  "(" exponent ")"

Braces and square brackets serve as round ones do. Exponents are reduced as each power is built.
"""

import re
from typing import NoReturn, TypeAlias

from ..errors import InputError, excerpt

Polynomial: TypeAlias = list[tuple[int, int]]
"""The exponents of x and y in each term. No two terms are equal."""

_Terms: TypeAlias = set[tuple[int, int]]

_SPELLINGS = {"**": "^", "\\cdot": "*", "\\times": "*", "·": "*", "⋅": "*", "×": "*", "−": "-", "–": "-"}
_LATEX_SPACING = re.compile(r"\\left|\\right|\\[bB]igg?[lr]?|\\[,;! ]|^\$|\$$")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_CLOSING = {"(": ")", "{": "}", "[": "]"}
_DEEPEST, _MOST_DIGITS = 100, 1000
_MOST_STEPS = 5_000_000
"""Products of two terms: a few seconds' work, and far more than any sparse code needs."""


def parse_polynomial(text: str, variables: str = "x", orders: tuple[int, int] | None = None) -> Polynomial:
    """Read `1+x+x^3`, `x^3*y+y2` or `(1+x)(1+(xy)^{-2})`. With `orders` (L, M), x^L = y^M = 1."""
    return sorted(_Parser(text, variables, orders).whole())


def _tokens(text: str) -> list[str]:
    text = _LATEX_SPACING.sub(" ", text.strip()).lower()
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda raised: f"^({raised[0].translate(_SUPERSCRIPTS)})", text)
    for spelling, sign in _SPELLINGS.items():
        text = text.replace(spelling, sign)
    text = re.sub("([xy])(?=[0-9])", r"\1^", text)
    return re.findall(r"[0-9]+|\S", text)


class _Parser:
    def __init__(self, text: str, variables: str, orders: tuple[int, int] | None) -> None:
        self.text, self.variables, self.orders = text, variables, orders
        self.waiting = ["", *reversed(_tokens(text))]
        self.steps = self.depth = 0

    def whole(self) -> _Terms:
        terms = self.sum()
        if self.waiting[-1]:
            self.unexpected()
        return terms

    def sum(self) -> _Terms:
        self.accept("+", "-")
        terms = self.product()
        while self.accept("+", "-"):
            terms ^= self.product()
        return terms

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
            return {self.reduced(x * exponent, y * exponent) for x, y in base}
        if exponent < 0:
            self.refuse("only a single term can have a negative power")
        # Over GF(2) the square of a sum is the sum of the squares, so the base never gains a term.
        result = {(0, 0)}
        while exponent:
            if exponent % 2:
                result = self.times(result, base)
            squares: _Terms = set()
            for x, y in base:
                squares ^= {self.reduced(2 * x, 2 * y)}
            base, exponent = squares, exponent // 2
        return result

    def atom(self) -> _Terms:
        if variable := self.accept(*self.variables):
            return {self.reduced(1, 0) if variable == "x" else self.reduced(0, 1)}
        if digit := self.accept("0", "1"):
            return {(0, 0)} if digit == "1" else set()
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
        terms: _Terms = set()
        for a, b in second:
            terms ^= {self.reduced(x + a, y + b) for x, y in first}
        return terms

    def reduced(self, x: int, y: int) -> tuple[int, int]:
        if self.orders:
            return x % self.orders[0], y % self.orders[1]
        if max(abs(x), abs(y)) > 2**62:
            self.refuse("its degree is too high")
        return x, y

    def unexpected(self) -> NoReturn:
        token = self.waiting[-1]
        self.refuse(f"{excerpt(token)} cannot stand where it does" if token else "it ends too soon")

    def refuse(self, reason: str) -> NoReturn:
        example = "x^3+y+(xy)^2" if "y" in self.variables else "1+x+x^3"
        raise InputError(
            f"{excerpt(self.text)} is not a polynomial in {' and '.join(self.variables)} over GF(2) that can be "
            f"read: {reason}. Write it like {example}."
        )
