"""The ways to write a matrix in JSON: dense rows, the support of each row, or the arrays of a sparse matrix."""

from typing import Any

import numpy as np
from scipy import sparse

from ...errors import InputError, excerpt
from ...limits import check_sparse_shape
from .content import Content, Options
from .named import Converter

_SPARSE_KEYS = {"shape", "data", "format", "indices", "indptr", "row", "col", "nnz", "dtype"}


def converter(content: Content, n: int | None, options: Options) -> Converter:
    def convert(chosen: dict[str, Any]) -> list[Any]:
        content.heed_rings(has_large_entries=False)
        lists = {name: rows for name, rows in chosen.items() if isinstance(rows, list)}
        if lists and _are_supports(content, list(lists.values()), n):
            content.lists_positions = True
            highest = max((max(row) for rows in lists.values() for row in rows if row), default=0)
            width = n or highest + 1 - (options.count_from or 0)
            content.note(f"Its lists were read as supports, counted from {options.count_from or 0}.")
            if not n:
                content.note(f"It gives no n, so the highest number in them was taken for the last of {width:,}.")
            chosen |= {name: from_supports(name, rows, width, options) for name, rows in lists.items()}
        elif not (n or content.field or content.lift) and any(map(_could_be_supports, lists.values())):
            content.heed_rings(has_large_entries=True)
            raise InputError(
                "its lists hold numbers above 1. If they are supports, add n; "
                "if they are rows over another field, use --field; if they are exponents, use --lift."
            )
        return [_from_arrays(name, value) if isinstance(value, dict) else value for name, value in chosen.items()]

    return convert


def from_supports(name: str, supports: Any, width: int, options: Options, values: Any = None) -> Any:
    """`values` has a number for each member of each support. Without it, all are 1."""
    first = options.count_from or 0
    if not isinstance(supports, list):
        raise InputError(f"{name} is not a list. Give one list of qubits for each check.")
    check_sparse_shape(len(supports), width // 2)
    for row, support in enumerate(supports):
        is_valid = isinstance(support, list) and all(type(i) is int and first <= i < width + first for i in support)
        if not is_valid or len(set(support)) < len(support):
            raise InputError(
                f"{name}[{row}] is {excerpt(support)}. List different qubits from {first} to {width - 1 + first}, "
                f"or use --count-from {1 - first}."
            )
    rows = np.repeat(np.arange(len(supports)), [len(support) for support in supports])
    try:
        listed = [[1] * len(support) for support in supports] if values is None else values
        pairs = [pair for both in zip(supports, listed, strict=True) for pair in zip(*both, strict=True)]
        columns, data = np.array(pairs, float).reshape(-1, 2).T
    except (ValueError, TypeError, OverflowError):
        raise InputError(f"its values do not give one number for each entry of {name}. Mend them.") from None
    return sparse.coo_array((data, (rows, columns.astype(np.int64) - first)), (len(supports), width))


def _are_supports(content: Content, matrices: list[list[Any]], n: int | None) -> bool:
    """Lists are dense rows if they can be. Otherwise they are supports if they can be, and something speaks for it."""
    rows = [row for matrix in matrices for row in matrix]
    if content.lift or content.operators or not all(isinstance(row, list) for row in rows):
        return False
    if not all(type(i) is int and i >= 0 for row in rows for i in row):
        return False
    widths = {len(row) for row in rows}
    is_in_field = all(i < (content.order or 2) for row in rows for i in row)
    has_dense_shape = len(widths) <= 1 and (not n or widths <= {n, 2 * n})
    if any(len(set(row)) < len(row) for row in rows):  # a support with a slip in it is refused as one
        return not is_in_field and not has_dense_shape and bool(n)
    if has_dense_shape and (is_in_field or content.field):
        return False
    return bool(n) or len(widths) > 1 or len(matrices) == 2


def _could_be_supports(rows: list[Any]) -> bool:
    return all(isinstance(row, list) for row in rows) and any(type(i) is int and i > 1 for row in rows for i in row)


def _from_arrays(name: str, arrays: dict[str, Any]) -> Any:
    """SciPy's CSR, CSC or COO arrays, counted from 0."""
    remedy = "Give shape, indices and indptr as SciPy has them, counted from 0, and perhaps data."
    if unknown := arrays.keys() - _SPARSE_KEYS:
        raise InputError(f"{excerpt(name)} holds {excerpt(min(unknown))}, which is not understood. {remedy}")
    try:
        rows, columns = _whole(arrays["shape"]).tolist()
        check_sparse_shape(rows, columns // 2)
        kind = arrays.get("format", "csr" if "indptr" in arrays else "coo")
        if kind == "coo":
            i, j = _whole(arrays["row"]), _whole(arrays["col"])
        else:
            starts, j = _whole(arrays["indptr"]), _whole(arrays["indices"])
            if "format" not in arrays and len(starts) != rows + 1:
                kind = "csc"
            if len(starts) != {"csr": rows, "csc": columns}[kind] + 1 or starts[0] or starts[-1] != len(j):
                raise ValueError
            i = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
            i, j = (i, j) if kind == "csr" else (j, i)
        data = np.array(arrays.get("data", [1] * len(i)), float)
        matrix = sparse.coo_array((data, (i, j)), (rows, columns))
        if len(np.unique(i * columns + j)) < len(i) or arrays.get("nnz", len(i)) != len(i):
            raise ValueError
    except InputError:
        raise
    except (KeyError, ValueError, TypeError, OverflowError):
        raise InputError(f"the arrays of {excerpt(name)} do not describe each entry once. {remedy}") from None
    return matrix


def _whole(numbers: Any) -> Any:
    if not isinstance(numbers, list) or not all(type(number) is int for number in numbers):
        raise ValueError
    return np.array(numbers, np.int64)
