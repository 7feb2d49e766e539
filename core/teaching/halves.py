"""Bipartition at one weight, step by step: store the left half-errors, then look up the right ones."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

from ..codes.sector import Sector, Word
from ..errors import counted
from .frame import Frame, judge


def bipartition_steps(sector: Sector, start: int, weight: int, unit: str = "qubit") -> Iterator[Frame]:
    n, counts = sector.n, [0, 0, 0]

    def errors(positions: list[int], size: int, sign: int) -> Iterator[tuple[Word, bytes, frozenset[int]]]:
        for chosen in combinations(positions, size):
            for symbols in product(range(1, sector.symbols + 1), repeat=size):
                word = tuple(zip(chosen, symbols, strict=True))
                syndrome = sign * (sector.checks @ sector.vector(word)) % sector.p
                rows = np.flatnonzero(syndrome)
                yield (word, rows.tobytes() + syndrome[rows].tobytes(), frozenset((rows // sector.field.m).tolist()))

    for turn in range(n if n % 2 else n // 2 + 1):
        ring = np.roll(np.arange(n), -start - turn).tolist()
        blank = Frame("", window=tuple(ring[: n // 2]))
        sentence = (
            f"The left window is the {counted(n // 2, unit)} from {ring[0]} on. "
            f"Look for a word with {weight // 2} in it and {weight - weight // 2} outside."
        )
        yield blank._replace(sentence=sentence, counts=tuple(counts))
        stored: dict[bytes, list[Word]] = defaultdict(list)
        for left, key, violated in errors(ring[: n // 2], weight // 2, -1):
            stored[key].append(left)
            counts[0] += 1
            sentence = f"Store this left half-error under its syndrome, {counted(len(violated), 'violated check')}."
            yield blank._replace(
                sentence=sentence, cluster=_support(left), violated=violated, counts=tuple(counts), is_new=True
            )
        for right, key, violated in errors(ring[n // 2 :], weight - weight // 2, 1):
            counts[1] += 1
            partners = stored.get(key, [])
            found = counted(len(partners), "left half").replace("halfs", "halves") if partners else "no left half"
            sentence = f"Look up the syndrome of this right half-error: the table has {found} with the same."
            frame = blank._replace(right=_support(right), right_violated=violated)
            yield frame._replace(sentence=sentence, counts=tuple(counts), is_new=True)
            for left in partners:
                counts[2] += 1
                verdict, reason = judge(sector, word := tuple(sorted(left + right)))
                sentence = f"A match: the two syndromes cancel, and {reason}."
                matched = frame._replace(cluster=_support(left), violated=violated, verdict=verdict, word=word)
                yield matched._replace(sentence=sentence, counts=tuple(counts))
    done = f"Done: some window splits every word of weight {weight} evenly, so none was missed."
    yield Frame(done, counts=tuple(counts), window=blank.window)


def _support(word: Word) -> tuple[int, ...]:
    return tuple(position for position, _ in word)
