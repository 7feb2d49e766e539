"""What the kernel reads about each block: its light checks, and for each syndrome the lightest ways to mend it."""

from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from .blocks import MOST_POSITIONS, Block
from .kernel import LocalCodes

_LIGHT_CHECKS = 16
"""Of all the sums of a block's checks, so many of the lightest are offered to branch on."""
_MENDS_PER_SYNDROME = 4
"""On average, at the most. Longer lists save fewer clusters than they cost."""


class _Table(NamedTuple):
    checks: Array
    columns: Array
    mend_counts: Array
    mends: Array
    unlisted: Array


def local_codes(blocks: list[Block], n: int) -> LocalCodes:
    tables = [_table(block) for block in blocks]
    shape = (len(blocks) + 1, MOST_POSITIONS)
    positions, columns, checks = np.zeros(shape, np.int32), np.zeros(shape, np.uint64), np.zeros(shape, np.uint64)
    seats = np.full((n, 2), len(blocks) * MOST_POSITIONS, np.int32)
    for number, (block, table) in enumerate(zip(blocks, tables, strict=True)):
        positions[number, : len(block.positions)] = block.positions
        columns[number, : len(block.positions)] = table.columns
        checks[number, : len(table.checks)] = table.checks
        seats[block.positions, block.layer] = number * MOST_POSITIONS + np.arange(len(block.positions))
    partners = np.zeros(positions.size, np.int32)
    partners[seats] = seats[:, ::-1]
    return LocalCodes(
        blocks=len(blocks) + 1,
        layer_start=np.searchsorted([block.layer for block in blocks], np.arange(3)),
        seats=seats.ravel(),
        partners=partners,
        positions=positions.ravel(),
        columns=columns.ravel(),
        checks=checks.ravel(),
        table_start=np.cumsum([0, *(len(table.unlisted) for table in tables)]),
        mend_start=np.append(0, np.concatenate([table.mend_counts for table in tables]).cumsum()).astype(np.int32),
        mends=np.concatenate([table.mends for table in tables]),
        unlisted=np.concatenate([table.unlisted for table in tables]),
    )


def table_bytes(blocks: list[Block]) -> int:
    """At the most. Each table stands twice while they are joined."""
    return sum((2 * 8 * _MENDS_PER_SYNDROME + 32) * 2 ** len(block.checks) + 4000 for block in blocks)


def _table(block: Block) -> _Table:
    size, syndromes = len(block.positions), 2 ** len(block.checks)
    checks = _light_checks(block.checks)
    entries = checks[:, None] >> np.arange(size, dtype=np.uint64) & np.uint64(1)
    columns = (entries << np.arange(len(checks), dtype=np.uint64)[:, None]).sum(axis=0)
    own = (columns % np.uint64(syndromes)).astype(np.int64)
    mends, mended = _light_sets(own, _MENDS_PER_SYNDROME * syndromes)
    unlisted = _next_weights(own, syndromes, int(mends[-1]).bit_count())
    counts = np.bincount(mended, minlength=syndromes)
    return _Table(checks, columns, counts, mends[np.argsort(mended, kind="stable")], unlisted)


def _light_checks(basis: list[int]) -> Array:
    """The basis comes first, so that the low bits of a syndrome on all of them are its place in the table."""
    sums = np.zeros(1, np.uint64)
    for check in basis:
        sums = np.concatenate([sums, sums ^ np.uint64(check)])
    weights = np.unpackbits(sums.view(np.uint8)).reshape(-1, 64).sum(axis=1, dtype=np.uint8)
    lightest = sums[np.argsort(weights, kind="stable")[1 : _LIGHT_CHECKS + 1]].tolist()
    return np.array(basis + [check for check in lightest if check not in basis], np.uint64)


def _light_sets(columns: Array, most: int) -> tuple[Array, Array]:
    """The sets of positions up to the greatest weight, at least 1, that gives `most` or fewer; and their syndromes."""
    sets, syndromes, last = [np.zeros(1, np.uint64)], [np.zeros(1, np.int64)], np.array([-1])
    while len(sets) == 1 or 0 < (len(columns) - 1 - last).sum() <= most - sum(map(len, sets)):
        smaller, last = np.nonzero(last[:, None] < np.arange(len(columns)))
        sets.append(sets[-1][smaller] | np.uint64(1) << last.astype(np.uint64))
        syndromes.append(syndromes[-1][smaller] ^ columns[last])
    return np.concatenate(sets), np.concatenate(syndromes)


def _next_weights(columns: Array, syndromes: int, listed: int) -> Array:
    """For each syndrome, the least weight above `listed` of a set that has it, or MOST_POSITIONS if there is none."""
    weights, every = np.zeros(syndromes, np.uint64), np.arange(syndromes)
    weights[0] = 1
    for column in columns:
        weights |= weights[every ^ column] << np.uint64(1)
    weights &= ~np.uint64(2 ** (listed + 1) - 1)
    lowest = weights & ~weights + np.uint64(1)
    return np.where(weights, np.frexp(lowest.astype(float))[1] - 1, MOST_POSITIONS).astype(np.uint8)
