"""The notebook as a table for other programs. A bound stays a bound, and users' text stays text."""

import csv
import io
import json
import re
from collections.abc import Sequence
from typing import Any

from ...errors import printable
from ..exports import spreadsheet_text
from .entry import Entry

_HEADINGS = ("code", "n", "k", "d", "kd²/n", "method", "seconds", "date", "remark")
_LATEX = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "<": r"\textless{}"}
_LATEX |= {">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"}
_LATEX |= {char: f"\\{char}" for char in "&%$#_{}"}


def distance_text(entry: Entry) -> str:
    bounds = entry.bounds
    if bounds.lower is None:
        return "none"
    if bounds.exact:
        return str(bounds.lower)
    return f"≥ {bounds.lower}" if bounds.upper is None else f"{bounds.lower} to {bounds.upper}"


def merit_text(entry: Entry) -> str:
    return f"{entry.merit:.2f}" if entry.bounds.exact or not entry.k else f"≥ {int(100 * entry.merit) / 100:.2f}"


def as_json(entries: Sequence[Entry]) -> str:
    return json.dumps({"schema": 1, "codes": list(map(_record, entries))}, indent=1) + "\n"


def as_csv(entries: Sequence[Entry]) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    for number, record in enumerate(map(_record, entries)):
        record["witness"] = record["witness"] and json.dumps(record["witness"])
        if not number:
            writer.writerow(record)
        writer.writerow(spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in record.values())
    return buffer.getvalue()


def as_markdown(entries: Sequence[Entry]) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|&~^$!#])", r"\\\1", text)

    rows = [_HEADINGS, ["---"] * len(_HEADINGS), *([escaped(cell) for cell in _cells(entry)] for entry in entries)]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def as_latex(entries: Sequence[Entry]) -> str:
    def escaped(text: str) -> str:
        return "".join(_LATEX.get(char, char) for char in text).replace("≥", r"$\ge$")

    head = "code & $n$ & $k$ & $d$ & $kd^2/n$ & method & seconds & date & remark \\\\ \\hline"
    rows = [" & ".join(map(escaped, _cells(entry))) + r" \\" for entry in entries]
    return "\n".join([r"\begin{tabular}{lrrrrlrll}", head, *rows, r"\end{tabular}", ""])


BY_SUFFIX = {".csv": as_csv, ".json": as_json, ".md": as_markdown, ".tex": as_latex}


def _cells(entry: Entry) -> list[str]:
    numbers = [str(entry.n), str(entry.k), distance_text(entry), merit_text(entry)]
    return list(
        map(printable, [entry.name, *numbers, entry.method, f"{entry.seconds:.3g}", entry.date[:10], entry.remark])
    )


def _record(entry: Entry) -> dict[str, Any]:
    bounds = entry.bounds
    about = {name: getattr(entry, name) for name in ("name", "source", "kind", "n", "k", "q")}
    known = {"lower": bounds.lower, "upper": bounds.upper, "exact": bounds.exact, "merit": entry.merit}
    run = {name: getattr(entry, name) for name in ("method", "seconds", "date", "version", "remark", "fingerprint")}
    return about | known | run | {"witness": bounds.witness and bounds.witness.to_json()}
