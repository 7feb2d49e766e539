"""Turning the matrices of one or two files into a code, and saying how, and how else they could be read."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..algebra.arrays import Array, Matrix, tidy
from ..codes.code import Anticommuting, Code
from ..errors import InputError
from . import pairs
from .content import Content, one_field

_ONE = ("checks", "generator", "symplectic", "interleaved")
_WORTH_SECOND_READING = 200_000


def interpret(contents: list[Content], paths: list[str], read_as: str | None, transpose: bool) -> Code:
    first = contents[0]
    gf = one_field([content.order for content in contents])
    q = gf.q if gf else None
    matrices = [tidy(matrix.T) if transpose else matrix for content in contents for matrix in content.matrices]
    notes = [note for content in contents for note in content.notes]
    if len(contents) == 2 and (len(matrices) > 2 or any(content.operators for content in contents)):
        raise InputError("one of these files is a whole code already. Give one code at a time.")
    if len(contents) == 2 and not transpose:
        matrices = _oriented(contents)
    if first.observables is not None and len(matrices) == 1 and read_as in (None, "observables"):
        split = max(0, matrices[0].shape[0] - first.observables)
        matrices = [matrices[0][:split], matrices[0][split:]]

    roles = [pairs.role(path) for path in paths]
    stated = read_as or (first.reading if len(contents) == 1 or first.reading not in _ONE else None)
    if len(matrices) == 2:
        reading = stated or ("observables" if roles[-1] == "L" and len(paths) == 2 else "css")
        if reading in _ONE:
            raise InputError(f"--as {reading} takes one matrix, and there are two. Use css, observables or gauge.")
        if not stated and reading == "observables":
            notes.append("The second file was taken for observables, by its name. If it holds Z checks, use --as css.")
        if roles == ["Z", "X"]:
            notes.append(
                "The names suggest Z checks first, but the first file is read as X. That keeps d and exchanges "
                "dX with dZ. Swap the files to read them as named."
            )
        if roles[0] == "L" and len(paths) == 2:
            notes.append("The first name suggests logicals. Give the checks first, with --as observables.")
    else:
        reading = stated or ("symplectic" if first.operators else "checks")
        if first.operators and reading in ("checks", "generator", "interleaved", "observables"):
            raise InputError(f"it holds Pauli operators, which cannot be read --as {reading}. Leave --as out.")
        if reading == "observables":
            raise InputError(
                "--as observables takes two matrices. Give the file of checks, then the file of observables."
            )
        reading = "symplectic" if first.operators and reading == "css" else reading
        notes += [] if stated or first.operators else _second_readings(matrices[0], q, paths[0], roles[0])
    if len(contents) == 1 and first.may_be_transposed and not transpose:
        notes.append(
            "An alist does not mark its orientation. If rows and columns are the other way round, use --transpose."
        )

    try:
        code = _build(reading, matrices, q)
    except InputError as error:
        if len(matrices) == 2 and not transpose and _builds(reading, [tidy(matrix.T) for matrix in matrices], q):
            raise InputError(
                f"{error} They do fit with rows and columns exchanged: for that, use --transpose."
            ) from None
        rows = error.rows if isinstance(error, Anticommuting) else ()
        lines = [
            content.lines[row]
            for content, row in zip((first, contents[-1]), rows, strict=False)
            if row < len(content.lines)
        ]
        if len(lines) == 2 and len(matrices) == len(contents) and not transpose:
            raise InputError(
                str(error).replace("counted from 0", f"counted from 0; lines {lines[0]} and {lines[1]}")
            ) from None
        raise
    origin = f"{matrices[0].shape[0]:,} generators in " if reading == "generator" else ""
    return _decorated(code, first, f"Read from {origin}{first.format}: {code.description}.", notes)


def _build(reading: str, matrices: list[Matrix], q: int | None) -> Code:
    matrix = matrices[0]
    if reading == "interleaved":
        matrix = matrix[:, np.argsort(np.arange(matrix.shape[1]) % 2, kind="stable")]
    if reading in ("symplectic", "interleaved"):
        return Code.stabilizer(matrix, field=q)
    if reading == "gauge":
        return Code.subsystem(*matrices, field=q)
    if reading in ("css", "observables"):
        return (Code.css if reading == "css" else Code.detector_model)(matrix, matrices[-1], field=q)
    return (Code.classical if reading == "checks" else Code.from_generator)(matrix, field=q)


def _builds(reading: str, matrices: list[Matrix], q: int | None) -> bool:
    """Whether another reading is valid too. Only modest matrices are tried."""
    with suppress(InputError):
        return 0 < sum(matrix.nnz for matrix in matrices) < _WORTH_SECOND_READING and bool(_build(reading, matrices, q))
    return False


def _oriented(contents: list[Content]) -> list[Matrix]:
    """Where an alist leaves it open, the orientation in which both matrices have the same width."""
    a, b = ([content.matrices[0]] + [tidy(content.matrices[0].T)] * content.may_be_transposed for content in contents)
    return next(([x, z] for x in a for z in b if x.shape[1] == z.shape[1]), [a[0], b[0]])


def _second_readings(matrix: Matrix, q: int | None, path: str, role: str | None) -> list[str]:
    notes = []
    partner = pairs.partner_name(path)
    if role in ("X", "Z") or (partner and partner.is_file()):
        both = " ".join(
            Path(name).name for name in ([path, partner] if role in ("X", "H") else [partner, path]) if name
        )
        option = "css" if role in ("X", "Z") else "observables"
        notes.append(
            "The name suggests one half of a pair, and alone it is only a classical code. "
            f"For the whole code, give both files: {both} (--as {option})."
        )
    for reading, meaning in (("symplectic", "stabilizers (x | z)"), ("interleaved", "stabilizers x0 z0 x1 z1 ...")):
        if matrix.shape[0] > 1 and _builds(reading, [matrix], q):
            notes.append(f"The rows also commute as {meaning}. To read them so, use --as {reading}.")
    if "generator" in pairs.stem(path).lower() or pairs.stem(path) == "G":
        notes.append("The name suggests a generator matrix. To read it so, use --as generator.")
    return notes


def _decorated(code: Code, content: Content, description: str, notes: list[str]) -> Code:
    """The code with what the file says beside its matrices."""
    coordinates, period = _finite(content.coordinates), _finite(content.period)
    if coordinates is None or coordinates.ndim != 2 or len(coordinates) != code.n or not coordinates.shape[1]:
        coordinates = None
        if content.coordinates is not None:
            notes.append(f"Its coordinates are not one point for each {code.unit}, so a layout is computed instead.")
    if (
        coordinates is None
        or period is None
        or period.shape != coordinates.shape[1:]
        or period.shape != (2,)
        or period.min() <= 0
    ):
        period = None
    if code.n > 1 and not any(matrix[:, :: code.n].nnz for matrix in code.matrices.values()):
        notes.append(f"No row acts on {code.unit} 0. If the file counts from 1, lower each number by one.")
    fitting = [(k, d) for n, k, d in content.claims if n in (None, code.n)]
    k, d = fitting[0] if fitting else (None, None)
    if k is not None and k != code.k:
        notes.append(f"The file states k = {k}, but its matrices give k = {code.k}.")
    return replace(
        code,
        coordinates=coordinates,
        period=None if period is None else (float(period[0]), float(period[1])),
        claim=d,
        notes=(description, *notes),
        origins=content.origins if len(content.origins) == code.n else (),
    )


def _finite(numbers: Any) -> Array | None:
    with suppress(ValueError, TypeError, OverflowError):
        if not np.iscomplexobj(numbers) and (abs(array := np.array(numbers, float)) < 1e12).all():
            return array
    return None
