"""The one error that users see, and the care that their text needs on its way to a screen."""

import shlex
import subprocess
import sys
import unicodedata
from collections.abc import Iterable
from importlib import import_module
from typing import Any


class InputError(ValueError):
    """Bad input or usage. The message names the cause and the remedy, and is safe to print."""

    def __init__(self, message: str) -> None:
        super().__init__(printable(message))


class ClusterLost(InputError):
    """A Dask cluster failed in the middle of a search. The bounds that had been reached still hold."""


def printable(text: str) -> str:
    """`text` without control and formatting characters, which could steer a terminal."""
    if text.isprintable():
        return text
    spaced = (" " if char.isspace() else char for char in text)
    return "".join(char for char in spaced if unicodedata.category(char)[0] != "C")


def excerpt(value: object, length: int = 40) -> str:
    """A short quotation of something a user wrote."""
    text = str(value)
    if type(value) is int and len(text) <= length:
        return text
    return f"'{text}'" if len(text) <= length else f"'{text[:length]}...'"


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def listed(items: Iterable[object], most: int = 6) -> str:
    """Such as `1, 2 and 3`, or `1, 2 and 9 more`."""
    names = list(map(str, items))
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1:,} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(module)
    except ImportError:
        words = [sys.executable, "-m", "pip", "install", module]
        command = subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)
        raise InputError(f"{purpose} needs the extra linkedcluster[{extra}]. Add it with: {command}") from None
