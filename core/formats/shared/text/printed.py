"""The one tokenizer of printed matrices. It cuts text into rows and the words between them, and drops nothing.

Rows may be bare, or in brackets of any kind, as Python, MATLAB, Magma, GAP, Sage and Mathematica print them.
"""

import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from itertools import islice

from ....errors import InputError, excerpt
from ....limits import check_nesting
from ..source import BadLine, Source, refuse_error_value
from . import elements, julia
from .labels import Text, role_of


@dataclass
class Row:
    line: int
    text: str
    label: str = ""
    """What stands before it, as in `r1:`."""
    bracketed: bool = False
    opens: bool = False
    """Whether it is the first row of a pair of brackets that hold a whole matrix."""
    breaks: list[tuple[int, str]] = field(default_factory=list)
    """If it runs over several lines in brackets of its own, the text on each."""


_CLOSING = {"[": "]", "{": "}", "(": ")"}
_BRACKET = re.compile(r"([\[\]{}()])")
_TOKEN = re.compile(r"(?P<bracket>[\[\]{}()])|[^\[\]{}()]+")
_PLAIN = re.compile(r"[-0-9., \t|]*")
_PARAMETERS = re.compile(r"[\[(]\[? *([0-9]+) *(?:[,:;] *(?:[<>]=?)? *[0-9]+ *){1,3}\]?[\])](?:_\{?\w+\}?)?")
_MARK = re.compile(r"\[[0-9]+\](?://\w+)? *:?[:=]|\[[0-9]+ rows x [0-9]+ columns\]|\[ *,[0-9]+\]|\[[0-9]+, *\](?= +\S)")
"""Brackets that hold no row: a prompt, a step of a construction, and the labels and sizes of R and pandas."""
_LEAD = re.compile(r"(?:^|[=:(,|>]|<-|\\begin)\s*$|(?:^|[\s=])[A-Z]\w*$")
"""What may stand just before a list."""
_TRAILER = re.compile(
    r"""(?x) (?: [\s,;)>$] | dtype\s*=\s*[\w.'"]+ | shape\s*=\s*\([0-9, ]+\) | order\s*=\s*[0-9^]+
    | \*?\s*(?:One\(\s*)?GF\([0-9^]+\) | \*\s*Z<[0-9^]+>(?:\^0)? | \.$ )*"""
)
_FORMULA = re.compile(r'(?:^|[,;])"?=[-+($]?[A-Z0-9]')
_MOST_BRACKETS = 100
"""A line whose first so many brackets open no list is taken for words."""
_LOOKAHEAD = 200
"""How far past the end of one list the start of the next is looked for."""
_TWO_WORDS = re.compile(r"(?>.*?[^\W\d]{3})(?>.*? ).*?[^\W\d]{3}")
_ROW_LABEL = re.compile(r"[\w {}\[\]]*[0-9][}\]]?\s*[:=]")
_NAMED = re.compile(
    r"(?P<label>(?=[^=:]*[^\W\d])[^=:]*|\s*[0-9]+\s*(?=:))(?::=|[=:]|<-(?!.*?(?:<-|[=:])))(?P<rest>[^=:]++)"
)


def pieces(source: Source) -> Iterator[Text | Row]:
    """The rows, and the texts between them, in order. A comment comes before the row that shares its line."""
    lists = _Lists()
    for number, line, comment in julia.as_rows(source.parts):
        if comment is not None:
            yield Text(number, comment, True)
        line = _without_latex(line) if "\\" in line else line
        if not lists.open and _PLAIN.fullmatch(line):
            if line:
                yield _bare(number, line)
            continue
        refuse_error_value(number, line)
        if _FORMULA.search(line):
            raise BadLine("it holds a formula, not its value. Save the values from the spreadsheet.", number)
        yield from _on_line(lists, number, elements.as_cells(line).rstrip())
    if lists.open:
        raise InputError("its brackets do not pair up. The file may be cut short: copy it again.")


def _on_line(lists: "_Lists", number: int, line: str) -> Iterator[Text | Row]:
    at = 0
    while at < len(line) or lists.open:
        if not lists.open:
            start = _list_start(line[at : at + _LOOKAHEAD] if at else line)
            if start is None and at:
                raise BadLine(f"{excerpt(line[at:].strip())} follows the matrix, and may change it. Remove it.", number)
            if start is None:
                yield _bare(number, line)
                return
            lists.lead, at = line[at : at + start].strip(), at + start
        end = yield from lists.feed(number, line, at)
        if end is None:
            return
        trailer = _TRAILER.match(line, end)
        assert trailer
        if re.search(r"order|GF|Z<", trailer[0]):
            yield Text(number, trailer[0])
        at = trailer.end()


