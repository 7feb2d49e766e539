"""Search many codes, one to a line of LIST, and report each in order.

A line is what the other commands take as CODE, with its options. Exit status: 0 the list is done, even if some
lines are bad; 2 bad usage; 130 interrupted.
"""

import io
import json
import os
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path
from typing import IO

from rich.text import Text

from ...core.errors import InputError, counted, printable
from ...core.methods.settings import Settings
from ...core.questions.screen.ranking import Contender, Ranking
from ...core.questions.screen.screening import Job, Record, Screening, loaded
from ...core.results.merit import Merit, has_merit, model_text, unranked_text
from ...core.results.result import Bounds
from ...core.runtime import clock
from ...core.runtime.cores import usable_cores
from ..text import output
from ..text.arguments import Parser, how_to_load, keep_apart, options_of
from ..text.wording import bounds_text
from . import DONE, INTERRUPTED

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


class _Score:
    """The counts so far, and what is known of the best code."""

    def __init__(self, at_least: int | None) -> None:
        self.counts: Counter[str] = Counter()
        self.ranking = Ranking(at_least)
        self.news = ""
        self.is_whole = False

    def take(self, record: Record) -> str:
        outcome = _outcome(record)
        self.counts[outcome] += 1
        if outcome in ("pass", "undecided", "proven", "bounded"):
            self.ranking.take(record)
        return outcome

    def lines(self) -> list[str]:
        counts = ", ".join(f"{count:,} {outcome}" for outcome, count in sorted(self.counts.copy().items()))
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
    threads = usable_cores() if options.threads is None else options.threads
    Settings(timeout=options.timeout, threads=threads, at_least=options.at_least)  # refuses a bad one now
    score, started = _Score(options.at_least), clock.now()
    screening = Screening(
        threads, options.at_least, options.timeout, options.scheduler, lambda text: setattr(score, "news", text)
    )
    with ExitStack() as stack:
        lines = _lines(stack.enter_context(_opened_list(options)))
        kept = stack.enter_context(_opened_output(options.output)) if options.output else None
        signalled = stack.enter_context(output.stopping_on_signals(screening.stop))
        show = stack.enter_context(output.progress(lambda: Text("\n".join(score.lines()))))
        earlier = _resumed(kept, lines, options) if kept else ()
        fresh = stack.enter_context(closing(_kept(screening.records(map(_job, lines)), kept)))
        for record, text in chain(earlier, fresh):
            outcome = score.take(record)
            if options.json:
                show(text)
            elif outcome not in ("fail", "with k = 0"):
                show(output.in_charset(_line(record)))
        score.is_whole = not signalled.is_set()
        if not options.json:
            news, score.news = score.news, "Searching the codes that could be the best. Ctrl-C shows what is known."
            deadline = clock.now() + max(_LEAST_SETTLING, clock.now() - started)
            score.ranking.settle(
                lambda source: loaded(_job(source).code),
                lambda: signalled.is_set() or clock.now() > deadline,
                timeout=options.timeout,
                threads=threads,
            )
            score.news = news
    if not options.json:
        output.say(*score.lines())
    return INTERRUPTED if signalled.is_set() else DONE


def _opened_list(options: Namespace) -> IO[bytes]:
    if options.list == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("Nothing is piped in. Pipe a list in, or give a file name in place of '-'.")
        return sys.stdin.buffer
    if options.output:
        keep_apart(options.output, [options.list])
    try:
        return open(options.list, "rb")
    except OSError as error:
        raise InputError(f"Cannot read {options.list}: {error.strerror}. Name a file with one code a line.") from None


def _lines(file: IO[bytes]) -> Iterator[str]:
    """Without blank lines and comments."""
    start = file.peek(2)[:2] if isinstance(file, io.BufferedReader) else b""
    text = io.TextIOWrapper(file, "utf-16" if start in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
    return (line for line in map(str.strip, text) if line and not line.startswith("#"))


def _job(line: str) -> Job:
    try:
        return Job(line, how_to_load(options_of(line)))
    except InputError as error:
        return Job(line, error)


def _opened_output(path: Path) -> IO[bytes]:
    try:
        return open(path, "ab+" if os.path.isfile(path) or not os.path.exists(path) else "ab", buffering=0)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None


def _resumed(file: IO[bytes], lines: Iterator[str], options: Namespace) -> Iterator[tuple[Record, str]]:
    """The records that an earlier run has kept. A last line that a kill cut short is taken away."""
    if not file.readable():
        return
    size = 0
    with open(options.output, "rb") as kept:
        for number, text in enumerate(kept, 1):
            if not text.endswith(b"\n") and text.startswith(b'{"source": '[: len(text)]):
                break
            try:
                record = json.loads(text)
                target = (record["at_least"] or {}).get("target") if "error" not in record else options.at_least
                fits = record["source"] == next(lines, None) and target == options.at_least and bool(_outcome(record))
            except (ValueError, KeyError, TypeError, AttributeError):
                fits = False
            if not fits:
                raise InputError(
                    f"Line {number} of {options.output} is not from this list with this --at-least. "
                    "The file has been left as it is. Give another name, or delete it to start afresh."
                )
            size += len(text)
            yield record, text.decode().rstrip()
    file.truncate(size)


def _kept(records: Generator[Record, None, None], file: IO[bytes] | None) -> Generator[tuple[Record, str], None, None]:
    with closing(records):
        for record in records:
            text = json.dumps({"source": record["source"]} | record)
            data = f"{text}\n".encode()
            while file and data:
                data = data[file.write(data) :]
            yield record, text


def _outcome(record: Record) -> str:
    if "error" in record:
        return "bad"
    if not record["code"]["k"]:
        return "with k = 0"
    if record["at_least"]:
        return {True: "pass", False: "fail", None: "undecided"}[record["at_least"]["holds"]]
    return "proven" if record["exact"] else "bounded"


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
