"""How numbers, bounds and codes are put into words. A bound is never written with an equals sign."""

import math
import re
from collections.abc import Mapping

from ...core.algebra.arrays import column_weights, row_weights
from ...core.codes.code import Code, observables_text
from ...core.codes.faults import Fault
from ...core.codes.paulis import LETTERS
from ...core.errors import counted
from ...core.pictures.plot import RAISED
from ...core.results import verdicts
from ...core.results.exports import operator_text
from ...core.results.result import Bounds, Result, Sampling, Witness
from ...core.runtime import clock
from ..cells import charset
from ..cells.charset import adapt

COMPILING = "Compiling a kernel. Each takes some seconds, and is then kept."
_SPANS = ((3.156e7, "years"), (86400, "days"), (3600, "hours"), (60, "min"), (1, "s"))


def number(value: float, room: int = 11) -> str:
    """With commas if that fits in `room`, and otherwise as a power of ten."""
    if value < 10**room and len(text := f"{round(value):,}") <= room:
        return text
    power, rest = divmod(math.log10(value) + 1e-9, 1)
    return f"{math.floor(10**rest * 10) / 10:.1f}e{power:.0f}"


def raised(text: str) -> str:
    """With `p^6` as `p⁶`, where the terminal can show that."""
    return adapt(text) if charset.ascii_only else re.sub(r"\^([0-9]+)", lambda power: power[1].translate(RAISED), text)


def duration(seconds: float) -> str:
    for length, unit in _SPANS:
        if seconds >= length * (1 if length == 1 else 2):
            count = f"{seconds / length:.1f}" if seconds < 10 * length else number(seconds / length, 6)
            return f"{count} {unit}"
    return f"{seconds * 1000:.0f} ms" if seconds >= 0.001 else "<1 ms"


def bounds_text(bounds: Bounds | Result, name: str = "d") -> str:
    return adapt(verdicts.bounds_text(bounds, name))


def answer(result: Result) -> str:
    return adapt(verdicts.answer(result))


def headline(code: Code, d: int | None = None) -> str:
    """Such as `[[72,2]] CSS, (2,4)-regular`."""
    if code.kind == "detector-model":
        return code.model_size()
    columns = {weight for sector in code.sectors.values() for weight in column_weights(sector.incidence).tolist()}
    rows = {weight for sector in code.sectors.values() for weight in row_weights(sector.incidence).tolist()}
    rows = rows - {0} or {0}
    kind = "CSS" if code.kind == "css" else code.kind
    shape = "regular" if len(rows) == len(columns) == 1 else "limited"
    return f"{code.parameters(d)} {kind}, ({max(columns)},{max(rows)})-{shape}"


def abridged(headline: str, room: int) -> str:
    """A circuit's headline, with as many of its long words cut short as `room` needs."""
    for word, short in (("detectors?", "det."), ("observables?", "obs."), (r"\S+ det\., ", "")):
        if len(headline) > room:
            headline = re.sub(word, short, headline)
    return headline


def change_text(now: Bounds, before: Bounds) -> str:
    if before.lower is None:
        was = "undefined"
    elif before.exact:
        was = str(before.lower)
    else:
        was = f"at least {before.lower}" if before.upper is None else f"between {before.lower} and {before.upper}"
    return f"{bounds_text(now)}, was {was} before the edit"


def observable_lines(known: Mapping[int | None, Bounds], whole: Code) -> list[str]:
    """Observables with the same bounds share a line. None stands for all that count in `whole`."""
    alike: dict[str, list[int]] = {}
    for turn, bounds in known.items():
        if turn is not None:
            alike.setdefault(bounds_text(bounds), []).append(turn)
    lines = [f"{observables_text(numbers).capitalize()}: {text}" for text, numbers in alike.items()]
    if None in known:
        together = f"{observables_text(whole.chosen).capitalize()} together" if whole.chosen else "All observables"
        lines.insert(0, f"{together}: {bounds_text(known[None])}")
    return lines


def verdict(result: Result) -> str:
    return adapt(verdicts.verdict(result))


def at_least_text(result: Result) -> str | None:
    if not result.at_least:
        return None
    name = f"d{result.sector}" if result.sector in ("X", "Z") else "d"
    reply = {True: "Yes, proven.", False: "No: a lighter logical exists.", None: "Not decided."}[result.at_least.holds]
    return adapt(f"Is {name} ≥ {result.at_least.target}? {reply}")


def least_weight_text(code: Code, lower: int, upper: int) -> str:
    group = "gauge operator" if code.kind == "subsystem" else "stabilizer"
    weight = f"{upper}, proven" if lower == upper else f"from {lower} to {upper}, not proven"
    return f"Its least weight, times any {group}, is {weight}."


