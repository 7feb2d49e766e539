"""The paper's enumeration of the clusters on one position, step by step."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ..algebra.arrays import row_support
from ..codes.sector import Sector
from ..errors import counted
from ..graph.g1 import neighbours
from .frame import Frame, judge


def linked_steps(sector: Sector, root: int, weight: int, unit: str = "qubit") -> Iterator[Frame]:
    by_column, counts = sector.incidence.T.tocsr(), [0] * weight
    reached: set[int] = set()
    adjacent = cache(lambda position: neighbours(sector, np.array([position])).tolist())
    checks = cache(lambda position: frozenset(row_support(by_column, position)))

    def grow(parent: Frame, position: int, choice: tuple[int, int]) -> Iterator[Frame]:
        cluster = (*parent.cluster, position)
        counts[len(cluster) - 1] += 1
        reached.add(position)
        known = {*cluster, *parent.candidates, *parent.barred}
        fresh = [other for other in adjacent(position) if other not in known] if len(cluster) < weight else []
        violated = parent.violated ^ checks(position) if sector.symbols == 1 else frozenset()
        frame = Frame(
            "", cluster, (*parent.candidates, *fresh), parent.barred, violated, (*parent.stack, choice), tuple(counts)
        )
        why = f"Start at the root, {unit} {position}"
        if parent.cluster:
            member = next(member for member in parent.cluster if checks(member) & checks(position))
            why = f"Add {unit} {position}, the next candidate, which shares a check with {member}"
        words = () if violated else sector.words_on(list(cluster))
        if word := next((word for _, word in zip(range(64), words, strict=False) if len(word) == len(cluster)), None):
            verdict, reason = judge(sector, word)
            sentence = f"{why}: no check is violated, and {reason}."
            yield frame._replace(sentence=sentence, verdict=verdict, word=word, is_new=True)
        else:
            state = "any error on just these violates a check"
            if violated:
                state = f"{counted(len(violated), 'check')} violated"
            outlook = f"{counted(len(fresh), 'new candidate')}" if len(cluster) < weight else "the weight limit reached"
            yield frame._replace(sentence=f"{why}: {state}, and {outlook}.", is_new=True)
        choices = frame.candidates if len(cluster) < weight else ()
        for index, child in enumerate(choices):
            frame = frame._replace(candidates=choices[index + 1 :])
            yield from grow(frame, child, (index + 1, len(choices)))
            cause = "the cluster is at the weight limit" if len(cluster) + 1 == weight else "it has no candidate left"
            sentence = f"Take {child} back, as {cause}, and bar it here so that no cluster is listed twice."
            frame = frame._replace(barred=(*frame.barred, child), counts=tuple(counts), sentence=sentence)
            yield frame

    yield from grow(Frame(""), root, (1, 1))
    done = f"Done: {counted(sum(counts), 'cluster')} of weight up to {weight} hold {unit} {root}, and each came once."
    yield Frame(done, (root,), counts=tuple(counts), reached=tuple(reached))
