"""Matrix Market, with QDistRnd's extension (MTXE).

SciPy's reader loses what MTXE needs: it ignores the field, turns the exponent 0 into a missing entry, and
names no line in its errors.
"""

import re

import numpy as np
from scipy import sparse

from ..algebra.arrays import Array, Matrix
from ..algebra.field import Field
from ..errors import InputError, excerpt
from ..limits import check_shape
from .content import Content, decode, from_comments, stated_encoding
from .source import BadLine, Source

_BANNER = re.compile(r"(?im)^[ \t\"]*%+ ?MatrixMarket(.*)")
_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = {"general": 0, "symmetric": 1, "skew-symmetric": -1}


def recognises(source: Source) -> bool:
    return _BANNER.search(source.text, 0, 10_000) is not None


def read(source: Source, order: int | None) -> Content:
    content = from_comments("Matrix Market", source.comments, order)
    banner = _BANNER.search(source.text)
    assert banner
    banner_line = source.text.count("\n", 0, banner.start()) + 1
    words = [*re.findall(r"[\w-]+", banner[1].lower()), "", "", "", ""]
    if words[1] not in ("coordinate", "array") or words[2] not in _VALUES or words[3] not in _SYMMETRIES:
        raise BadLine("the banner cannot be read. Use '%%MatrixMarket matrix coordinate integer general'.", banner_line)
    listed, parts, mirror = words[1] == "coordinate", _VALUES[words[2]], _SYMMETRIES[words[3]]
    lines = [line for line in source.lines if line[0] > banner_line]
    if not lines:
        raise InputError("it has no line of sizes after the banner. The file may be cut short: copy it again.")
    sizes = _numbers(lines[:1], 2 + listed, "the sizes, as rows, columns" + " and entries" * listed)[0]
    if (sizes < 0).any() or (sizes % 1).any() or (mirror and sizes[0] != sizes[1]):
        raise BadLine("these sizes are impossible. Give whole numbers, equal for a symmetric matrix.", lines[0][0])
    rows, columns = map(int, sizes[:2])
    expected = int(sizes[2]) if listed else rows * (rows + mirror) // 2 if mirror else rows * columns
    check_shape(rows, columns, expected)
    table = _numbers(lines[1:], 2 * listed + parts, "an entry" + ", as row, column and value" * (listed and parts == 1))
    if len(table) != expected:
        raise BadLine(
            f"it announces {expected:,} entries, but {len(table):,} follow. Mend the count, or copy the file again.",
            lines[0][0],
        )
    numbers = np.array([number for number, _ in lines[1:]], np.int64)
    if listed:
        bad = ((table[:, :2] < 1) | (table[:, :2] > sizes[:2]) | (table[:, :2] % 1 != 0)).any(axis=1)
        if bad.any():
            problem = f"this entry lies outside the {rows} x {columns} matrix. Rows and columns count from 1."
            raise BadLine(problem, numbers[bad][0])
        i, j = table[:, :2].T.astype(np.int64) - 1
    else:
        j, i = np.triu_indices(rows, int(mirror < 0)) if mirror else np.divmod(np.arange(expected), max(1, rows))
    values = table[:, -parts:].T.ravel() if parts else np.ones(expected)
    encoding = stated_encoding(source.comments, content.field)
    if parts and expected and content.field and content.field.m > 1:
        if not encoding and not any(re.search(r"(?i)Field:\s*GF", comment) for comment in source.comments):
            encoding = "vector"
            content.notes += ("The entries were read as base-p digits. For exponents, add '% Format: PowerInt'.",)
        values = decode(values, content.field, source.comments, encoding != "vector", numbers.tolist())
    if mirror:
        if parts == 2 or (mirror < 0 and content.field and content.field.m > 1):
            raise BadLine("only a real matrix can be stored as one triangle. Save it as 'general'.", banner_line)
        off = i != j
        i, j = np.append(i, j[off]), np.append(j, i[off])
        values, numbers = np.append(values, mirror * values[off]), np.append(numbers, numbers[off])
    blocks = max(1, parts)
    if blocks == 2:
        i, j, numbers = np.tile(i, 2), np.concatenate([j, j + columns]), np.tile(numbers, 2)
        content.operators = True
    content.add(sparse.coo_array((values, (i, j)), (rows, blocks * columns)), blocks, entry_lines=numbers.tolist())
    return content


def write(matrix: Matrix, gf: Field, comments: list[str], operators: bool) -> str:
    """With `operators`, the matrix is (x | z) and is written as complex."""
    columns = matrix.shape[1] // (1 + operators)
    packed = matrix[:, :columns] + gf.q * matrix[:, columns:] if operators else matrix
    entries = packed.tocoo()
    encoded = np.arange(gf.q)
    if gf.m > 1:
        encoded[0], encoded[gf.powers(gf.p, gf.q - 1)] = -1, np.arange(gf.q - 1)
    values = [encoded[entries.data % gf.q], encoded[entries.data // gf.q]][: 1 + operators]
    head = [f"%%MatrixMarket matrix coordinate {'complex' if operators else 'integer'} general", f"% Field: GF({gf.q})"]
    rows = np.column_stack([entries.row + 1, entries.col + 1, *values]).tolist()
    body = [" ".join(map(str, row)) for row in [[matrix.shape[0], columns, len(rows)], *rows]]
    return "\n".join([*head, *(f"% {comment}" for comment in comments), *body, ""])


def _numbers(lines: list[tuple[int, str]], count: int, meaning: str) -> Array:
    table = np.empty((len(lines), count))
    for row, (_, line) in enumerate(lines):
        try:
            cells = line.replace(",", " ").replace(";", " ").split()
            table[row] = list(map(float, cells)) if len(cells) == count else np.nan
        except ValueError:
            table[row] = np.nan
    if not np.isfinite(table).all():
        number, line = lines[int(np.isfinite(table).all(axis=1).argmin())]
        raise BadLine(f"expected {meaning} ({count} numbers), not {excerpt(line)}. Mend the line.", number)
    return table