def cells(text: str) -> list[str]:
    """The cells of a row. A bar parts cells too, and a separator at the end starts none."""
    if '"' in text or "'" in text:
        text = re.sub(r"\"[^\"]*\"", lambda quoted: _unquoted(quoted[0][1:-1]), text).replace("'", "")
    if _has_decimal_commas(text):
        text = text.replace(",", ".")
    text = re.sub(r"[,;]?\s*\|\s*[,;]?", " ", text) if "|" in text else text
    text = text.rstrip(",; \t").lstrip(" ")
    if "\t\t" in text and len(set(re.findall(r"\s+", text))) > 1:  # an empty cell, and not just a wide gap
        text = text.replace("\t", ",")
    if "," not in text and ";" not in text:
        return text.split()
    found: list[str] = []
    for cell in re.split("[,;]", text):
        words = cell.split()
        found += words if len(words) > 1 and all(map(elements.is_entry, words)) else [cell.strip()]
    return found


def without_bars(text: str) -> str:
    is_unspaced = len(cells(text)) == 1 + text.count("|")
    return ("" if is_unspaced else " ").join(cells(text))


def rows_on_line(text: str) -> list[str]:
    """A semicolon parts cells, as in `1;0;1`, unless something else does, as in `1 0; 0 1`."""
    if ";" not in text or _has_decimal_commas(text):
        return [text]
    parts = [part.strip() for part in text.split(";") if part.strip()]
    return parts if all(len(cells(part)) > 1 for part in parts) else [text]


def looks_like_row(text: str) -> bool:
    """Whether a line is mostly entries. A row with a slip in it must be refused, not skipped as a title."""
    found = [cell for cell in cells(text[:1000]) if cell]
    if len(found) == 1 and 2 * len(re.findall("[0-9.]", text)) > len(text):
        return True
    return 2 * sum(map(elements.is_entry, found)) > len(found)


def _unquoted(cell: str) -> str:
    """A quoted label stays one cell. A whole row in quotes, as a spreadsheet saves it, falls apart."""
    return cell if looks_like_row(cell) else re.sub(r"[\s,;]+", "_", cell.strip())


def _has_decimal_commas(text: str) -> bool:
    number = r"\s*-?[0-9]+(?:,0+(?:[Ee][-+]?[0-9]+)?)?\s*"
    return ";" in text.rstrip("; ") and "," in text and all(re.fullmatch(number, p) for p in text.split(";") if p)


def _without_latex(line: str) -> str:
    line = re.sub(r"\\begin\{[pbB]?matrix\}", "[", re.sub(r"\\end\{[pbB]?matrix\}", "]", line))
    return line.replace("\\\\", ";").replace("\\omega", "w").replace("\\alpha", "a")


def _bare(number: int, line: str) -> Text | Row:
    if _PLAIN.fullmatch(line):
        return Row(number, line) if re.search("[0-9.]", line) else Text(number, line)
    if (named := _NAMED.fullmatch(line)) and looks_like_row(named["rest"]):
        label, rest = named["label"].strip(), named["rest"].strip()
        # `n = 100` is a remark, and `Hx = 100` a row.
        if len(cells(rest)) > 1 or (re.fullmatch("[01]{2,}", rest) and label not in ("n", "k", "d", "L", "N")):
            return Row(number, rest, label)
        return Text(number, line)
    line = re.sub(r"\[([0-9]+), *\]", r"r\1", re.sub(r"\[ *,([0-9]+)\]", r"c\1", line))  # R's labels
    others = cells(line)[1:] if re.search("[,;\t]", line) else []
    if len(others) > 1 and all(map(elements.is_entry, others)):  # a table's row, whatever its label says
        return Row(number, line)
    is_title = _PARAMETERS.search(line) or _TWO_WORDS.match(re.sub("(?i)true|false", "", line))
    return Row(number, line) if not is_title and looks_like_row(line) else Text(number, line)


