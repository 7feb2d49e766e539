"""Calling a function in a process of its own, for library code that holds the GIL or can crash.

A helper stays for the next call, so only the first pays for starting it. It ends when its input is closed.
On POSIX it also ends in the middle of a call, as soon as its parent does, however that comes about.
"""

import atexit
import faulthandler
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from io import FileIO
from typing import Any, TypeVar
from weakref import WeakSet

_Value = TypeVar("_Value")

_START = f"""
import pickle, sys
sys.path[:], lifeline = pickle.load(sys.stdin.buffer)
from {__name__} import end_with, serve
end_with(lifeline)
for module in sys.argv[1:]:
    __import__(module)
serve()
"""
_idle: dict[tuple[int, str], list["Helper"]] = {}
"""By their purpose, and by the process that started them: a forked child must not talk to its parent's."""
_lifelines: WeakSet[FileIO] = WeakSet()
"""Our ends of pipes that are never written to. The system closes them when this process ends."""
_KILLED = -9


class Abandoned(Exception):
    """The call was halted, took too long, or crashed."""

    def __init__(self, status: int | None = None) -> None:
        super().__init__(status)
        self.has_crashed = status not in (None, 0, 1, _KILLED)
        """By a fault of its own. A process that is short of memory is killed, or ends with an exception."""


class Helper:
    """Use it in a `with` block, which gives it back for the next caller."""

    def __init__(self, purpose: str, *modules: str) -> None:
        """It imports the modules as it starts."""
        self._key = (os.getpid(), purpose)
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        try:
            reading, writing = os.pipe()
            self._lifeline = FileIO(writing, "w")
            _lifelines.add(self._lifeline)
            with FileIO(reading):
                # In a session of its own, it does not get the terminal's Ctrl-C.
                command = [sys.executable, "-P", "-c", _START, *modules]
                passed = [] if sys.platform == "win32" else [reading]
                self._process = subprocess.Popen(command, **pipes, pass_fds=passed, start_new_session=True)
            self._send((sys.path, reading))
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
                raise Abandoned(self._process.returncode) from error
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
        self._lifeline.close()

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
    gc.set_threshold(50_000, 20, 100)  # with Numba loaded, full collections would take a tenth of the time
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing that a library prints gets among the answers
    with suppress(EOFError):
        while True:
            function, arguments, seconds = pickle.load(sys.stdin.buffer)
            # This timer needs no GIL. Windows cannot wait for more than 49 days.
            faulthandler.dump_traceback_later(min(seconds, threading.TIMEOUT_MAX - 1), exit=True)
            try:
                answer = function(*arguments), None
            except Exception as error:
                answer = None, error  # type: ignore[assignment]
            faulthandler.cancel_dump_traceback_later()
            pickle.dump(answer, answers)
            answers.flush()


def end_with(lifeline: int) -> None:
    """Have the system end this process when the pipe is closed. No Python runs for that, so it needs no GIL."""
    if sys.platform != "win32":
        import ctypes
        import fcntl

        libc = ctypes.CDLL(None)
        libc.signal(int(signal.SIGIO), libc._exit)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGIO])
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
        with suppress(BlockingIOError):
            os.read(lifeline, 1)  # it returns only if the pipe is closed already
            os._exit(1)


@contextmanager
def memory_limit(more: int, exceeded: Exception) -> Iterator[None]:
    """For a helper, on Linux: raise `exceeded` in place of taking more than so many further bytes."""
    if sys.platform != "linux" or not os.path.exists("/proc/self/statm"):
        yield
        return
    import resource

    with open("/proc/self/statm") as sizes:
        limit = int(sizes.read().split()[0]) * resource.getpagesize() + more
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    if soft != resource.RLIM_INFINITY and soft < limit:  # the user's own limit comes first
        yield
        return
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # some libraries crash instead
    resource.setrlimit(resource.RLIMIT_AS, (limit, hard))
    try:
        yield
    except MemoryError:
        raise exceeded from None
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (soft, hard))


def _drop_lifelines() -> None:
    """A forked child must not keep its parent's helpers alive."""
    for lifeline in list(_lifelines):
        lifeline.close()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_drop_lifelines)


@atexit.register
def _close_all() -> None:
    for (owner, _), helpers in _idle.items():
        if owner == os.getpid():
            for idle in helpers:
                idle.close()
