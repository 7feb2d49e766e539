"""Many codes in one run."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..methods.settings import Settings
from ..questions.screen import kept
from ..questions.screen.jobs import job_of, jobs_in
from ..questions.screen.screening import Record, Screening
from ..runtime.cores import usable_cores
from ..runtime.storage import keep_apart
from .audience import Audience, audience_for
from .options import question


class Screened:
    """The record of each code, in the order of the list."""

    def __init__(self) -> None:
        self._records: list[Record] = []
        self._counts: Counter[str] = Counter()

    def __iter__(self) -> Iterator[Record]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)

    def to_json(self) -> list[Record]:
        """The command prints one of these to a line."""
        return list(self._records)

    def __repr__(self) -> str:
        return f"<Screened {dict(self._counts.copy())}>"


@question()
def screen(
    codes: str | os.PathLike[str] | Iterable[Any],
    *,
    at_least: int | None = None,
    timeout: float | None = None,
    output: str | os.PathLike[str] | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: bool | Audience = False,
) -> Screened:
    """Search each of `codes`: a file with one to a line, or an iterable of such lines and of whatever `load` takes.

    `timeout` is for each code. A bad one gives a record with `error`, and the rest go on.
    """
    threads, audience = usable_cores() if threads is None else threads, audience_for(progress)
    Settings(timeout=timeout, threads=threads, at_least=at_least)  # refuses a bad one now
    screening, screened = Screening(threads, at_least, timeout, scheduler, audience.say), Screened()
    with ExitStack() as stack:
        if isinstance(codes, str | os.PathLike):
            if output is not None and codes != "-":
                keep_apart(Path(output), [codes])
            jobs = stack.enter_context(jobs_in(os.fspath(codes)))
        else:
            jobs = map(job_of, _iterable(codes))
        file = None if output is None else stack.enter_context(kept.opened(Path(output)))
        stack.enter_context(audience.attend(screening.stop, lambda: screened))
        earlier = kept.resumed(file, jobs, at_least) if file else ()
        fresh = stack.enter_context(closing(kept.written(screening.records(jobs), file)))
        for record in chain(earlier, fresh):
            screened._counts[kept.outcome(record)] += 1
            if audience.keeps_records:
                screened._records.append(record)
            audience.take(record)
    return screened


def _iterable(codes: Any) -> Iterable[Any]:
    if not isinstance(codes, Iterable):
        raise InputError(f"screen() takes many codes, not a {type(codes).__name__}. Put it in a list.")
    return codes
