"""The clock of a search. It stands still while libraries load and kernels compile."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

compiling = threading.Event()
"""Set while a kernel is being compiled, so that a screen can say so."""

_lock = threading.Lock()
_pauses = 0
_paused_at = 0.0
_lost = 0.0


def now() -> float:
    with _lock:
        return (_paused_at if _pauses else time.perf_counter()) - _lost


@contextmanager
def paused() -> Iterator[None]:
    global _pauses, _paused_at, _lost
    with _lock:
        _paused_at = _paused_at if _pauses else time.perf_counter()
        _pauses += 1
    try:
        yield
    finally:
        with _lock:
            _pauses -= 1
            _lost += 0 if _pauses else time.perf_counter() - _paused_at
