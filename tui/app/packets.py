"""Reading a packet of keys from the terminal.

Textual takes an Escape with a key close behind it for Alt and that key. The explorer has no use for Alt, and over SSH
the two often share a packet.
"""

import re
import sys
from collections.abc import Iterable

from textual import events
from textual._ansi_sequences import ANSI_SEQUENCES_KEYS
from textual._time import get_time
from textual._xterm_parser import XTermParser
from textual.message import Message

_ESCAPE, _SPELT_OUT = "\x1b", "\x1b[27u"
_LONE_ESCAPE = re.compile(r"\x1b(?=[^\[O])")


class PacketParser(XTermParser):
    """Every key of a packet bears the time at which the packet came."""

    _came, _ends_in_escape = 0.0, False

    def feed(self, data: str) -> Iterable[Message]:
        self._came = get_time()
        begun = _ESCAPE if self._ends_in_escape else ""
        if data and data not in ANSI_SEQUENCES_KEYS:  # such as Alt+F, which moves by a word in a field
            data = _LONE_ESCAPE.sub(_SPELT_OUT, begun + data)[len(begun) :]
        messages = self._stamped(super().feed(data))
        self._ends_in_escape = data.endswith(_ESCAPE)
        return messages

    def tick(self) -> Iterable[Message]:
        if messages := self._stamped(super().tick()):
            self._ends_in_escape = False
        return messages

    def _stamped(self, messages: Iterable[Message]) -> list[Message]:
        # Until the app has taken the terminal over, that turns Enter into a line feed.
        messages = [
            events.Key("enter", "\r") if isinstance(message, events.Key) and message.key == "ctrl+j" else message
            for message in messages
        ]
        for message in messages:
            message.time = self._came
        return messages


def install() -> None:
    """Textual's driver names its parser itself."""
    if sys.platform != "win32":
        from textual.drivers import linux_driver

        linux_driver.XTermParser = PacketParser  # type: ignore[attr-defined]
