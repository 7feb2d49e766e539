"""Stim's detector error models and circuits. Each error is one column, however likely it is.

Stim's own parser decides what is valid. To find where an error comes from, it also reads a copy in which each
instruction is tagged with its line. Only a copy will do, since Stim does not merge errors whose tags differ.
"""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from ..algebra.arrays import from_supports, row_support
from ..codes.code import Code
from ..errors import InputError, counted, import_extra
from ..limits import MAX_ENTRIES, check_nesting, check_shape
from .content import VERSION, Content, Options
from .source import BadLine, Line, Source
from .text.statements import from_comments

_ERROR = re.compile(r"(?im)^(?:[^#\n]*[{}])?[ \t]*error[(\[]|^[ \t]*repeat\[.*\{[ \t]*error[(\[]")
_CIRCUIT = re.compile(
    r"""(?imx) ^ (?:[^\#\n]*[{}])? [ \t]*
    (?: OBSERVABLE_INCLUDE [(\[] | DETECTOR\b.*rec\[ | (?:CX|CNOT|MPP|QUBIT_COORDS\(.*\))\ +\w?\d
      | (?:[XYZ]_ERROR|DEPOLARIZE[12]) [(\[] )"""
)
_PIECE = re.compile(r"\#(?P<comment>.*)|(?P<start>(?:^|(?<=[{}]))\s*\w+)(?:\[[^\]]*\])?")
_EXCLUSIVE = re.compile(r"(?i)\b(?:HERALDED_\w+|ELSE_CORRELATED_ERROR|PAULI_CHANNEL_[12])\[")
_MOST_STEPS = MAX_ENTRIES // 4


def recognises(source: Source) -> bool:
    return bool(_ERROR.search(source.text) or _CIRCUIT.search(source.text))


def read(source: Source, options: Options) -> Content:
    stim = import_extra("stim", "stim", "reading a Stim file")
    text, comments = _tagged(source.text)
    check_nesting(text, "{", "}")
    is_model = _ERROR.search(text) is not None
    content = from_comments("Stim error model" if is_model else "Stim circuit", comments, options)
    if content.order not in (None, 2) or content.lift:
        raise InputError("a Stim file is binary, and holds no exponents. Leave --lift and any field but GF(2) out.")
    parsed = _parse(stim.DetectorErrorModel if is_model else stim.Circuit, source.text)
    # Stim keeps a few words for every number up to the highest qubit's, used or not.
    if _steps(parsed) > _MOST_STEPS or (not is_model and parsed.num_qubits > _MOST_STEPS):
        raise InputError(f"it unrolls past the limit of {_MOST_STEPS:,} steps or qubits. Use fewer, or lower numbers.")
    check_shape(max(parsed.num_detectors, parsed.num_observables), parsed.num_errors if is_model else 0)
    model, gauges = (parsed.flattened(), []) if is_model else _model_of(parsed)
    check_shape(model.num_detectors, model.num_errors)
    errors = [step for step in model if step.type == "error"]
    if is_model:
        origins = _model_origins(_parse(stim.DetectorErrorModel, text))
        if never := [origin for origin, error in zip(origins, errors, strict=True) if not error.args_copy()[0]]:
            content.note(f"Errors of probability 0, as on {never[0]}, keep their numbers but are never used.")
    else:
        origins = _circuit_origins(_parse(stim.Circuit, text), errors)
        if _EXCLUSIVE.search(text):
            content.note(
                "Outcomes of one noise channel that exclude each other count as independent errors, "
                "so the witness may be impossible, and the circuit's distance greater."
            )
    detectors, flips = _targets(errors, "is_relative_detector_id"), _targets(errors, "is_logical_observable_id")
    if gauges:
        detectors = _without_gauges(detectors, gauges)
        kept = [index for index in range(len(errors)) if detectors[index] or flips[index]]
        detectors, flips = [detectors[index] for index in kept], [flips[index] for index in kept]
        origins = [origins[index] for index in kept]
        content.note(
            f"Its detectors are random in {counted(len(gauges), 'way')} even without noise. "
            "Only those sums of them that are not random were kept."
        )
    if not origins:
        raise InputError("it has no noise that a detector or an observable sees. Add noise channels.")
    content.add(from_supports(detectors, model.num_detectors).T)
    content.add(from_supports(flips, model.num_observables).T)
    content.reading, content.observables, content.origins = "observables", None, tuple(origins)
    places = list(model.get_detector_coordinates().values())
    if content.coordinates is None and places and all(places):
        points, checks = np.array([[*place, 0, 0][:3] for place in places]), content.matrices[0]
        content.detector_places = points
        content.coordinates = checks.T @ points / np.maximum(1, checks.sum(axis=0))[:, None]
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


