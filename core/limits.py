"""How large an input may be. Each limit is tested before the memory is allocated."""

import math
from numbers import Integral

from .errors import InputError, excerpt

MAX_SIDE = 100_000
MAX_ERRORS, MAX_DETECTORS = 2_000_000, 500_000
"""The columns and rows of an error model, which is only ever held as a sparse matrix."""
MAX_BYTES = 256 * 2**20
MAX_ENTRIES = 20_000_000
MAX_NESTING = 16
MAX_FIELD = 256


def check_shape(rows: int, columns: int, entries: int = 0) -> None:
    """Refuse a matrix past the limits of a code."""
    _check_size(columns, MAX_SIDE, "columns")
    _check_size(rows, MAX_SIDE, "rows")
    _check_size(entries, MAX_ENTRIES, "non-zero entries")


def check_sparse_shape(rows: int, columns: int, entries: int = 0) -> None:
    """The same for a sparse matrix that may yet turn out to be an error model's."""
    _check_size(columns, MAX_SIDE, "columns", MAX_ERRORS)
    _check_size(rows, MAX_SIDE, "rows", MAX_DETECTORS)
    _check_size(entries, MAX_ENTRIES, "non-zero entries")


def _check_size(size: int, limit: int, what: str, for_models: int = 0) -> None:
    if size > max(limit, for_models):
        shown = f"{size:,}" if size < 10**18 else "over 10^18"
        more = f" for a code, and of {for_models:,} for an error model" if for_models else ""
        raise InputError(f"{shown} {what} is past the limit of {limit:,}{more}. Check the size, or use a smaller code.")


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
