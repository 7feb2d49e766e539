"""`.npy`, and `.npz` from NumPy and from SciPy. Nothing is ever unpickled."""

import io
import math
import warnings
import zipfile
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from ..algebra.arrays import Array, Matrix
from ..codes.code import Code
from ..errors import InputError, excerpt, printable
from ..limits import check_bytes, check_shape
from .content import VERSION, Content, check_version, one_field
from .source import Source

_COORDINATES = ("coords", "coordinates", "xy")
_NAMES: tuple[tuple[tuple[str, ...], str | None], ...] = (
    (("gx", "gz"), "gauge"),
    (("gauge",), "gauge"),
    (("hx", "hz"), "css"),
    (("h", "l"), "observables"),
    (("h",), None),
    (("stabilizers",), "symplectic"),
    (("g",), "generator"),
    (("generator",), "generator"),
)


def recognises(source: Source) -> bool:
    return source.data.startswith((b"\x93NUMPY", b"PK\x03\x04", b"PK\x05\x06"))


def read(source: Source, order: int | None) -> Content:
    try:
        with warnings.catch_warnings(action="ignore"):
            arrays = _arrays(source.data)
    except InputError:
        raise
    except Exception:  # zipfile, NumPy and SciPy between them raise a dozen kinds for a damaged file
        raise InputError("it is a damaged NumPy file, or a zip of something else. Save the matrices again.") from None
    scalars = {name: array.item() for name, array in arrays.items() if array.ndim == 0}
    check_version(scalars.get("linkedcluster", VERSION))
    content = Content("NumPy", one_field([order, scalars.get("q"), scalars.get("field")]))
    add_named(content, arrays)
    return content


def add_named(content: Content, arrays: dict[str, Any]) -> None:
    """Pick the matrices and coordinates out of a collection by their names."""
    named = {name.lower().replace("_", ""): array for name, array in arrays.items()}
    content.coordinates = next((named[name] for name in _COORDINATES if name in named), None)
    content.period = named.get("period")
    known = next(((names, reading) for names, reading in _NAMES if all(name in named for name in names)), None)
    matrices = [name for name, array in named.items() if getattr(array, "ndim", 0) and array is not content.coordinates]
    if not known and (len(matrices) == 1 or matrices == ["arr0", "arr1"]):
        known = (tuple(matrices), None)
    if not known:
        raise InputError(
            f"it holds {excerpt(', '.join(arrays), 60)}, but no matrices named hx and hz, or h. Name them so."
        )
    names, content.reading = known
    content.operators = names in (("stabilizers",), ("gauge",))
    for name in names:
        content.add(named[name], 1 + content.operators)
    note_unused(content, names, named)


def note_unused(content: Content, used: Sequence[str], named: dict[str, Any]) -> None:
    """Say which matrices of a collection were passed over."""
    lists = (name for name, value in named.items() if isinstance(value, list) or getattr(value, "ndim", 0) == 2)
    if unused := [name for name in lists if name not in (*used, *_COORDINATES, "period")]:
        content.notes += (printable(f"It was read from {' and '.join(used)}, not {excerpt(', '.join(unused))}."),)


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


def _arrays(data: bytes) -> dict[str, Any]:
    if not data.startswith(b"PK"):
        return {"matrix": _array(data)}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()))
        arrays = {name.removesuffix(".npy"): _array(archive.read(name)) for name in archive.namelist()}
    if not {"format", "shape", "data"} <= arrays.keys():
        return arrays
    check_shape(*[1, *arrays["shape"].tolist()][-2:])
    matrix = sparse.load_npz(io.BytesIO(data))
    if hasattr(matrix, "check_format"):  # SciPy trusts stored indices, and would crash on wrong ones
        matrix.check_format(full_check=True)
    return {"matrix": matrix}


def _array(data: bytes) -> Array:
    file, formats = io.BytesIO(data), np.lib.format
    read_header = formats.read_array_header_1_0 if formats.read_magic(file) == (1, 0) else formats.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.hasobject:
        raise InputError(
            "it holds pickled objects, which can run code and are never loaded. "
            "Save dense arrays, or each sparse matrix with scipy.sparse.save_npz."
        )
    check_bytes(math.prod(shape) * dtype.itemsize)
    return formats.read_array(io.BytesIO(data), allow_pickle=False)
