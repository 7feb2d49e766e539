"""Polynomials in x and y as people type them. They are parsed, never evaluated as code."""

import re
from typing import TypeAlias

from ..errors import InputError, excerpt

Polynomial: TypeAlias = list[tuple[int, int]]
"""The exponents of x and y in each term. Coefficients are in GF(2), so equal terms cancel."""

_POWER = r"([xy])(?:\^?(-?[0-9]{1,9}))?"


def parse_polynomial(text: str, variables: str = "x") -> Polynomial:
    """Read `1+x+x^3` or `x^3*y+y2`."""
    terms = []
    for term in re.sub(r"[\s{}()]", "", text.lower()).replace("**", "^").split("+"):
        powers = re.findall(_POWER, term)
        if term == "0":
            continue
        if not re.fullmatch(rf"1|{_POWER}(\*?{_POWER})*", term) or any(v not in variables for v, _ in powers):
            example = "x^3+y+y^2" if "y" in variables else "1+x+x^3"
            raise InputError(
                f"{excerpt(text)} is not a polynomial in {' and '.join(variables)}. Write it like {example}."
            )
        x, y = (sum(int(power or 1) for name, power in powers if name == variable) for variable in "xy")
        terms.append((x, y))
    return terms
