"""The lines of a circuit that a fault concerns, with its gate's targets marked. Only unmarked targets are left out."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rich.text import Text

from ...core.codes.faults import Gate, Origins
from ...core.errors import printable
from ...core.teaching.spreading import Step, Story

_HEAD = re.compile(r"(?:.*[{}] *)?\w+(?:\[[^\]]*\])?(?:\([^)]*\))?")
_QUBIT = re.compile(r"(?<![\[\d-])\d+")


class Quote(NamedTuple):
    gate: Gate
    label: str = ""
    is_guilty: bool = False


def source_lines(origins: Origins, story: Story, step: Step, width: int) -> list[Text]:
    """For each fault that the step is about: its gate, its noise, and the gates that decide where it spreads."""
    quotes: list[Quote] = []
    for course in (story.courses[number] for number in step.subject):
        fault = course.fault
        if len(step.subject) == 1 or (course.is_hook and step is not story.steps[-1]):
            quotes += [Quote(gate, f"layer {number}") for number, gate in course.layers]
        if fault.gate:
            quotes.append(Quote(fault.gate, is_guilty=True))
        if fault.line and not (fault.gate and fault.gate.line == fault.line):
            is_pair = fault.gate and fault.instruction.endswith("2") and len(fault.gate.qubits) == 2
            qubits = fault.gate.qubits if fault.gate and is_pair else fault.qubits
            quotes.append(Quote(Gate(fault.instruction, qubits, fault.line)))
    return quoted(origins, quotes, width, {gate.line for gate in step.layer.gates})


def quoted(origins: Origins, quotes: Iterable[Quote], width: int, current: Iterable[int] = ()) -> list[Text]:
    """One entry for each line, in the order of the file. The `current` lines get an arrow."""
    by_line: dict[int, list[Quote]] = defaultdict(list)
    for quote in quotes:
        by_line[quote.gate.line].append(quote)
    labels = {line: next((quote.label for quote in own if quote.label), "") for line, own in by_line.items()}
    digits = len(str(max(by_line, default=0)))
    lines = []
    for line, own in sorted(by_line.items()):
        text = Text()
        text.append(f"{'▶' if line in current else ' '}{line:>{digits}} ", "bold" if line in current else "")
        text.append(f"{labels[line]} " if labels[line] else "", "dim")
        source = printable(origins.line(line)).partition("#")[0] or str(own[0].gate)
        style = "bold reverse" if any(quote.is_guilty for quote in own) else "bold"
        excerpt = _excerpt(source, [quote.gate.qubits for quote in own], width - len(text), style)
        lines += _broken(text + excerpt, width, digits + 2)
    return lines


def _broken(text: Text, width: int, indent: int) -> list[Text]:
    """Between groups of targets, and never inside one that fits a line."""
    first, *groups = text.divide([found.start() for found in re.finditer(r" \[", text.plain)])
    lines = [first]
    for group in groups:
        if len(lines[-1]) + len(group) <= width:
            lines[-1].append_text(group)
        else:
            lines.append(Text(" " * max(0, min(indent, width + 1 - len(group)))) + group[1:])
    for line in lines:
        if len(line) > width and line.plain.endswith(" …"):
            line.right_crop(2)
    return lines


def _excerpt(source: str, groups: Sequence[tuple[int, ...]], width: int, style: str) -> Text:
    """As many of the targets round the marked ones as fit. The marked ones wrap if they must."""
    head = found[0] if (found := _HEAD.match(source)) else ""
    targets = re.sub(r" *\* *", "*", source[len(head) :]).split()
    spans = sorted({span for group in groups for span in _spans(targets, group)})
    step = max((end - start for start, end in spans), default=1)

    def written(name: str, reach: int) -> Text:
        text, done = Text(name), 0
        for number, (start, end) in enumerate(spans):
            first = max(done, start - reach)
            stop = min(end + reach, spans[number + 1][0] if number + 1 < len(spans) else len(targets))
            text.append(" …" if first > done else "", "dim").append(
                "".join(f" {t}" for t in targets[first:start]), "dim"
            )
            text.append(" ").append(f"[{' '.join(targets[start:end])}]", style)
            text.append("".join(f" {target}" for target in targets[end:stop]), "dim")
            done = max(end, stop)
        return text.append(" …" if done < len(targets) else "", "dim")

    name = head if len(written(head, 0)) <= width else re.sub(r"[\[(].*", "", head)
    reach = 0
    while reach < len(targets) and spans and len(written(name, reach + step)) <= width:
        reach += step
    return written(name, reach)


def _spans(targets: list[str], group: tuple[int, ...]) -> list[tuple[int, int]]:
    """Where a gate's qubits stand among an instruction's targets: as one product, as a pair, or else one by one."""
    qubits = [tuple(map(int, _QUBIT.findall(target))) for target in targets]
    for size in dict.fromkeys([1, len(group)]):
        for start in range(0, len(targets), max(1, size)):
            if group and tuple(qubit for own in qubits[start : start + size] for qubit in own) == group:
                return [(start, start + size)]
    return [(index, index + 1) for index, own in enumerate(qubits) if not set(own).isdisjoint(group)]
