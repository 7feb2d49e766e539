"""The tables that the irreducible-cluster kernel reads, built from a sector of characteristic 2."""

import numpy as np

from ...algebra.arrays import Array, Matrix, column_weights, distinct_rows, entry_rows, from_entries, row_weights
from ...algebra.digits import pack
from ...codes.sector import Sector
from ...graph.symmetry import Group
from ..widths import WHOLE, as_indices
from .branch import Images, Overlaps, Rules, Tanner

_HEAVIEST_USEFUL_STABILIZER = 48
_MOVERS_PER_ITEM = 16
_WATCHES = 256


def tanner(sector: Sector) -> Tanner:
    rows = distinct_rows(sector.on_items(sector.checks))
    columns = rows.T.tocsr()
    heaviest = int(column_weights(rows).max())
    if sector.logicals is None:
        labels = np.zeros((rows.shape[1], 0), np.uint64)
    else:
        labels = pack(sector.on_items(sector.logicals).T.tocsr(), 2)
    shares = WHOLE // np.maximum(1, np.arange(heaviest + 1))
    return Tanner(sector.symbols, heaviest, *_lists(rows), *_lists(columns), labels.shape[1], labels.ravel(), shares)


def overlaps(sector: Sector, rules: Rules) -> Overlaps:
    width, symbols = sector.width, sector.symbols
    rows = distinct_rows(sector.stabilizers)
    words = from_entries(entry_rows(rows), rows.indices // width, 1 << rows.indices % width, (rows.shape[0], sector.n))
    useful, symbol = (row_weights(words) <= _HEAVIEST_USEFUL_STABILIZER) & rules.overlap, np.arange(symbols)
    takes = np.where(words.data[:, None] == symbol + 1, 2, 1)
    takes[~useful[entry_rows(words)]] = 0
    shape = (words.shape[0], sector.n * symbols)
    members = from_entries(entry_rows(words)[:, None], words.indices[:, None] * symbols + symbol, takes, shape)
    by_item = members.T.tocsr()
    item_takes, member_takes = by_item.data.astype(np.int8), members.data.astype(np.int8)
    return Overlaps(row_weights(words), *_lists(by_item), item_takes, *_lists(members), member_takes)


def roots_and_images(code: Tanner, group: Group | None, rules: Rules) -> tuple[Array, Images]:
    """Rules 6 (orbits) and 11 (labelled roots): one root for each orbit that meets L, as every logical does."""
    items, symbol = np.arange(len(code.item_start) - 1), np.arange(code.symbols)
    first = items if group is None else (group.orbits[:, None] * code.symbols + symbol).ravel()
    orbit = first if rules.orbits else items
    uses_labels = code.label_words and rules.labelled_roots
    labelled = code.labels.reshape(len(items), -1).any(axis=1) if uses_labels else items >= 0
    roots = np.unique(orbit[labelled])
    # Barring the large orbits first helps the later roots most.
    roots = roots[np.argsort(-np.bincount(orbit)[roots], kind="stable")]
    members = from_entries(orbit, items, 1, (len(items), len(items)))[roots]

    table = np.zeros((0, len(items)), np.int32)
    if group and rules.images:
        table = group.elements
        if code.symbols > 1:
            table = (table[:, :, None] * code.symbols + symbol).reshape(-1, len(items)).astype(np.int32)
    targets = table[:, np.unique(first)]
    movers = from_entries(targets, np.arange(len(table))[:, None], 1, (len(items), len(table)))
    starts, numbers = _lists(movers)
    kept = np.arange(len(numbers)) - np.repeat(starts[:-1], np.diff(starts)) < _MOVERS_PER_ITEM
    starts = np.concatenate([[0], np.cumsum(kept)])[starts].astype(np.int32)
    offsets = as_indices(numbers[kept].astype(np.int64) * len(items))
    return roots, Images(*_lists(members), starts, offsets, table.ravel(), _WATCHES if len(table) else 0)


def _lists(matrix: Matrix) -> tuple[Array, Array]:
    return as_indices(matrix.indptr), as_indices(matrix.indices)
