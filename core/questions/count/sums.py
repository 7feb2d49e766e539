"""What is added up over the logicals of one weight. Its memory does not grow with their number."""

import math
import threading
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from ...algebra.arrays import Array
from ...codes.sector import Sector
from ...graph.symmetry import Renumbering
from .groups import WholeGroup, images
from .trellis import Trellis
from .words import Words

_CHANCE, _ROOT, _BY_SIZE = range(3)
"""A row of weighed sums: the product of the probabilities, that of their roots, and from there on the sum of the
products of every 0, 1, 2, … of them."""
_DIGITS = 12
"""Of a chance. Threads add in any order, which changes the last few of a float's sixteen."""


def rounded(value: float) -> float:
    return value if isinstance(value, int) else float(f"{value:.{_DIGITS}g}")


class Sums:
    """Any thread may add to them. Scalar multiples count apart here. Only weight d is added up by position."""

    def __init__(self, sector: Sector, weight: int, d: int, probabilities: Array | None, most_halves: int) -> None:
        self.sector, self.weight, self.is_lightest, self._probabilities = sector, weight, weight == d, probabilities
        self.order = -(-d // 2)
        self.count = 0
        self.on_position = np.zeros(sector.n if self.is_lightest else 0, object)
        self.chance_on = np.zeros(len(self.on_position))
        self.examples: dict[int, Array] = {}
        """The items of a logical through each position."""
        self.is_split = sector.symbols == 1 and weight <= 2 * self.order
        """Whether the failure term needs the halves of these logicals."""
        self._most_words = most_halves // math.comb(weight, self.order) if self.is_split else -1
        self._words: list[Array] = []
        self._one = np.append([1.0, 1.0, 1.0], np.zeros(self.order if weight < 2 * self.order else 0))
        self._weighed = np.zeros_like(self._one)
        self._lacks_example = np.ones(len(self.on_position), bool)
        self._lock = threading.Lock()

    @property
    def chance(self) -> float | None:
        return None if self._probabilities is None else float(self._weighed[_CHANCE])

    @property
    def has_words(self) -> bool:
        """They are kept unless they have too many halves."""
        return self.count <= self._most_words

    @property
    def words(self) -> Array:
        return np.vstack([*self._words, np.zeros((0, self.weight), np.int32)])

    @property
    def own_share(self) -> int | float:
        """What the logicals add to the failure term if no two share a half or a syndrome. That is an upper bound.

        Of two equal halves the less likely fails, and it is no likelier than the root of their product.
        """
        halves = math.comb(self.weight, self.order)
        if self.weight < 2 * self.order:
            return halves * self.count if self._probabilities is None else float(self._weighed[-1])
        return halves // 2 * (self.count if self._probabilities is None else float(self._weighed[_ROOT]))

    def add_words(self, words: Words, group: WholeGroup | None) -> None:
        """Call `spread_over` the same group at the end."""
        if not len(words.times):
            return
        positions = words.items // self.sector.symbols
        weighed = np.outer(words.times, self._one)
        for column in positions.T if self._probabilities is not None else ():
            weighed = self._extend(weighed, column)
        with self._lock:
            self.count += int(words.times.sum())
            self._weighed += weighed.sum(axis=0)
            self._keep_words(lambda: positions, group)
            if self.is_lightest:
                used, place = np.unique(positions.ravel(), return_inverse=True)
                totals = np.bincount(place, words.times.repeat(self.weight))
                self.on_position[used] += totals.astype(np.int64).astype(object)
                self.chance_on[used] += np.bincount(place, weighed[:, _CHANCE].repeat(self.weight))
                self._keep_examples(words.items[self._lacks_example[positions].any(axis=1)])

    def add_trellis(self, trellis: Trellis, times: Fraction, group: WholeGroup | None = None) -> None:
        """Each of its paths stands for so many logicals."""
        if not trellis.sizes[-1]:
            return
        counts = trellis.forwards(np.array(1, object), lambda sums, _: sums)
        weighed = trellis.forwards(self._one, self._extend) if self._probabilities is not None else None
        with self._lock:
            self.count += int(counts[-1].sum() * times)
            self._keep_words(trellis.paths, group)
            if weighed:
                self._weighed += weighed[-1].sum(axis=0) * float(times)
            if not self.is_lightest:
                return
            by_layer = list(trellis.through(counts, lambda _: np.array(1, object)))
            used, place = np.unique(np.concatenate([positions for positions, _ in by_layer]), return_inverse=True)
            totals = np.zeros(len(used), object)
            np.add.at(totals, place, np.concatenate([paths for _, paths in by_layer]))
            self.on_position[used] += totals * times.numerator // times.denominator
            if weighed and (probabilities := self._probabilities) is not None:
                for own, chances in trellis.through([sums[:, _CHANCE] for sums in weighed], probabilities.__getitem__):
                    np.add.at(self.chance_on, own, chances * float(times))
            self._keep_examples(trellis.paths_through(self._lacks_example.copy()))

    def spread_over(self, group: WholeGroup | None) -> None:
        """A word has stood for its orbit, so each position gets the mean of its own."""
        if group and self.is_lightest:
            sizes, symbols = np.bincount(group.orbits)[group.orbits], self.sector.symbols
            totals = np.zeros(self.sector.n, object)
            np.add.at(totals, group.orbits, self.on_position)
            self.on_position = totals[group.orbits] // sizes.astype(object)
            self.chance_on = np.bincount(group.orbits, self.chance_on)[group.orbits] / sizes
            for position, items in list(self.examples.items()) if symbols == 1 else ():
                moving = group.elements[self._lacks_example[group.elements[:, position]]]
                self._keep_examples(moving[:, items])
            if symbols > 1:
                self._move_examples(group.makers)

    def _move_examples(self, maps: tuple[Renumbering, ...]) -> None:
        """By the generators, which know what becomes of the symbols, until every position of an orbit has one."""
        symbols, waiting = self.sector.symbols, list(self.examples)
        for position in waiting:
            positions, own = np.divmod(self.examples[position], symbols)
            for one in maps:
                if (image := int(one.positions[position])) not in self.examples:
                    self.examples[image] = (
                        one.positions[positions] * symbols + one.symbols(self.sector, positions, own + 1) - 1
                    )
                    waiting.append(image)

    def _keep_words(self, listed: Callable[[], Array], group: WholeGroup | None) -> None:
        if self.has_words:
            self._words.append(images(listed(), group).astype(np.int32))
        else:
            self._words.clear()

    def _keep_examples(self, rows: Array) -> None:
        positions, first = np.unique(rows // self.sector.symbols, return_index=True)
        is_new = self._lacks_example[positions]
        self.examples.update(zip(positions[is_new].tolist(), rows[first[is_new] // self.weight], strict=True))
        self._lacks_example[positions] = False

    def _extend(self, sums: Array, positions: Array) -> Array:
        assert self._probabilities is not None
        chance, longer = self._probabilities[positions], sums.copy()
        longer[:, _CHANCE] *= chance
        longer[:, _ROOT] *= np.sqrt(chance)
        longer[:, _BY_SIZE + 1 :] += chance[:, None] * sums[:, _BY_SIZE:-1]
        return longer
