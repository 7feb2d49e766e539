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
from ..limits import check_sparse_shape
from .shared.content import Content, Options, lines_text
from .shared.source import BadLine, Line, Source
from .shared.text import elements, rings
from .shared.text.labels import Text, heed_texts
from .shared.text.statements import decode, from_comments, is_statement, stated_format

_BANNER = re.compile(r"(?im)^[ \t\"]*%+ ?MatrixMarket(.*)")
_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}


def recognises(source: Source) -> bool:
    return _BANNER.search(source.text, 0, 10_000) is not None


def read(source: Source, options: Options) -> Content:
    content = from_comments("Matrix Market", source.comments, options)
    banner = _BANNER.search(source.text)
    assert banner
    banner_line = source.text.count("\n", 0, banner.start()) + 1
    words = re.findall(r"[\w-]+", banner[1].lower())
    is_known = len(words) == 4 and words[0] == "matrix" and words[2] in _VALUES and words[3] in _SYMMETRIES
    if not is_known or words[1] not in ("coordinate", "array") or words[1:3] == ["array", "pattern"]:
        raise BadLine("the banner cannot be read. Use '%%MatrixMarket matrix coordinate integer general'.", banner_line)
    listed, parts, mirror = words[1] == "coordinate", _VALUES[words[2]], _SYMMETRIES[words[3]]
    if before := [line for line in source.lines if line[0] < banner_line]:
        content.rings = [*content.rings, *rings.named_in(before)]
        content.note(f"{lines_text([number for number, _ in before])} skipped, as standing before the banner.")
    if any(number != banner_line and "matrixmarket" in text.lower()[:14] for number, text in source.comments):
        raise InputError("it holds more than one banner. Keep one matrix to a file.")
    lines = [line for line in source.lines if line[0] > banner_line]
    if not lines:
        raise InputError("it has no line of sizes after the banner. The file may be cut short: copy it again.")
    if listed:
        sizes = _numbers(lines[:1], 3, "the sizes, as rows, columns and entries")[0]
    else:
        sizes = _numbers(lines[:1], 2, "the sizes, as rows, columns")[0]
    if (sizes < 0).any() or (sizes % 1).any() or (mirror and sizes[0] != sizes[1]):
        raise BadLine("these sizes are impossible. Give whole numbers, equal for a symmetric matrix.", lines[0][0])
    rows, columns = map(int, sizes[:2])
    expected = int(sizes[2]) if listed else rows * (rows + mirror) // 2 if mirror else rows * columns
    check_sparse_shape(rows, columns, expected)
    entry = "an entry, as row, column and value" if listed and parts == 1 else "an entry"
    table = _numbers(lines[1:], 2 + parts if listed else parts, entry)
    if len(table) != expected:
        problem = f"it announces {expected:,} entries, but {len(table):,} follow"
        raise BadLine(f"{problem}. Mend the count, or copy the file again.", lines[0][0])
    numbers = np.array([number for number, _ in lines[1:]], np.int64)
    if listed:
        bad = ((table[:, :2] < 1) | (table[:, :2] > sizes[:2]) | (table[:, :2] % 1 != 0)).any(axis=1)
        if bad.any():
            problem = f"this entry lies outside the {rows} x {columns} matrix. Rows and columns count from 1."
            raise BadLine(problem, numbers[bad][0])
        i, j = table[:, :2].T.astype(np.int64) - 1
    else:
        j, i = np.triu_indices(rows, int(mirror < 0)) if mirror else np.divmod(np.arange(expected), max(1, rows))
    values = table[:, -parts:] if parts else np.ones((expected, 1))
    if parts and expected:
        values = _decoded(content, options, values, numbers)
    if mirror:
        if content.field and content.field.p > 2 and content.field.m > 1 and words[3] != "symmetric":
            raise BadLine(f"over this field, {words[3]} storage is not read. Save it as 'general'.", banner_line)
        signs = {"skew-symmetric": [-1, -1], "hermitian": [1, -1]}.get(words[3], [1, 1])[: values.shape[1]]
        if content.field and content.field.p == 2 and content.field.m > 1:
            signs = [1] * len(signs)
        i, j, values, numbers = _mirrored(content, i, j, values, numbers, signs)
    _, firsts = np.unique(i * columns + j, return_index=True)
    if len(firsts) < len(i):
        repeat = np.delete(numbers, firsts).min()
        content.note(f"Repeated entries, as on line {repeat}, were added up, so that two cancel modulo 2.")
    content.operators = parts == 2
    if content.operators:
        i, j, numbers = np.tile(i, 2), np.concatenate([j, j + columns]), np.tile(numbers, 2)
    blocks = values.shape[1]
    matrix = sparse.coo_array((values.T.ravel(), (i, j)), (rows, blocks * columns))
    if content.lift and not listed:
        content.add(matrix.toarray(), blocks)
    else:
        content.add(matrix, blocks, entry_lines=numbers.tolist())
    texts = [Text(*comment, True) for comment in source.comments if comment[0] != banner_line]
    heed_texts(content, [text for text in texts if not is_statement(text.text)], options)
    return content


