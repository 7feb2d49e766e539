"""kd²/n, by which codes are ranked. Where d is only bounded, it is a range."""

import math
from fractions import Fraction
from typing import NamedTuple

from .result import Bounds


class Merit(NamedTuple):
    least: Fraction
    most: Fraction | float
    """Infinite if no logical is known."""

    @classmethod
    def of(cls, n: int, k: int, bounds: Bounds) -> "Merit":
        least = Fraction(k * (bounds.lower or 0) ** 2, n)
        if not k:
            return cls(least, least)
        return cls(least, Fraction(k * bounds.upper**2, n) if bounds.upper else math.inf)

    def __str__(self) -> str:
        """A range is rounded outwards, so that it still holds."""
        if self.least == self.most:
            return f"{float(self.least):.2f}"
        least = f"{math.floor(100 * self.least) / 100:.2f}"
        return f"≥ {least}" if self.most == math.inf else f"{least} to {math.ceil(100 * self.most) / 100:.2f}"
