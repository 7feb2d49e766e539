"""A Stim file's error model, as text. Stim holds the GIL and cannot be stopped, so large files go to a helper.

So does a short circuit whose errors may each flip very many detectors.

Stim's own parser decides what is valid. To find where an error comes from, it also reads a copy in which each
instruction is tagged with its line. Only a copy will do, since Stim does not merge errors whose tags differ.
"""

import re
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, NamedTuple, TypeVar

from ...errors import InputError, import_extra
from ...limits import MAX_ENTRIES, MAX_ERRORS, check_nesting, check_sparse_shape
from ...runtime import isolation, progress
from .noise import with_noise
from .size import check_entries, least_entries, steps_of, text_of, within_limits
from .text import ERROR, Numbered, first_sentence, numbered, parse

_Value = TypeVar("_Value")

_EXCLUSIVE = re.compile(r"(?i)\b(?:HERALDED_\w+|ELSE_CORRELATED_ERROR|PAULI_CHANNEL_[12])\[")
_MOST_STEPS = MAX_ENTRIES // 4
"""Of a circuit. A model may have as many as a matrix has entries."""
_QUICK_BYTES, _QUICK_STEPS = 2**20, 100_000
"""Stim takes a few tenths of a second at most for these."""
_QUICK_AREA = 3_000_000
"""A circuit's steps times its detectors, which bounds the entries of its model up to a small factor."""
_QUICK_ENTRIES = 500_000
_PATIENCE = 3600.0


class Analysis(NamedTuple):
    is_model: bool
    numbered: Numbered
    """Its text is kept for a circuit only."""
    model: str
    """Flattened."""
    detectors: int
    observables: int
    quiet: str = ""
    """The model of a circuit without its noise. Each of its errors is a set of detectors that flip at random."""
    places: list[list[float]] = []  # noqa: RUF012
    layers: list[int] = []  # noqa: RUF012
    """For each detector of a circuit, the run of declarations that it belongs to."""
    lines: list[tuple[int, ...]] = []  # noqa: RUF012
    """For each error of a model, its line and its passes."""
    has_exclusive_outcomes: bool = False
    is_large: bool = False
    """Whether further questions about it belong in a helper too."""


def analysis_of(text: str, noise: float | None = None) -> Analysis:
    import_extra("stim", "stim", "reading a Stim file")
    if len(text) < _QUICK_BYTES and (quick := _analyse(text, noise, is_apart=False)):
        return quick
    progress.report("Stim is working out the errors")
    analysis = apart(_analyse, text, noise)
    assert analysis
    return analysis


def apart(function: Callable[..., _Value], *arguments: Any) -> _Value:
    """In a process that ends afterwards, which gives its memory back."""
    try:
        helper = isolation.Helper("stim")
        try:
            return helper.call(function, *arguments, seconds=_PATIENCE, halted=progress.current().halted)
        finally:
            helper.close()
    except isolation.Abandoned:
        progress.report("")
        raise InputError(  # it crashes, as a rule, when it is refused memory
            f"Stim did not get through it. Memory is short, or its error model is past the limit of {MAX_ERRORS:,} "
            f"errors or {MAX_ENTRIES:,} non-zero entries. Use a smaller circuit."
        ) from None


def _analyse(text: str, noise: float | None, is_apart: bool = True) -> Analysis | None:
    """None for one that is too much for the main process."""
    import stim

    copy = numbered(text)
    check_nesting(copy.text, "{", "}")
    is_model = ERROR.search(copy.text) is not None
    parsed = parse(stim.DetectorErrorModel if is_model else stim.Circuit, text)
    check_sparse_shape(max(parsed.num_detectors, parsed.num_observables), parsed.num_errors if is_model else 0)
    steps, most = steps_of(parsed), MAX_ENTRIES if is_model else _MOST_STEPS
    # Stim keeps a few words for every number up to the highest qubit's, used or not.
    size = steps if is_model else max(steps, parsed.num_qubits)
    if size > most:
        raise InputError(f"it unrolls past the limit of {most:,} steps or qubits. Use fewer, or lower numbers.")
    if noise and is_model:
        raise InputError("--noise is for circuits, and this is an error model. Leave it out.")
    if noise and (is_apart or size <= _QUICK_STEPS):
        noisy = with_noise(parse(stim.Circuit, copy.text), noise, most)
        copy, parsed = copy._replace(text=str(noisy), tags={}), noisy.without_tags()
        size = max(size, steps := steps_of(parsed))
    is_large = size > _QUICK_STEPS or len(text) >= _QUICK_BYTES
    may_swell = not is_model and steps * (parsed.num_detectors + parsed.num_observables) > _QUICK_AREA
    if (is_large or may_swell) and not is_apart:
        return None
    if is_model:
        model = parsed.flattened()
        more: dict[str, Any] = {"lines": _model_lines(parse(stim.DetectorErrorModel, copy.text))}
        copy = copy._replace(text="", tags={})
    else:
        with within_limits(size) if is_apart else nullcontext():
            check_entries(least_entries(parsed))
            if steps > MAX_ERRORS // 2 and "{" in copy.text:
                _refuse_long_loops(parsed)
            model = model_of(parsed)
        check_sparse_shape(model.num_detectors, model.num_errors)
        more = {"has_exclusive_outcomes": _EXCLUSIVE.search(copy.text) is not None}
    flat, entries = text_of(model)
    if not is_model:
        more |= {"quiet": str(model_of(parsed.without_noise())), "layers": _layers(parsed)}
    more |= {
        "places": list(model.get_detector_coordinates().values()),
        "is_large": is_large or entries > _QUICK_ENTRIES,
    }
    return Analysis(is_model, copy, flat, model.num_detectors, model.num_observables, **more)


def model_of(circuit: Any, flatten: bool = True) -> Any:
    settings = {"flatten_loops": flatten, "approximate_disjoint_errors": True, "allow_gauge_detectors": True}
    try:
        return circuit.detector_error_model(**settings)
    except (ValueError, IndexError) as error:
        is_random = "non-deterministic observables" in str(error)
        if is_random and (names := re.findall(r"(?m)^ +(L[0-9]+)\b", str(error))):
            which = f"observable {names[0]} is" if len(names) == 1 else f"observables {', '.join(names[:10])} are"
            raise InputError(
                f"its {which} random even without noise, so no distance is defined. "
                "Mend OBSERVABLE_INCLUDE, or the basis in which the qubits are prepared."
            ) from None
        raise InputError(f"Stim cannot make an error model of it: {first_sentence(error)} Mend the circuit.") from None


def _refuse_long_loops(circuit: Any) -> None:
    """Stim folds a loop quickly. It then counts twice the errors that two passes share, so only half are certain."""
    check_sparse_shape(0, model_of(circuit, flatten=False).num_errors // 2)


def _model_lines(block: Any) -> list[tuple[int, ...]]:
    lines: list[tuple[int, ...]] = []
    for step in block:
        if step.type == "repeat":
            if body := _model_lines(step.body_copy()):
                lines += [(*line, turn + 1) for turn in range(step.repeat_count) for line in body]
        elif step.type == "error":
            lines.append((int(step.tag),))
    return lines


def _layers(circuit: Any) -> list[int]:
    layers: list[int] = []
    layer, has_measured = -1, True
    for step in circuit.flattened():
        if step.name == "DETECTOR":
            if has_measured:
                layer, has_measured = layer + 1, False
            layers.append(layer)
        elif step.num_measurements:
            has_measured = True
    return layers
