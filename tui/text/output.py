"""Results on standard output, progress on standard error, and stopping on a signal."""

import json
import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from rich.console import Console, Group, RenderableType
from rich.segment import Segment, Segments
from rich.text import Text

from ...core.codes.code import Code
from ...core.results.result import SCHEMA
from ...core.runtime import clock
from ...core.runtime.progress import Watcher, current, watched
from ..cells import charset
from ..cells.palette import Palette, palette_for
from . import wording


def width() -> int:
    return shutil.get_terminal_size((100, 24)).columns if sys.stdout.isatty() else 100


def palette() -> Palette:
    """Many terminals give their background as the last number of COLORFGBG. Most of the others are dark."""
    console = Console()
    is_light = os.environ.get("COLORFGBG", "").rpartition(";")[2] in ("7", "15")
    return palette_for(None if console.no_color else console.color_system, not is_light)


def in_charset(line: str) -> str:
    return charset.to_cells(charset.adapt(line)) if charset.ascii_only else line


def say(*lines: str | None) -> None:
    """Plain lines, never wrapped, so that they can be copied and searched."""
    for line in lines:
        if line is not None:
            print(in_charset(line))


def show(renderable: RenderableType) -> None:
    console = Console(width=width(), highlight=False)
    with console.capture() as captured:
        console.print(_in_charset(console, renderable))
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def show_json(record: dict[str, Any]) -> None:
    print(json.dumps({"schema": SCHEMA, **record}))


def introduce(code: Code, d: int | None = None) -> None:
    say(f"{code.name}  {wording.headline(code, d)}", *code.notes)


@contextmanager
def progress(picture: Callable[[], RenderableType]) -> Iterator[Callable[[str], None]]:
    """Redraw a picture on standard error while the block runs, if that is a terminal.

    Gives a function that prints a line of results meanwhile, above the picture if both go to the terminal.
    """
    if not (sys.stderr and sys.stderr.isatty()):
        yield print
        return
    from rich.live import Live

    def shown() -> RenderableType:
        notice = [Text(wording.COMPILING, "yellow")] if clock.compiling.is_set() else []
        return _in_charset(console, Group(picture(), *notice))

    console = Console(stderr=True, highlight=False)
    live = Live(console=console, get_renderable=shown, transient=True, redirect_stdout=False, redirect_stderr=False)
    live.start()
    try:
        yield console.out if sys.stdout.isatty() else print
    finally:
        with suppress(OSError):  # the terminal may have gone away
            live.stop()


@contextmanager
def stopping_on_signals(stop: Callable[[], object]) -> Iterator[threading.Event]:
    """Turn Ctrl-C, SIGTERM and a hang-up into `stop()`. The event says whether one came."""
    came, earlier = threading.Event(), {}

    def handle(*_: object) -> None:
        came.set()
        stop()

    if threading.current_thread() is threading.main_thread():
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)
            if number and (name != "SIGHUP" or signal.getsignal(number) != signal.SIG_IGN):  # respect nohup
                earlier[number] = signal.signal(number, handle)
    try:
        yield came
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)


def _in_charset(console: Console, renderable: RenderableType) -> RenderableType:
    if not charset.ascii_only:
        return renderable
    return Segments(
        [Segment(charset.to_cells(text), style, control) for text, style, control in console.render(renderable)]
    )


@contextmanager
def loading() -> Iterator[None]:
    """Show what a long load is doing, unless the app already watches it. A short one says nothing."""
    if current() != Watcher():
        yield
        return
    started, stage = time.monotonic(), ""

    def say(text: str) -> None:
        nonlocal stage
        is_first, stage = not stage, text or stage
        if is_first:
            stack.enter_context(progress(lambda: Text(f"{stage} ({time.monotonic() - started:.0f} s). Ctrl-C stops.")))

    with ExitStack() as stack, watched(Watcher(say)):
        yield
