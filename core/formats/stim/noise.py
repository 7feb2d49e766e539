"""Standard noise for a circuit that has none."""

from collections.abc import Iterator
from typing import Any

from ...errors import InputError
from .layers import disjoint_runs, qubits_of, targets_of, unrolled_steps
from .text import line_of

NOTE = (
    "Noise of strength {:g} was added: depolarizing after each gate (on both qubits at once after a gate or a "
    "measurement on two, and on each after a longer product) and on each qubit that idles through a tick, and a flip "
    "after each reset and of each outcome."
)
_HARMLESS = ("I_ERROR", "II_ERROR")


def with_noise(circuit: Any, strength: float, most_steps: int) -> Any:
    """For the numbered copy. Its loops are unrolled, since which qubits idle can differ from pass to pass.

    Each instruction is tagged with the line and the passes of the one that it follows.
    """
    import stim

    steps = list(unrolled_steps(circuit))
    for _, step, _ in steps:
        if stim.gate_data(step.name).is_noisy_gate and step.name not in _HARMLESS and any(step.gate_args_copy()):
            line = line_of(step.tag)[0]
            raise InputError(f"it already has noise, as {step.name} on line {line}. Leave --noise out.")
    qubits = {qubit for _, _, runs in steps for run in runs for qubit in run.qubits}
    if len(qubits) * circuit.num_ticks > most_steps:
        raise InputError(f"its noise would unroll past the limit of {most_steps:,} steps. Use fewer rounds.")
    lines: list[str] = []
    written: dict[str, list[str]] = {}
    busy: set[int] = set()
    for path, step, runs in steps:
        tag = ".".join([step.tag, *(str(turn + 1) for turn in reversed(path[2::2]))])
        if step.name == "TICK":
            lines.append(f"DEPOLARIZE1[{tag}]({strength!r}) {' '.join(map(str, sorted(qubits - busy)))}")
            busy = set()
        busy.update(*(run.qubits for run in runs))
        if (text := str(step)) not in written:
            written[text] = list(map(str, _noisy(step, strength))) if any(run.gates for run in runs) else [text]
        lines += [line.replace(f"[{step.tag}]", f"[{tag}]", 1) for line in written[text]]
    return stim.Circuit("\n".join(lines))


def _noisy(step: Any, strength: float) -> Iterator[Any]:
    import stim

    kind = stim.gate_data(step.name)
    for groups in disjoint_runs(step.target_groups()):
        chance = [strength] if kind.produces_measurements else []
        yield stim.CircuitInstruction(step.name, targets_of(step.name, groups), chance, tag=step.tag)
        channels: dict[str, list[int]] = {}
        for group in groups:
            qubits = qubits_of(group)
            is_feedback = any(target.qubit_value is None for target in group)
            if kind.is_reset:
                channel = "Z_ERROR" if step.name.endswith("X") else "X_ERROR"
            elif is_feedback or (kind.produces_measurements and len(qubits) == 1):
                continue
            else:
                channel = "DEPOLARIZE2" if len(qubits) == 2 else "DEPOLARIZE1"
            channels.setdefault(channel, []).extend(qubits)
        for channel, targets in channels.items():
            yield stim.CircuitInstruction(channel, targets, [strength], tag=step.tag)
