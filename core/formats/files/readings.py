"""Turning the matrices of one or two files into a code, and saying how, and how else they could be read."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...algebra.arrays import Array, Matrix, stack, tidy
from ...codes.code import Anticommuting, Code, nested_css
from ...errors import InputError
from ...limits import MAX_SIDE, check_shape
from ..shared.content import Content, one_field
from ..shared.text import labels
from . import pairs

_ONE = ("checks", "generator", "symplectic", "interleaved")
_WORTH_SECOND_READING = 200_000


def interpret(contents: list[Content], paths: list[str], read_as: str | None, transpose: bool) -> Code:
    first = contents[0]
    gf = one_field([content.order for content in contents])
    q = gf.q if gf else None
    matrices = [tidy(matrix.T) if transpose else matrix for content in contents for matrix in content.matrices]
    notes = list(dict.fromkeys(note for content in contents for note in content.notes))
    if len(contents) == 2 and (len(matrices) > 2 or any(content.operators for content in contents)):
        raise InputError("one of these files is a whole code already. Give one code at a time.")
    if len(contents) == 2 and not transpose:
        matrices = _oriented(contents, q, "nested" if read_as == "nested" else "css")
    if first.observables is not None and len(matrices) == 1 and read_as in (None, "observables"):
        split = matrices[0].shape[0] - first.observables
        if split < 0:
            raise InputError(f"it states {first.observables} observables, and has fewer rows. Mend the comment.")
        if not (read_as or first.reading):
            notes.append("Its last rows were read as observables, as its 'Observables' comment says.")
        matrices, read_as = [matrices[0][:split], matrices[0][split:]], read_as or first.reading or "observables"
    elif first.observables is not None and len(matrices) == 1:
        notes.append(f"Its 'Observables' comment was skipped, as it is read --as {read_as}.")

    # A name only suggests. What a file says of itself comes first, if that tells the two apart.
    said, named = [content.role for content in contents], pairs.roles(paths)
    roles = said if set(said) in ({"X", "Z"}, {"H", "L"}) else [a or b for a, b in zip(named, said, strict=True)]
    if len(matrices) == 2:
        is_for_one = len(contents) == 2 and first.reading in _ONE
        stated = read_as or (None if is_for_one else first.reading)
        reading = _reading_of_two(stated, roles, notes)
        if not stated and reading == "observables":
            advice = " If it holds Z checks, use --as css." if _builds("css", matrices, q) else ""
            notes.append(f"The second file was taken for observables, by its name.{advice}")
        if not stated and set(roles) != {"X", "Z"} and any(labels.hints_at_generator(pairs.stem(p)) for p in paths):
            notes.append("A name suggests a generator matrix, but two files are read as X and Z checks.")
        is_small = matrices[0].shape[1] <= MAX_SIDE
        if reading == "observables" and is_small and not (read_as or first.origins) and _are_operators(matrices, q):
            notes.append(
                "The checks and the observables also commute as (x | z). If they are stabilizers and logicals, "
                "give the first matrix alone, with --as symplectic."
            )
    else:
        stated = read_as or first.reading
        reading = _reading_of_one(stated, first.operators)
        if not (stated or first.operators):
            check_shape(*matrices[0].shape)
            notes += _second_readings(matrices[0], q, paths[0], said[0] if said[0] in ("X", "Z") else None)
    if len(contents) == 1 and first.may_be_transposed and not transpose:
        rows, columns = first.matrices[0].shape
        notes.append(
            f"An alist does not mark its orientation. It was read as {rows:,} rows of {columns:,} columns. "
            "For the other way round, use --transpose."
        )

    try:
        code = _build(reading, matrices, q)
    except InputError as error:
        if len(matrices) == 2 and not transpose and _builds(reading, [tidy(matrix.T) for matrix in matrices], q):
            remedy = "They do fit with rows and columns exchanged: for that, use --transpose."
            raise InputError(f"{error} {remedy}") from None
        if not isinstance(error, Anticommuting):
            raise
        problem = error.problem
        clashing = zip((first, contents[-1]), error.rows, strict=True)
        lines = [content.lines[row] for content, row in clashing if row < len(content.lines)]
        if len(lines) == 2 and len(matrices) == len(contents) and not transpose:
            problem = problem.replace("counted from 0", f"counted from 0; lines {lines[0]} and {lines[1]}")
        remedy = _remedy(reading, matrices, q)
        if len(matrices) == 1 and not read_as and first.reading == "symplectic" and not first.operators:
            remedy += " The file calls the rows stabilizers; if they are not, use --as checks."
        raise InputError(f"{problem} {remedy}") from None
    is_guess = reading == "css" and not stated and set(roles) != {"X", "Z"}
    # In a pair that both commutes and nests, the first commutes with itself, which is quicker to test.
    if is_guess and _builds("css", matrices[:1], q) and _fits("nested", matrices, q):
        notes.append("They also fit as the checks of C1 and of C2 inside C1. To read them so, use --as nested.")
    origin = f"{matrices[0].shape[0]:,} generators in " if reading == "generator" else ""
    return _decorated(code, first, f"Read from {origin}{first.format}", notes)


def _reading_of_two(stated: str | None, roles: list[str | None], notes: list[str]) -> str:
    by_name = len(roles) == 2 and roles[1] == "L" and roles[0] != "L"
    reading = stated or ("observables" if by_name else "css")
    if reading in _ONE:
        raise InputError(f"--as {reading} takes one matrix, and there are two. Use css, observables, gauge or nested.")
    if reading == "nested":
        notes.append("The checks of C1 are the Z checks, and a basis of C2 was worked out for the X checks.")
        return reading
    if roles == ["Z", "X"]:
        notes.append(
            "The names suggest Z checks first, but the first file is read as X. That keeps d and exchanges "
            "dX with dZ. Swap the files to read them as named."
        )
    if roles[0] == "L" and len(roles) == 2:
        notes.append("The first name suggests logicals. Give the checks first, with --as observables.")
    return reading


def _reading_of_one(stated: str | None, operators: bool) -> str:
    reading = stated or ("symplectic" if operators else "checks")
    if operators and reading in ("checks", "generator", "interleaved", "observables", "nested"):
        raise InputError(f"it holds Pauli operators, which cannot be read --as {reading}. Leave --as out.")
    if reading == "observables":
        raise InputError("--as observables takes two matrices. Give the file of checks, then the file of observables.")
    if reading == "nested":
        raise InputError("--as nested takes two matrices. Give the checks of C1, then those of C2, which is inside C1.")
    return "symplectic" if operators and reading == "css" else reading


def _build(reading: str, matrices: list[Matrix], q: int | None) -> Code:
    matrix = matrices[0]
    if reading == "interleaved":
        matrix = matrix[:, np.argsort(np.arange(matrix.shape[1]) % 2, kind="stable")]
    if reading in ("symplectic", "interleaved"):
        return Code.stabilizer(matrix, field=q)
    if reading == "nested":
        return nested_css(matrix, matrices[1], q)
    if reading == "gauge":
        return Code.subsystem(*matrices, field=q)
    if reading in ("css", "observables"):
        return (Code.css if reading == "css" else Code.detector_model)(matrix, matrices[-1], field=q)
    return (Code.classical if reading == "checks" else Code.from_generator)(matrix, field=q)


def _builds(reading: str, matrices: list[Matrix], q: int | None) -> bool:
    """Whether another reading is valid too. Only modest matrices are tried."""
    with suppress(InputError):
        return _is_modest(matrices) and bool(_build(reading, matrices, q))
    return False


def _fits(reading: str, matrices: list[Matrix], q: int | None) -> bool:
    """Whether it is valid, and also encodes something."""
    with suppress(InputError):
        return _is_modest(matrices) and _build(reading, matrices, q).k > 0
    return False


def _is_modest(matrices: list[Matrix]) -> bool:
    return 0 < sum(int(matrix.nnz) for matrix in matrices) < _WORTH_SECOND_READING


def _remedy(reading: str, matrices: list[Matrix], q: int | None) -> str:
    """For checks that do not commute. Nesting is no accident, so it is advised alone: most pairs fit the others."""
    if not _is_modest(matrices):
        return "Check the rows, or name another reading with --as. They are too many to try which would fit."
    others = {"gauge": "gauge generators"} if reading == "symplectic" or len(matrices) == 2 else {}
    if len(matrices) == 2:
        if _fits("nested", matrices, q):
            return "They fit as the checks of C1 and of C2 inside C1. For the CSS code of that pair, use --as nested."
        if _fits("nested", matrices[::-1], q):
            return "They fit as the checks of C2 and of C1, with C2 inside C1. Swap them, and use --as nested."
        others["observables"] = "checks with observables"
    fitting = [f"; for {meaning} use --as {other}" for other, meaning in others.items() if _fits(other, matrices, q)]
    return f"Check the rows{''.join(fitting)}."


def _are_operators(matrices: list[Matrix], q: int | None) -> bool:
    """Whether the checks commute as stabilizers, with each other and with the first observable."""
    checks, observables = matrices
    fits = checks.shape[0] > 1 and checks.shape[1] == observables.shape[1]
    return fits and _builds("symplectic", [stack([checks, observables[:1]])], q)


def _oriented(contents: list[Content], q: int | None, reading: str) -> list[Matrix]:
    """Where an alist leaves it open, an orientation in which both matrices have one width, and fit if they can."""
    options = [list(content.matrices) for content in contents]
    for content, matrices in zip(contents, options, strict=True):
        if content.may_be_transposed:
            matrices.append(tidy(matrices[0].T))
    fitting = [[x, z] for x in options[0] for z in options[1] if x.shape[1] == z.shape[1]]
    if len(fitting) > 1:
        fitting.sort(key=lambda pair: not _builds(reading, pair, q))
    return fitting[0] if fitting else [options[0][0], options[1][0]]


def _second_readings(matrix: Matrix, q: int | None, path: str, label: str | None) -> list[str]:
    notes = []
    role, partner = pairs.role(path), pairs.partner_name(path)
    if role in ("X", "Z") or (partner and os.path.isfile(partner)):
        names = [path, partner] if role in ("X", "H") else [partner, path]
        both = " ".join(Path(name).name for name in names if name)
        option = "css" if role in ("X", "Z") else "observables"
        notes.append(
            "The name suggests one half of a pair, and alone it is only a classical code. "
            f"For the whole code, give both files: {both} (--as {option})."
        )
    elif label:
        same = ", or use --as css if they are the same" if _builds("css", [matrix], q) else ""
        notes.append(
            f"It is labelled as the {label} checks: one half of a pair, and alone only a classical code. "
            f"For the whole code, give both halves{same}."
        )
    for reading, meaning in (("symplectic", "stabilizers (x | z)"), ("interleaved", "stabilizers x0 z0 x1 z1 ...")):
        if matrix.shape[0] > 1 and _builds(reading, [matrix], q):
            notes.append(f"The rows also commute as {meaning}. To read them so, use --as {reading}.")
    if labels.hints_at_generator(pairs.stem(path)):
        notes.append("The name suggests a generator matrix. To read it so, use --as generator.")
    return notes


def _decorated(code: Code, content: Content, origin: str, notes: list[str]) -> Code:
    """The code with what the file says beside its matrices."""
    coordinates, period = _finite(content.coordinates), _finite(content.period)
    if coordinates is None or coordinates.ndim != 2 or len(coordinates) != code.n or not coordinates.shape[1]:
        coordinates = None
        if content.coordinates is not None:
            notes.append(f"Its coordinates are not one point for each {code.unit}, so a layout is computed instead.")
    is_planar = coordinates is not None and coordinates.shape[1] == 2
    if not is_planar or period is None or period.shape != (2,) or period.min() <= 0:
        period = None
        if content.period is not None:
            notes.append("Its period was skipped: it must be two positive numbers, beside points in the plane.")
    if content.lists_positions and not any(matrix[:, :: code.n].nnz for matrix in code.matrices.values()):
        notes.append(f"No row acts on {code.unit} 0. If the file counts from 1, use --count-from 1.")
    fitting = [(k, d) for n, k, d in content.claims if n in (None, code.n)]
    if len(fitting) > 1:  # a construction names other codes on its way
        fitting.sort(key=lambda claim: claim[0] != code.k)
    k, d = fitting[0] if fitting else (None, None)
    if lengths := [n for n, _, _ in content.claims if not fitting]:
        notes.append(f"The file mentions n = {lengths[-1]}, but its matrices give n = {code.n}.")
    if k is not None and k != code.k:
        notes.append(f"The file states k = {k}, but its matrices give k = {code.k}.")
    has_origins = content.origins is not None and len(content.origins) == code.n
    code = replace(
        code,
        coordinates=coordinates,
        period=None if period is None else (float(period[0]), float(period[1])),
        claim=d,
        detector_places=_finite(content.detector_places) if has_origins else None,
        origins=content.origins if has_origins else None,
    )
    return replace(code, notes=(f"{origin}: {code.description}.", *notes))


def _finite(numbers: Any) -> Array | None:
    with suppress(ValueError, TypeError, OverflowError):
        if not np.iscomplexobj(numbers) and (abs(array := np.array(numbers, float)) < 1e12).all():
            return array
    return None
