"""Dense text: printed matrices, tables, the records of code tables, and exponents of circulants."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..algebra.arrays import Array, Matrix
from ..algebra.field import Field
from ..errors import InputError, excerpt
from ..limits import check_bytes, check_shape
from .shared import tables
from .shared.content import Content, Options, lines_text
from .shared.source import BadLine, Source
from .shared.text import elements, labels, printed, rings, titles
from .shared.text.headers import numbered_titles, without_header
from .shared.text.labels import Text
from .shared.text.printed import Row
from .shared.text.sections import Section, by_role, chosen, note_blocks, sections_of, split_by_labels
from .shared.text.statements import decode, from_comments, is_statement, stated_format

_SYMBOL = re.compile(r"[^-\d\s.,;|+eE]")
_BARE_NAME = re.compile(r"\w+\s*(?::=|[:=]|<-)")


def recognises(source: Source) -> bool:
    return True


def read(source: Source, options: Options) -> Content:
    try:
        return read_pieces("dense text", printed.pieces(source), options, source.name)
    except InputError:
        # The elements of a ring may be written in ways that no field's are. Then the ring is the cause to name.
        for ring in rings.named_in([] if options.lift else [*source.comments, *source.lines]):
            if ring.is_sure and not ring.is_field:
                raise ring.refusal() from None
        raise


def read_pieces(format_name: str, pieces: Iterable[Text | Row], options: Options, name: str = "") -> Content:
    pieces = list(pieces)
    numbered = numbered_titles(pieces)
    sections, after = sections_of(numbered.get(place, piece) for place, piece in enumerate(pieces))
    texts = [*(text for section in sections for text in section.texts), *after]
    if not any(row.text for section in sections for row in section.rows):
        title = next((text for text in texts if not text.is_comment), None)
        problem = f"{excerpt(title.text)} is not a row of a matrix, nor" if title else "it is empty, and so not"
        remedy = "the start of any format that can be read. See docs/formats.md."
        raise BadLine(f"{problem} {remedy}", title.line if title else 0)
    if last := next((text for text in after if not text.is_comment and labels.role_of(text.text)), None):
        raise BadLine(f"no rows follow {excerpt(last.text)}. The file may be cut short: copy it again.", last.line)
    content = from_comments(format_name, [text[:2] for text in texts], options)
    words = [text for text in texts if not text.is_comment and not is_statement(text.text)]
    rows = [row for section in sections for row in section.rows]
    is_quaternary = titles.heed_field(content, words, any("|" in row.text for row in rows))
    _heed_elements(content, rows)

    tidied, headers = [], set()
    for section in sections:
        section.rows = without_header(content, _single_rows(section), name)
        above = [text for text in section.texts if not text.is_comment and not is_statement(text.text)]
        section.rows, header = tables.without_margins(content, above, section.rows)
        headers |= {header} if isinstance(header, Text) else set()
        tidied += split_by_labels(section)
    words = [text for text in words if text not in headers]
    used = chosen(content, by_role(tidied))
    for section in used:
        could_be_row = tables.likeness_to(section.rows[0])
        if text := min((text for text in set(words) - set(numbered.values()) if could_be_row(text.text)), default=None):
            _values(Row(text.line, text.text), content)
            raise BadLine(f"{excerpt(text.text)} could be a row. Mend it, or start it with #.", text.line)
    for section in used:
        if (options.read_as or content.reading) in ("checks", "generator") and "|" in section.rows[0].text:
            section.rows = [replace(row, text=printed.without_bars(row.text)) for row in section.rows]
            content.note("The bars were skipped, as the matrix is read as a classical one.")
        _read_matrix(content, [row for row in section.rows if row.text])
        note_blocks(content, section)

    if len(used) == 1:
        if is_quaternary:
            titles.from_quaternary(content)
        titles.heed_size(content, words)
        labels.heed_texts(content, [text for text in used[0].texts if not is_statement(text.text)], options)
    if skipped := [line for line, text, _ in words if not (_BARE_NAME.fullmatch(text) and labels.role_of(text))]:
        content.note(f"{lines_text(skipped)} skipped as a title.")
    return content


def write(matrix: Matrix, gf: Field, comments: list[str], separator: str) -> str:
    check_bytes(2 * matrix.shape[0] * matrix.shape[1])
    rows = matrix.astype(np.uint8).toarray() if matrix.shape[0] else np.zeros((1, matrix.shape[1]), np.uint8)
    if gf.q > 2:
        comments = [f"Field: GF({gf.q})", *comments]
    head = [f"# {comment}" for comment in comments]
    return "\n".join([*head, *(separator.join(map(str, row.tolist())) for row in rows), ""])


def _heed_elements(content: Content, rows: list[Row]) -> None:
    """GAP's entries name their own field."""
    symbolic = {cell for row in rows if _SYMBOL.search(row.text) for cell in printed.cells(row.text)}
    content.field = content.field or elements.field_of_cells(symbolic)
    roots = sorted(elements.roots_named(symbolic))
    if len(roots) > 1 and content.field and content.field.m > 1:
        raise InputError(f"it writes elements with both {roots[0]} and {roots[1]}. Use powers of just one.")


