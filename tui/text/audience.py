"""A command as the audience of its function: progress on standard error, and a signal as a stop."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from rich.console import RenderableType
from rich.text import Text

from ...core.api.audience import Audience
from ...core.errors import InputError
from . import output


class Terminal(Audience):
    """`picture` turns what is known so far into the progress that is shown."""

    def __init__(self, picture: Callable[[Any], RenderableType] = Text) -> None:
        self._picture = picture
        self.signalled = threading.Event()
        """Of the latest stretch of work."""
        self.show: Callable[[str], None] = print
        """Prints a line above the progress."""
        self.failure: InputError | None = None

    @contextmanager
    def attend(self, stop: Callable[[], object], now: Callable[[], Any]) -> Iterator[None]:
        with (
            output.stopping_on_signals(stop) as self.signalled,
            output.progress(lambda: self._picture(now())) as self.show,
        ):
            yield
        self.show = print

    def fail(self, error: InputError) -> None:
        self.failure = error
