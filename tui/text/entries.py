"""The notebook's entries as rows and as sentences."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ...core.errors import counted, printable
from ...core.results.merit import model_text, unranked_text
from ...core.results.notebook.entry import Entry
from ...core.results.notebook.tables import distance_text, k_text, merit_text, n_text
from .wording import bounds_text, duration


class Column(NamedTuple):
    text: Callable[[Entry], str]
    order: Callable[[Entry], Any]


def _distance_range(entry: Entry) -> tuple[float, float]:
    return (entry.bounds.lower or 1, entry.bounds.upper or math.inf) if entry.k else (0, 0)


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
}


_RANKINGS = ("n", "k", "d", "kd²/n")


def in_order(entries: Iterable[Entry], column: str, is_falling: bool) -> list[Entry]:
    """In an order by merit or size, circuits and models come after the codes."""
    ordered = sorted(entries, key=COLUMNS[column].order, reverse=is_falling)
    return sorted(ordered, key=lambda entry: not entry.is_code) if column in _RANKINGS else ordered


def order_caveat(entries: Sequence[Entry], column: str) -> str:
    """What must be said if some entries are not ranked, or are sorted by ranges that overlap."""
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


def credit(entry: Entry) -> str:
    run = f"by {entry.method} in {duration(entry.seconds)}, on {entry.date[:10]} with version {entry.version}"
    return f"{bounds_text(entry.bounds)}, {run}."
