"""The tables that the irreducible-cluster kernels read, for items with symbols and for bare positions."""

import numpy as np

from ...algebra.arrays import Array, Matrix, column_weights, distinct_rows, entry_rows, from_entries, row_weights
from ...algebra.digits import pack, packing_of
from ...codes.sector import Sector
from ...graph.symmetry import Group
from ..widths import WHOLE, as_indices
from .branch import Images, Overlaps, Rules, Tanner

_HEAVIEST_USEFUL_STABILIZER = 48
_MOVERS_PER_ITEM = 16
_WATCHES = 256


def tanner(sector: Sector) -> Tanner:
    rows, labels = distinct_rows(sector.on_items(sector.checks)), None
    if sector.logicals is not None:
        labels = pack(sector.on_items(sector.logicals).T.tocsr(), sector.p)
    return _tanner(rows, sector.symbols, sector.p, sector.p - 1, sector.p, labels)


def bare_tanner(sector: Sector) -> Tanner:
    """A check that meets x and z of just one position may still hold, so there no check counts as violated."""
    return _tanner(sector.incidence, 1, sector.n + 1, int(sector.width == sector.field.m), sector.p, None)


def _tanner(rows: Matrix, symbols: int, modulus: int, most: int, p: int, labels: Array | None) -> Tanner:
    columns, heaviest = rows.T.tocsr(), int(column_weights(rows).max())
    labels = np.zeros((rows.shape[1], 0), np.uint64) if labels is None else labels
    shares = WHOLE // np.maximum(1, np.arange(heaviest + 1))
    graph = (*_lists(rows), *_lists(columns), columns.data.astype(np.int32))
    return Tanner(symbols, modulus, most, heaviest, *graph, packing_of(p), labels.shape[1], labels.ravel(), shares)


def overlaps(sector: Sector, rules: Rules) -> Overlaps:
    """Every multiple of a stabilizer is one."""
    words, symbols = _symbols(distinct_rows(sector.stabilizers), sector), sector.symbols
    if sector.field.q > 2:
        count, scalars = words.shape[0], np.arange(1, sector.field.q)[:, None]
        rows, shape = entry_rows(words) + count * (scalars - 1), (count * len(scalars), sector.n)
        words = distinct_rows(from_entries(rows, words.indices, sector.scaled(words.data, scalars), shape))
    useful, symbol = (row_weights(words) <= _HEAVIEST_USEFUL_STABILIZER) & rules.overlap, np.arange(symbols)
    takes = np.where(words.data[:, None] == symbol + 1, 2, 1)
    takes[~useful[entry_rows(words)]] = 0
    shape = (words.shape[0], sector.n * symbols)
    members = from_entries(entry_rows(words)[:, None], words.indices[:, None] * symbols + symbol, takes, shape)
    return _overlaps(members, row_weights(words))


def bare_overlaps(sector: Sector, rules: Rules, slack: int) -> Overlaps:
    """Of a positions on a stabilizer, one of its multiples cancels a/(q − 1). With x and z it may cancel none."""
    supports = distinct_rows(_symbols(sector.stabilizers, sector).sign())
    is_useful = row_weights(supports) <= _HEAVIEST_USEFUL_STABILIZER
    supports = supports[np.flatnonzero(is_useful & rules.overlap & (sector.width == sector.field.m))]
    most_held = (row_weights(supports) + slack) * (sector.field.q - 1) // sector.field.q
    return _overlaps(2 * supports, 2 * most_held)


def _overlaps(members: Matrix, sizes: Array) -> Overlaps:
    by_item = members.T.tocsr()
    item_takes, member_takes = by_item.data.astype(np.int8), members.data.astype(np.int8)
    return Overlaps(sizes, *_lists(by_item), item_takes, *_lists(members), member_takes)


def _symbols(rows: Matrix, sector: Sector) -> Matrix:
    """Rows of digits, with one symbol for each position."""
    places = sector.p ** (rows.indices % sector.width).astype(np.int64)
    return from_entries(entry_rows(rows), rows.indices // sector.width, rows.data * places, (rows.shape[0], sector.n))


def roots_and_images(code: Tanner, group: Group | None, rules: Rules, labelled: Array | None) -> tuple[Array, Images]:
    """Rules 6 (orbits) and 11 (labelled roots): one root for each orbit that meets L, as every logical does.

    The group permutes the items, and `labelled` tells those on which L is not zero.
    """
    items = np.arange(len(code.item_start) - 1)
    first = items if group is None else group.orbits
    orbit = first if rules.orbits else items
    labelled = labelled if labelled is not None and rules.labelled_roots else items >= 0
    roots = np.unique(orbit[labelled])
    # Barring the large orbits first helps the later roots most.
    roots = roots[np.argsort(-np.bincount(orbit)[roots], kind="stable")]
    members = from_entries(orbit, items, 1, (len(items), len(items)))[roots]

    table = group.elements if group and rules.images else np.zeros((0, len(items)), np.int32)
    targets = table[:, np.unique(first)]
    movers = from_entries(targets, np.arange(len(table))[:, None], 1, (len(items), len(table)))
    starts, numbers = _lists(movers)
    kept = np.arange(len(numbers)) - np.repeat(starts[:-1], np.diff(starts)) < _MOVERS_PER_ITEM
    starts = np.concatenate([[0], np.cumsum(kept)])[starts].astype(np.int32)
    offsets = as_indices(numbers[kept].astype(np.int64) * len(items))
    return roots, Images(*_lists(members), starts, offsets, table.ravel(), _WATCHES if len(table) else 0)


def labelled_items(code: Tanner) -> Array | None:
    return np.asarray(code.labels.reshape(-1, code.label_words).any(axis=1)) if code.label_words else None


def _lists(matrix: Matrix) -> tuple[Array, Array]:
    return as_indices(matrix.indptr), as_indices(matrix.indices)