def _single_rows(section: Section) -> list[Row]:
    """The rows, where one pair of brackets or one line holds several."""
    if len(section.rows) == 1:
        (row,) = section.rows
        found = printed.cells(row.text)
        # Magma and Sage take the sizes, and then all the entries in one list.
        lead = row.label or "".join(text.text for text in section.texts if text.line == row.line)
        if sizes := re.search(r"[(,]\s*([1-9][0-9]{0,8})\s*,\s*(?:([1-9][0-9]{0,8})\s*,)?$", lead):
            width = int(sizes[2] or len(found) // int(sizes[1]))
            if not width or int(sizes[1]) * width != len(found):
                raise BadLine(f"its {len(found)} entries do not fit the sizes before them. Mend one.", row.line)
            starts = range(0, len(found), width)
            return [Row(row.line, " ".join(found[start : start + width]), bracketed=True) for start in starts]
        if row.breaks:
            return [Row(line, text, bracketed=True) for line, text in row.breaks]
    return [replace(row, text=text) for row in section.rows for text in printed.rows_on_line(row.text)]


def _read_matrix(content: Content, rows: list[Row]) -> None:
    check_shape(len(rows), 0)
    if not rows:
        content.add([])
        return
    if odd := next((row for row in rows if row.bracketed != rows[0].bracketed), None):
        raise BadLine("some rows have brackets and some have none. Write them all alike.", odd.line)
    if any(row.text.endswith((",", ";")) and not row.bracketed for row in rows):
        content.note("Rows end in a separator. The empty cell after it was not taken for a column.")
    if not content.field or content.field.m == 1:
        _refuse_polynomials(rows)
    columns, values, width = [], [], 0
    for row in rows:
        entries = _values(row, content)
        width = width or len(entries)
        if len(entries) != width:
            problem = f"this row has {len(entries)} entries, but the first has {width}"
            raise BadLine(f"{problem}. Give all rows the same length.", row.line)
        left, bar, right = row.text.partition("|")
        if bar and ("|" in right or 2 * len(_values(replace(row, text=left), content)) != width):
            remedy = "Write rows as x | z, or for a classical code use --as checks or --as generator."
            raise BadLine(f"the bar does not stand in the middle of this row. {remedy}", row.line)
        if bool(bar) != ("|" in rows[0].text):
            content.note(f"Line {row.line} has {'a' if bar else 'no'} bar, unlike the first. All were read as x | z.")
        content.operators |= bool(bar)
        columns.append(np.flatnonzero(entries))
        values.append(entries[columns[-1]])
    numbers = np.repeat(np.arange(len(rows)), [len(support) for support in columns])
    matrix = sparse.coo_array((np.concatenate(values), (numbers, np.concatenate(columns))), (len(rows), width))
    content.add(matrix.toarray() if content.lift else matrix, 1 + content.operators, [row.line for row in rows])


def _refuse_polynomials(rows: list[Row]) -> None:
    found = [(row.line, cell) for row in rows if _SYMBOL.search(row.text) for cell in printed.cells(row.text)]
    if found := [(line, cell) for line, cell in found if elements.roots_named([cell])]:
        raise BadLine(str(elements.needs_field([cell for _, cell in found])), found[0][0])


def _values(row: Row, content: Content) -> Array:
    cells, gf = printed.cells(row.text), content.field
    digits = "".join(cells)
    if all(cells) and re.fullmatch(r"[0-9.]+", digits):
        # GAP writes a dot for zero, and closes up the rows of a large matrix.
        is_unspaced = len(cells) == 1 + row.text.count("|") and not re.fullmatch(r"[0-9]\.0*", cells[0])
        if len(digits) == len(cells) or (is_unspaced and not content.lift and (not gf or gf.q <= 10)):
            return _decoded(np.frombuffer(digits.replace(".", "0").encode(), np.uint8) - 48.0, row, content)
    if content.lift:
        cells = ["-1" if cell == "-" else cell for cell in cells]
    try:
        known = {cell: elements.value(cell, gf) for cell in dict.fromkeys(cells)}
    except InputError as error:
        raise BadLine(str(error), row.line) from None
    return _decoded(np.array([known[cell] for cell in cells]), row, content)


def _decoded(values: Array, row: Row, content: Content) -> Array:
    """Over an extension field, a field line may say that the entries are exponents, or name another polynomial."""
    gf, kind = content.field, stated_format(content)
    if not (gf and gf.m > 1 and content.encoding and (kind or content.encoding.polynomial)):
        return values
    if not all(map(elements.is_number, printed.cells(row.text))):
        raise BadLine("with a format or a polynomial on the field line, entries must be numbers. Mend it.", row.line)
    return decode(values, gf, content, kind == "power", [row.line])
