"""Dense text: spaced or unspaced rows, CSV, nested lists, and the `[x|z]` rows of code tables."""

import re

import numpy as np
from scipy import sparse

from ..algebra.arrays import Array, Matrix
from ..algebra.field import Field
from ..errors import InputError, excerpt
from ..limits import check_bytes, check_nesting, check_shape
from .content import Content, from_comments
from .source import BadLine, Source

_Lines = list[tuple[int, str]]
_LABEL = re.compile(r"(?i)^h_?([xz])\s*(?:[:=]|$)")
_NUMBER = re.compile(r"(?i)[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|true|false")


def recognises(source: Source) -> bool:
    return True


def read(source: Source, order: int | None) -> Content:
    content, lines = from_comments("dense text", source.comments, order), source.lines
    labels = [(index, found[1].upper()) for index, (_, line) in enumerate(lines) if (found := _LABEL.match(line))]
    sections = [lines]
    if sorted(name for _, name in labels) == ["X", "Z"] and not any(_is_row(line) for _, line in lines[: labels[0][0]]):
        lines = [(number, _LABEL.sub("", line).strip()) for number, line in lines]
        sections = [lines[labels[0][0] : labels[1][0]], lines[labels[1][0] :]][:: 1 if labels[0][1] == "X" else -1]
        content.reading = content.reading or "css"
    for section in sections:
        _read_matrix(content, _without_title(content, _unbracketed([line for line in section if line[1]])))
    return content


def write(matrix: Matrix, gf: Field, comments: list[str], separator: str) -> str:
    check_bytes(2 * matrix.shape[0] * matrix.shape[1])
    rows = matrix.astype(np.uint8).toarray() if matrix.shape[0] else np.zeros((1, matrix.shape[1]), np.uint8)
    head = [f"# {comment}" for comment in [f"Field: GF({gf.q})"] * (gf.q > 2) + comments]
    return "\n".join([*head, *(separator.join(map(str, row.tolist())) for row in rows), ""])


def _unbracketed(lines: _Lines) -> _Lines:
    """One line for each row. A row in brackets may run over several lines, or share one with others."""
    start = next(
        (i for i, (_, line) in enumerate(lines) if re.search(r"\[\s*(\[|$|[-\dTF])", line) and _is_list(line)), None
    )
    if start is None or any(_is_row(line) for _, line in lines[:start]):
        return lines
    text = "\n".join(line for _, line in lines[start:])
    check_nesting(text, "[", "]")
    if "..." in text or "…" in text:
        raise InputError(
            "it was printed with '...' in place of entries. Save the matrix with numpy.savetxt or numpy.save."
        )
    if text.count("[") != text.count("]"):
        raise InputError("its brackets do not pair up. The file may be cut short: copy it again.")
    rows, index, end = lines[:start], start, 0
    for found in re.finditer(r"\[([^\[\]]*)\]", text):
        between = text[end : found.start()]
        index += between.count("\n")
        if end and not re.fullmatch(r"[\s,;]*", between):
            raise BadLine(
                "something other than a row stands before this one. Keep one matrix to a file.", lines[index][0]
            )
        if text.count("[") == 1:  # as in MATLAB and Julia, a semicolon or a new line ends a row
            parts = enumerate(found[1].split("\n"), index)
            rows += [(lines[at][0], row.strip()) for at, part in parts for row in part.split(";")]
        else:
            rows.append((lines[index][0], " ".join(found[1].split())))
        index, end = index + found[1].count("\n"), found.end()
    if rest := next((line for line in lines[index + 1 :] if _is_row(line[1])), None):
        raise BadLine("this row has no brackets, unlike those before it. Mend it.", rest[0])
    return [row for row in rows if row[1]]


def _is_list(line: str) -> bool:
    """Whether brackets open a list, and are not the parameters in a title such as `Steane [[7,1,3]] code`."""
    return (
        re.search(r"\[\[\d+,\d+,\d+\]\]\s*\w|\[\d+,\d+,\d+\]\s+\w|[A-Za-z] +\[+\d+,\s*\d+(,\s*\d+)?\]+\s*$", line)
        is None
    )


def _cells(line: str) -> list[str]:
    line = re.sub("[\"']", "", line) if '"' in line or "'" in line else line
    if ";" in line.rstrip("; "):
        line = re.sub(r"(?<=\d),(?=0+(;|$))", ".", line)  # decimal commas
    line = line.replace("|", " ").rstrip(",; \t")
    return re.split(r"\s*[,;]\s*|\s+", line.strip()) if "," in line or ";" in line else line.split()


def _is_row(line: str) -> bool:
    """Whether a line is mostly numbers. A row with a slip in it must be refused, not skipped as a title."""
    cells = [cell for cell in _cells(line[:1000]) if cell]
    numeric = sum(bool(_NUMBER.fullmatch(cell) or re.fullmatch(r"[aw](\^\d+)?", cell)) for cell in cells)
    return "[" not in line and (
        2 * numeric > len(cells) or (len(cells) == 1 and 2 * sum(map(str.isdigit, line)) > len(line))
    )


