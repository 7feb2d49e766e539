"""Running a kernel's own source in plain Python, so that a small job never waits for the compiler.

Arrays become memory views and numbers become Python's, which behave as Numba's 64-bit ones do until they overflow. A
kernel that means to wrap round says so with `np.uint64(...)`. Any other overflow fails when it is stored, and the call
is then undone and left to the compiler.
"""

import time
from collections.abc import Callable, Iterator
from functools import cache
from types import FunctionType, SimpleNamespace
from typing import Any

import numpy as np

allowance = 0.6
"""Seconds of a burst of calls: about what a run takes to start. Past that, compiling is the better bet."""
_PAUSE = 1.0
"""Seconds without a call, after which a new burst begins."""
_NOTICED = 0.05
_MOST_BYTES = 2**22

_NUMPY = SimpleNamespace(uint64=lambda number: int(number) % 2**64, int64=int)
_meanings: dict[int, Callable[..., Any]] = {}
_burst = SimpleNamespace(spent=0.0, last=0.0, deadline=0.0)


class TooMuch(Exception):
    """The call was not made, or has been undone."""


def define(operation: object, meaning: Callable[..., Any]) -> None:
    """Say what one of the compiler's own operations does."""
    _meanings[id(operation)] = meaning


def run(function: Any, arguments: tuple[Any, ...]) -> Any:
    started, arrays = time.monotonic(), list(_arrays(arguments))
    if started > _burst.last + _PAUSE:
        _burst.spent = 0.0
    if _burst.spent >= allowance or sum(array.nbytes for array in arrays) > _MOST_BYTES:
        raise TooMuch
    _burst.deadline, _burst.last = started + allowance - _burst.spent, started
    copies = [(array, array.copy()) for array in arrays if array.flags.writeable]
    try:
        return _twin(function)(*map(_plain, arguments))
    except (TooMuch, ValueError, OverflowError, IndexError, TypeError) as error:
        for array, copy in copies:
            array[...] = copy
        raise TooMuch from error
    finally:
        _burst.last = time.monotonic()
        _burst.spent += _burst.last - started


def was_slow() -> bool:
    """Whether the last burst took long enough for compiled kernels to be worth having next time."""
    return bool(_burst.spent > _NOTICED)


def _arrays(values: tuple[Any, ...]) -> Iterator[Any]:
    for value in values:
        if isinstance(value, np.ndarray):
            yield value
        elif isinstance(value, tuple):
            yield from _arrays(value)


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return memoryview(value)  # type: ignore[arg-type]
    if isinstance(value, np.generic):
        return value.item()
    return value._make(map(_plain, value)) if hasattr(value, "_make") else value


def _timed_range(*arguments: int) -> range:
    """Every kernel has loops, so this is where a call that takes too long is ended."""
    if time.monotonic() > _burst.deadline:
        raise TooMuch
    return range(*arguments)


@cache
def _twin(function: Any) -> Any:
    """The function, with each name that it uses in its plain meaning."""
    names: dict[str, Any] = {"range": _timed_range}
    for name in function.__globals__.keys() & set(function.__code__.co_names):
        value = function.__globals__[name]
        if id(value) in _meanings:
            names[name] = _meanings[id(value)]
        elif hasattr(value, "py_func"):
            names[name] = _twin(value.py_func)
        else:
            names[name] = _NUMPY if value is np else _plain(value)
    return FunctionType(function.__code__, names, function.__name__, function.__defaults__)
