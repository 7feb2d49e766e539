"""Symmetry for a count, where a word stands for its orbit and so the whole group must be known."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...algebra.arrays import Array
from ...codes.sector import Sector
from ...graph.symmetry import Group, Renumbering, is_equivalence, on_items

_MOST_ELEMENTS, _MOST_ENTRIES = 4096, 4_000_000
_DIGITS = 13
"""Probabilities that agree so far are equal: Stim adds up their parts in any order."""


@dataclass(frozen=True, eq=False)
class WholeGroup(Group):
    """Its generators are all of its elements but the identity, as the size of an orbit needs."""

    makers: tuple[Renumbering, ...] = ()
    """Some that generate it, with what they do to the symbols."""

    @cached_property
    def elements(self) -> Array:
        return self.generators


def whole_group(group: Group | None, probabilities: Array | None) -> WholeGroup | None:
    """A subgroup that is small enough to list, and that keeps the probabilities."""
    if not group:
        return None
    n = group.generators.shape[1]
    elements, taken = [np.arange(n, dtype=np.int32)], list[Renumbering]()
    for one in group.maps():
        if larger := _generated([other.positions for other in (*taken, one)], min(_MOST_ELEMENTS, _MOST_ENTRIES // n)):
            elements, taken = larger, [*taken, one]
    if probabilities is not None:
        fraction, exponent = np.frexp(probabilities)
        rounded = np.ldexp(fraction.round(_DIGITS), exponent)
        elements = [element for element in elements if np.array_equal(rounded[element], rounded)]
    return _whole(elements[1:], tuple(taken))


def with_symbols(sector: Sector, group: WholeGroup | None) -> WholeGroup | None:
    """The same group on the items, with the scalars. Past what can be listed it is left out, which is never wrong."""
    maps = group.makers if group else ()
    factors = np.array([one.factors for one in maps]) if maps and maps[0].factors is not None else None
    on_all = on_items(sector, Group(np.array([one.positions for one in maps]), None, factors) if maps else None)
    elements = on_all and _generated(list(on_all.generators), _MOST_ENTRIES // (sector.n * sector.symbols))
    return _whole(elements[1:]) if elements else None


def _generated(generators: list[Array], most: int) -> list[Array] | None:
    elements = [np.arange(len(generators[0]), dtype=np.int32)]
    seen = {elements[0].tobytes()}
    for element in elements:
        for generator in generators:
            if (key := (image := generator[element]).tobytes()) not in seen:
                seen.add(key)
                elements.append(image)
        if len(elements) > most:
            return None
    return elements


def shared_group(
    group: WholeGroup | None, smaller: Sector, image: Array
) -> tuple[WholeGroup | None, WholeGroup | None]:
    """The elements that are symmetries of a relaxation too: as they act on the source, and as they act there."""
    own, there = [], {}
    for element in group.elements if group else ():
        moved = np.full(smaller.n + 1, -1, np.int32)
        moved[image] = image[element]
        if (
            moved[-1] < 0
            and np.array_equal(moved[image], image[element])
            and is_equivalence(smaller, smaller, moved[:-1])
        ):
            own.append(element)
            there[moved.tobytes()] = moved[:-1]
    moving = [element for element in there.values() if (element != np.arange(smaller.n)).any()]
    return _whole(own), _whole(moving)


def _whole(elements: list[Array], makers: tuple[Renumbering, ...] = ()) -> WholeGroup | None:
    return WholeGroup(np.array(elements), len(elements) + 1, makers=makers) if elements else None


def images(words: Array, group: WholeGroup | None = None) -> Array:
    """Each word of their orbits, once."""
    if group:
        words = np.vstack([words, group.elements[:, words].reshape(-1, words.shape[1])])
    rows = np.ascontiguousarray(np.sort(words, axis=1))
    as_bytes = rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel()
    distinct: Array = rows[np.unique(as_bytes, return_index=True)[1]]
    return distinct