def _without_title(content: Content, lines: _Lines) -> _Lines:
    first = next((index for index, (_, line) in enumerate(lines) if _is_row(line)), None)
    if first is None:
        problem = f"{excerpt(lines[0][1])} is not a row of a matrix, nor" if lines else "it is empty, and so not"
        remedy = "the start of any format that can be read. See docs/formats.md."
        raise BadLine(f"{problem} {remedy}", lines[0][0] if lines else 0)
    head = _cells(lines[first][1])
    counting = [[str(column) for column in range(start, start + len(head) - (not head[0]))] for start in (0, 1)]
    if len(head) > 2 and head[not head[0] :] in counting and first + 1 < len(lines):
        if not head[0]:  # as pandas writes, with an index down the side
            lines = [(number, re.sub(r"^[^,;]*[,;]", "", line)) for number, line in lines]
        if head[0] and int(head[-1]) < (content.order or 2):
            content.notes += (f"Line {lines[first][0]} was read as a row. If it numbers the columns, start it with #.",)
        else:
            first += 1
    if first:
        skipped = f"Line {lines[0][0]} was" if first == 1 else f"Lines {lines[0][0]} to {lines[first - 1][0]} were"
        content.notes += (f"{skipped} skipped as a title.",)
    return lines[first:]


def _read_matrix(content: Content, lines: _Lines) -> None:
    check_shape(len(lines) - 1, 0)
    if len(lines) > 1 and _is_header(content, _cells(lines[0][1]), lines[1:]):
        content.notes += (f"Line {lines[0][0]} was read as a header, not as a row.",)
        lines = lines[1:]
    if all(line.endswith((",", ";")) for _, line in lines):
        content.notes += ("Every row ends in a separator. The empty cell after it was not taken for a column.",)
    columns, values, width = [], [], 0
    for number, line in lines:
        row = _row(number, line, content.field)
        width = width or len(row)
        if len(row) != width:
            raise BadLine(
                f"this row has {len(row)} entries, but the first has {width}. Give all rows the same length.", number
            )
        if "|" in line and (line.count("|") > 1 or 2 * len(_row(number, line.split("|")[0], content.field)) != width):
            raise BadLine("the bar does not stand in the middle of this row. Write rows as x | z.", number)
        content.operators |= "|" in line
        columns.append(np.flatnonzero(row))
        values.append(row[columns[-1]])
    rows = np.repeat(np.arange(len(lines)), [len(support) for support in columns])
    entries = sparse.coo_array((np.concatenate(values), (rows, np.concatenate(columns))), (len(lines), width))
    content.add(entries, 1 + content.operators, [number for number, _ in lines])


def _is_header(content: Content, head: list[str], rest: _Lines) -> bool:
    """A first line of sizes, or the `n,k,d` that heads a record of a code table."""
    width = len(_row(*rest[0], content.field))
    unspaced = len(_cells(rest[0][1])) == 1 and width > 1
    if len(head) not in (2, 3) or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in head):
        return False
    sizes = list(map(int, head))
    if len(head) == 2:
        return sizes == [len(rest), width] and width > 2
    n, k, d = sizes
    if n < 2 and not (d and (len(_cells(rest[0][1])) == 1 or "|" in rest[0][1])):  # more likely a row that is too long
        return False
    if width not in (n, 2 * n) or not (unspaced or width != 3):
        return False
    if sum(bool(re.fullmatch(r"\d+,\d+,\d+", line)) for _, line in rest):
        raise InputError("it is a table of several codes. Copy one record, its n,k,d line and its rows, to a file.")
    content.claims = [(n, k, d), *content.claims]
    content.reading = content.reading or ("symplectic" if width == 2 * n else "generator" if len(rest) == k else None)
    return True


def _row(number: int, line: str, gf: Field | None) -> Array:
    cells = _cells(line)
    digits = "".join(cells)
    if digits.isascii() and digits.isdigit() and all(cells):
        is_unspaced = len(cells) == 1 + line.count("|") and (not gf or gf.q <= 10)
        if len(digits) == len(cells) or is_unspaced:
            return np.frombuffer(digits.encode(), np.uint8) - 48.0
    try:
        return np.array(cells, float)
    except ValueError:
        return np.array([_entry(number, cell, gf) for cell in cells], float)


def _entry(number: int, cell: str, gf: Field | None) -> float:
    if _NUMBER.fullmatch(cell):
        return float(cell.lower() == "true") if cell.isalpha() else float(cell)
    if power := re.fullmatch(r"[aw](?:\^([0-9]{1,9}))?", cell):
        if gf and gf.m > 1:
            return float(gf.powers(gf.p, gf.q - 1)[int(power[1] or 1) % (gf.q - 1)])
        raise BadLine(f"{excerpt(cell)} is an element of an extension field. Name it, as in --field 4.", number)
    raise BadLine(
        f"{excerpt(cell) if cell else 'an empty cell'} is not a number. Mend the row, or start it with #.", number
    )
