"""A link that opens a circuit in Crumble, Stim's editor, with some faults marked.

Stim's own `to_crumble_url` drops the marks that lie inside a loop.
"""

from collections import defaultdict

from ...codes.faults import Fault
from .layers import Unrolled

_ADDRESS = "https://algassert.com/crumble#circuit="


def crumble_link(unrolled: Unrolled, faults: list[Fault], places: dict[int, list[int]]) -> str:
    """Crumble carries a mark forward from the end of its layer. A wrong outcome is a second mark round its gate."""
    marks: dict[int, list[str]] = defaultdict(list)
    for fault in faults:
        run = unrolled.before(fault)
        if fault.pauli:
            marks[run] += [f"MARK{letter}(0){qubit}" for qubit, letter in zip(fault.qubits, fault.pauli, strict=True)]
        elif fault.gate and fault.record is not None:
            for side in [run - 1] if unrolled.runs[run].run.resets else [run - 1, run]:
                marks[side].append(f"MARK{'Z' if 'X' in fault.gate.name else 'X'}(1){fault.gate.qubits[0]}")
    lines = [f"Q({x},{y}){qubit}" for qubit, (x, y) in places.items()] + marks[-1]
    for number, placed in enumerate(unrolled.runs):
        if marks[number - 1] or (number and placed.layer != unrolled.runs[number - 1].layer):
            lines.append("TICK")
        lines += [str(placed.run.quiet), *marks[number]]
    named = [("DETECTOR", records) for records in unrolled.detectors]
    named += [(f"OBSERVABLE_INCLUDE({name})", sorted(records)) for name, records in unrolled.observables.items()]
    lines += [" ".join([name, *(f"rec[{record - len(unrolled.records)}]" for record in own)]) for name, own in named]
    return _ADDRESS + ";".join(lines).replace(") ", ")").replace(" ", "_") + "_"
