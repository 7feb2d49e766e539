"""Stim's detector error models and circuits. Each error is one column, however likely it is."""

import re

import numpy as np

from .. import progress
from ..algebra.arrays import Array, Matrix, from_entries, from_supports, row_support, row_weights, stack, supports
from ..codes.code import Code
from ..errors import InputError, counted
from .circuits.analysis import ERROR, Analysis, analysis_of
from .circuits.origins import StimOrigins
from .content import VERSION, Content, Options
from .source import Source
from .text.statements import from_comments

_CIRCUIT = re.compile(
    r"""(?imx) ^ (?:[^\#\n]*[{}])? [ \t]*
    (?: OBSERVABLE_INCLUDE [(\[] | DETECTOR\b.*rec\[ | (?:CX|CNOT|MPP|QUBIT_COORDS\(.*\))\ +\w?\d
      | (?:[XYZ]_ERROR|DEPOLARIZE[12]) [(\[] )"""
)
_FLAT_ERROR = re.compile(r"(?mx) ^error (?: \[ [^\]]* \] )? \( (?P<probability> [^)]* ) \) (?P<targets> .* )")
_OBSERVABLE, _END = -1, -2
"""What stands before the number of an observable, and after each error, once a model has become a list of numbers."""
_ERRORS_AT_ONCE = 50_000


def recognises(source: Source) -> bool:
    return bool(ERROR.search(source.text) or _CIRCUIT.search(source.text))


def read(source: Source, options: Options) -> Content:
    analysis = analysis_of(source.text)
    content = from_comments("Stim error model" if analysis.is_model else "Stim circuit", analysis.comments, options)
    if content.order not in (None, 2) or content.lift:
        raise InputError("a Stim file is binary, and holds no exponents. Leave --lift and any field but GF(2) out.")
    detectors, flips, never = _matrices(analysis.model, analysis)
    if len(never) and analysis.is_model:
        line = analysis.lines[never[0]][0]
        content.note(f"Errors of probability 0, as on line {line}, keep their numbers but are never used.")
    if analysis.has_exclusive_outcomes:
        content.note(
            "Outcomes of one noise channel that exclude each other count as independent errors, "
            "so the witness may be impossible, and the circuit's distance greater."
        )
    seen = detectors
    if (gauges := _matrices(analysis.quiet, analysis)[0]).shape[0]:
        seen = from_supports(_without_gauges(supports(detectors), supports(gauges)), analysis.detectors)
        kept = np.flatnonzero(row_weights(seen) + row_weights(flips))
        seen, detectors, flips = seen[kept], detectors[kept], flips[kept]
        content.note(
            f"Its detectors are random in {counted(gauges.shape[0], 'way')} even without noise. "
            "Only those sums of them that are not random were kept."
        )
    if not seen.shape[0]:
        raise InputError("it has no noise that a detector or an observable sees. Add noise channels.")
    content.add(seen.T)
    content.add(flips.T)
    content.reading, content.observables = "observables", None
    rounds = np.array(analysis.layers) if analysis.layers else None
    if content.coordinates is None and analysis.places and all(analysis.places):
        points = np.array([[*place, 0, 0][:3] for place in analysis.places])
        content.detector_places = points
        content.coordinates = seen @ points / np.maximum(1, row_weights(seen))[:, None]
        if np.ptp(points[:, 2]):
            rounds = np.unique(points[:, 2], return_inverse=True)[1]
    content.origins = StimOrigins(source.text, analysis, detectors, flips, rounds)
    return content


def write(code: Code) -> str:
    """The probabilities are placeholders: a distance does not depend on them."""
    checks, observables = (code.matrices[role].T.tocsr() for role in "HL")
    lines = [f"# linkedcluster format: {VERSION}"]
    for error in range(code.n):
        targets = [f"D{i}" for i in row_support(checks, error)] + [f"L{i}" for i in row_support(observables, error)]
        lines.append(" ".join(["error(0.001)", *targets]))
    if checks.shape[1]:
        lines.append(f"detector D{checks.shape[1] - 1}")
    if observables.shape[1]:
        lines.append(f"logical_observable L{observables.shape[1] - 1}")
    return "\n".join([*lines, ""])


def _matrices(model: str, analysis: Analysis) -> tuple[Matrix, Matrix, Array]:
    """The detectors and the observables of each error, as rows; and the errors that never happen, which flip none."""
    errors = _FLAT_ERROR.findall(model)
    never = np.flatnonzero([not float(probability) for probability, _ in errors])
    detectors, flips = [], []
    for start in range(0, max(1, len(errors)), _ERRORS_AT_ONCE):
        if start:
            progress.report(f"Reading error {start:,} of {len(errors):,}")
        some = errors[start : start + _ERRORS_AT_ONCE]
        text = "".join(f"{targets} {_END}" if float(probability) else f" {_END}" for probability, targets in some)
        numbers = np.array(text.replace("D", "").replace("^", "").replace("L", f"{_OBSERVABLE} ").split(), np.int64)
        error, is_flip = np.cumsum(numbers == _END), np.roll(numbers, 1) == _OBSERVABLE
        is_detector = (numbers >= 0) & ~is_flip
        detectors.append(from_entries(error[is_detector], numbers[is_detector], 1, (len(some), analysis.detectors), 2))
        flips.append(from_entries(error[is_flip], numbers[is_flip], 1, (len(some), analysis.observables), 2))
    return stack(detectors), stack(flips), never


def _without_gauges(syndromes: list[list[int]], gauges: list[list[int]]) -> list[list[int]]:
    """A random flip is no fault and costs nothing, so syndromes that differ by such flips are made equal."""
    basis: dict[int, set[int]] = {}

    def reduced(detectors: list[int]) -> set[int]:
        left = set(detectors)
        while pivots := left & basis.keys():
            left ^= basis[max(pivots)]
        return left

    for gauge in gauges:
        if row := reduced(gauge):
            basis[max(row)] = row
    return [sorted(reduced(syndrome)) for syndrome in syndromes]
