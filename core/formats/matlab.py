"""MATLAB's and Octave's `.mat`, versions 5 to 7. A large variable is unpacked only if the code needs it."""

import io
import math
import struct
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from ..errors import InputError, excerpt
from ..limits import MAX_BYTES
from ..runtime import isolation, progress
from .shared.content import Content, Options
from .shared.named import Deferred, Unreadable, read_named
from .shared.source import Source

_HEADER, _COMPRESSED = 128, 15
_PATIENCE = 120
_NESTED = ("cell", "struct", "object", "function", "opaque")
_SMALL = 2**20
"""Bytes of a variable that is read before it is known to be needed."""
_DAMAGED = "it is a damaged MATLAB file. Save the matrices again."
_NO_MEMORY = "it could not be read, probably for want of memory. Free some, or save just the matrices, as sparse ones."


def recognises(source: Source) -> bool:
    return source.data.startswith(b"MATLAB ") and source.data[_HEADER - 2 : _HEADER] in (b"IM", b"MI")


def read(source: Source, options: Options) -> Content:
    if source.data.startswith(b"MATLAB 7.3"):
        raise InputError("it is in MATLAB's format 7.3, which is HDF5. Save it with: save('code.mat', '-v7')")
    variables = _apart(_variables, source.data)
    for name, place in variables.items():
        if isinstance(place, slice):
            variables[name] = Deferred(partial(_fetch, source.data, place, name))
    return read_named("MATLAB", variables, options)


def _fetch(data: bytes, place: slice, name: str) -> Any:
    return _apart(_value, data[:_HEADER], data[place], name)


def _apart(function: Callable[..., Any], *arguments: Any) -> Any:
    """SciPy's reader crashes the process on some damaged files. A failure before it begins is not the file's."""
    has_begun, halted = False, progress.current().halted
    try:
        with isolation.helper() as helper:
            helper.call(_import_reader, seconds=_PATIENCE, halted=halted)
            has_begun = True
            return helper.call(function, *arguments, seconds=_PATIENCE, halted=halted)
    except InputError:
        raise
    except isolation.Abandoned as error:
        progress.report("")
        is_damaged = has_begun and error.has_crashed
    except (MemoryError, ImportError, SystemError):
        is_damaged = False
    except Exception:  # SciPy raises a dozen kinds for a damaged file
        is_damaged = has_begun
    raise InputError(_DAMAGED if is_damaged else _NO_MEMORY)


def _import_reader() -> None:
    import scipy.io  # noqa: F401


def _variables(data: bytes) -> dict[str, Any]:
    """The value of each small variable, and the place in the file of each large one."""
    from scipy.io import whosmat

    header, held = data[:_HEADER], 0
    variables: dict[str, Any] = {}
    for place in _places(data):
        stored = data[place]
        start = next(_unpacked(header, stored))
        ((name, shape, kind),) = whosmat(io.BytesIO(header + start))
        if name in variables:
            raise InputError(f"it holds two variables called {name}. Save it again.")
        size = _tag(header).unpack_from(start)[1]
        is_text = kind == "char"  # which may be Pauli strings, and so decide what the other variables are
        if is_text:
            size = max(size, math.prod(shape))
        if kind in _NESTED:
            variables[name] = Unreadable(f"is a {kind}. Save each matrix as a variable of its own.")
        elif held + size <= MAX_BYTES and (is_text or size < _SMALL):
            variables[name] = _value(header, stored, name)
            held += size
        elif is_text:
            variables[name] = Unreadable(f"is text past the limit of {MAX_BYTES >> 20} MB. Save a sparse matrix.")
        else:
            variables[name] = place
    return variables


def _value(header: bytes, stored: bytes, name: str) -> Any:
    from scipy.io import loadmat

    size = 0
    for piece in _unpacked(header, stored):  # measured before it is held in memory
        if (size := size + len(piece)) > MAX_BYTES:
            raise InputError(f"{excerpt(name)} unpacks to more than the limit of {MAX_BYTES >> 20} MB. Make it sparse.")
    value = loadmat(io.BytesIO(header + stored))[name]
    if hasattr(value, "check_format"):  # SciPy trusts stored indices, and would crash on wrong ones
        value.check_format(full_check=True)
    return value


def _tag(header: bytes) -> struct.Struct:
    """What stands before each variable: its kind, and its length in bytes."""
    return struct.Struct("<II" if header[_HEADER - 2 : _HEADER] == b"IM" else ">II")


def _places(data: bytes) -> Iterator[slice]:
    tag, start = _tag(data), _HEADER
    while start < len(data):
        end = start + tag.size + tag.unpack_from(data, start)[1]
        if end > len(data):
            raise InputError(_DAMAGED)
        yield slice(start, end)
        start = end


def _unpacked(header: bytes, stored: bytes) -> Iterator[bytes]:
    """A variable as it would be stored without compression, in small pieces."""
    tag, stream = _tag(header), zlib.decompressobj()
    is_compressed = tag.unpack_from(stored)[0] == _COMPRESSED
    for start in range(tag.size if is_compressed else 0, len(stored), _SMALL):
        rest = stored[start : start + _SMALL]
        if not is_compressed:
            yield rest
        while is_compressed and not stream.eof and (piece := stream.decompress(rest, _SMALL)):
            yield piece
            rest = stream.unconsumed_tail
