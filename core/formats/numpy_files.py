"""`.npy`, and `.npz` from NumPy and from SciPy. Nothing is ever unpickled."""

import io
import math
import warnings
import zipfile
from typing import Any

import numpy as np
from scipy import sparse

from ..algebra.arrays import Array, Matrix
from ..codes.code import Code
from ..errors import InputError
from ..limits import check_bytes, check_sparse_shape
from .shared.content import VERSION, Content, Options
from .shared.named import Unreadable, read_named
from .shared.source import Source

_MAGIC = b"\x93NUMPY"
_SPARSE_PARTS = {"format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets", "_is_array"}
_PICKLED = Unreadable(
    "holds pickled objects, which can run code and are never loaded. "
    "Save dense arrays, or each sparse matrix with scipy.sparse.save_npz."
)


def recognises(source: Source) -> bool:
    return source.data.startswith((_MAGIC, b"PK\x03\x04", b"PK\x05\x06"))


def read(source: Source, options: Options) -> Content:
    try:
        with warnings.catch_warnings(action="ignore"):
            arrays = _archive(source.data) if source.data.startswith(b"PK") else _in_a_row(source.data)
    except InputError:
        raise
    except Exception:  # zipfile, NumPy and SciPy between them raise a dozen kinds for a damaged file
        raise InputError("it is a damaged NumPy file, or a zip of something else. Save the matrices again.") from None
    return read_named("NumPy", arrays, options)


def write_array(matrix: Matrix) -> bytes:
    buffer = io.BytesIO()
    np.save(buffer, _dense(matrix))
    return buffer.getvalue()


def write_archive(code: Code) -> bytes:
    gauge = code.kind == "subsystem"
    names = {"X": "hx", "Z": "hz", "XZ": "stabilizers"} if not gauge else {"X": "gx", "Z": "gz", "XZ": "gauge"}
    arrays: dict[str, Any] = {names.get(role, role.lower()): _dense(matrix) for role, matrix in code.matrices.items()}
    extras = {"linkedcluster": VERSION, "q": code.q, "coords": code.coordinates, "period": code.period}
    arrays |= {name: value for name, value in extras.items() if value is not None}
    buffer = io.BytesIO()
    np.savez_compressed(buffer, **arrays)
    return buffer.getvalue()


def _dense(matrix: Matrix) -> Array:
    check_bytes(2 * matrix.shape[0] * matrix.shape[1])
    dense: Array = matrix.astype(np.uint8).toarray()
    return dense


def _in_a_row(data: bytes) -> dict[str, Any]:
    """`numpy.save` can write one array after another to an open file. They are named as `savez` would name them."""
    file = io.BytesIO(data)
    arrays = [_array(file)]
    while file.tell() < len(data) and arrays[-1] is not _PICKLED:
        if not data.startswith(_MAGIC, file.tell()):
            raise InputError("something other than an array follows its matrix. Save it again.")
        arrays.append(_array(file))
    return {f"arr_{number}": array for number, array in enumerate(arrays)}


def _archive(data: bytes) -> dict[str, Any]:
    arrays: dict[str, Any] = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()))
        for member in archive.infolist():
            name, content = member.filename.removesuffix(".npy"), archive.read(member)
            if name in arrays:
                raise InputError(f"it holds two members called {name}. Save it again.")
            is_array = content.startswith(_MAGIC)
            arrays[name] = _array(io.BytesIO(content)) if is_array else Unreadable("is no array. Save it again.")
    if not {"format", "shape", "data"} <= arrays.keys():
        return arrays
    check_sparse_shape(*[1, *arrays["shape"].tolist()][-2:])
    matrix = sparse.load_npz(io.BytesIO(data))
    if hasattr(matrix, "check_format"):  # SciPy trusts stored indices, and would crash on wrong ones
        matrix.check_format(full_check=True)
    return {"matrix": matrix} | {name: array for name, array in arrays.items() if name not in _SPARSE_PARTS}


def _array(file: io.BytesIO) -> Array | Unreadable:
    start, formats = file.tell(), np.lib.format
    read_header = formats.read_array_header_1_0 if formats.read_magic(file) == (1, 0) else formats.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.hasobject:
        return _PICKLED
    check_bytes(math.prod(shape) * dtype.itemsize)
    file.seek(start)
    return formats.read_array(file, allow_pickle=False)
