"""A first line of numbers that is not a row: the sizes, the n,k,d of a code table, or the head of a .qc file."""

import re

from ...errors import InputError
from ..content import Content
from ..source import BadLine
from ..tables import width_of
from . import printed
from .printed import Row


def without_header(content: Content, rows: list[Row], name: str) -> list[Row]:
    head, rest = printed.cells(rows[0].text), rows[1:]
    if not rest or len(head) not in (2, 3) or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in head):
        return rows
    numbers = list(map(int, head))
    if len(numbers) == 2:
        is_header = numbers == [len(rest), width_of(rest[0])] and numbers[1] > 2
    else:
        is_header = _heed_lift(content, numbers, rows, name) or _heed_record(content, numbers, rest)
    if not is_header:
        return rows
    content.note(f"Line {rows[0].line} was read as a header, not as a row.")
    return rest


def _heed_lift(content: Content, numbers: list[int], rows: list[Row], name: str) -> bool:
    """`columns rows Z`. Where the line could also be a row or an n,k,d, something else must speak for exponents."""
    columns, count, lift = numbers
    body = [printed.cells(row.text) for row in rows[1:]]
    is_named = name.lower().removesuffix(".gz").endswith(".qc")
    if sorted([len(body[0]), len(body)]) != sorted([columns, count]) or not lift:
        if is_named and not (content.lift and len(body[0]) == 3):
            shape = f"{columns} columns and {count} rows, but {len(body)} rows of {len(body[0])} follow"
            raise BadLine(f"it announces {shape}. Mend it, or remove what follows the exponents.", rows[0].line)
        return False
    is_binary = all(cell in ("0", "1") for row in body for cell in row)
    if not (is_named or content.lift == lift or (content.lift and len(body[0]) != 3)):
        could_be_row = len(body[0]) == 3 and lift == 1
        if is_binary or could_be_row or content.lift or content.order not in (None, 2):
            return False
    if content.lift not in (None, lift):
        raise BadLine(f"it states circulants of size {lift}, not {content.lift}. Leave --lift out.", rows[0].line)
    content.lift = lift
    return True


def _heed_record(content: Content, numbers: list[int], rest: list[Row]) -> bool:
    n, k, d = numbers
    width, is_unspaced = width_of(rest[0]), len(printed.cells(rest[0].text)) == 1
    if n < 2 and not (d and (is_unspaced or "|" in rest[0].text)):  # more likely a row that is too long
        return False
    if width not in (n, 2 * n) or (width == 3 and not is_unspaced):
        return False
    if any(re.fullmatch(r"\d+,\d+,\d+", row.text) for row in rest):
        raise InputError("it is a table of several codes. Copy one record, its n,k,d line and its rows, to a file.")
    content.claims = [(n, k, d), *content.claims]
    content.reading = content.reading or ("symplectic" if width == 2 * n else "generator" if len(rest) == k else None)
    return True
