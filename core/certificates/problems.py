"""The parts of a finished search as a certificate's problems: binary, and with their observables written out."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from ..algebra.arrays import Array, Matrix, column_weights, distinct_rows, from_entries, stack, supports, tidy
from ..codes.sector import Sector
from ..graph import symmetry
from ..reductions.shape import Piece, Promise
from ..search.part import Link, Part
from .trees import Tree

_WORTH_SYMMETRY = 5
"""A bound from which symmetry is sought, if the search has not."""


class Problems:
    """In an order in which each leans on earlier ones alone."""

    def __init__(self, halted: Callable[[], bool]) -> None:
        self.records: list[dict[str, Any]] = []
        self.trees: list[tuple[Tree, int]] = []
        """Each with the bound that it proves."""
        self._halted = halted
        self._numbers: dict[tuple[Part, int], int] = {}

    def prove(self, part: Part, lower: int) -> int:
        """The number of a problem that is this part, with this bound."""
        if (part, lower) not in self._numbers:
            sector = _binary(part.sector)
            record = {"n": sector.n, "checks": supports(sector.checks), "observables": supports(_labels(sector))}
            self.records.append(record | {"lower": lower} | self._proof(part, sector, lower))
            self._numbers[part, lower] = len(self.records) - 1
        return self._numbers[part, lower]

    def _proof(self, part: Part, sector: Sector, lower: int) -> dict[str, Any]:
        if column_weights(sector.checks).max() <= 2:
            return {"proof": "graph"}
        for link in part.links:
            is_enough = link.promise is not Promise.NO_SMALLER and all(piece.lower >= lower for _, piece in link.pieces)
            if is_enough and (images := _images(link, sector)):
                numbers = [self.prove(piece, lower) for _, piece in link.pieces]
                pieces = [{"problem": a, "image": b.tolist()} for a, b in zip(numbers, images, strict=True)]
                return {"proof": "pieces", "pieces": pieces}
        tree = Tree(sector, self._generators(part, lower), self._halted)
        self.trees.append((tree, lower))
        given = {"trivial": supports(sector.stabilizers), "generators": tree.generators.tolist()}
        return {"proof": "tree", **given, "products": tree.products}

    def _generators(self, part: Part, lower: int) -> Array:
        n, group = part.sector.n, part.group
        if not part.symmetric_since and lower >= _WORTH_SYMMETRY:
            group = symmetry.automorphisms(part.sector, self._halted)
        generators = group.generators if group else np.zeros((0, n), np.int32)
        return np.hstack([generators + n * symbol for symbol in range(part.sector.symbols)]).astype(np.int32)


def _labels(sector: Sector) -> Matrix:
    return tidy(sparse.eye_array(sector.n)) if sector.logicals is None else sector.logicals


def _binary(sector: Sector) -> Sector:
    """Position s·n + q of a Pauli sector is X, Z or Y on qubit q, for s = 0, 1 or 2. Those three add up to nothing."""
    checks, trivial, labels, n = sector.checks, sector.stabilizers, sector.logicals, sector.n
    if sector.symbols > 1:
        x, z = trivial[:, ::2], trivial[:, 1::2]
        y = x.multiply(z)
        triples = from_entries(np.arange(n)[:, None], np.arange(3 * n).reshape(3, n).T, 1, (n, 3 * n))
        trivial, n = stack([sparse.hstack([x - y, z - y, y]), triples]), 3 * n
        checks = _on_three(checks)
        labels = _on_three(tidy(sparse.eye_array(2 * sector.n)) if labels is None else labels)
    return Sector(sector.name, sector.field, n, 1, distinct_rows(checks), distinct_rows(trivial), labels)


def _on_three(matrix: Matrix) -> Matrix:
    x, z = matrix[:, ::2], matrix[:, 1::2]
    return tidy(sparse.hstack([x, z, x + z]), 2)


def _images(link: Link, source: Sector) -> list[Array] | None:
    """Where each piece sends the source's positions, if that passes the checker's one rule for all reductions."""
    images, checks, labels = [], [], []
    for piece, _ in link.pieces:
        image, sector = _image(link, piece), _binary(piece.sector)
        kept = np.flatnonzero(image >= 0)
        pull = from_entries(image[kept], kept, 1, (sector.n, source.n))
        images.append(image)
        checks.append(tidy(sector.checks @ pull))
        labels.append(tidy(_labels(sector) @ pull))
    keeps_checks = source.rank_with(*checks) == source.rank
    return images if keeps_checks and source.rank_with(*labels, _labels(source)) == source.rank_with(*labels) else None


def _image(link: Link, piece: Piece) -> Array:
    if piece.image is not None:
        return piece.image
    source, n = link.source.sector, piece.sector.n
    place = np.full(source.n, -1)
    place[piece.positions] = np.arange(n)
    if piece.symbols is None:
        return np.concatenate([np.where(place < 0, -1, place + n * symbol) for symbol in range(source.symbols)])
    # A half takes each Pauli but that of the other half.
    other = next((half.symbols for half, _ in link.pieces if half is not piece), piece.symbols)
    return np.concatenate([np.where(other == symbol, -1, place) for symbol in (1, 2, 3)])
