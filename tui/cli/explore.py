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
from ..text.arguments import Parser, load_code
from . import COMMANDS, DONE, OUR_FAULT

if TYPE_CHECKING:
    from ..app import Explorer

_FIRST_FRAME_SECONDS = 1.0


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
    if not sys.stdout.isatty() or not (piped or (sys.stdin and sys.stdin.isatty())) or os.environ.get("TERM") == "dumb":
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


def run_app(app: "Explorer") -> int:
    from . import warming

    # Unlike asyncio.run, a loop of our own does not wait for a worker that is still loading or compiling.
    loop = asyncio.new_event_loop()

    def hang_up(*_: object) -> None:
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # a second one must not cut the saving short
        app.put_away()
        os._exit(129)

    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, hang_up)
        threading.Thread(target=_watch_terminal, daemon=True).start()
    signal.signal(signal.SIGTERM, lambda *_: loop.call_soon_threadsafe(app.exit))
    sys.setswitchinterval(0.001)  # so that keys are answered while a worker runs Python
    warm_up = threading.Timer(_FIRST_FRAME_SECONDS, warming.start)
    warm_up.start()
    try:
        failure = app.run(loop=loop)
    finally:
        warm_up.cancel()
        app.put_away()
    if failure:
        raise InputError(failure)
    return OUR_FAULT if app.return_code else DONE


def _watch_terminal() -> None:
    """A parent such as `make` may keep the hang-up to itself. Textual would then read the lost terminal for ever."""
    poll = select.poll()
    poll.register(0, select.POLLHUP)
    if any(event & select.POLLHUP for _, event in poll.poll()):
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGHUP)
