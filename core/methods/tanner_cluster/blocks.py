"""Finding the local codes of a Tanner code from its matrix: blocks of checks that overlap much, in two layers.

Any blocks would give a right answer. Good ones give a quick one.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Matrix, supports

MOST_POSITIONS, MOST_CHECKS = 64, 16
"""In a block. Its positions are the bits of a word, and each of its syndromes has a place in a table."""
_TIE = 0.75
"""The checks of a block share at least so many positions, on average over its pairs."""


class Block(NamedTuple):
    layer: int
    """0 or 1. The blocks of a layer have no position in common."""
    positions: list[int]
    checks: list[int]
    """A basis among its checks, as bits for its positions."""


def find_blocks(checks: Matrix) -> list[Block]:
    """None at all, if two layers are not enough. The rows must not be empty, or longer than MOST_POSITIONS."""
    shared = (checks @ checks.T).tocsr()
    # On a small group, two local codes share many positions. Their checks then mostly overlap with the other parity.
    for sizes in (shared.data, shared.data * (shared.data % 2), shared.data * (1 - shared.data % 2)):
        rows = zip(supports(shared), np.split(sizes, shared.indptr[1:-1]), strict=True)
        overlaps = [dict(zip(others, row.tolist(), strict=True)) for others, row in rows]
        if blocks := blocks_of(supports(checks), _communities(overlaps)):
            return blocks
    return []


def blocks_of(checks: list[list[int]], groups: list[set[int]]) -> list[Block]:
    """In order of layer, or none at all. A group that is too large for a block becomes several."""
    pieces = [piece for group in groups for piece in _fitting([checks[check] for check in sorted(group)])]
    spans = [sorted(set[int]().union(*piece)) for piece in pieces]
    blocks = []
    for number, layer in _layers(spans).items():
        rows = [sum(1 << spans[number].index(position) for position in check) for check in pieces[number]]
        blocks.append(Block(layer, spans[number], _independent(rows)))
    return sorted(blocks, key=lambda block: block.layer)


def _communities(overlaps: list[dict[int, int]]) -> list[set[int]]:
    """Move single checks, and then whole groups, while that raises the sum of overlap − _TIE over pairs in a group."""
    group = list(range(len(overlaps)))
    members = [{check} for check in group]

    def move(movers: set[int]) -> bool:
        home, pull = group[min(movers)], Counter[int]()
        for check in movers:
            for other in overlaps[check].keys() - movers:
                pull[group[other]] += overlaps[check][other]
        gains = {
            there: pull[there] - _TIE * len(movers) * len(members[there] - movers) for there in [home, *sorted(pull)]
        }
        best = max(gains, key=gains.__getitem__)
        if best == home:
            return False
        members[home] -= movers
        members[best] |= movers
        for check in movers:
            group[check] = best
        return True

    while sum(move({check}) for check in range(len(group))) or sum(move(set(each)) for each in members if each):
        pass
    return [each for each in members if each]


def _fitting(checks: list[list[int]]) -> Iterator[list[list[int]]]:
    piece: list[list[int]] = []
    for check in checks:
        if len(piece) == MOST_CHECKS or len(set(check).union(*piece)) > MOST_POSITIONS:
            yield piece
            piece = []
        piece.append(check)
    yield piece


def _layers(spans: list[list[int]]) -> dict[int, int]:
    """The layer of each block, breadth first. It is empty if two blocks of one layer would meet.

    NetworkX could colour them, but importing it takes longer than many a search.
    """
    holders = defaultdict(list)
    for block, span in enumerate(spans):
        for position in span:
            holders[position].append(block)
    layers: dict[int, int] = {}
    for first in range(len(spans)):
        queue = [] if first in layers else [(first, 0)]
        for block, layer in queue:
            if block not in layers:
                layers[block] = layer
                neighbours = {other for position in spans[block] for other in holders[position]} - {block}
                queue += [(other, 1 - layer) for other in sorted(neighbours)]
            elif layers[block] != layer:
                return {}
    return layers


def _independent(checks: list[int]) -> list[int]:
    kept, reduced = [], list[int]()
    for check in checks:
        rest = check
        for row in reduced:
            rest = min(rest, rest ^ row)
        if rest:
            kept.append(check)
            reduced.append(rest)
    return kept
