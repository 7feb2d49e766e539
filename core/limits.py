"""How large an input may be. Each limit is tested before the memory is allocated."""

import math
from numbers import Integral

from .errors import InputError, excerpt

MAX_SIDE = 100_000
MAX_BYTES = 256 * 2**20
MAX_ENTRIES = 20_000_000
MAX_NESTING = 16
MAX_FIELD = 256


def check_shape(rows: int, columns: int, entries: int = 0) -> None:
    """Refuse a matrix past the limits."""
    for size, limit, what in (
        (columns, MAX_SIDE, "columns"),
        (rows, MAX_SIDE, "rows"),
        (entries, MAX_ENTRIES, "non-zero entries"),
    ):
        if size > limit:
            shown = f"{size:,}" if size < 10**18 else "over 10^18"
            raise InputError(f"{shown} {what} is past the limit of {limit:,}. Check the size, or use a smaller code.")


def check_bytes(size: int) -> None:
    """Refuse data that unpacks to more than the limit."""
    if size > MAX_BYTES:
        raise InputError(
            f"it unpacks to more than the limit of {MAX_BYTES >> 20} MB. Use a sparse format such as Matrix Market."
        )


def check_nesting(text: str, opening: str, closing: str) -> None:
    """Refuse brackets nested so deeply that a recursive parser could overflow its stack."""
    depth = 0
    for char in filter(set(opening + closing).__contains__, text):
        depth = depth + 1 if char in opening else max(0, depth - 1)
        if depth > MAX_NESTING:
            raise InputError(f"its brackets nest deeper than the limit of {MAX_NESTING}. Flatten them.")


def check_whole(name: str, value: object, least: int, most: float = math.inf) -> None:
    """Refuse an option that is given and is not a whole number in its range."""
    if value is not None and (not isinstance(value, Integral) or not least <= int(value) <= most):
        wanted = f"from {least} to {most:,}" if most < math.inf else f"of {least} or more"
        raise InputError(f"{name} cannot be {excerpt(value)}. Give a whole number {wanted}.")