def write(matrix: Matrix, gf: Field, comments: list[str], operators: bool) -> str:
    """With `operators`, the matrix is (x | z) and is written as complex."""
    columns = matrix.shape[1] // (1 + operators)
    packed = matrix[:, :columns] + gf.q * matrix[:, columns:] if operators else matrix
    entries = packed.tocoo()
    encoded = np.arange(gf.q)
    if gf.m > 1:
        encoded[0], encoded[gf.powers(gf.p, gf.q - 1)] = -1, np.arange(gf.q - 1)
    values = [encoded[entries.data % gf.q]]
    if operators:
        values.append(encoded[entries.data // gf.q])
    head = [f"%%MatrixMarket matrix coordinate {'complex' if operators else 'integer'} general", f"% Field: GF({gf.q})"]
    rows = np.column_stack([entries.row + 1, entries.col + 1, *values]).tolist()
    body = [" ".join(map(str, row)) for row in [[matrix.shape[0], columns, len(rows)], *rows]]
    return "\n".join([*head, *(f"% {comment}" for comment in comments), *body, ""])


def _decoded(content: Content, options: Options, values: Array, lines: Array) -> Array:
    """Over an extension field, a field line makes the values exponents unless it says otherwise."""
    gf = content.field
    if gf and gf.m > 1 and not content.encoding and options.encoding:
        content.encoding = options.encoding
        content.note("One file has no field line, and was read by the other's.")
    kind = stated_format(content)
    if not gf or gf.m == 1:
        return values
    if not content.encoding:
        kind = "vector"
        content.note("The entries were read as base-p digits. For exponents, add '% Format: PowerInt'.")
    return decode(values.T.ravel(), gf, content, kind != "vector", lines.tolist()).reshape(-1, len(values)).T


def _mirrored(
    content: Content, i: Array, j: Array, values: Array, lines: Array, signs: list[int]
) -> tuple[Array, Array, Array, Array]:
    """Add the mirror image of each entry, unless the file has listed that too."""
    side = max(i.max(initial=0), j.max(initial=0)) + 1
    keys, images = i * side + j, j * side + i
    is_paired = np.isin(images, keys) & (i != j)
    if is_paired.any():
        given = sorted(zip(keys[is_paired].tolist(), values[is_paired].tolist(), strict=True))
        implied = sorted(zip(images[is_paired].tolist(), (values[is_paired] * signs).tolist(), strict=True))
        if given != implied:
            problem = "it lists both triangles, and they do not agree with the banner"
            raise BadLine(f"{problem}. Mend them, or write 'general' in the banner.", lines[is_paired][0])
        content.note(f"Both triangles are listed, as on line {lines[is_paired][0]}. Each entry was counted once.")
    new = (i != j) & ~is_paired
    values, lines = np.vstack([values, values[new] * signs]), np.append(lines, lines[new])
    return np.append(i, j[new]), np.append(j, i[new]), values, lines


def _numbers(lines: list[Line], count: int, meaning: str) -> Array:
    table = np.full((len(lines), count), np.nan)
    for row, (_, line) in enumerate(lines):
        cells = line.replace(",", " ").replace(";", " ").split()
        if len(cells) == count:
            table[row] = [float(cell) if cell.isdecimal() else elements.number(cell) for cell in cells]
    if not np.isfinite(table).all():
        number, line = lines[int(np.isfinite(table).all(axis=1).argmin())]
        raise BadLine(f"expected {meaning} ({count} numbers), not {excerpt(line)}. Mend the line.", number)
    return table
