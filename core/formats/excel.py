"""Excel's `.xlsx`. Each sheet is read as the lines of a table, under its name."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import IO, Any, NamedTuple
from xml.etree import ElementTree

from ..errors import InputError, excerpt
from ..limits import MAX_ENTRIES, check_bytes
from . import dense
from .shared.content import Content, Options
from .shared.source import Source
from .shared.text import printed, rings
from .shared.text.labels import Text, role_of


class _Formula(NamedTuple):
    where: str
    text: str
    value: str | None
    """What is stored as its result."""


def recognises(source: Source) -> bool:
    if source.data.startswith(b"PK"):
        with suppress(Exception), zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            return "xl/workbook.xml" in archive.namelist()
    return False


def read(source: Source, options: Options) -> Content:
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets, formulas = _sheets(source.data)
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
        if has_rows and (role_of(name) or rings.named_in([(1, name)])):
            pieces.append(Text(1, name, True))
        pieces += own
    content = dense.read_pieces("Excel", pieces, options)
    if formulas:
        content.note(f"Formulas, as in {formulas[0].where}, were read by the values that were saved with them.")
    return content


def _sheets(data: bytes) -> tuple[dict[str, str], list[_Formula]]:
    from openpyxl import load_workbook

    sheets = {}
    formulas: list[_Formula] = []
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()))
        with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book:
            for sheet in book.worksheets:
                rows = _rows(sheet)
                margin = min((_first_filled(row) for row in rows if any(cell is not None for cell in row)), default=0)
                sheets[sheet.title] = "\n".join(_line(row[margin:]) for row in rows)
                with archive.open(sheet._worksheet_path) as file:
                    formulas += _formulas(file, sheet.title)
        _check_worked_out(formulas, archive)
    return {name: table for name, table in sheets.items() if table.strip(",\n")}, formulas


def _formulas(file: IO[bytes], sheet: str) -> Iterator[_Formula]:
    """Read from the XML, as openpyxl does not tell an empty text from a missing value. Error values are refused."""
    for _, cell in ElementTree.iterparse(file):
        if cell.tag.endswith("}row"):
            cell.clear()
        if not cell.tag.endswith("}c") or (len(cell) < 2 and cell.get("t") != "e" and cell.find("{*}f") is None):
            continue
        where, value = f"cell {cell.get('r', '')} of {excerpt(sheet)}", cell.findtext("{*}v")
        if cell.get("t") == "e":
            raise InputError(f"{where} holds the error value {excerpt(value)}. Mend its formula, and save again.")
        if (text := cell.findtext("{*}f")) is not None:
            if cell.get("t") == "inlineStr":
                value = "".join(part.text or "" for part in cell.iterfind(".//{*}t"))
            elif not value and cell.get("t") != "str":
                value = None
            yield _Formula(where, text, value)


def _check_worked_out(formulas: list[_Formula], archive: zipfile.ZipFile) -> None:
    """Libraries store 0 or nothing for a formula, and most ask the spreadsheet to calculate when it opens the file."""
    settings = ElementTree.fromstring(archive.read("xl/workbook.xml")).find("{*}calcPr")
    flags = {} if settings is None else {name: value in ("1", "true") for name, value in settings.items()}
    is_manual = settings is not None and settings.get("calcMode") == "manual" and not flags.get("calcOnSave", True)
    is_pending = flags.get("fullCalcOnLoad") or not flags.get("calcCompleted", True) or is_manual
    names = archive.namelist()
    is_from_spreadsheet = "xl/calcChain.xml" in names or (
        "docProps/app.xml" in names and b"LibreOffice" in archive.read("docProps/app.xml")
    )
    if not is_from_spreadsheet and all(formula.value in ("", "0", "0.0", "NaN") for formula in formulas):
        is_pending = True
    for where, text, value in formulas:
        is_blank = value == "" and ('""' in text or not text)  # a formula that was filled down has no text of its own
        if value is None or (is_pending and not is_blank):
            raise InputError(
                f"{where} has a formula that may not have been worked out, so its stored value cannot be trusted. "
                "Open the file in a spreadsheet, recalculate all of it (Ctrl+Shift+F9 in LibreOffice), and save it."
            )


def _rows(sheet: Any) -> list[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the size that a file states is often wrong
    rows, cells = [], 0
    for row in sheet.iter_rows(values_only=True):
        rows.append(tuple(None if cell == "" else cell for cell in row))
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
