"""How large a Stim file unrolls, and its model grows. A few lines can stand for terabytes."""

from contextlib import AbstractContextManager
from typing import Any

from ...errors import InputError
from ...limits import MAX_ENTRIES, MAX_ERRORS
from ...runtime import isolation

_ARGUMENTS_A_STEP = 16
"""More than a channel has, so that only a long list of coordinates counts."""
_TAG_A_STEP = 256
"""Characters. Every error carries a copy of its instruction's tag."""
_BYTES_AN_ENTRY, _BYTES_AN_ERROR = 56, 600
"""The most that Stim reserves while it makes a model, with a margin. It was seen to take 30 and 310."""
_ERRORS_A_STEP = 8
"""A channel on two qubits has 15."""
_LINES_AT_ONCE = 256
_REMEDY = "Use fewer rounds, or detectors that compare each round with the last, so that an error flips few."


def steps_of(block: Any) -> int:
    """The unrolled size, without unrolling."""
    steps = 0
    for step in block:
        if hasattr(step, "body_copy"):
            steps += step.repeat_count * (1 + steps_of(step.body_copy()))
        else:
            arguments = step.gate_args_copy() if hasattr(step, "gate_args_copy") else step.args_copy()
            words = 1 + len(step.targets_copy()) + len(arguments) // _ARGUMENTS_A_STEP
            steps += words * (1 + len(step.tag) // _TAG_A_STEP)
    return steps


def check_entries(entries: int) -> None:
    if entries > MAX_ENTRIES:
        raise InputError(f"its error model is past the limit of {MAX_ENTRIES:,} non-zero entries. {_REMEDY}")


def least_entries(circuit: Any) -> int:
    """A lower bound on the entries of a circuit's model, from the faults in the first pass of its longest loop.

    In each later pass the same fault flips the same detectors, as many passes later. These errors are all distinct,
    since their first detectors are, and so are those of two faults whose first detectors differ within a pass.
    """
    loops = [(at, step) for at, step in enumerate(circuit) if hasattr(step, "body_copy")]
    if not loops:
        return 0
    at, loop = max(loops, key=lambda found: found[1].repeat_count * found[1].body_copy().num_detectors)
    before, body, passes = circuit[:at].without_noise(), loop.body_copy(), loop.repeat_count
    offset, width = before.num_detectors, body.num_detectors
    if (passes * width) ** 2 <= MAX_ENTRIES:
        return 0
    followed = min(passes - 1, 2 * MAX_ENTRIES // passes)  # enough for an error that stays to pass the limit
    probe = before + body + body.without_noise() * followed
    try:
        model = probe.detector_error_model(flatten_loops=True, approximate_disjoint_errors=True)
    except (ValueError, IndexError):  # such as for a random detector, which spoils the argument
        return 0
    heaviest: dict[int, int] = {}
    for error in model:
        targets = error.targets_copy() if error.type == "error" else []
        if detectors := [target.val - offset for target in targets if target.is_relative_detector_id()]:
            first, entries = min(detectors) % width, sum(passes - number // width for number in detectors)
            heaviest[first] = max(heaviest.get(first, 0), entries)
    return sum(heaviest.values())


def within_limits(steps: int) -> AbstractContextManager[None]:
    """A model cannot be measured before it is made, so Stim gets only the memory that one within the limits takes."""
    errors = min(MAX_ERRORS, _ERRORS_A_STEP * steps)
    exceeded = InputError(
        f"its error model is past the limit of {MAX_ERRORS:,} errors or {MAX_ENTRIES:,} non-zero entries. {_REMEDY}"
    )
    return isolation.memory_limit(_BYTES_AN_ENTRY * MAX_ENTRIES + _BYTES_AN_ERROR * errors, exceeded)


def text_of(model: Any) -> tuple[str, int]:
    """A flat model, and its number of entries. It is written in pieces, to stop as soon as they are too many."""
    pieces, entries = [], 0
    for start in range(0, len(model), _LINES_AT_ONCE):
        pieces.append(piece := str(model[start : start + _LINES_AT_ONCE]))
        declared = piece.count("detector") + piece.count("logical_observable")
        entries += piece.count(" D") + piece.count(" L") - declared
        check_entries(entries)
    return "\n".join(pieces), entries
