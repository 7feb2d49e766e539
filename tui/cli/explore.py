"""Explore the distance of a quantum LDPC code. With no CODE, a gallery of samples opens."""

import asyncio
import os
import select
import signal
import sys
import threading
from argparse import Action, Namespace
from difflib import get_close_matches
from shlex import join
from typing import TYPE_CHECKING, Any

from ...core.errors import InputError, excerpt
from ..cells import charset
from ..text.arguments import Parser, load_code
from . import COMMANDS, DONE, OUR_FAULT

if TYPE_CHECKING:
    from ..app import Explorer

_FIRST_FRAME_SECONDS = 1.0
_HANDLED = ("SIGHUP", "SIGTERM", "SIGWINCH", "SIGTSTP", "SIGCONT")
"""Here, or by Textual."""


class _Version(Action):
    def __call__(self, parser: Any, *_: Any) -> None:
        from importlib.metadata import version

        print(f"linkedcluster {version('linkedcluster')}")
        parser.exit()


def add_arguments(parser: Parser) -> None:
    parser.add_code(optional=True)
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    listed = "".join(f"\n  linkedcluster {name:<12} {summary}" for name, summary in COMMANDS.items())
    parser.epilog = f"commands, each with its own --help:{listed}"


def run(options: Namespace) -> int:
    piped = "-" in options.code
    if len(options.code) > 1 and not os.path.exists(first := options.code[0]):
        for command in get_close_matches(first, COMMANDS, 1, 0.7):
            raise InputError(f"There is no command {excerpt(first)}. Did you mean {command}?")
    if not _has_terminal(piped):
        code = join(options.code) or "CODE"
        raise InputError(
            f"The explorer needs a terminal (over SSH, use ssh -t). Without one, run: linkedcluster distance {code}"
        )
    loaded = load_code(options) if piped else None
    if piped:  # the keys must now come from the terminal
        if not hasattr(os, "ttyname"):
            raise InputError("On this system the explorer cannot take a code from a pipe. Give a file name.")
        os.dup2(os.open(os.ttyname(sys.stdout.fileno()), os.O_RDONLY), 0)

    from ..app import Explorer

    return run_app(Explorer((lambda: loaded or load_code(options, find_partner=True)) if options.code else None))


def from_python(source: Any, reading: dict[str, Any]) -> None:
    from ...core.formats.files.loading import load
    from ..app import Explorer

    if source is None and reading:
        raise InputError(f"{min(reading)}= says how to read a code, and none was given. Give one, or leave it out.")
    if not _has_terminal(False):
        raise InputError(
            "explore() needs a terminal, and there is none here. Run it from a script or from IPython in one. "
            "In Jupyter, a code, a result or a count shows its picture as the last line of a cell."
        )
    if threading.current_thread() is not threading.main_thread() or _is_in_a_loop():
        raise InputError("explore() takes over the terminal. Call it from the main thread, outside any async code.")
    code = None if source is None else load(source, **reading)
    charset.ascii_only = charset.terminal_lacks_utf8()
    if run_app(Explorer(None if code is None else lambda: code)) == OUR_FAULT:
        raise RuntimeError("The explorer has failed, as reported above. This is a fault in linkedcluster.")


def _has_terminal(is_piped: bool) -> bool:
    has_keys = is_piped or (sys.stdin and sys.stdin.isatty())
    return bool(sys.stdout and sys.stdout.isatty() and has_keys) and os.environ.get("TERM") != "dumb"


def _is_in_a_loop() -> bool:
    try:
        return bool(asyncio.get_running_loop())
    except RuntimeError:
        return False


def run_app(app: "Explorer") -> int:
    """Run the app, and leave the process as it was."""
    from . import warming

    ended = threading.Event()
    # Unlike asyncio.run, a loop of our own does not wait for a worker that is still loading or compiling.
    loop = asyncio.new_event_loop()
    handlers = {number: signal.getsignal(number) for number in signal.Signals if number.name in _HANDLED}
    interval = sys.getswitchinterval()

    def hang_up(*_: object) -> None:
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # a second one must not cut the saving short
        app.put_away()
        os._exit(129)

    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, hang_up)
        threading.Thread(target=_watch_terminal, args=[ended], daemon=True).start()
    signal.signal(signal.SIGTERM, lambda *_: loop.call_soon_threadsafe(app.exit))
    sys.setswitchinterval(0.001)  # so that keys are answered while a worker runs Python
    warm_up = threading.Timer(_FIRST_FRAME_SECONDS, warming.start)
    warm_up.start()
    try:
        failure = app.run(loop=loop)
    finally:
        warm_up.cancel()
        app.put_away()
        ended.set()
        sys.setswitchinterval(interval)
        for number, handler in handlers.items():
            signal.signal(number, handler or signal.SIG_DFL)
    if failure:
        raise InputError(failure)
    return OUR_FAULT if app.return_code else DONE


def _watch_terminal(ended: threading.Event) -> None:
    """A parent such as `make` may keep the hang-up to itself. Textual would then read the lost terminal for ever."""
    poll = select.poll()
    poll.register(0, select.POLLHUP)
    while not ended.is_set():
        if any(event & select.POLLHUP for _, event in poll.poll(1000)) and not ended.is_set():
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGHUP)
            return
