"""Calling a function in a process of its own, for library code that holds the GIL or can crash.

A helper stays for the next call, so only the first pays for starting it. It ends when its input is closed.
"""

import atexit
import faulthandler
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

_Value = TypeVar("_Value")

_START = f"""
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
for module in sys.argv[1:]:
    __import__(module)
from {__name__} import serve
serve()
"""
_idle: dict[tuple[int, str], list["Helper"]] = {}
"""By their purpose, and by the process that started them: a forked child must not talk to its parent's."""


class Abandoned(Exception):
    """The call was halted, took too long, or crashed."""


class Helper:
    """Use it in a `with` block, which gives it back for the next caller."""

    def __init__(self, purpose: str, *modules: str) -> None:
        """It imports the modules as it starts."""
        self._key = (os.getpid(), purpose)
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        try:
            # In a session of its own, it does not get the terminal's Ctrl-C.
            command = [sys.executable, "-P", "-c", _START, *modules]
            self._process = subprocess.Popen(command, **pipes, start_new_session=True)
            self._send(sys.path)
        except OSError as error:
            raise Abandoned from error

    def call(
        self, function: Callable[..., _Value], *arguments: Any, seconds: float, halted: Callable[[], bool] = bool
    ) -> _Value:
        """The function's value, or its exception. It must be one that can be imported."""
        answered = threading.Event()

        def watch() -> None:
            while not answered.wait(0.02):
                if halted():
                    self._process.kill()

        try:
            self._send((function, arguments, seconds))
            threading.Thread(target=watch, name="linkedcluster-helper", daemon=True).start()
            assert self._process.stdout
            value, failure = pickle.load(self._process.stdout)
        except BaseException as error:
            self.close()
            if isinstance(error, OSError | EOFError | pickle.UnpicklingError):
                raise Abandoned from error
            raise
        finally:
            answered.set()
        if halted():  # it may be killed yet, though it has answered
            self.close()
            raise Abandoned
        if failure:
            raise failure
        result: _Value = value
        return result

    def close(self) -> None:
        with suppress(OSError), self._process:
            self._process.kill()

    def __enter__(self) -> "Helper":
        return self

    def __exit__(self, *_: object) -> None:
        if self._process.poll() is None:
            _idle.setdefault(self._key, []).append(self)

    def _send(self, message: object) -> None:
        assert self._process.stdin
        pickle.dump(message, self._process.stdin)
        self._process.stdin.flush()


def helper(purpose: str = "") -> Helper:
    """One that is idle, or a new one."""
    with suppress(KeyError, IndexError):
        while (found := _idle[os.getpid(), purpose].pop())._process.poll() is not None:
            found.close()
        return found
    return Helper(purpose)


def start_early(module: str) -> None:
    """Have a helper import a module now, while this process does something else."""
    if not _idle.get((os.getpid(), "")):
        with suppress(Abandoned), Helper("", module):
            pass


def serve() -> None:
    """The helper's side."""
    answers = os.fdopen(os.dup(1), "wb")
    busy = threading.Event()
    threading.Thread(target=_end_with_parent, args=[os.getppid(), busy], daemon=True).start()
    os.dup2(2, 1)  # so that nothing that a library prints gets among the answers
    with suppress(EOFError):
        while True:
            function, arguments, seconds = pickle.load(sys.stdin.buffer)
            busy.set()
            # This timer needs no GIL, so it ends the helper even if its parent has been killed.
            faulthandler.dump_traceback_later(seconds, exit=True)
            try:
                answer = function(*arguments), None
            except Exception as error:
                answer = None, error  # type: ignore[assignment]
            faulthandler.cancel_dump_traceback_later()
            busy.clear()
            pickle.dump(answer, answers)
            answers.flush()


def _end_with_parent(parent: int, busy: threading.Event) -> None:
    while busy.wait() and os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


@atexit.register
def _close_all() -> None:
    for (owner, _), helpers in _idle.items():
        if owner == os.getpid():
            for idle in helpers:
                idle.close()
