"""Long work in a thread of its own, so that a stop is obeyed even in the middle of a compilation."""

import threading
from collections.abc import Callable

from ..errors import InputError
from . import clock

_GRACE = 0.2
"""Seconds for work that has been halted to enter what it has."""


def watch(
    work: Callable[[], object], halt: threading.Event, timeout: float | None, meanwhile: Callable[[], object] = bool
) -> str:
    """Until it ends, `halt` is set or the time is out. Returns `timeout` in the last case, and else `stopped`."""
    started, ended, errors = clock.now(), threading.Event(), list[BaseException]()

    def guarded() -> None:
        try:
            work()
        except MemoryError:
            errors.append(InputError("The machine ran out of memory. Give a lower --memory, or fewer --threads."))
        except BaseException as error:
            errors.append(error)
        finally:
            ended.set()

    state = "stopped"
    threading.Thread(target=guarded, name="linkedcluster-search").start()
    try:
        while not halt.is_set() and not ended.wait(0.02):
            if timeout is not None and clock.now() - started >= timeout:
                state = "timeout"
                break
            meanwhile()
    finally:
        halt.set()
        ended.wait(_GRACE)
    if errors:
        raise errors[0]
    return state
