"""The installed app in a real pseudo-terminal, with an emulator to read its screen."""

import os
import pty
import select
import subprocess
import termios
import time
from contextlib import suppress

import pyte
from processes import COMMAND, wait_until


class Terminal:
    def __init__(self, *arguments, size=(80, 24), command=COMMAND, **environment):
        self.master, slave = pty.openpty()
        termios.tcsetwinsize(slave, size[::-1])
        self.screen, self.raw, self._text = pyte.Screen(*size), b"", None
        self._stream = pyte.ByteStream(self.screen)
        inherited = {key: value for key, value in os.environ.items() if key not in ("COLUMNS", "LINES", "COLORTERM")}
        environment = inherited | {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8"} | environment
        self.process = subprocess.Popen([command, *arguments], env=environment, preexec_fn=lambda: os.login_tty(slave))
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            os.close(self.master)

    def feed(self, data):
        self.raw += data
        self._stream.feed(data)
        self._text = None

    def listen(self, seconds=0.0):
        deadline = time.monotonic() + seconds
        with suppress(OSError):
            while select.select([self.master], [], [], max(0, deadline - time.monotonic()))[0]:
                if not (data := os.read(self.master, 65536)):
                    break
                self.feed(data)

    def read(self, seconds=0.0):
        """The screen, after listening for so long."""
        self.listen(seconds)
        self._text = self._text or "\n".join(self.screen.display)
        return self._text

    def press(self, keys, until):
        os.write(self.master, keys.encode())
        return wait_until(lambda: until in (text := self.read()) and text)

    def exit_status(self):
        wait_until(lambda: self.read() and self.process.poll() is not None)
        self.read()  # what it wrote between the last look and its end
        return self.process.returncode
