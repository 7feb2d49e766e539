"""Excel's `.xlsx`. Each sheet is read as the lines of a table, under its name."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import Any

from ..errors import InputError, excerpt
from ..limits import MAX_ENTRIES, check_bytes
from . import dense
from .content import Content, Options
from .source import Source
from .text import printed
from .text.labels import Text, role_of


def recognises(source: Source) -> bool:
    if source.data.startswith(b"PK"):
        with suppress(Exception), zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            return "xl/workbook.xml" in archive.namelist()
    return False


def read(source: Source, options: Options) -> Content:
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = {name: table for name, table in _sheets(source.data) if table.strip(",\n")}
    except InputError:
        raise
    except Exception:  # zipfile, the XML parser and openpyxl raise a dozen kinds for a damaged file
        raise InputError("it is a damaged Excel file. Save it again, or as CSV.") from None
    pieces: list[Text | printed.Row] = []
    for name, table in sheets.items():
        own = list(printed.pieces(Source(table.encode())))
        has_rows = any(isinstance(piece, printed.Row) for piece in own)
        if has_rows and any(isinstance(piece, printed.Row) for piece in pieces) and not role_of(name):
            raise InputError(f"the sheet {excerpt(name)} holds a second matrix. Call the two Hx and Hz, or keep one.")
        if has_rows and role_of(name):
            pieces.append(Text(1, name, True))
        pieces += own
    return dense.read_pieces("Excel", pieces, options)


def _sheets(data: bytes) -> Iterator[tuple[str, str]]:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()))
    with (
        closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as values,
        closing(load_workbook(io.BytesIO(data), read_only=True)) as formulas,
    ):
        for sheet in values.worksheets:
            rows = _rows(sheet)
            for number, (row, written) in enumerate(zip(rows, _rows(formulas[sheet.title]), strict=True), 1):
                if any(value is None and formula is not None for value, formula in zip(row, written, strict=True)):
                    problem = f"row {number} of {excerpt(sheet.title)} has a formula with no stored value"
                    raise InputError(f"{problem}. Open the file in a spreadsheet, and save it again.")
            margin = min((_first_filled(row) for row in rows if any(cell is not None for cell in row)), default=0)
            yield sheet.title, "\n".join(_line(row[margin:]) for row in rows)


def _rows(sheet: Any) -> list[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the size that a file states is often wrong
    rows, cells = [], 0
    for row in sheet.iter_rows(values_only=True):
        rows.append(row)
        cells += len(row) + 1
        if cells > MAX_ENTRIES:
            raise InputError(f"a sheet has more than the limit of {MAX_ENTRIES:,} cells. Use a sparse format.")
    return rows


def _first_filled(row: tuple[Any, ...]) -> int:
    return next(index for index, cell in enumerate(row) if cell is not None)


def _line(row: tuple[Any, ...]) -> str:
    cells = ["" if cell is None else " ".join(str(cell).split()) for cell in row]
    if sum(map(bool, cells)) == 1 and (cells[0] or not printed.looks_like_row("".join(cells))):
        return "".join(cells)  # a title, or a whole row in one cell
    return ",".join(cell.replace(",", "_").replace(";", "_") for cell in cells).rstrip(",")
