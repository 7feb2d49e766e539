"""How kernels are compiled and cached, and the few machine operations that Numba lacks."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, TypeAlias, TypeVar, cast

import numba
from numba import types
from numba.core.caching import FunctionCache
from numba.extending import intrinsic

from . import clock, interpreter, kernel_cache

Bits: TypeAlias = Any
"""A uint64. Numba turns its sum with a signed integer into a float, so constants are uint64 too."""

DONE, PAUSED, FOUND, HANDED = range(4)
"""Why a kernel returned. After all but the first, calling it again goes on where it left off."""

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Tuple = TypeVar("_Tuple", bound=tuple[Any, ...])
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_first_call = threading.Lock()
_LOOK_AGAIN = 0.5
"""Seconds, after which another process may have compiled a kernel."""


def inline(function: _Function) -> _Function:
    """A helper of kernels. It costs no call, and Python cannot call it."""
    return cast(_Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def routine(function: _Function) -> _Function:
    """A large helper of kernels, which is compiled once however often it is called."""
    return cast(_Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def kernel(function: _Function, may_interpret: bool = True) -> _Function:
    """A function that is read from the cache when it is first called, or else compiled.

    Until it is worth compiling, Python runs it. Its arguments are its whole state, so it can go on either way.
    """
    dispatcher = numba.njit(**_OPTIONS)(function)
    ready, next_look = threading.Event(), 0.0

    def prepare(arguments: tuple[Any, ...], only_if_cached: bool) -> None:
        with clock.paused(), _first_call:
            if not ready.is_set() and _prepare(dispatcher, tuple(map(numba.typeof, arguments)), only_if_cached):
                ready.set()

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal next_look
        if not ready.is_set() and may_interpret and time.monotonic() > next_look:
            next_look = time.monotonic() + _LOOK_AGAIN
            prepare(arguments, only_if_cached=True)
        if not ready.is_set() and may_interpret:
            with suppress(interpreter.TooMuch):
                return interpreter.run(function, arguments)
        if not ready.is_set():
            prepare(arguments, only_if_cached=False)
        return dispatcher(*arguments)

    return cast(_Function, call)


def heavy_kernel(function: _Function) -> _Function:
    """One that no small job calls."""
    return kernel(function, may_interpret=False)


class _NotCached(Exception):
    pass


class _Cache(FunctionCache):  # type: ignore[misc]
    """Numba's cache, but a damaged or full one costs only a compilation."""

    is_only_source = False

    def load_overload(self, signature: Any, context: Any) -> Any:
        # The inherited method first loads the whole compiler, which takes longer than a small search.
        try:
            loaded = self._load_overload(signature, context)
        except Exception:
            loaded = None
            with suppress(OSError):
                self.flush()
        if loaded is None:
            if self.is_only_source:
                raise _NotCached
            clock.compiling.set()
        return loaded

    def save_overload(self, signature: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, data)


def _prepare(dispatcher: Any, signature: tuple[Any, ...], only_if_cached: bool) -> bool:
    folder, usual = kernel_cache.folder(), numba.config.CACHE_DIR
    try:
        if folder and not numba.config.BOUNDSCHECK:
            numba.config.CACHE_DIR = str(folder)
            with suppress(RuntimeError):  # raised where nothing can be written after all
                dispatcher._cache = _Cache(dispatcher.py_func)
                dispatcher._cache.is_only_source = only_if_cached
        if not isinstance(dispatcher._cache, _Cache):
            if only_if_cached:
                return False
            clock.compiling.set()
        dispatcher.compile(signature)
        dispatcher.disable_compile()
    except _NotCached:
        return False
    finally:
        numba.config.CACHE_DIR = usual
        clock.compiling.clear()
    return True


def _popcount(_: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda _context, builder, _signature, values: builder.ctpop(values[0])


def _trailing_zeros(_: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], context.get_constant(types.boolean, False))

    return types.int64(types.uint64), generate


def _bare(_: Any, group: Any) -> Any:
    flat = [isinstance(kind, types.Array) and kind.ndim == 1 and not numba.config.BOUNDSCHECK for kind in group]
    kinds = [types.CPointer(kind.dtype) if is_flat else kind for kind, is_flat in zip(group, flat, strict=True)]
    result = types.BaseTuple.from_types(kinds, group.instance_class)

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        fields = [builder.extract_value(values[0], i) for i in range(len(group))]
        for i in filter(flat.__getitem__, range(len(group))):
            fields[i] = context.make_array(group[i])(context, builder, fields[i]).data
        return context.make_tuple(builder, result, fields)

    return result(group), generate


popcount: Callable[[Bits], int] = intrinsic(_popcount)
trailing_zeros: Callable[[Bits], int] = intrinsic(_trailing_zeros)
bare: Callable[[_Tuple], _Tuple] = intrinsic(_bare)
"""A named tuple with its flat arrays as pointers, which spares a test for a negative index at every access.

With NUMBA_BOUNDSCHECK=1 they stay arrays, and every access is checked.
"""

interpreter.define(popcount, int.bit_count)
interpreter.define(trailing_zeros, lambda word: (word & -word).bit_length() - 1)
interpreter.define(bare, lambda group: group)
