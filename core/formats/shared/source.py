"""The bytes of a file or of standard input, unpacked and decoded. All input passes through here."""

import codecs
import gzip
import io
import re
import sys
import zlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from ...errors import InputError
from ...limits import MAX_BYTES, check_bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOKALIKES = str.maketrans({"\ufeff": None, "\u200b": None, "\x1a": None, "\xa0": " ", "\u202f": " ", "−": "-"})
_ERROR_VALUE = re.compile(
    r"""(?x) \#N/A | \bErr:[57][0-9][0-9]\b | \#(?:NV|N/[BD]|Н/Д|GETTING_DATA)\b
    | \# [¡¿]? (?: DIV/0 | NAME | NULL | NUM | REF | SPILL | VALUE | CALC | ERROR | WERT | VALEUR | VALORE? ) [!?]
    | \# [¡¿]? [A-ZÀ-ÞА-Я/0]{3,12} [!?] (?= "?[,;\t] | [ ]\# )"""
)
"""What a spreadsheet shows for a formula that failed. The last form is for the many languages."""
_COMMENT = re.compile(rf"(?x) (?! {_ERROR_VALUE.pattern.removeprefix('(?x)')} ) \# | % | //")
"""A spreadsheet's error value starts no comment, or its row would vanish."""
_GAP = re.compile(r"(\s{8})\s+(\s{8})")
"""The middle of a wide gap means nothing, and patterns that allow for spaces would search it again and again."""
_PASTED = re.compile(r"(?m)\x1b\[[0-9;]*m|^```(?:[a-z][a-z0-9+-]*)?[ \t]*$")
"""The colours of a terminal and the fences of Markdown."""


Line: TypeAlias = tuple[int, str]
"""A line's number, and text from it."""


class BadLine(InputError):
    """A fault at a known line. The loader puts the file's name and the number before the message."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


@dataclass(frozen=True)
class Source:
    data: bytes
    name: str = ""

    @cached_property
    def text(self) -> str:
        data = self.data
        encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
        if encoding == "utf-8" and len(data) > 1 and data[:2].count(0) == 1:
            encoding = "utf-16-le" if data[0] else "utf-16-be"
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            # Only comments and titles can hold such bytes, so it does not matter which code page it was.
            text = data.decode("latin-1" if encoding == "utf-8" else encoding, "replace")
        if "\0" in text:
            raise InputError(
                "it is neither text nor a NumPy, MATLAB or Excel file. Save it as text, .npz, .mat or .xlsx."
            )
        text = text if text.isascii() and "\x1a" not in text else text.translate(_LOOKALIKES)
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        return _PASTED.sub("", text) if "\x1b" in text or "```" in text else text

    @cached_property
    def parts(self) -> list[tuple[int, str, str | None]]:
        """The number, the body and the comment of each line that holds more than separators."""
        found = []
        for number, line in enumerate(self.text.split("\n"), 1):
            body, *comment = _COMMENT.split(_GAP.sub(r"\1\2", line), 1) if line else [""]
            body = body.strip() if body.strip(" \t,;\"'") else ""
            if body or comment:
                found.append((number, body, comment[0] if comment else None))
        return found

    @cached_property
    def lines(self) -> list[Line]:
        return [(number, body) for number, body, _ in self.parts if body]

    @cached_property
    def comments(self) -> list[Line]:
        return [(number, comment) for number, _, comment in self.parts if comment is not None]


def refuse_error_value(number: int, text: str) -> None:
    if ("#" in text or "Err:" in text) and (found := _ERROR_VALUE.search(text)):
        raise BadLine(f"it holds the error value {found[0]}. Mend the formula that gave it, and save again.", number)


def read_source(path: str) -> Source:
    """The content of a file, or of standard input if `path` is `-`."""
    try:
        if path == "-":
            if sys.stdin is None or sys.stdin.isatty():
                raise InputError("nothing is piped in. Pipe a code in, or give a file name in place of '-'.")
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            check_bytes(Path(path).stat().st_size)
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
    except IsADirectoryError:
        raise InputError("it is a folder. Name a file in it.") from None
    except OSError as error:
        raise InputError(f"{error.strerror}. Check the name and the permissions.") from None
    check_bytes(len(data))
    return Source(_unpacked(data), path)


def _unpacked(data: bytes) -> bytes:
    if data.startswith(b"\x1f\x8b"):
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
                size = 0
                while chunk := file.read(2**20):  # measured first, so that a bomb is never held in memory
                    check_bytes(size := size + len(chunk))
            data = gzip.decompress(data)
        except (OSError, EOFError, zlib.error):
            raise InputError("its gzip data is damaged or cut short. Copy the file again.") from None
    return data
