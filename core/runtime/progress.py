"""How a long load says what it is doing, and learns that it is no longer wanted."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from ..errors import InputError


class Watcher(NamedTuple):
    say: Callable[[str], object] = str
    halted: Callable[[], bool] = bool


_watcher: ContextVar[Watcher] = ContextVar("watcher", default=Watcher())  # noqa: B039


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    """For the loads of this thread."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def current() -> Watcher:
    return _watcher.get()


def check() -> None:
    if current().halted():
        raise InputError("loading was stopped. Open it again to go on.")


def report(text: str) -> None:
    """Say what comes next, unless the load has been stopped."""
    check()
    current().say(text)
