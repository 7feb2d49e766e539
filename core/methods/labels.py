"""Telling a logical from a trivial word, inside a kernel."""

from typing import Any

from ..algebra.arrays import Array
from ..algebra.digits import ZERO
from ..runtime.jit import inline


@inline
def is_labelled(tables: Any, items: Array, first: int, size: int) -> bool:
    """Whether L is not zero on `items[first : first + size]`. `tables` has the `labels`, and their `label_words`."""
    for word in range(tables.label_words):
        label = ZERO
        for index in range(first, first + size):
            label ^= tables.labels[items[index] * tables.label_words + word]
        if label:
            return True
    return bool(tables.label_words == 0)
