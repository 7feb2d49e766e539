"""Writing a code in the format that a file's suffix names."""

import gzip
import os
from contextlib import suppress
from pathlib import Path

from scipy import sparse

from ...algebra.arrays import Matrix, stack, tidy
from ...codes.code import Code
from ...errors import InputError
from ...runtime.storage import write_atomically
from .. import alist, dense, json_code, matrix_market, numpy_files, pauli_strings
from ..shared.content import Options
from ..shared.source import Source
from ..shared.text.statements import to_comments
from ..stim import stim_files
from . import pairs
from .loading import blaming, read_content
from .readings import interpret

SUFFIXES = (".mtx", ".mmx", ".json", ".npz", ".txt", ".csv", ".alist", ".npy", ".dem")
_WHOLE, _BARE = (".json", ".npz", ".dem"), (".alist", ".npy")


def save(code: Code, path: Path) -> list[Path]:
    """Write one file, or a pair where the name or the format calls for one. Returns the files written."""
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    if suffix not in SUFFIXES:
        raise InputError(
            f"The suffix of {path} names no format. Use one of {', '.join(SUFFIXES)}, with .gz if you like."
        )
    named, paths, roles = path, [path], list(code.matrices)
    if len(roles) == 2 and suffix not in _WHOLE and (pairs.role(path) in roles or suffix in _BARE):
        if pairs.role(path) not in roles:
            stem = pairs.stem(path)
            path = path.with_name(f"{stem}_{roles[0]}{path.name[len(stem) :]}")
        paths = sorted([path, pairs.partner_name(path) or path], key=lambda name: pairs.role(name) != roles[0])
    with blaming(*paths):
        texts = [_serialise(code, suffix, role) for role in (roles if len(paths) == 2 else [None])]
        data = [text.encode() if isinstance(text, str) else text for text in texts]
        if suffix in _BARE:
            _check_reads_back(code, data, paths, suffix)
    data = [gzip.compress(content, mtime=0) for content in data] if path.suffix.lower() == ".gz" else data
    for name, content in zip(paths, data, strict=True):
        if name != named and os.path.exists(name) and not _holds(name, content):
            raise InputError(f"This writes a pair of files, and {name} exists. Delete it, or choose another name.")
    for name, content in zip(paths, data, strict=True):
        write_atomically(name, content)
    return paths


def _holds(path: Path, content: bytes) -> bool:
    with suppress(OSError):
        return path.stat().st_size == len(content) and path.read_bytes() == content
    return False


def _serialise(code: Code, suffix: str, role: str | None) -> str | bytes:
    if suffix == ".dem":
        if code.kind != "detector-model" or code.q != 2:
            raise InputError("only binary checks with observables make an error model. Use .mtx, .json or .npz.")
        return stim_files.write(code)
    if suffix in _WHOLE:
        return json_code.write(code) if suffix == ".json" else numpy_files.write_archive(code)
    matrix, operators = (code.matrices[role], False) if role else (_one_matrix(code), code.quantum)
    if suffix in _BARE:
        return alist.write(matrix) if suffix == ".alist" else numpy_files.write_array(matrix)
    readings = {"classical": "checks", "subsystem": "gauge", "detector-model": "observables"}
    reading = readings.get(code.kind, "symplectic")
    comments = to_comments(code, None if role and reading != "gauge" else reading)
    if suffix == ".txt" and operators and code.q == 2:
        return pauli_strings.write(matrix, comments)
    if suffix in (".txt", ".csv"):
        return dense.write(matrix, code.field, comments, "," if suffix == ".csv" else " ")
    return matrix_market.write(matrix, code.field, comments, operators)


def _one_matrix(code: Code) -> Matrix:
    matrices = list(code.matrices.values())
    return tidy(sparse.block_diag(matrices)) if "X" in code.matrices else stack(matrices)


def _check_reads_back(code: Code, data: list[bytes], paths: list[Path], suffix: str) -> None:
    """These formats hold a bare matrix, with no word on its kind, field or orientation."""
    with suppress(InputError):
        contents = [read_content(Source(content), Options()) for content in data]
        if interpret(contents, list(map(str, paths)), None, False).fingerprint == code.fingerprint:
            return
    raise InputError(f"{suffix} cannot hold this code so that it reads back the same. Use .mtx, .json or .npz.")
