"""The model that a matching or CSS decoder sees: the detectors of the observables' own basis."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array, Matrix, stack, supports
from ...codes.code import Code
from ...errors import InputError
from ...reductions.families import families
from ...reductions.models import is_model, without

_MOST_DOUBTFUL = 8
"""Detectors of one error that may or may not be of the family. Each way to share them out is tried."""


class Family(NamedTuple):
    code: Code
    image: Array
    """The error of the family that each of the whole model's becomes, or −1."""

    def merged(self, probabilities: Array) -> Array:
        """The chance that an odd number of the errors behind each one happen."""
        odd = [0.0] * self.code.n
        for error, chance in zip(self.image.tolist(), probabilities.tolist(), strict=True):
            if error >= 0:
                odd[error] += chance * (1 - 2 * odd[error])
        return np.array(odd)

    def divided(self, parts: Array, probabilities: Array) -> Array:
        """Each merged error's part, shared among those behind it by their probabilities."""
        behind = np.flatnonzero((self.image >= 0) & (probabilities > 0))
        image, chances = self.image[behind], probabilities[behind]
        shares = np.zeros(len(self.image))
        shares[behind] = parts[image] * chances / np.bincount(image, chances)[image]
        return shares


def check_scope(code: Code) -> None:
    if not is_model(code.first_sector) or code.kind != "detector-model":
        raise InputError("--one-family is for circuits and binary error models, and this is neither. Leave it out.")


def one_family(code: Code, halted: Callable[[], bool]) -> Family:
    """A circuit tells the basis of each detector. In a bare model it is read from how the errors split."""
    sector, observables = code.first_sector, code.matrices["L"]
    is_own = code.origins.own_basis(code.chosen) if code.origins else None
    if is_own is None or len(is_own) != sector.checks.shape[0]:
        is_own = _tied_to_observables(stack([sector.checks, observables]).T.tocsr(), sector.checks.shape[0], halted)
    piece = without(sector, ~is_own, observables)
    assert piece.image is not None
    model = Code.detector_model(piece.sector.checks, piece.sector.observables, name=f"{code.name}, one family")
    note = (
        f"One family: {is_own.sum():,} of its {len(is_own):,} detectors are of the observables' basis. "
        f"Errors that they cannot tell apart were merged, which leaves {model.n:,} of {code.n:,}."
    )
    return Family(replace(model, notes=(*code.notes, note)), piece.image)


def _tied_to_observables(by_error: Matrix, detectors: int, halted: Callable[[], bool]) -> Array:
    """Observables count as detectors here. Every error must split into one of the family and one outside it."""
    family = families(by_error, halted)[0]
    own = set(np.flatnonzero(np.isin(family, family[detectors:])).tolist())
    errors = {frozenset(row) for row in [*supports(by_error), []]}
    before = None
    while before != len(own) and not halted():
        before = len(own)
        for error in sorted(errors, key=sorted):
            inside, outside = error & own, error - own
            if inside and len(outside) <= _MOST_DOUBTFUL and not (inside in errors and outside in errors):
                parts = (frozenset(part) for size in range(len(outside)) for part in combinations(outside, size + 1))
                fitting = [part for part in parts if inside | part in errors and outside - part in errors]
                own.update(np.flatnonzero(np.isin(family, family[list(frozenset.intersection(*fitting))])).tolist())
    return np.isin(np.arange(detectors), list(own))