def witness_text(code: Code, witness: Witness, separator: str = "*") -> str:
    kind = {"classical": "Codeword", "detector-model": "Undetected logical error"}.get(code.kind, "Logical")
    kind = kind if witness.sector == "all" else f"{witness.sector} logical"
    text = f"{kind} of weight {witness.weight}: {operator_text(code, witness).replace('*', separator)}"
    if code.kind == "detector-model" and code.q == 2 and code.matrices["L"].shape[0] > 1:
        text += f". It flips {observables_text(code.flipped(witness.support))}."
    return text


def stabilizers(code: Code) -> list[str]:
    """The checks of a small qubit code that is not CSS, since no picture tells their letters."""
    if code.kind != "stabilizer" or code.q > 2 or max(code.matrices["XZ"].shape) > 24:
        return []
    rows = code.matrices["XZ"].toarray()
    strings = ("".join(LETTERS[symbol] for symbol in row) for row in rows[:, : code.n] + 2 * rows[:, code.n :])
    return [f"Checks: {' '.join(strings)}"]


def origins(code: Code, witness: Witness) -> list[str]:
    """The faults of a witness, in the order of time."""
    faults = code.origins.in_time(witness.support) if code.origins else []
    return [f"  error {fault.error}: {fault_text(fault)}" for fault in faults]


def fault_text(fault: Fault) -> str:
    """A circuit says when a fault happens. A model knows only the round in which it is first seen."""
    place = fault.place
    if fault.tick is not None:
        place += f", round {fault.during}, tick {fault.tick}"
    elif fault.round is not None:
        place += f", seen in round {fault.round}"
    after = f" after {fault.gate}" if fault.gate and fault.pauli and len(fault.gate.qubits) <= 2 else ""
    return f"{place}: {fault.effect} from {fault.instruction}{after}" if fault.effect else place


def claim(result: Result, remedy: str) -> str | None:
    """What to say if the file states a distance that the bounds rule out. `remedy` tells how to keep a lighter word."""
    if not (stated := result.code.claim):
        return None
    disagreement = f"The file claims d = {stated}, which disagrees: {answer(result)}."
    if result.upper and result.upper < stated:
        wrong = f"The file claims d = {stated}. That is wrong: this logical has weight {result.upper}."
        return f"{disagreement if result.exact else wrong} {remedy}"
    is_too_low = result.lower and stated < result.lower and result.sector not in ("X", "Z")
    return disagreement if is_too_low else None


def details(result: Result, forecast: bool = True) -> list[str]:
    """The listing, the odds and the forecast, where there are any."""
    lines = []
    tells_odds = not (result.exact or result.at_least)
    for name, bounds in sorted(result.sectors.items()):
        where = "" if name == "all" else f" in sector {name}"
        if bounds.lightest is not None:
            lines.append(_listing(bounds, where))
        if (odds := bounds.sampling) and odds.weight == bounds.upper and tells_odds:
            lines.append(_odds(odds, where))
    if forecast and (ahead := result.forecast) and not result.exact and not clock.compiling.is_set():
        weights = f"weights {ahead.weight} and {ahead.next_weight}" if ahead.next_weight else f"weight {ahead.weight}"
        seconds = ahead.seconds + (ahead.next_seconds or 0)
        lines.append(f"Finishing {weights} needs about {duration(max(1e-3, seconds))} more.")
    return lines + list(result.notes)


def _listing(bounds: Bounds, where: str) -> str:
    found = counted(len(bounds.lightest or ()), "lightest logical")
    if bounds.capped:
        return f"More than {found}{where}: the list stops at that cap."
    return f"At least {found}{where}: the list was cut short." if bounds.cut_short else f"{found}{where}."


def _odds(odds: Sampling, where: str) -> str:
    if odds.starts is not None or odds.miss_chance is None:
        return f"Weight {odds.weight} was met in {odds.hits:,} of {counted(odds.starts or 0, 'separate start')}{where}."
    seen = f"Weight {odds.weight} was hit in {odds.hits:,} of {counted(odds.windows, 'random window')}{where}."
    if odds.miss_chance < 0.5:
        return f"{seen} So many would all miss a lighter word with chance {odds.miss_chance:.2g}."
    return f"{seen} That is too few to rule out a lighter word."


def means(result: Result) -> str:
    """The methods and shortcuts that were used."""
    used = "; ".join(filter(None, [", ".join(result.methods), ", ".join(result.shortcuts)]))
    return f"{duration(result.seconds)} by {used}." if result.methods else f"{duration(result.seconds)}."
