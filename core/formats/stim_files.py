"""Stim's detector error models and circuits. Each error is one column, whatever its probability."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ..algebra.arrays import from_supports, row_support
from ..codes.code import Code
from ..errors import InputError, import_extra
from ..limits import MAX_ENTRIES, check_nesting, check_shape
from .content import VERSION, Content, from_comments
from .source import BadLine, Source

_ERROR = re.compile(r"(?im)^[ \t]*error[(\[]")
_CIRCUIT = re.compile(
    r"(?im)^[ \t]*(?:(?:OBSERVABLE_INCLUDE|DETECTOR)\b.*rec\[|(?:CX|CNOT|MPP|MR?|QUBIT_COORDS\(.*\)) +\w?\d)"
)
_MOST_STEPS = MAX_ENTRIES // 4


def recognises(source: Source) -> bool:
    return bool(_ERROR.search(source.text) or _CIRCUIT.search(source.text))


def read(source: Source, order: int | None) -> Content:
    stim = import_extra("stim", "stim", "reading a Stim file")
    text = re.sub("#.*", "", source.text)
    check_nesting(text, "{", "}")
    is_model = _ERROR.search(text) is not None
    content = from_comments("Stim error model" if is_model else "Stim circuit", re.findall("#(.*)", source.text), order)
    parsed = _parse(stim.DetectorErrorModel if is_model else stim.Circuit, text)
    if _steps(parsed) > _MOST_STEPS:
        raise InputError(f"it unrolls to more than the limit of {_MOST_STEPS:,} steps. Use fewer repeats.")
    check_shape(max(parsed.num_detectors, parsed.num_observables), parsed.num_errors if is_model else parsed.num_qubits)
    try:
        model = (
            parsed.flattened()
            if is_model
            else parsed.detector_error_model(flatten_loops=True, approximate_disjoint_errors=True)
        )
    except (ValueError, IndexError) as error:
        raise InputError(
            f"Stim cannot make an error model of it: {str(error).splitlines()[0]} Mend the circuit."
        ) from None
    check_shape(model.num_detectors, model.num_errors)
    errors = [step.targets_copy() for step in model if step.type == "error"]
    if not errors:
        raise InputError("the circuit has no noise that a detector or an observable sees. Add noise channels.")
    detectors = [[target.val for target in error if target.is_relative_detector_id()] for error in errors]
    flips = [[target.val for target in error if target.is_logical_observable_id()] for error in errors]
    content.add(from_supports(detectors, model.num_detectors).T)
    content.add(from_supports(flips, model.num_observables).T)
    content.reading, content.observables = "observables", None
    if is_model:
        lines = (number for number, line in enumerate(text.split("\n"), 1) if _ERROR.match(line))
        content.origins = tuple(_model_origins(parsed, lines))
    else:
        content.origins = _circuit_origins(stim, text, errors)
    places = list(model.get_detector_coordinates().values())
    if content.coordinates is None and places and all(places):
        points, checks = np.array([[*place, 0, 0][:3] for place in places]), content.matrices[0]
        content.coordinates = checks.T @ points / np.maximum(1, checks.sum(axis=0))[:, None]
    return content


def write(code: Code) -> str:
    """The probabilities are placeholders: a distance does not depend on them."""
    checks, observables = (code.matrices[role].T.tocsr() for role in "HL")
    lines = [f"# linkedcluster format: {VERSION}"]
    for error in range(code.n):
        targets = [f"D{i}" for i in row_support(checks, error)] + [f"L{i}" for i in row_support(observables, error)]
        lines.append(" ".join(["error(0.001)", *targets]))
    lines += [f"detector D{checks.shape[1] - 1}"] * bool(checks.shape[1])
    lines += [f"logical_observable L{observables.shape[1] - 1}"] * bool(observables.shape[1])
    return "\n".join([*lines, ""])


def _parse(kind: Any, text: str) -> Any:
    """Stim gets whole lines only: it crashes the process on a tag that is still open where the text ends."""
    try:
        if not text.isascii():
            raise ValueError("it holds a character that is not ASCII.")
        return kind(text + "\n")
    except (ValueError, IndexError, RuntimeError) as error:
        problem = f"Stim cannot read this: {str(error).splitlines()[0]} Mend it."
    for number, line in enumerate(text.split("\n"), 1):  # Stim names no line, so try each alone
        try:
            kind("" if re.search("[{}]", line) else line.encode("ascii").decode() + "\n")
        except (ValueError, IndexError, RuntimeError):
            raise BadLine(problem, number) from None
    raise InputError(problem)


def _steps(block: Any) -> int:
    """The unrolled size, without unrolling."""
    return sum(
        step.repeat_count * (1 + _steps(step.body_copy()))
        if hasattr(step, "body_copy")
        else 1 + len(step.targets_copy())
        for step in block
    )


def _model_origins(block: Any, lines: Iterator[int]) -> list[str]:
    origins = []
    for step in block:
        if step.type == "repeat":
            body = _model_origins(step.body_copy(), lines)
            origins += [
                f"{origin}, pass {turn + 1}" for turn in range(step.repeat_count if body else 0) for origin in body
            ]
        elif step.type == "error":
            line = next(lines, None)
            origins.append(f"line {line}" if line else "a line with a brace")
    return origins


def _circuit_origins(stim: Any, text: str, errors: list[list[Any]]) -> tuple[str, ...]:
    """One fault that causes each error. Every instruction is tagged with its line, and Stim hands the tag back."""
    lines = enumerate(text.split("\n"), 1)
    tagged = "\n".join(re.sub(r"^(\s*\w+)(\[[^\]]*\])?", rf"\1[{number}]", line) for number, line in lines)
    causes = {}
    with suppress(ValueError, IndexError):
        for error in stim.Circuit(tagged).explain_detector_error_model_errors(reduce_to_one_representative_error=True):
            for place in error.circuit_error_locations:
                paulis = (flip.gate_target for flip in place.flipped_pauli_product)
                fault = "*".join(f"{pauli.pauli_type}{pauli.value}" for pauli in paulis) or "a wrong outcome"
                passes = "".join(f", pass {frame.iteration_index + 1}" for frame in place.stack_frames[:0:-1])
                key = frozenset(str(term.dem_target) for term in error.dem_error_terms)
                causes[key] = f"line {place.noise_tag}{passes}: {fault}"
    return tuple(causes.get(frozenset(map(str, error)), " ".join(map(str, error))) for error in errors)
