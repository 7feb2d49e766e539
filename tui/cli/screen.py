"""Search many codes, one to a line of LIST, and report each in order.

A line is what the other commands take as CODE, with its options. Exit status: 0 the list is done, even if some
lines are bad; 2 bad usage; 130 interrupted.
"""

import json
from argparse import Namespace
from collections import Counter
from pathlib import Path

from rich.text import Text

from ...core.api.screen import screen
from ...core.errors import counted, printable
from ...core.questions.screen.jobs import job_of
from ...core.questions.screen.kept import outcome
from ...core.questions.screen.ranking import Contender, Ranking
from ...core.questions.screen.screening import Record, loaded
from ...core.results.merit import Merit, has_merit, model_text, unranked_text
from ...core.results.result import Bounds
from ...core.runtime import clock
from ..text import output
from ..text.arguments import Parser
from ..text.audience import Terminal
from ..text.wording import bounds_text
from . import DONE, INTERRUPTED

_OPTIONS = ("at_least", "timeout", "output", "threads", "scheduler")
_LEAST_SETTLING = 10.0
"""Seconds. The search for the best code may take this long, or as long as the list did."""


def add_arguments(parser: Parser) -> None:
    add = parser.add_argument
    add("list", metavar="LIST", help="a file with one CODE a line, or - for standard input")
    add("--at-least", type=int, metavar="D", help="ask only whether d is at least D, which is much quicker")
    add("--timeout", type=float, metavar="S", help="seconds for each code")
    add("--output", type=Path, metavar="FILE", help="keep a line of JSON for each code there, and resume from it")
    parser.add_threads()
    add("--scheduler", metavar="ADDRESS", help="send the codes to this Dask cluster")
    parser.add_json()


class _Score(Terminal):
    """The counts so far, and what is known of the best code."""

    keeps_records = False

    def __init__(self, at_least: int | None, is_json: bool) -> None:
        super().__init__(lambda _: Text("\n".join(self.lines())))
        self._is_json = is_json
        self.counts: Counter[str] = Counter()
        self.ranking = Ranking(at_least)
        self.news = ""
        self.is_whole = False

    def take(self, record: Record) -> None:
        self.counts[kind := outcome(record)] += 1
        if kind in ("pass", "undecided", "proven", "bounded"):
            self.ranking.take(record)
        if self._is_json:
            self.show(json.dumps(record))
        elif kind not in ("fail", "with k = 0"):
            self.show(output.in_charset(_line(record)))

    def say(self, remark: str) -> None:
        self.news = remark

    def lines(self) -> list[str]:
        counts = ", ".join(f"{count:,} {kind}" for kind, count in sorted(self.counts.copy().items()))
        lines = [f"{counted(self.counts.total(), 'code')}: {counts}." if counts else "No code yet.", self.news]
        unranked = unranked_text(self.ranking.unranked) if self.ranking.unranked else ""
        return list(filter(None, [*lines, *self._best(), unranked]))

    def _best(self) -> list[str]:
        leader, rivals, so_far = self.ranking.leader, self.ranking.rivals(), "" if self.is_whole else " so far"
        if not leader:
            return []
        if not rivals:
            return [f"Best{so_far}: {_with_merit(leader)}"]
        hope = max(rivals, key=lambda one: one.merit.most)
        merit = Merit(leader.merit.least, max(leader.merit.most, hope.merit.most))
        return [
            f"The best{so_far} is not known: {len(rivals) + 1:,} codes could be it, with {_merit_text(merit)}.",
            f"Highest lower bound: {_with_merit(leader)}",
            f"Could beat it: {_with_merit(hope)}",
        ]


def run(options: Namespace) -> int:
    score, started = _Score(options.at_least, options.json), clock.now()
    screen(options.list, progress=score, **{name: getattr(options, name) for name in _OPTIONS})
    score.is_whole = not score.signalled.is_set()
    if not options.json:
        if score.is_whole:
            _settle(score, options, clock.now() + max(_LEAST_SETTLING, clock.now() - started))
        output.say(*score.lines())
    return INTERRUPTED if score.signalled.is_set() else DONE


def _settle(score: _Score, options: Namespace, deadline: float) -> None:
    news, score.news = score.news, "Searching the codes that could be the best. Ctrl-C shows what is known."
    with score.attend(bool, bool):
        score.ranking.settle(
            lambda source: loaded(job_of(source).code),
            lambda: score.signalled.is_set() or clock.now() > deadline,
            timeout=options.timeout,
            threads=options.threads,
        )
    score.news = news


def _line(record: Record) -> str:
    if "error" in record:
        return printable(f"{record['source']}  error: {record['error']}")
    n, k, bounds = record["code"]["n"], record["code"]["k"], Bounds(record["lower"], record["upper"])
    if has_merit(record["code"].get("kind")):
        return _described(record["source"], n, k, bounds)
    return printable(f"{record['source']}  {model_text(n, k)}, {bounds_text(bounds)}")


def _described(source: str, n: int, k: int, bounds: Bounds) -> str:
    return printable(f"{source}  n = {n}, k = {k}, {bounds_text(bounds)}")


def _with_merit(one: Contender) -> str:
    return f"{_described(one.source, one.n, one.k, one.bounds)}, {_merit_text(one.merit)}"


def _merit_text(merit: Merit) -> str:
    return f"kd²/n = {merit}" if merit.least == merit.most else f"kd²/n {merit}"
