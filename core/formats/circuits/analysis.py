"""A Stim file's error model, as text. Stim holds the GIL and cannot be stopped, so large files go to a helper.

Stim's own parser decides what is valid. To find where an error comes from, it also reads a copy in which each
instruction is tagged with its line. Only a copy will do, since Stim does not merge errors whose tags differ.
"""

import re
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from ... import isolation, progress
from ...errors import InputError, import_extra
from ...limits import MAX_ENTRIES, MAX_ERRORS, check_nesting, check_sparse_shape
from ..source import BadLine, Line

_Value = TypeVar("_Value")

ERROR = re.compile(r"(?im)^(?:[^#\n]*[{}])?[ \t]*error[(\[]|^[ \t]*repeat\[.*\{[ \t]*error[(\[]")
_PIECE = re.compile(r"\#(?P<comment>.*)|(?P<start>(?:^|(?<=[{}]))\s*\w+)(?:\[[^\]]*\])?")
_EXCLUSIVE = re.compile(r"(?i)\b(?:HERALDED_\w+|ELSE_CORRELATED_ERROR|PAULI_CHANNEL_[12])\[")
_MOST_STEPS = MAX_ENTRIES // 4
"""Of a circuit. A model may have as many as a matrix has entries."""
_QUICK_BYTES, _QUICK_STEPS = 2**20, 100_000
"""Stim takes a few tenths of a second at most for these."""
_PATIENCE = 3600.0


class Analysis(NamedTuple):
    is_model: bool
    comments: list[Line]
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
    tagged: str = ""
    has_exclusive_outcomes: bool = False
    is_large: bool = False


def analysis_of(text: str) -> Analysis:
    import_extra("stim", "stim", "reading a Stim file")
    if len(text) < _QUICK_BYTES and (quick := _analyse(text, only_if_quick=True)):
        return quick
    progress.report("Stim is working out the errors")
    analysis = apart(_analyse, text)
    assert analysis
    return analysis._replace(is_large=True)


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
        raise InputError("Stim did not get through it, perhaps for want of memory. Use a smaller circuit.") from None


def _analyse(text: str, only_if_quick: bool = False) -> Analysis | None:
    import stim

    tagged, comments = _tagged(text)
    check_nesting(tagged, "{", "}")
    is_model = ERROR.search(tagged) is not None
    parsed = parse(stim.DetectorErrorModel if is_model else stim.Circuit, text)
    check_sparse_shape(max(parsed.num_detectors, parsed.num_observables), parsed.num_errors if is_model else 0)
    steps, most = _steps(parsed), MAX_ENTRIES if is_model else _MOST_STEPS
    # Stim keeps a few words for every number up to the highest qubit's, used or not.
    if steps > most or (not is_model and parsed.num_qubits > most):
        raise InputError(f"it unrolls past the limit of {most:,} steps or qubits. Use fewer, or lower numbers.")
    if only_if_quick and steps > _QUICK_STEPS:
        return None
    if is_model:
        model = parsed.flattened()
        more: dict[str, Any] = {"lines": _model_lines(parse(stim.DetectorErrorModel, tagged))}
    else:
        if steps > MAX_ERRORS // 2 and "{" in tagged:
            _refuse_long_loops(parsed)
        model = model_of(parsed)
        more = {"quiet": str(model_of(parsed.without_noise())), "layers": _layers(parsed), "tagged": tagged}
        more["has_exclusive_outcomes"] = _EXCLUSIVE.search(tagged) is not None
    check_sparse_shape(model.num_detectors, model.num_errors)
    places = list(model.get_detector_coordinates().values())
    return Analysis(is_model, comments, str(model), model.num_detectors, model.num_observables, places=places, **more)


def model_of(circuit: Any, flatten: bool = True) -> Any:
    settings = {"flatten_loops": flatten, "approximate_disjoint_errors": True, "allow_gauge_detectors": True}
    try:
        return circuit.detector_error_model(**settings)
    except (ValueError, IndexError) as error:
        raise InputError(f"Stim cannot make an error model of it: {_first_sentence(error)} Mend the circuit.") from None


def _refuse_long_loops(circuit: Any) -> None:
    """Stim folds a loop quickly. It then counts twice the errors that two passes share, so only half are certain."""
    check_sparse_shape(0, model_of(circuit, flatten=False).num_errors // 2)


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


def parse(kind: Any, text: str) -> Any:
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


def _steps(block: Any) -> int:
    """The unrolled size, without unrolling."""
    return sum(
        step.repeat_count * (1 + _steps(step.body_copy()))
        if hasattr(step, "body_copy")
        else 1 + len(step.targets_copy())
        for step in block
    )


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
