"""What every question does with its caller's arguments before it looks at them."""

import inspect
import os
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

from ..errors import InputError, excerpt, listed
from ..formats.files.command_line import HOW_TO_READ

_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")
_FILES = ("certificate", "checkpoint", "output")


def question(*more: str) -> Callable[[Callable[_Arguments, _Answer]], Callable[_Arguments, _Answer]]:
    """A function with `**options` takes those of `load` through it, and `more`."""

    def decorate(function: Callable[_Arguments, _Answer]) -> Callable[_Arguments, _Answer]:
        parameters = inspect.signature(function).parameters.values()
        names = [one.name for one in parameters if one.kind != one.VAR_KEYWORD]
        if len(names) < len(parameters):
            names += [*more, *HOW_TO_READ]

        @wraps(function)
        def asked(*arguments: Any, **options: Any) -> _Answer:
            for name, value in options.items():
                if name not in names:
                    raise TypeError(f"{function.__name__}() has no option {name!r}. It has {listed(names[1:], 30)}.")
                if name in _FILES and not isinstance(value, str | os.PathLike | None):
                    raise InputError(f"The {name} cannot be {excerpt(value)}. Give a file name.")
            return function(*map(_plain, arguments), **{name: _plain(value) for name, value in options.items()})

        return asked

    return decorate


def _plain(value: Any) -> Any:
    """NumPy's numbers, as from a loop over `arange`, could not be written as JSON."""
    return value.item() if isinstance(value, np.generic) else value
