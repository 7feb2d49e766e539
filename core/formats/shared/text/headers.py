"""A line of numbers that is not a row: the sizes, the n,k,d of a code table, the head of a .qc file, or a title."""

import re
from collections import Counter

from ....errors import InputError, excerpt
from ..content import Content
from ..source import BadLine
from ..tables import width_of
from . import elements, printed
from .labels import Text, role_of, row_role
from .printed import Row


def numbered_titles(pieces: list[Text | Row]) -> dict[int, Text]:
    """By their places, the titles that end in numbers, such as `Roots chosen: 0 1`, and so were cut as rows.

    A title has another length than the rows. One that might be a row with a slip in it stays a row, to be refused.
    """
    rows = {place: piece for place, piece in enumerate(pieces) if isinstance(piece, Row)}
    worded = {place: parts for place in rows if (parts := _words_and_numbers(pieces, place))}
    if not worded:
        return {}
    ordered = sorted(rows, key=worded.__contains__)  # so that a tie goes to the plain rows
    widths = {
        place: width_of(Row(0, printed.rows_on_line(rows[place].text)[0])) for place in ordered if rows[place].text
    }
    width = Counter(widths.values()).most_common(1)[0][0]
    entries = {"0", "1"}.union(*(printed.cells(rows[place].text) for place in widths if widths[place] == width))
    has_bare_rows = any(widths[place] == width and not rows[place].label for place in widths.keys() - worded.keys())
    titles = {}
    for place, (words, numbers) in worded.items():
        is_named = role_of(words) or row_role(words)
        if width == len(numbers) and rows[place].label and has_bare_rows and not is_named:
            problem = f"{excerpt(words)} could label a row or start a title"
            raise BadLine(f"{problem}. Remove the words, or start the line with #.", rows[place].line)
        if width in (widths[place], len(numbers)):
            continue
        is_near = abs(len(numbers) - width) == 1 and (width > 4 or re.search("(?i)row|check", words))
        may_be_row = is_near or is_named or len(numbers) == 1
        if not (may_be_row and all(cell in entries or re.fullmatch("[01]{4,}", cell) for cell in numbers)):
            titles[place] = Text(rows[place].line, f"{words.rstrip(' :=')}: {' '.join(numbers)}")
    return titles


def _words_and_numbers(pieces: list[Text | Row], place: int) -> tuple[str, list[str]] | None:
    row, before = pieces[place], pieces[place - 1]
    assert isinstance(row, Row)
    words, found = row.label, printed.cells(row.text) if row.label or row.text[:1].isalpha() else []
    if row.bracketed and not words:
        is_led = place and isinstance(before, Text) and before.line == row.line and before.text.endswith((":", "="))
        if not is_led or row.opens or row.breaks:
            return None
        words, found = before.text, printed.cells(row.text)
    elif not words:
        start = next((index for index, cell in enumerate(found) if elements.is_number(cell)), 0)
        words, found = " ".join(found[:start]), found[start:]
    is_worded = re.search(r"[^\W\d]{3}|[nk]\W+[kd]", re.sub("(?i)nan|null|none|inf", "", words))
    return (words, found) if is_worded and found and all(map(elements.is_number, found)) else None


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
