"""From a list's lines, or from a caller's codes, to the jobs of a screening."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from ...errors import InputError
from ...formats.files.command_line import how_to_load, options_of
from ...formats.files.loading import load
from .screening import Job


def job_of(given: Any) -> Job:
    """An object has no line, so its name and its fingerprint stand for it, by which a kept record is known again."""
    source = os.fspath(given) if isinstance(given, str | os.PathLike) else type(given).__name__
    try:
        if isinstance(given, str):
            return Job(source, how_to_load(options_of(source)))
        if isinstance(given, os.PathLike):
            return Job(source, ([source], {}))
        code = load(given)
        return Job(code.source or f"{code.name} {code.fingerprint[:16]}", code)
    except InputError as error:
        return Job(source, error)


@contextmanager
def jobs_in(path: str) -> Iterator[Iterator[Job]]:
    """Without blank lines and comments."""
    with _opened(path) as file:
        start = file.peek(2)[:2] if isinstance(file, io.BufferedReader) else b""
        text = io.TextIOWrapper(file, "utf-16" if start in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
        yield (job_of(line) for line in map(str.strip, text) if line and not line.startswith("#"))


def _opened(path: str) -> IO[bytes]:
    if path == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("Nothing is piped in. Pipe a list in, or give a file name in place of '-'.")
        return sys.stdin.buffer
    try:
        return open(path, "rb")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Name a file with one code a line.") from None