def _list_start(line: str) -> int | None:
    """Where the first bracket stands that opens a list of entries or of rows."""
    line = _MARK.sub(lambda mark: "=" * len(mark[0]), line)
    end = 0
    for bracket in islice(re.finditer(r"[\[{(]", line), _MOST_BRACKETS):
        before, after = line[: bracket.start()], line[bracket.start() :]
        if bracket.start() < end:
            continue
        if (parameters := _PARAMETERS.match(after)) and _is_remark(before, parameters, after[parameters.end() :]):
            end = bracket.start() + parameters.end()
            continue
        if bracket[0] == "(" and not re.search(r"(?:^|[=:])\s*$", before):
            continue
        is_nested = re.match(r"[\[{(]\s*[\[{(]", after)
        inside = _BRACKET.split(after.lstrip("[{( \t"), 1)[0].replace("&", " ")
        if not before.strip() and not re.search(r"[^\W\d]{3}", inside):
            return bracket.start()
        is_index = re.search(r"[\w^]$", before) and len(cells(inside)) < 2  # as in `H_{1}` or `matrix[0]`
        may_start = is_nested or ((_LEAD.search(before) or role_of(before)) and not is_index)
        if may_start and (not inside.strip() or looks_like_row(inside)):
            return bracket.start()
    return None


def _is_remark(before: str, parameters: re.Match[str], after: str) -> bool:
    """Whether numbers in brackets are the parameters in a title, such as `Steane [[7,1,3]] code`."""
    if re.match(r"[\s,\"-]*[^\W\d]{2}", after) and not re.search(r"^\s*,\s*(?:dtype|order|GF)|[=:]\s*[\[{(]", after):
        return True
    numbers = [int(number[:9]) for number in re.findall("[0-9]+", parameters[0])]
    is_titled = re.search(r"[^\W\d]{2}:?\s*$", before) and not role_of(before)
    return bool(is_titled) and numbers[0] == max(numbers) > 1


class _Lists:
    """The brackets that are open. Each holds either entries or other brackets."""

    def __init__(self) -> None:
        self.open: list[str] = []
        self.lead = ""
        """What stood before the outermost bracket."""
        self._text: list[tuple[int, str]] = []
        """What has come since the last bracket."""
        self._is_innermost = self._is_new = False

    def feed(self, number: int, line: str, at: int) -> Generator[Text | Row, None, int | None]:
        """Reads the line from `at` on. Returns where the last bracket closes, or None if it is still open."""
        for found in _TOKEN.finditer(line, at):
            token = found[0]
            if not found["bracket"]:
                if token.strip():
                    self._text.append((number, token.replace("&", " ").strip()))
                continue
            if token in _CLOSING:
                self._check_gap()
                self._is_new = self._is_innermost
                self.open.append(token)
                check_nesting("".join(self.open), "[{(", "")
                self._is_innermost = True
                continue
            if token != _CLOSING[self.open.pop()]:
                raise BadLine("its brackets do not pair up here. Mend them.", number)
            if self._is_innermost:
                yield from self._rows(number)
            self._check_gap()
            self._is_innermost = self._is_new = False
            if not self.open:
                return found.end()
        return None

    def _check_gap(self) -> None:
        for number, text in self._text:
            if text.strip(" \t,;"):
                _check_whole(text)
                raise BadLine(f"{excerpt(text)} stands between rows. Remove it, or put it in brackets.", number)
        self._text = []

    def _rows(self, number: int) -> Iterator[Text | Row]:
        lines, self._text = self._text or [(number, "")], []
        lead, self.lead = self.lead, ""
        whole = " ".join(text for _, text in lines)
        _check_whole(whole)
        if lead and (self.open or ";" in whole or not _ROW_LABEL.fullmatch(lead)):
            yield Text(lines[0][0], lead)
            lead = ""
        if ";" in whole:  # as in MATLAB and Julia, a semicolon or a new line ends a row
            rows = [(line, row.strip()) for line, text in lines for row in text.split(";") if row.strip()]
            for index, (line, row) in enumerate(rows):
                yield Row(line, row, bracketed=True, opens=index == 0)
        else:
            yield Row(lines[0][0], whole, lead, True, self._is_new, [] if self.open or len(lines) == 1 else lines)


def _check_whole(text: str) -> None:
    if "..." in text or "…" in text or "⋮" in text:
        raise InputError(
            "it was printed with '...' in place of entries. Save the matrix with numpy.savetxt or numpy.save."
        )
