"""MacKay's alist, in either orientation, padded or not."""

import re

import numpy as np
from scipy import sparse

from ..algebra.arrays import Matrix, column_weights, row_keys, row_weights, supports, tidy
from ..algebra.linear import RowSpace
from ..errors import InputError, excerpt
from ..limits import check_shape
from .shared.content import VERSION, Content, Options, one_field
from .shared.source import BadLine, Line, Source
from .shared.text import rings
from .shared.text.labels import Text, heed_texts, role_of
from .shared.text.statements import decode, from_comments, is_statement, stated_format

_CELL = re.compile(r"[^\s,;]+")


def recognises(source: Source) -> bool:
    rows = [_CELL.findall(line) for _, line in _body(source)[:6]]
    if len(rows) < 4 or len(rows[0]) not in (2, 3) or len(rows[1]) != 2:
        return False
    if any(role_of(line) for _, line in _body(source) if not line[0].isdecimal()):  # a second dense matrix
        return False
    # A dense matrix, even under a line of sizes, has rows of one length.
    lengths = {len(_CELL.findall(line)) for _, line in _body(source)[1:]}
    is_square = rows[0] == ["2", "2"] and len(_body(source)) == 8
    has_sizes = all(cell.isdecimal() for cell in rows[0] + rows[1]) and "0" not in rows[0]
    return has_sizes and (len(lengths) > 1 or is_square)


def read(source: Source, options: Options) -> Content:
    content, lines = from_comments("alist", source.comments, options), _body(source)
    texts = [Text(*comment, True) for comment in source.comments if not is_statement(comment[1])]
    if len(lines) < len(source.lines):
        texts.append(Text(*source.lines[0]))
        content.rings = [*content.rings, *rings.named_in(source.lines[:1])]
        content.note(f"Line {source.lines[0][0]} was skipped as a title.")
    cells = [(number, cell) for number, line in lines for cell in _CELL.findall(line)]
    for number, cell in cells:
        if not re.fullmatch("[0-9]{1,18}", cell):
            raise BadLine(f"{excerpt(cell)} is not a whole number, as all of an alist must be. Mend it.", number)
    where, numbers = np.array([(number, int(cell)) for number, cell in cells]).T
    head = len(_CELL.findall(lines[0][1]))
    first, second = map(int, numbers[:2])
    check_shape(min(first, second), max(first, second))
    paired = head == 3
    if paired:
        content.field = one_field([content.order, int(numbers[2])])
        content.encoding = content.encoding or options.encoding
        if numbers[2] > 2 and not stated_format(content):
            raise InputError(
                f"this alist is over GF({numbers[2]}), and does not say whether its values are exponents or digits. "
                "Add a first line '% Format: PowerInt' or '% Format: VectorInt', with 'PrimitiveP(x): x^6+x+1' "
                "or the like on it if the polynomial is not Conway's."
            )
    start = head + 2 + first + second
    weights, step = numbers[head + 2 : start], 1 + paired
    kept = start + step * np.flatnonzero(numbers[start : len(numbers) - paired : step])
    if len(numbers) < start or len(kept) != sum(weights.tolist()):
        raise InputError(
            "its lists do not have the lengths that its weights announce. It may be cut short: copy it again."
        )
    if (stray := np.setdiff1d(start + np.flatnonzero(numbers[start:]), [kept, kept + paired])).size:
        raise BadLine(f"the value {numbers[stray[0]]} belongs to no index. Mend it.", where[stray[0]])
    heaviest = [int(half.max(initial=0)) for half in (weights[:first], weights[first:])]
    if numbers[head : head + 2].tolist() != heaviest:
        content.note(f"Line {where[head]} was skipped: the greatest weights are {heaviest[0]} and {heaviest[1]}.")
    owner, other = np.repeat(np.arange(first + second), weights), numbers[kept] - 1
    is_first = owner < first
    if (bad := other >= np.where(is_first, second, first)).any():
        raise BadLine(f"the index {other[bad][0] + 1} is larger than the matrix. Mend it.", where[kept][bad][0])
    _, firsts = np.unique(owner * max(first, second) + other, return_index=True)
    if len(firsts) < len(kept):
        repeat = np.delete(kept, firsts)[0]
        raise BadLine(f"the index {numbers[repeat]} stands twice in one list. Give each once.", where[repeat])
    columns, rows = np.where(is_first, owner, other), np.where(is_first, other, owner - first)
    values = numbers[kept + 1] if paired else np.ones(len(kept))
    keys = [sorted(zip(rows[half], columns[half], values[half], strict=True)) for half in (is_first, ~is_first)]
    if keys[0] != keys[1]:
        raise InputError("its lists of rows and of columns describe different matrices. Write the file again.")
    if paired and content.field and content.field.m > 1 and len(values):
        values = decode(values, content.field, content, stated_format(content) == "power", where[kept].tolist())
    matrix = sparse.coo_array((values[is_first], (rows[is_first], columns[is_first])), (second, first))
    is_padded, is_tall = len(kept) * step < len(numbers) - start, second > first
    is_marked = any("linkedcluster format" in text for _, text in source.comments)
    content.may_be_transposed = not is_marked and (is_tall or not is_padded)
    turn = is_tall and not is_marked and not (is_padded and not paired and _was_written_tall(source, tidy(matrix)))
    content.add(matrix.T if turn else matrix)
    heed_texts(content, texts, options)
    return content


def write(matrix: Matrix) -> str:
    """In MacKay's order, padded. More rows than columns would be read the other way round, but for a first line."""
    mark = f"% linkedcluster format: {VERSION}\n" if matrix.shape[0] > matrix.shape[1] else ""
    return mark + _lists(matrix)


def _lists(matrix: Matrix) -> str:
    weights = [column_weights(matrix).tolist(), row_weights(matrix).tolist()]
    lines = [matrix.shape[::-1], [max(side, default=0) for side in weights], *weights]
    for side, heaviest in zip((matrix.T.tocsr(), matrix), lines[1], strict=True):
        lines += [[index + 1 for index in support] + [0] * (heaviest - len(support)) for support in supports(side)]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def _was_written_tall(source: Source, matrix: Matrix) -> bool:
    """Whether this is a tall matrix that `convert` wrote without its first line.

    The same bytes are a wide matrix, rows first. That is the likelier, unless it would have an empty or a repeated
    column, or more redundant rows than others.
    """
    k, keys = matrix.shape[1] - RowSpace(matrix, 2).rank, row_keys(matrix)
    is_odd_if_wide = b"" in keys or len(set(keys)) < len(keys) or 2 * k > matrix.shape[1]
    return k > 0 and is_odd_if_wide and source.text == _lists(matrix)


def _body(source: Source) -> list[Line]:
    """The lines, without a title."""
    has_title = source.lines and not source.lines[0][1][0].isdecimal()
    return source.lines[1:] if has_title else source.lines
