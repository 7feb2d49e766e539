"""A heat map: the range of the values that are not zero is cut into four equal parts, each with its shade."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from .figure import Mark
from .inks import HEAT

SHADES = "░▒▓█"


def shades(values: Sequence[float], write: Callable[[float], str]) -> dict[float, Mark]:
    """The mark of each value but 0, the least first. A mark means the range of the values that have it."""
    distinct = sorted(set(values) - {0})
    parts: list[list[float]] = [[] for _ in SHADES]
    for value in distinct:
        span = distinct[-1] - distinct[0]
        part = int(len(SHADES) * (value - distinct[0]) // span) if span else 1  # nothing glows if all are alike
        parts[min(part, len(SHADES) - 1)].append(value)
    marks: dict[float, Mark] = {}
    for glyph, ink, own in zip(SHADES, HEAT, parts, strict=True):
        if own:
            meaning = " to ".join(dict.fromkeys([write(own[0]), write(own[-1])]))
            marks |= dict.fromkeys(own, Mark(glyph, ink, meaning))
    return marks


def count_text(count: float) -> str:
    return f"{count:,}" if count < 10**7 else f"{Decimal(count):.2e}".replace("+", "")


def share_text(share: float) -> str:
    if share < 1e-5:
        return "<0.001%"
    return f"{100 * share:.2g}%" if share < 0.995 else "100%"
