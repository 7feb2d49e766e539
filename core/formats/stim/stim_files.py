"""Stim's detector error models and circuits. Each error is one column, however likely it is."""

import re
import sys
from collections.abc import Iterator

import numpy as np

from ...algebra.arrays import Array, from_entries, row_support, row_weights, stack
from ...codes.code import Code
from ...errors import InputError, counted
from ...runtime import progress
from ..shared.content import VERSION, Content, Options
from ..shared.source import Source
from ..shared.text.statements import from_comments
from .analysis import Analysis, analysis_of
from .gauges import without_gauges
from .noise import NOTE
from .origins import Errors, StimOrigins
from .text import is_stim, unwrapped

_FLAT_ERROR = re.compile(
    r"(?mx) ^error (?: \[ (?P<tag> [^\]]* ) \] )? \( (?P<probability> [^)]* ) \) (?P<targets> .* )"
)
_OBSERVABLE, _END = -1, -2
"""What stands before the number of an observable, and after each error, once a model has become a list of numbers."""
_CHARACTERS_AT_ONCE = 2**21
_ROUNDING = 1e-12
"""How far from 0.5 a random flip may be once Stim has merged faults into it."""


def recognises(source: Source) -> bool:
    return is_stim(source.text)


def read(source: Source, options: Options) -> Content:
    text, wrapping = unwrapped(source.text)
    analysis = analysis_of(text, options.noise)
    kind = "Stim error model" if analysis.is_model else "Stim circuit"
    content = from_comments(kind, analysis.numbered.comments, options)
    if content.order not in (None, 2) or content.lift:
        raise InputError("a Stim file is binary, and holds no exponents. Leave --lift and any field but GF(2) out.")
    if wrapping:
        content.note(wrapping)
    if options.noise:
        content.note(NOTE.format(options.noise))
    errors = _errors(analysis.model, analysis)
    if analysis.is_model:
        gauges = errors.detectors[_random_flips(errors, analysis, content)]
    else:
        gauges = _errors(analysis.quiet, analysis).detectors
    if analysis.has_exclusive_outcomes:
        content.note(
            "Outcomes of one noise channel that exclude each other count as independent errors, "
            "so the witness may be impossible, and the circuit's distance greater."
        )
    seen = errors.detectors
    if gauges.shape[0]:
        seen = without_gauges(seen, gauges)
        if not analysis.is_model:  # whose errors keep the numbers that they have in the file
            kept = np.flatnonzero(row_weights(seen) + row_weights(errors.flips))
            seen, errors = seen[kept], errors.only(kept)
        content.note(
            f"Its detectors are random in {counted(gauges.shape[0], 'way')} even without noise. "
            "Only those sums of them that are not random were kept."
        )
    if not seen.shape[0]:
        raise InputError("it has no noise that a detector or an observable sees. Add noise channels, or use --noise P.")
    content.add(seen.T)
    content.add(errors.flips.T)
    content.reading, content.observables = "observables", None
    rounds = np.array(analysis.layers) if analysis.layers else None
    if content.coordinates is None and analysis.places and all(analysis.places):
        points = np.array([[*place, 0, 0][:3] for place in analysis.places])
        content.detector_places = points
        content.coordinates = seen @ points / np.maximum(1, row_weights(seen))[:, None]
        if np.ptp(points[:, 2]):
            rounds = np.unique(points[:, 2], return_inverse=True)[1]
    content.origins = StimOrigins(text, analysis, errors, rounds, gauges)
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


def _errors(model: str, analysis: Analysis) -> Errors:
    """Those of a flat model. One that never happens flips nothing."""
    detectors, flips = [], []
    probabilities: list[float] = []
    tags: list[str] = []
    for piece in _pieces(model):
        if tags:
            progress.report(f"Reading error {len(tags):,}")
        some = _FLAT_ERROR.findall(piece)
        tags += [sys.intern(tag) for tag, _, _ in some]
        probabilities += [float(probability) for _, probability, _ in some]
        text = "".join(f"{targets} {_END}" if float(probability) else f" {_END}" for _, probability, targets in some)
        numbers = np.array(text.replace("D", "").replace("^", "").replace("L", f"{_OBSERVABLE} ").split(), np.int64)
        error, is_flip = np.cumsum(numbers == _END), np.roll(numbers, 1) == _OBSERVABLE
        is_detector = (numbers >= 0) & ~is_flip
        detectors.append(from_entries(error[is_detector], numbers[is_detector], 1, (len(some), analysis.detectors), 2))
        flips.append(from_entries(error[is_flip], numbers[is_flip], 1, (len(some), analysis.observables), 2))
    return Errors(stack(detectors), stack(flips), np.array(probabilities), np.array(tags, object))


def _pieces(text: str) -> Iterator[str]:
    """Whole lines, in at least one piece."""
    start = 0
    while (end := text.find("\n", start + _CHARACTERS_AT_ONCE)) >= 0:
        yield text[start:end]
        start = end
    yield text[start:]


def _random_flips(errors: Errors, analysis: Analysis, content: Content) -> Array:
    """The errors of a model that stand for random detectors, with a note on each special probability.

    Stim writes such a flip as `error(0.5)`. It refuses a random observable, so an error that flips one is noise.
    """

    def note(which: Array, text: str) -> None:
        if which.any():
            content.note(text.format(line=analysis.lines[which.argmax()][0]))

    never, is_half = errors.probabilities == 0, abs(errors.probabilities - 0.5) < _ROUNDING
    note(never, "Errors of probability 0, as on line {line}, keep their numbers but are never used.")
    if (is_half | never).all():
        note(is_half, "Every probability is 0.5, so they were taken for placeholders, not for random detectors.")
        return np.zeros(0, np.int64)
    is_noise = row_weights(errors.flips) > 0
    is_random = is_half & ~is_noise & (row_weights(errors.detectors) > 0)
    note(is_half & is_noise, "Errors of probability 0.5 that flip an observable, as on line {line}, count as faults.")
    note(
        is_random,
        "Errors of probability 0.5, as on line {line}, are how Stim writes a random detector. They keep their numbers "
        "but are no faults. If they are meant as faults, give them another probability.",
    )
    return np.flatnonzero(is_random)