def _tagged(text: str) -> tuple[str, list[Line]]:
    """The text with line numbers for tags, and its comments, set apart."""
    lines: list[str] = []
    comments = []

    def replaced(piece: re.Match[str]) -> str:
        if piece["start"]:
            return f"{piece['start']}[{len(lines) + 1}]"
        comments.append((len(lines) + 1, piece["comment"]))
        return ""

    for line in text.split("\n"):
        lines.append(_PIECE.sub(replaced, line))
    return "\n".join(lines), comments


def _parse(kind: Any, text: str) -> Any:
    """Stim gets whole lines only: it crashes the process on a tag that is still open where the text ends."""
    try:
        return kind(text + "\n")
    except UnicodeError:
        problem = "Stim cannot read a character that is not ASCII, outside a tag or a comment. Mend it."
    except (ValueError, IndexError, RuntimeError) as error:
        problem = f"Stim cannot read this: {_first_sentence(error)} Mend it."
    for number, line in enumerate(text.split("\n"), 1):  # Stim names no line, so try each alone
        try:
            kind(re.sub(r"^.*[{]|^\s*[}]", "", line) + "\n")
        except (ValueError, IndexError, RuntimeError):
            raise BadLine(problem, number) from None
    raise InputError(problem)


def _first_sentence(error: Exception) -> str:
    return str(error).splitlines()[0].rstrip(". ") + "."


def _model_of(circuit: Any) -> tuple[Any, list[list[int]]]:
    """A circuit's error model, and the sets of detectors that flip together at random when there is no noise."""
    settings = {"flatten_loops": True, "approximate_disjoint_errors": True, "allow_gauge_detectors": True}
    try:
        model, quiet = (each.detector_error_model(**settings) for each in (circuit, circuit.without_noise()))
    except (ValueError, IndexError) as error:
        raise InputError(f"Stim cannot make an error model of it: {_first_sentence(error)} Mend the circuit.") from None
    return model, _targets([step for step in quiet if step.type == "error"], "is_relative_detector_id")


def _targets(errors: list[Any], test: str) -> list[list[int]]:
    """The detectors or the observables that each error flips. One that never happens flips none."""
    return [
        [target.val for target in error.targets_copy() if getattr(target, test)()] if error.args_copy()[0] else []
        for error in errors
    ]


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


def _steps(block: Any) -> int:
    """The unrolled size, without unrolling."""
    return sum(
        step.repeat_count * (1 + _steps(step.body_copy()))
        if hasattr(step, "body_copy")
        else 1 + len(step.targets_copy())
        for step in block
    )


def _model_origins(block: Any) -> list[str]:
    origins = []
    for step in block:
        if step.type == "repeat":
            body = _model_origins(step.body_copy())
            origins += [
                f"{origin}, pass {turn + 1}" for turn in range(step.repeat_count if body else 0) for origin in body
            ]
        elif step.type == "error":
            origins.append(f"line {step.tag}")
    return origins


def _circuit_origins(circuit: Any, errors: list[Any]) -> list[str]:
    """One fault that causes each error. Stim explains none of MPAD's, which so get just their line and targets."""
    causes = {}
    with suppress(ValueError, IndexError):
        for error in circuit.explain_detector_error_model_errors(reduce_to_one_representative_error=True):
            for place in error.circuit_error_locations:
                passes = "".join(f", pass {frame.iteration_index + 1}" for frame in place.stack_frames[:0:-1])
                key = frozenset(str(term.dem_target) for term in error.dem_error_terms)
                causes[key] = f"line {place.noise_tag}{passes}: {_fault(place)}"
    keys = [frozenset(map(str, error.targets_copy())) for error in errors]
    if not causes.keys() >= set(keys):
        for error in _model_of(circuit)[0]:
            if error.type == "error":
                targets = list(map(str, error.targets_copy()))
                causes.setdefault(frozenset(targets), f"line {error.tag}: a flip of {' '.join(targets)}")
    return [causes.get(key, " ".join(sorted(key))) for key in keys]


def _fault(place: Any) -> str:
    if paulis := [flip.gate_target for flip in place.flipped_pauli_product]:
        return "*".join(f"{pauli.pauli_type}{pauli.value}" for pauli in paulis)
    targets = [target.gate_target for target in place.instruction_targets.targets_in_range]
    qubits = [str(target.value) for target in targets if not target.is_combiner]
    return f"a wrong outcome on {'qubits' if len(qubits) > 1 else 'qubit'} {', '.join(qubits)}"
