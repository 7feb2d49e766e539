"""Entries that are one code with its positions and rows renumbered, by BLISS's canonical form of the Tanner graph.

Each matrix's rows have a colour of their own, and so has each field value. So X and Z are never exchanged, and equal
digests mean equal matrices, up to the order. The digests are not stored, since another igraph may give other ones.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress

import numpy as np

from ...algebra.arrays import entry_rows
from ...codes.code import Code
from ...graph import bliss
from ...runtime import isolation
from .entry import Entry

_MOST_ENTRIES = 200_000
_SECONDS = 10.0
"""For one code. Most take a few milliseconds."""
_COLOURS = ("position", "z part", "H", "L", "X", "Z", "XZ")
"""Those of the field's values follow."""


def candidates(entries: Iterable[Entry]) -> list[Entry]:
    """Those that agree with another in kind, n, k and q, the shortest first. No other needs a digest."""
    return sorted((entry for group in _groups(entries, _size) for entry in group), key=lambda entry: entry.n)


def twins(entries: Iterable[Entry], digests: Mapping[str, str | None]) -> list[list[Entry]]:
    """The sets of entries that are known to be the same code. The digests go by fingerprint."""
    known = (entry for entry in entries if digests.get(entry.fingerprint))
    return _groups(known, lambda entry: (_size(entry), digests[entry.fingerprint]))


def digest(code: Code, halted: Callable[[], bool] = bool) -> str | None:
    """None if the code is too large, or BLISS does not finish."""
    if code.n + sum(matrix.nnz + matrix.shape[0] for matrix in code.matrices.values()) <= _MOST_ENTRIES:
        with suppress(isolation.Abandoned), isolation.helper() as helper:
            return helper.call(bliss.canonical_digest, _tanner_graph(code), seconds=_SECONDS, halted=halted)
    return None


def _size(entry: Entry) -> Hashable:
    return entry.kind, entry.n, entry.k, entry.q


def _groups(entries: Iterable[Entry], key: Callable[[Entry], Hashable]) -> list[list[Entry]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[key(entry)].append(entry)
    return [group for group in groups.values() if len(group) > 1]


def _tanner_graph(code: Code) -> bliss.Coloured:
    """An entry of 1 is an edge, and any other is a vertex between its row and its column."""
    colours, edges = [_COLOURS.index("position")] * code.n, []
    if "XZ" in code.matrices:
        colours += [_COLOURS.index("z part")] * code.n
        edges.append(np.arange(2 * code.n).reshape(2, code.n).T)
    for role, matrix in code.matrices.items():
        ends, is_one = np.column_stack([matrix.indices, len(colours) + entry_rows(matrix)]), matrix.data == 1
        colours += [_COLOURS.index(role)] * matrix.shape[0]
        between = len(colours) + np.arange(np.count_nonzero(~is_one))
        colours += [len(_COLOURS) + value for value in matrix.data[~is_one].tolist()]
        edges += [ends[is_one], np.column_stack([ends[~is_one].ravel(), between.repeat(2)])]
    return bliss.Coloured(tuple(colours), np.vstack(edges).astype(np.intc).tobytes())
