"""MATLAB's and Octave's `.mat`, versions 5 to 7."""

import io
import math
import struct
import zlib
from typing import Any

from .. import isolation
from ..errors import InputError
from ..limits import MAX_BYTES, check_bytes, check_shape
from .content import Content, Options
from .named import Unreadable, read_named
from .source import Source

_HEADER, _COMPRESSED = 128, 15
_PATIENCE = 120
_NESTED = ("cell", "struct", "object", "function", "opaque")


def recognises(source: Source) -> bool:
    return source.data.startswith(b"MATLAB ") and source.data[_HEADER - 2 : _HEADER] in (b"IM", b"MI")


def read(source: Source, options: Options) -> Content:
    if source.data.startswith(b"MATLAB 7.3"):
        raise InputError("it is in MATLAB's format 7.3, which is HDF5. Save it with: save('code.mat', '-v7')")
    try:
        _check_size(source.data)
        with isolation.helper() as helper:  # SciPy's reader crashes the process on some damaged files
            variables = helper.call(_variables, source.data, seconds=_PATIENCE)
    except InputError:
        raise
    except Exception:  # SciPy raises a dozen kinds for a damaged file
        raise InputError("it is a damaged MATLAB file. Save the matrices again.") from None
    return read_named("MATLAB", variables, options)


def _variables(data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat, whosmat

    variables: dict[str, Any] = {}
    for name, shape, kind in whosmat(io.BytesIO(data)):
        if name in variables:
            raise InputError(f"it holds two variables called {name}. Save it again.")
        variables[name] = Unreadable(f"is a {kind}. Save each matrix as a variable of its own.")
        if kind not in _NESTED:
            check_shape(shape[0], shape[-1] // 2)
            check_bytes(0 if kind in ("sparse", "logical") else math.prod(shape))
            variables[name] = loadmat(io.BytesIO(data), variable_names=[name])[name]
        if hasattr(variables[name], "check_format"):  # SciPy trusts stored indices, and would crash on wrong ones
            variables[name].check_format(full_check=True)
    return variables


def _check_size(data: bytes) -> None:
    """Measure the variables, which are compressed one by one, before they are held in memory."""
    tag = struct.Struct("<II" if data[_HEADER - 2 : _HEADER] == b"IM" else ">II")
    place, size = _HEADER, 0
    while place < len(data):
        kind, length = tag.unpack_from(data, place)
        place += tag.size
        if kind == _COMPRESSED:
            size += len(zlib.decompressobj().decompress(data[place : place + length], MAX_BYTES + 1))
        check_bytes(size)
        place += length
