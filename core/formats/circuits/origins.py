"""The faults behind the errors of a Stim file. Those of a circuit are worked out when they are asked for."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ...algebra.arrays import Array, Matrix, row_support
from ...codes.faults import Fault, Origins
from .analysis import Analysis, apart, model_of, parse

_MOST_TEXT = 2**23
"""The lines of a longer file are not kept."""
_ASKED_OFTEN = 8
"""After so many questions about a small circuit, as in a listing, all of its errors are explained at once."""


class StimOrigins(Origins):
    """`detectors` and `flips` have a row for each error, as Stim gave them. `rounds` has that of each detector."""

    def __init__(self, text: str, analysis: Analysis, detectors: Matrix, flips: Matrix, rounds: Array | None) -> None:
        self._lines = text.split("\n") if len(text) < _MOST_TEXT else []
        self._analysis = analysis._replace(model="", places=[], layers=[])
        self._detectors, self._flips, self._rounds = detectors, flips, rounds
        self._known: dict[int, Fault] = {}
        self._questions = 0

    def __len__(self) -> int:
        return int(self._detectors.shape[0])

    def line(self, number: int) -> str:
        return self._lines[number - 1].strip() if 0 < number <= len(self._lines) else ""

    def faults(self, errors: Sequence[int]) -> list[Fault]:
        if self._analysis.is_model:
            return [self._of_model(error) for error in errors]
        if new := [error for error in errors if error not in self._known]:
            self._questions += 1
            if self._questions > _ASKED_OFTEN and not self._analysis.is_large:
                new = list(range(len(self)))
            arguments = self._analysis.tagged, [self._targets(error) for error in new]
            found = apart(_explain, *arguments) if self._analysis.is_large else _explain(*arguments)
            for error, fault in zip(new, found, strict=True):
                self._known[error] = fault._replace(error=error, round=self._round(error))
        return [self._known[error] for error in errors]

    def _of_model(self, error: int) -> Fault:
        (line, *passes), number = self._analysis.lines[error], self._round(error)
        return Fault(error, "error", line, tuple(passes), number, time=(number or 0, error))

    def _round(self, error: int) -> int | None:
        detectors = row_support(self._detectors, error)
        return int(self._rounds[detectors].min()) if self._rounds is not None and detectors else None

    def _targets(self, error: int) -> str:
        detectors = [f"D{number}" for number in row_support(self._detectors, error)]
        return " ".join(detectors + [f"L{number}" for number in row_support(self._flips, error)])


def _explain(tagged: str, errors: list[str]) -> list[Fault]:
    """One fault that causes each error. Stim explains none of MPAD's, which so get just their line and targets."""
    import stim

    circuit, causes = parse(stim.Circuit, tagged), {}
    wanted = stim.DetectorErrorModel("\n".join(f"error(0.1) {targets}" for targets in errors))
    with suppress(ValueError, IndexError):
        for error in circuit.explain_detector_error_model_errors(
            dem_filter=wanted, reduce_to_one_representative_error=True
        ):
            for place in error.circuit_error_locations:
                causes[frozenset(str(term.dem_target) for term in error.dem_error_terms)] = _fault(place)
    keys = [frozenset(targets.split()) for targets in errors]
    if not causes.keys() >= set(keys):
        for error in model_of(circuit):
            if error.type == "error" and error.tag:
                targets, line = list(map(str, error.targets_copy())), int(error.tag)
                name = re.findall(rf"(\w+)\[{line}\]", tagged.split("\n")[line - 1])[-1]
                fault = Fault(0, name, line, effect=f"a flip of {' '.join(targets)}", time=(line,))
                causes.setdefault(frozenset(targets), fault)
    return [causes.get(key, Fault(0, "", 0, effect=" ".join(sorted(key)))) for key in keys]


def _fault(place: Any) -> Fault:
    frames = place.stack_frames
    passes = tuple(frame.iteration_index + 1 for frame in frames[:0:-1])
    time = (place.tick_offset, *(n for frame in frames for n in (frame.iteration_index, frame.instruction_offset)))
    fault = Fault(0, place.instruction_targets.gate, int(place.noise_tag), passes, time=time)
    if paulis := [flip.gate_target for flip in place.flipped_pauli_product]:
        qubits, letters = tuple(pauli.value for pauli in paulis), "".join(pauli.pauli_type for pauli in paulis)
        effect = "*".join(f"{letter}{qubit}" for letter, qubit in zip(letters, qubits, strict=True))
        return fault._replace(qubits=qubits, pauli=letters, effect=effect)
    targets = [target.gate_target for target in place.instruction_targets.targets_in_range]
    qubits = tuple(target.value for target in targets if not target.is_combiner)
    noun = "qubits" if len(qubits) > 1 else "qubit"
    return fault._replace(qubits=qubits, effect=f"a wrong outcome on {noun} {', '.join(map(str, qubits))}")
