"""The faults behind the errors of a Stim file. Those of a circuit are worked out when they are asked for."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ...algebra import wide
from ...algebra.arrays import Array, Matrix, row_support, supports
from ...codes.circuit import Circuit, Spread
from ...codes.faults import Fault, Gate, Origins
from ...runtime import progress
from .analysis import Analysis, apart, model_of
from .crumble import crumble_link
from .layers import Unrolled, circuit_of, unroll
from .spreading import spread
from .symptoms import Symptoms
from .text import Numbered, line_of, parse

_MOST_TEXT = 2**23
"""The lines of a longer file are not kept."""
_ASKED_OFTEN = 8
"""After so many questions about a small circuit, as in a listing, all of its errors are explained at once."""
_MANY = 2000


class Errors(NamedTuple):
    """The errors of a model as Stim gave them, with a row or an item for each."""

    detectors: Matrix
    flips: Matrix
    probabilities: Array
    tags: Array

    def only(self, kept: Array) -> "Errors":
        return Errors(*(part[kept] for part in self))


class _Signature(NamedTuple):
    """Stim merges the faults of a circuit into one error just when they agree in this."""

    tag: str
    targets: frozenset[str]


class StimOrigins(Origins):
    """`rounds` has the round of each detector."""

    def __init__(self, text: str, analysis: Analysis, errors: Errors, rounds: Array | None, gauges: Matrix) -> None:
        self._random = gauges
        self._lines = text.split("\n") if len(text) < _MOST_TEXT else []
        self._analysis = analysis._replace(model="", quiet="", places=[], layers=[])
        self._errors, self._rounds = errors, rounds
        self._known: dict[int, Fault] = {}
        self._questions = 0

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("_unrolled", "_symptoms")}

    @cached_property
    def _unrolled(self) -> tuple[Unrolled, Circuit]:
        import stim

        parsed = parse(stim.Circuit, self._analysis.numbered.text)
        return (unrolled := unroll(parsed)), circuit_of(unrolled, parsed.get_final_qubit_coordinates())

    @property
    def circuit(self) -> Circuit | None:
        return None if self._analysis.is_model else self._unrolled[1]

    def spread(self, errors: Sequence[int]) -> Spread:
        faults = self.in_time(errors)
        return spread(*self._unrolled, faults, [row_support(self._errors.detectors, fault.error) for fault in faults])

    def crumble_link(self, errors: Sequence[int], places: dict[int, list[int]]) -> str:
        return crumble_link(self._unrolled[0], self.in_time(errors), places)

    @property
    def probabilities(self) -> Array | None:
        given = self._errors.probabilities
        return None if self._analysis.is_model and np.isin(given, (0, 0.5)).all() else given

    def blame(self, parts: dict[int, float]) -> dict[Gate, float]:
        """Errors with one symptom are taken together, as their parts are in the ratio of their probabilities too."""
        errors, faults = list(parts), self._symptoms.faults
        effects = sparse.hstack([self._errors.detectors[errors], self._errors.flips[errors]], format="csr")
        keys, of_error = np.unique(wide.sums_of_rows(effects, self._keys[effects.indices]), return_inverse=True)
        is_cause = np.isin(faults.key, keys)
        symptom, chance = np.searchsorted(keys, faults.key[is_cause]), faults.chance[is_cause]
        part = np.bincount(of_error, list(parts.values()))[symptom]
        by_site = np.bincount(faults.site[is_cause], part * chance / np.bincount(symptom, chance)[symptom])
        blame: dict[Gate, float] = defaultdict(float)
        for site in np.flatnonzero(by_site).tolist():
            blame[faults.gates[site]] += float(by_site[site])
        return blame

    def own_basis(self, observables: Sequence[int] | None) -> Array | None:
        """In a CSS circuit, a lone X or Z is seen in one basis alone."""
        if self._analysis.is_model or self._random.nnz:
            return None
        count = self._errors.detectors.shape[1]
        own, before = _bits(observables or range(self._errors.flips.shape[1])) << count, None
        while own != before:
            progress.check()
            before = own
            for symptom in self._symptoms.pure:
                if symptom & own:
                    own |= symptom
        return np.array([own >> detector & 1 for detector in range(count)], bool)

    @cached_property
    def _symptoms(self) -> Symptoms:
        import stim

        return Symptoms(parse(stim.Circuit, self._analysis.numbered.text), self._unrolled[0], self._keys)

    @cached_property
    def _keys(self) -> Array:
        """A hash for each detector and observable. Those of a set of detectors that flips at random add up to zero."""
        keys = wide.column_keys(self._errors.detectors.shape[1] + self._errors.flips.shape[1])
        by_highest: dict[int, set[int]] = {}
        for gauge in map(set, supports(self._random)):
            while gauge and max(gauge) in by_highest:
                gauge ^= by_highest[max(gauge)]
            if gauge:
                by_highest[max(gauge)] = gauge
        for highest, gauge in sorted(by_highest.items()):
            keys[highest] = np.bitwise_xor.reduce(keys[list(gauge - {highest})])
        return keys

    def __len__(self) -> int:
        return len(self._errors.tags)

    def line(self, number: int) -> str:
        return self._lines[number - 1].strip() if 0 < number <= len(self._lines) else ""

    def faults(self, errors: Sequence[int]) -> list[Fault]:
        if self._analysis.is_model:
            return [self._of_model(error) for error in errors]
        if new := [error for error in errors if error not in self._known]:
            self._questions += 1
            if self._questions > _ASKED_OFTEN and not self._analysis.is_large:
                new = list(range(len(self)))
            unrolled, circuit = self._unrolled
            arguments = self._analysis.numbered, [self._signature(error) for error in new], circuit.ancillas
            found = apart(_explain, *arguments) if self._analysis.is_large else _explain(*arguments)
            for error, fault in zip(new, found, strict=True):
                self._known[error] = unrolled.located(fault._replace(error=error, round=self._round(error)), circuit)
        return [self._known[error] for error in errors]

    def _of_model(self, error: int) -> Fault:
        (line, *passes), number = self._analysis.lines[error], self._round(error)
        return Fault(error, "error", line, tuple(passes), number, time=(number or 0, error))

    def _round(self, error: int) -> int | None:
        detectors = row_support(self._errors.detectors, error)
        return int(self._rounds[detectors].min()) if self._rounds is not None and detectors else None

    def _signature(self, error: int) -> _Signature:
        detectors = [f"D{number}" for number in row_support(self._errors.detectors, error)]
        flips = [f"L{number}" for number in row_support(self._errors.flips, error)]
        return _Signature(self._errors.tags[error], frozenset(detectors + flips))


def _bits(numbers: Sequence[int]) -> int:
    return sum(1 << number for number in numbers)


def _explain(copy: Numbered, errors: list[_Signature], ancillas: frozenset[int]) -> list[Fault]:
    """The simplest fault that causes each error. One on an ancilla is named only if none on the data is as simple."""
    import stim

    def intricacy(fault: Fault) -> tuple[object, ...]:
        return len(fault.qubits), fault.pauli is not None and not ancillas.isdisjoint(fault.qubits), fault.pauli is None

    circuit = parse(stim.Circuit, copy.text)
    causes: dict[_Signature, Fault] = {}
    # Stim's own choice is quicker for many errors, but pays no heed to tags.
    just_one = len(errors) > _MANY and not copy.tags
    for targets, place in _places(circuit, {error.targets for error in errors}, just_one):
        error = _Signature(copy.tags.get((fault := _fault(place)).line, ""), targets)
        causes[error] = min(causes.get(error, fault), fault, key=intricacy)
    if not causes.keys() >= set(errors):
        causes = _bare_faults(circuit, copy) | causes
    return [causes.get(error, Fault(0, "", 0, effect=" ".join(sorted(error.targets)))) for error in errors]


def _places(circuit: Any, wanted: set[frozenset[str]], just_one: bool) -> Iterator[tuple[frozenset[str], Any]]:
    """Where in the circuit each of these sets of targets can be flipped."""
    import stim

    model = stim.DetectorErrorModel("\n".join(f"error(0.1) {' '.join(targets)}" for targets in wanted))
    explained = []
    with suppress(ValueError, IndexError):
        explained = circuit.explain_detector_error_model_errors(
            dem_filter=model, reduce_to_one_representative_error=just_one
        )
    for error in explained:
        targets = frozenset(str(term.dem_target) for term in error.dem_error_terms)
        for place in error.circuit_error_locations:
            yield targets, place


def _bare_faults(circuit: Any, copy: Numbered) -> dict[_Signature, Fault]:
    """Stim explains none of MPAD's errors, which so get just their line and targets."""
    lines = copy.text.split("\n")
    causes: dict[_Signature, Fault] = {}
    names: dict[int, str] = {}
    for error in model_of(circuit):
        if error.type == "error" and error.tag:
            targets, line = list(map(str, error.targets_copy())), line_of(error.tag)[0]
            if line not in names:
                names[line] = re.findall(rf"\b(\w+)\[{line}\]", lines[line - 1])[-1]
            fault = Fault(0, names[line], line, effect=f"a flip of {' '.join(targets)}", time=(line,))
            causes.setdefault(_Signature(copy.tags.get(line, ""), frozenset(targets)), fault)
    return causes


def _fault(place: Any) -> Fault:
    frames = place.stack_frames
    line, passes = line_of(place.noise_tag)
    passes += tuple(frame.iteration_index + 1 for frame in frames[:0:-1])
    time = (place.tick_offset, *(n for frame in frames for n in (frame.iteration_index, frame.instruction_offset)))
    fault = Fault(0, place.instruction_targets.gate, line, passes, time=time, tick=place.tick_offset)
    if place.flipped_measurement:
        fault = fault._replace(record=place.flipped_measurement.record_index)
    if paulis := [flip.gate_target for flip in place.flipped_pauli_product]:
        qubits, letters = tuple(pauli.value for pauli in paulis), "".join(pauli.pauli_type for pauli in paulis)
        effect = "*".join(f"{letter}{qubit}" for letter, qubit in zip(letters, qubits, strict=True))
        return fault._replace(qubits=qubits, pauli=letters, effect=effect)
    targets = [target.gate_target for target in place.instruction_targets.targets_in_range]
    qubits = tuple(target.value for target in targets if not target.is_combiner)
    noun = "qubits" if len(qubits) > 1 else "qubit"
    return fault._replace(qubits=qubits, effect=f"a wrong outcome on {noun} {', '.join(map(str, qubits))}")
