"""The margins of a table: the labels of its rows and columns, as pandas, R and people write them."""

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from .content import Content, lines_text
from .source import BadLine
from .text import elements, printed
from .text.labels import Text, role_of, row_role
from .text.printed import Row

_MISSING = ("nan", "na", "n/a", "null", "none", "inf")


def width_of(row: Row) -> int:
    found = printed.cells(row.text)
    return len(found[0]) if len(found) == 1 else len(found)


def likeness_to(row: Row) -> Callable[[str], bool]:
    """A test of whether words beside a matrix could be one more row like `row`, however badly written."""
    return partial(_could_be_row, width_of(row), len(printed.cells(row.text)) == 1)


def _could_be_row(width: int, is_unspaced: bool, text: str) -> bool:
    found = printed.cells(text)
    if is_unspaced:
        return any(len(cell) == width > 3 and 2 * len(re.findall("[0-9aw]", cell)) >= width for cell in found)
    marks = "".join("e" if elements.is_entry(cell.strip("[](){}")) else " " for cell in found)
    if width > 3 and any(len(run) >= width for run in marks.split()):
        return True
    is_short = all(len(cell) <= 2 or elements.is_entry(cell) or cell.lower() in _MISSING for cell in found)
    return len(found) == width and is_short and not re.search("[=:]", text)


def without_margins(content: Content, above: list[Text], rows: list[Row]) -> tuple[list[Row], Text | Row | None]:
    """The rows, with their labels set apart, and the header, which is the first of them or a text above them."""
    count = len(printed.cells(rows[0].text)) if above else 0
    is_counted = bool(above) and len(rows) > 2 and _counts([next(iter(row.text.split()), "") for row in rows])
    named = (text for text in reversed(above) if _names_columns(text.text, count, is_counted))
    header: Text | Row | None = None if rows[0].bracketed else next(named, None)
    if not header and len(rows) > 1 and _heads_columns(content, rows):
        header, rows = rows[0], rows[1:]
    names = printed.cells(header.text) if header else []
    if header:
        content.note(f"Line {header.line} was read as the names of the columns.")
    if _has_index(content, names, rows):
        if len(names) == len(printed.cells(rows[0].text)):
            names = names[1:]
        for row in rows:
            first = re.match(r"""\s*("[^"]*"|[^,;\t]*(?=[,;\t])|\S*)[,;\s]?""", row.text)
            assert first
            row.label, row.text = first[1].strip('"'), row.text[first.end() :]
    if labelled := [row.line for row in rows if row.label]:
        content.note(f"{lines_text(labelled)} read with a label before the row.")
        if {row.label[:1].upper() for row in rows} == {"X", "Z"} and not all(row_role(row.label) for row in rows):
            content.note("The labels start with X and Z. If the rows are such checks, label them X1, X2, … and Z1, ….")
    if header and len(names) != width_of(rows[0]):
        problem = f"this line names {len(names)} columns, but the rows have {width_of(rows[0])}"
        raise BadLine(f"{problem}. Mend it, or start it with #.", header.line)
    _heed_column_names(content, names)
    return rows, header


def _names_columns(text: str, count: int, is_counted: bool) -> bool:
    """Whether a line of words has one different name for each column, and perhaps one for the row labels."""
    names = printed.cells(text)
    if count < 2 or len(set(names)) < len(names) or any(map(elements.is_number, names[1:])):
        return False
    if role_of(text) and not re.search("[,;\t]", text):
        return False
    if len(names) == count - 1:  # with no name over the row labels, something must tell it from a title
        has_pattern = len(set(map(_shape, names))) == 1 or all(len(name) == 1 for name in names)
        return len(names) > 1 and (has_pattern or "\t" in text or is_counted)
    return len(names) == count and not elements.is_number(names[0])


def _heads_columns(content: Content, rows: list[Row]) -> bool:
    """Whether the first row, for all that it looks like one, numbers or names the columns."""
    head, width = printed.cells(rows[0].text), len(printed.cells(rows[1].text))
    if rows[0].bracketed or len(head) not in (width, width - 1) or len(head) < 2:
        return False
    if len(head) < width:
        labels = [printed.cells(row.text)[0] for row in rows[1:] if row.text]
        return _counts(head) and (_counts(labels) or not any(map(elements.is_number, labels)))
    if not elements.is_number(head[0]) and _counts(head[1:]):
        return not elements.is_entry(head[0])
    if not any(map(elements.is_number, head)):
        return len(set(head)) == len(head) and not (content.field and content.field.m > 1)
    if not _counts(head) or len(head) < 3:
        return False
    if content.lift or float(head[-1]) < (content.order or 2):
        content.note(f"Line {rows[0].line} was read as a row. If it numbers the columns, start it with #.")
        return False
    return True


def _has_index(content: Content, names: list[str], rows: list[Row]) -> bool:
    """Whether the first cell of each row is its label."""
    first = printed.cells(rows[0].text)
    if len(first) < 2 or any(row.bracketed or row.label for row in rows):
        return False
    if names and (len(names) == len(first) - 1 or not names[0]):
        return True
    labels = [next(iter(printed.cells(row.text[:200])), "") for row in rows]
    is_extension = bool(content.field and content.field.m > 1)
    if not any(elements.is_entry(label) if is_extension else elements.is_number(label) for label in labels):
        are_names = all(labels) and not set(map(str.lower, labels)) & {*_MISSING, "a", "w"}
        return are_names and (bool(names) or len(set(labels)) > 1)
    if not _counts(labels):
        return False
    shapes = {_shape(name) for name in names[1:]}
    if names and _shape(names[0]) not in shapes and (len(shapes) == 1 or re.match("(?i)unnamed|index|row", names[0])):
        return True
    if len(labels) > 2 and float(labels[-1]) < (content.order or 2):
        content.note("The first column was read as entries. If it numbers the rows, remove it.")
    return False


def _heed_column_names(content: Content, names: list[str]) -> None:
    """Columns that are called x0 … and z0 … hold stabilizers."""
    shapes, half = "".join(_shape(name).strip("_").lower() for name in names), len(names) // 2
    orders = {"x" * half + "z" * half: "symplectic", "xz" * half: "interleaved"}
    if half > 1 and shapes in orders and not content.reading:
        content.reading = orders[shapes]
        content.note(f"It was read --as {content.reading}, as the names of its columns say.")


def _counts(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    cells = [cell.removesuffix(".0") for cell in cells]
    if not cells or cells[0] not in ("0", "1") or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells):
        return False
    return all(int(second) == int(first) + 1 for first, second in pairwise(cells))


def _shape(name: str) -> str:
    return re.sub("[0-9]+", "", name)
