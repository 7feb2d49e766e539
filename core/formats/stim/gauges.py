"""Detectors that flip at random. Such a flip, a gauge, is no fault and costs nothing."""

from ...algebra.arrays import Matrix, from_supports, supports, tidy
from ...limits import check_sparse_shape
from ...runtime import progress

_REPORT_EVERY = 2**20
"""Entries that are added up."""


def without_gauges(syndromes: Matrix, gauges: Matrix) -> Matrix:
    """The rows of `syndromes`, with those that differ by a sum of `gauges` made equal.

    Each independent gauge takes its highest detector out, and a flip of that one becomes a flip of the others.
    """
    basis: dict[int, set[int]] = {}
    work = 0
    for row in map(set, supports(gauges)):
        while row and (highest := max(row)) in basis:
            row ^= basis[highest]
            work += len(row) + 1
            if work > _REPORT_EVERY:
                work = 0
                progress.report("Taking out the random detectors")
        if row:
            basis[highest] = row
    becomes = [[detector] for detector in range(gauges.shape[1])]
    entries = 0
    for highest in sorted(basis):
        others: set[int] = set()
        for detector in basis[highest] - {highest}:
            others.symmetric_difference_update(becomes[detector])
        becomes[highest] = list(others)
        check_sparse_shape(0, 0, entries := entries + len(others))
    return tidy(syndromes @ from_supports(becomes, gauges.shape[1]), 2)
