"""The notebook's entries as rows and as sentences."""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Context
from itertools import pairwise
from typing import Any, NamedTuple

from ...core.errors import counted, printable
from ...core.results.merit import model_text, unranked_text
from ...core.results.notebook.entry import Entry
from ...core.results.notebook.tables import count_text, distance_text, k_text, merit_text, n_text
from ..cells.charset import adapt
from .wording import bounds_text, duration, raised


class Column(NamedTuple):
    text: Callable[[Entry], str]
    order: Callable[[Entry], Any]


def _distance_range(entry: Entry) -> tuple[float, float]:
    return (entry.bounds.lower or 1, entry.bounds.upper or math.inf) if entry.k else (0, 0)


def _short(value: int, rounding: str = ROUND_HALF_EVEN) -> str:
    """For a narrow cell. The text under the table has every digit."""
    return f"{value:,}" if value < 10**7 else f"{Context(3, rounding).create_decimal(value):.2e}".replace("+", "")


def _failure_cell(entry: Entry) -> str:
    if not (tally := entry.at_d) or not (failure := tally.failure):
        return ""
    short = _short(int(failure.value), ROUND_HALF_EVEN if failure.exact else ROUND_CEILING)
    return raised(tally.term if tally.is_chance else tally.term.replace(f"{failure.value:,}", short, 1))


def _count_order(entry: Entry) -> tuple[int, ...]:
    """The best is least: the highest d, and then the fewest logicals."""
    return (-entry.at_d.weight, entry.at_d.logicals) if entry.at_d else ()


def _failure_order(entry: Entry) -> tuple[float, ...]:
    """The best is least. As p falls, a higher power beats any coefficient; a chance has its power in it."""
    if not (tally := entry.at_d) or not (failure := tally.failure):
        return ()
    return (0 if tally.is_chance else -failure.order, failure.value, failure.exact)


COLUMNS = {
    "code": Column(lambda entry: printable(entry.name), lambda entry: entry.name),
    "n": Column(n_text, lambda entry: entry.n),
    "k": Column(k_text, lambda entry: entry.k),
    "d": Column(distance_text, _distance_range),
    "kd²/n": Column(merit_text, lambda entry: entry.merit or (0, 0)),
    "method": Column(lambda entry: entry.method, lambda entry: entry.method),
    "time": Column(lambda entry: duration(entry.seconds), lambda entry: entry.seconds),
    "date": Column(lambda entry: entry.date[:10], lambda entry: entry.date),
    "remark": Column(lambda entry: printable(entry.remark), lambda entry: entry.remark),
    "at d": Column(lambda entry: count_text(entry, _short), _count_order),
    "failure": Column(_failure_cell, _failure_order),
}
COUNTED = ("at d", "failure")


_RANKINGS = ("n", "k", "d", "kd²/n")


def in_order(entries: Iterable[Entry], column: str, is_falling: bool) -> list[Entry]:
    """In an order by merit or size, circuits and models come after the codes."""
    ordered = sorted(entries, key=COLUMNS[column].order, reverse=is_falling)
    if column in COUNTED:
        return sorted(ordered, key=lambda entry: _group(entry, column))
    return sorted(ordered, key=lambda entry: not entry.is_code) if column in _RANKINGS else ordered


def _group(entry: Entry, column: str) -> int:
    """Figures that cannot be compared are sorted apart: those of codes, of models, chances, and then none."""
    if not (entry.at_d and COLUMNS[column].order(entry)):
        return 3
    return 2 if column == "failure" and entry.at_d.is_chance else int(not entry.is_code)


def _count_caveat(entries: Sequence[Entry], column: str) -> str:
    groups = {_group(entry, column) for entry in entries} - {3}
    if not groups:
        return "None of these has that figure yet. Open a code, and press h to count."
    has_bound = any(entry.at_d and entry.at_d.failure and not entry.at_d.failure.exact for entry in entries)
    sentences = {
        "By d first, and then by the count.": column == "at d",
        adapt("A term with ≤ is an upper bound, so the order is not proven."): column == "failure" and has_bound,
        "Codes and models are ranked apart." if 0 in groups else "Chances are ranked apart.": len(groups) > 1,
    }
    return " ".join(sentence for sentence, holds in sentences.items() if holds)


def order_caveat(entries: Sequence[Entry], column: str) -> str:
    """What must be said if some entries are not ranked, or are sorted by ranges that overlap."""
    if column in COUNTED:
        return _count_caveat(entries, column)
    codes, models = [entry for entry in entries if entry.is_code], [entry for entry in entries if not entry.is_code]
    apart = unranked_text(len(models)) if models and column in _RANKINGS and (codes or column == "kd²/n") else ""
    doubt = _doubt(codes, column, "code") or _doubt(models, column, "model")
    return "\n".join(filter(None, [doubt, apart]))


def _doubt(entries: Sequence[Entry], column: str, noun: str) -> str:
    if column not in ("d", "kd²/n"):
        return ""
    ranges = sorted(map(COLUMNS[column].order, entries), reverse=True)
    if all(below[1] <= above[0] for above, below in pairwise(ranges)):
        return ""
    rivals = sum(most > ranges[0][0] for _, most in ranges[1:])
    doubt = f": {counted(rivals + 1, noun)} could have the highest {column}" if rivals else ""
    return f"Sorted by lower bounds, so the order is not proven{doubt}."


def matches(entry: Entry, wanted: str) -> bool | None:
    """Each word is a part of the entry's text, or a test such as `d>=10`. None if the bounds leave a test open."""
    text = f"{entry.name} {entry.source or ''} {entry.method} {entry.date[:10]} {entry.remark}".casefold()
    ranges = {"n": (entry.n, entry.n), "k": (entry.k, entry.k), "d": _distance_range(entry)}
    answer: bool | None = True
    for word in wanted.casefold().split():
        sign, limit = word[1:].rstrip("0123456789"), word[1:].lstrip("<=>")
        if word[0] in ranges and sign in ("<", "<=", "=", ">=", ">") and limit.isdecimal():
            (least, most), value = ranges[word[0]], float(limit)
            possible = {"<": least < value, "=": least <= value <= most, ">": most > value}
            outcomes = {relation in sign for relation in possible if possible[relation]}
            if True not in outcomes:
                return False
            if False in outcomes:
                answer = None
        elif word not in text:
            return False
    return answer


def model_note(entry: Entry) -> str:
    return f"A circuit or model, with no kd²/n: {model_text(entry.n, entry.k)}."


def tally_lines(entry: Entry) -> list[str]:
    """Every sector that was counted, also one that is not in the table because its distance may be above d."""
    lines = []
    for tally in entry.tallies:
        where = "" if tally.sector == "all" else f"Sector {tally.sector}: "
        found = f"{where}{counted(tally.logicals, 'logical')} of weight {tally.weight}"
        if tally.weight != entry.bounds.lower:
            found += ", which is above d" if tally.weight > (entry.bounds.upper or math.inf) else ", which may exceed d"
        lines.append(found + (f"; leading failure term {raised(tally.term)}." if tally.failure else "."))
    return lines


def twin_line(entry: Entry, same: Sequence[Entry]) -> str:
    """`same` holds the entry too."""
    first, *others = (printable(one.name) for one in same if one.fingerprint != entry.fingerprint)
    return f"The same code, renumbered: {first}" + (f" and {len(others):,} more" if others else "")


def credit(entry: Entry) -> str:
    run = f"by {entry.method} in {duration(entry.seconds)}, on {entry.date[:10]} with version {entry.version}"
    return f"{bounds_text(entry.bounds)}, {run}."
