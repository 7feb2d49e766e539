"""Julia's sparse matrices, rewritten as plain rows.

Julia prints a grid with a dot for zero, a call `sparse(I, J, V, m, n)`, or, before version 1.6, a list `[i, j] = v`.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TypeAlias

from ....errors import excerpt
from ....limits import check_bytes, check_shape
from ..source import BadLine
from . import elements

Part: TypeAlias = tuple[int, str, str | None]

_HEAD = re.compile(
    r"""(?x) \b (?P<rows> [0-9]{1,9} ) [×x] (?P<columns> [0-9]{1,9} ) [ ] .{0,200}? [Ss]parse .{0,200}?
    [ ]with[ ] (?P<count> [0-9]{1,9} ) [ ] (?:\w{1,20}[ ]){1,2} entr(?:y|ies) :? $"""
)
_LIST = r"\s*+\w*+\[([^\[\]]*+)\]\s*+"
_CALL = re.compile(rf"\bsparse\({_LIST},{_LIST},{_LIST}(?:,\s*+([0-9]{{1,9}})\s*+,\s*+([0-9]{{1,9}})\s*+)?\);?$")
_ENTRY = re.compile(r"\[ *([0-9]+) *, *([0-9]+) *\] *= *(\S+)")
_DOT = re.compile(r"(?<![^\s\[])[⋅·](?![^\s\]])")
_REMEDY = 'In Julia, write all of it with writedlm("H.txt", Int.(Matrix(H))), or copy what print(H) gives.'


def as_rows(parts: Sequence[Part]) -> Iterator[Part]:
    """The same lines, but with each sparse matrix written out."""
    lines, written = iter(parts), 0
    for number, line, comment in lines:
        if head := "entr" in line and _HEAD.search(line):
            yield number, line[: head.start()].strip() or "sparse:", comment
            rows, columns, count = map(int, head.groups())
            check_shape(rows, columns)
            check_bytes(written := written + 2 * rows * columns)
            yield from _under_head(lines, number, rows, columns, count)
        elif call := "sparse(" in line and _CALL.search(line):
            yield number, line[: call.start()].strip() or "sparse:", comment
            i, j, values = (listed.replace(",", " ").split() for listed in call.groups()[:3])
            if not len(i) == len(j) == len(values):
                raise BadLine("the three lists of sparse(I, J, V) differ in length. Copy them again.", number)
            entries = _entries([(number, *entry) for entry in zip(i, j, values, strict=True)])
            rows, columns = (int(call[4 + axis] or max((at[axis] for at in entries), default=0)) for axis in (0, 1))
            check_shape(rows, columns)
            check_bytes(written := written + 2 * rows * columns)
            yield from _written_out(entries, number, rows, columns)
        else:
            yield number, _with_zeros(number, line), comment


def _with_zeros(number: int, line: str) -> str:
    if line.isascii():
        return line
    if re.search("[\u2800-\u28ff]", line):
        raise BadLine(f"Julia's braille picture of a sparse matrix does not give its entries. {_REMEDY}", number)
    return _DOT.sub("0", line)


def _under_head(lines: Iterator[Part], number: int, rows: int, columns: int, count: int) -> Iterator[Part]:
    """The grid or the list that follows a line of sizes."""
    body = list(islice(lines, min(1, count)))
    is_list = not body or body[0][1].startswith("[")
    body += islice(lines, max(0, (count if is_list else rows) - 1))
    body = [(at, _with_zeros(at, line), comment) for at, line, comment in body]
    problem = f"it announces {rows} x {columns} with {count} stored entries, but they do not all follow. {_REMEDY}"
    if is_list:
        listed = [(at, found[1], found[2], found[3]) for at, line, _ in body if (found := _ENTRY.fullmatch(line))]
        if len(listed) != count:
            raise BadLine(problem, number)
        yield from _written_out(_entries(listed), number, rows, columns)
    elif len(body) < rows or any(len(line.split()) != columns or re.search("[…⋮⋱]", line) for _, line, _ in body):
        raise BadLine(problem, number)
    else:
        yield from body


def _entries(listed: Sequence[tuple[int, str, str, str]]) -> dict[tuple[int, int], str]:
    entries: dict[tuple[int, int], str] = {}
    for number, i, j, value in listed:
        is_valid = all(re.fullmatch("[1-9][0-9]{0,8}", index) for index in (i, j)) and elements.is_number(value)
        if not is_valid or (int(i), int(j)) in entries:
            entry = excerpt(f"[{i}, {j}] = {value}")
            raise BadLine(f"{entry} cannot be used. Give each entry once, as a number, counting from 1.", number)
        entries[int(i), int(j)] = value
    return entries


def _written_out(entries: dict[tuple[int, int], str], number: int, rows: int, columns: int) -> Iterator[Part]:
    by_row: dict[int, dict[int, str]] = {}
    for (i, j), value in entries.items():
        if i > rows or j > columns:
            raise BadLine(f"the entry [{i}, {j}] lies outside the {rows} x {columns} matrix. Mend it.", number)
        by_row.setdefault(i, {})[j] = value
    for i in range(1, rows + 1):
        row = ["0"] * columns
        for j, value in by_row.get(i, {}).items():
            row[j - 1] = value
        yield number, " ".join(row), None
