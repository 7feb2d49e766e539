"""The notebook's entries as rows, as sentences and as a plot."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...core.errors import printable
from ...core.results.notebook.entry import Entry
from ...core.results.notebook.tables import distance_text, merit_text
from .render.figure import Mark
from .render.plot import Plot, Series
from .wording import bounds_text, duration


class Column(NamedTuple):
    text: Callable[[Entry], str]
    order: Callable[[Entry], Any]


COLUMNS = {
    "code": Column(lambda entry: printable(entry.name), lambda entry: entry.name),
    "n": Column(lambda entry: str(entry.n), lambda entry: entry.n),
    "k": Column(lambda entry: str(entry.k), lambda entry: entry.k),
    "d": Column(distance_text, lambda entry: (entry.bounds.lower or 0, entry.bounds.upper or 0)),
    "kd²/n": Column(merit_text, lambda entry: (entry.merit, entry.bounds.upper or 0)),
    "method": Column(lambda entry: entry.method, lambda entry: entry.method),
    "time": Column(lambda entry: duration(entry.seconds), lambda entry: entry.seconds),
    "date": Column(lambda entry: entry.date[:10], lambda entry: entry.date),
    "remark": Column(lambda entry: printable(entry.remark), lambda entry: entry.remark),
}


def matches(entry: Entry, wanted: str) -> bool:
    """Each word is a part of the entry's text, or a test such as `d>=10`, which reads the d that is proven."""
    text = f"{entry.name} {entry.source or ''} {entry.method} {entry.date[:10]} {entry.remark}".casefold()
    values = {"n": entry.n, "k": entry.k, "d": entry.bounds.lower or 0}
    for word in wanted.casefold().split():
        sign, limit = word[1:].rstrip("0123456789"), word[1:].lstrip("<=>")
        if word[0] in values and sign in ("<", "<=", "=", ">=", ">") and limit.isdecimal():
            difference = values[word[0]] - float(limit)
            if ("<" if difference < 0 else ">" if difference else "=") not in sign:
                return False
        elif word not in text:
            return False
    return True


def credit(entry: Entry) -> str:
    run = f"by {entry.method} in {duration(entry.seconds)}, on {entry.date[:10]} with version {entry.version}"
    return f"{bounds_text(entry.bounds)}, {run}."


def entries_plot(entries: Sequence[Entry], chosen: Entry) -> Plot:
    def points(some: Sequence[Entry]) -> list[tuple[float, float]]:
        return list({(entry.n, entry.bounds.lower) for entry in some if entry.bounds.lower})

    groups = {
        Mark("▲", "second", "d is at least this"): [entry for entry in entries if not entry.bounds.exact],
        Mark("●", "first", "proven"): [entry for entry in entries if entry.bounds.exact],
        Mark("@", "alarm", "the chosen code"): [chosen],
    }
    # A curve of one point draws no line.
    return Plot("n", "d", [Series(mark, points(some), points(some)[:1]) for mark, some in groups.items()])
