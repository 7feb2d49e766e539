"""Who hears of a question while it is being answered."""

import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import InputError, printable

_EVERY = 0.5
"""Seconds between two lines of progress."""


class Audience:
    """This one is a script, which hears only the answer. A command passes its own, as `progress`."""

    keeps_records = True

    @contextmanager
    def attend(self, stop: Callable[[], object], now: Callable[[], Any]) -> Iterator[None]:
        """Round each stretch of long work. `now` gives what is known so far, which prints as one line."""
        yield

    def take(self, answer: Any) -> None:
        """A part of the answer that is final, though more work follows."""

    def say(self, remark: str) -> None:
        pass

    def fall_short(self, remark: str) -> None:
        """Less was done than was asked, and the answer itself does not show it."""
        warnings.warn(remark, stacklevel=4)

    def fail(self, error: InputError) -> None:
        """The work broke off. If this returns, the function gives what had been reached."""
        raise error


class _Watching(Audience):
    """One line on standard error, which a terminal and Jupyter both write over."""

    @contextmanager
    def attend(self, stop: Callable[[], object], now: Callable[[], Any]) -> Iterator[None]:
        started, ended, width = time.monotonic(), threading.Event(), 0

        def show(end: str) -> None:
            nonlocal width
            line = printable(f"{time.monotonic() - started:.1f} s  {now()}").ljust(width)
            width = len(line)
            print(f"\r{line}", end=end, file=sys.stderr, flush=True)

        def follow() -> None:
            while not ended.wait(_EVERY):
                show("")

        follower = threading.Thread(target=follow, name="linkedcluster-progress")
        follower.start()
        try:
            yield
        finally:
            ended.set()
            follower.join()
            show("\n")

    def say(self, remark: str) -> None:
        print(remark, file=sys.stderr, flush=True)


def audience_for(progress: bool | Audience) -> Audience:
    if isinstance(progress, Audience):
        return progress
    return _Watching() if progress else Audience()
