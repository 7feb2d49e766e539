"""kd²/n, by which codes are ranked. Where d is only bounded, it is a range."""

import math
from fractions import Fraction
from typing import NamedTuple

from ..errors import counted
from .result import Bounds


def has_merit(kind: str | None) -> bool:
    """The n of a circuit or an error model counts errors, so its kd²/n would mean nothing."""
    return kind != "detector-model"


def models_text(count: int) -> str:
    return "1 circuit or model" if count == 1 else f"{count:,} circuits or models"


def unranked_text(count: int) -> str:
    return f"Not ranked among the codes, for want of a kd²/n: {models_text(count)}."


def model_text(n: int, k: int) -> str:
    """What a record's n and k mean for a circuit or an error model."""
    return f"{counted(n, 'error')}, {counted(k, 'independent observable')}"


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
