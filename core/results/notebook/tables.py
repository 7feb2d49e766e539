"""The notebook as a table for other programs. A bound stays a bound, and users' text stays text."""

import csv
import io
import json
import re
from collections.abc import Callable, Sequence
from typing import Any

from ...codes.recipes import looks_like_recipe
from ...errors import counted, printable
from ..exports import spreadsheet_text
from . import latex
from .entry import Entry

_HEADINGS = ("code", "n", "k", "d", "kd²/n", "method", "seconds", "date", "remark")
_CAVEAT = "A range or ≥ means that d is not proven, so an order by d or kd²/n may not be the true one."
_COUNTED = ("at d", "failure")
"""These follow the others, if some entry has a count."""
_TERMS = (
    "At d is the number of lightest logicals of one sector, and failure is the leading term of the best decoder's "
    "failure rate there as p falls; ≤ marks an upper bound."
)
_WIDEST_CELL = 60
"""Characters. In LaTeX, a column with a longer text is set as paragraphs."""


def distance_text(entry: Entry) -> str:
    bounds = entry.bounds
    if bounds.lower is None:
        return "none"
    if bounds.exact:
        return str(bounds.lower)
    return f"≥ {bounds.lower}" if bounds.upper is None else f"{bounds.lower} to {bounds.upper}"


def n_text(entry: Entry) -> str:
    return str(entry.n) if entry.is_code else counted(entry.n, "error")


def k_text(entry: Entry) -> str:
    return str(entry.k) if entry.is_code else f"{entry.k} obs."


def merit_text(entry: Entry) -> str:
    return str(entry.merit) if entry.merit else "none"


def count_text(entry: Entry, number: Callable[[int], str] = "{:,}".format) -> str:
    """Such as `1,884 Z`."""
    tally = entry.at_d
    return f"{number(tally.logicals)} {tally.sector}".removesuffix(" all") if tally else ""


def as_json(entries: Sequence[Entry]) -> str:
    return json.dumps({"schema": 1, "codes": list(map(_record, entries))}, indent=1) + "\n"


def as_csv(entries: Sequence[Entry]) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    for number, record in enumerate(map(_record, entries)):
        record["witness"] = record["witness"] and json.dumps(record["witness"])
        if not number:
            writer.writerow(record)
        writer.writerow(
            spreadsheet_text(_encodable(cell)) if isinstance(cell, str) else cell for cell in record.values()
        )
    return buffer.getvalue()


def as_markdown(entries: Sequence[Entry]) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|&~^$!#])", r"\\\1", text)

    headings = _headings(entries)
    cells = ([escaped(cell) for cell in _cells(entry)[: len(headings)]] for entry in entries)
    table = "".join(f"| {' | '.join(row)} |\n" for row in [headings, ["---"] * len(headings), *cells])
    return table + "".join(f"\n{note}\n" for note in _notes(entries))


def as_latex(entries: Sequence[Entry]) -> str:
    def line(name: str, *others: str) -> str:
        first = latex.as_code(name) if looks_like_recipe(name) else latex.as_text(name)
        cells = [first, *map(latex.as_text, others)]
        if len(cells) > len(_HEADINGS):
            cells[-1] = re.sub(r"p\\textasciicircum\{\}(\d+)$", r"$p^{\1}$", re.sub("p$", "$p$", cells[-1]))
        return " & ".join(cells) + r" \\"

    headings = _headings(entries)
    rows = [_cells(entry)[: len(headings)] for entry in entries]
    columns = "".join(
        "p{8cm}" if any(len(row[index]) > _WIDEST_CELL for row in rows) else side
        for index, side in enumerate("lrrrrlrllrr"[: len(headings)])
    )
    more = " & at $d$ & failure" if len(headings) > len(_HEADINGS) else ""
    lines = [rf"code & $n$ & $k$ & $d$ & $kd^2/n$ & method & seconds & date & remark{more} \\ \hline"]
    lines += [line(*row) for row in rows]
    shape = "p{15cm}" if more else "l"
    notes = [rf"\multicolumn{{{len(headings)}}}{{{shape}}}{{{latex.as_text(note)}}}" for note in _notes(entries)]
    if notes:
        lines.append(r"\hline " + " \\\\\n".join(notes))
    return "\n".join([rf"\begin{{tabular}}{{{columns}}}", *lines, r"\end{tabular}", ""])


BY_SUFFIX = {".csv": as_csv, ".json": as_json, ".md": as_markdown, ".tex": as_latex}


def _headings(entries: Sequence[Entry]) -> Sequence[str]:
    return _HEADINGS + _COUNTED if any(entry.at_d for entry in entries) else _HEADINGS


def _notes(entries: Sequence[Entry]) -> list[str]:
    has_bounds = any(entry.k and not entry.bounds.exact for entry in entries)
    return [_CAVEAT] * has_bounds + [_TERMS] * any(entry.at_d for entry in entries)


def _encodable(text: str) -> str:
    """Python keeps a file name's bytes that are not UTF-8 as lone surrogates. They are spelt out, as in `\\xff`."""
    spelt = re.sub("[\udc80-\udcff]", lambda found: f"\\x{ord(found[0]) & 0xFF:02x}", text)
    return spelt.encode(errors="backslashreplace").decode()


def _cells(entry: Entry) -> list[str]:
    numbers = [n_text(entry), k_text(entry), distance_text(entry), merit_text(entry)]
    cells = [entry.name, *numbers, entry.method, f"{entry.seconds:.3g}", entry.date[:10], entry.remark]
    cells += [count_text(entry), entry.at_d.term if entry.at_d else ""]
    return [printable(_encodable(cell)) for cell in cells]


def _record(entry: Entry) -> dict[str, Any]:
    bounds, merit = entry.bounds, entry.merit
    about = {name: getattr(entry, name) for name in ("name", "source", "kind", "n", "k", "q")}
    known = {"lower": bounds.lower, "upper": bounds.upper, "exact": bounds.exact, "merit": merit and float(merit.least)}
    run = {name: getattr(entry, name) for name in ("method", "seconds", "date", "version", "remark", "fingerprint")}
    most = float(merit.most) if merit and bounds.upper else None
    later = {"witness": bounds.witness and bounds.witness.to_json(), "merit_upper": most}
    return about | known | run | later | _count_record(entry)


def _count_record(entry: Entry) -> dict[str, Any]:
    tally = entry.at_d
    failure, is_chance = (tally.failure, tally.is_chance) if tally else (None, False)
    return {
        "count": tally.logicals if tally else None,
        "count_sector": tally.sector if tally else None,
        "failure_order": failure.order if failure else None,
        "failure_coefficient": failure.value if failure and not is_chance else None,
        "failure_chance": failure.value if failure and is_chance else None,
        "failure_exact": failure.exact if failure else None,
    }
