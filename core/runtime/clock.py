"""The clock of a search. It stands still while libraries load and kernels compile.

A fork waits for that to end. The child would inherit the locks of the compiler or of an import, but not the thread that
releases them.
"""

import logging  # noqa: F401  # so that a fork takes its lock, which the compiler needs, only after the wait
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

compiling = threading.Event()
"""Set while a kernel is being compiled, so that a screen can say so."""

_changed = threading.Condition(threading.Lock())
_pausing: list[threading.Thread] = []
_paused_at = 0.0
_lost = 0.0


def now() -> float:
    with _changed:
        return (_paused_at if _pausing else time.perf_counter()) - _lost


@contextmanager
def paused() -> Iterator[None]:
    global _paused_at, _lost
    with _changed:
        _paused_at = _paused_at if _pausing else time.perf_counter()
        _pausing.append(threading.current_thread())
    try:
        yield
    finally:
        with _changed:
            _pausing.remove(threading.current_thread())
            _lost += 0 if _pausing else time.perf_counter() - _paused_at
            _changed.notify_all()


def _hold_for_a_fork() -> None:
    _changed.acquire()
    _changed.wait_for(lambda: not _pausing or threading.current_thread() in _pausing)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_hold_for_a_fork, after_in_parent=_changed.release, after_in_child=_changed.release)
