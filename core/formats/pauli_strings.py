"""Pauli strings: one to a line, in a list, or in LaTeX."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from ..algebra.arrays import Matrix, row_support
from ..codes.paulis import BadPauli, dense_string, has_powers, sparse_factors
from ..errors import InputError
from ..limits import MAX_SIDE, check_bytes
from .shared.content import Content, Options, lines_text, note_strings, pauli_rows
from .shared.source import BadLine, Source, refuse_error_value
from .shared.text.labels import Text, is_about_logicals, label_among, role_of, row_role
from .shared.text.printed import Row, looks_like_row
from .shared.text.sections import Section, note_blocks
from .shared.text.statements import from_comments, is_statement

_PAULI = re.compile(r"(?i)[-+]?\s*+i?[\s*]*+(?:[IXYZ_.][IXYZ_.\s⊗]*+|[IXYZ]_?[0-9][IXYZ_0-9\s*]*+)")
_AMOUNT = r"(?:\(-?[0-9]{1,9}\)|\^-?[0-9]{1,9})"
_QUDITS = re.compile(rf"[-+]?(?:[IXYZ_.](?:_?[0-9]{{1,9}})?{_AMOUNT}?|[\s*⊗])++")
_ONE_QUDIT = re.compile(rf"[I_]|[XYZ]{_AMOUNT}?|X{_AMOUNT}?\*Z{_AMOUNT}?")
_BRACKET = re.compile(r"((?<=[XYZ0-9])\(-?[0-9]{0,9}\)|(?<=[XYZ])\((?!\w))|[\[\]<>{}()\"']")
"""Any but those of X(2), or of a slip in typing it, which the group holds."""
_TABLEAU = {"Destab": "Destabilizers", "Stab": "Stabilizers", "Xl": "Logicals", "Zl": "Logicals"}
"""The headings that QuantumClifford.jl prints, in script letters."""
_NAME = re.compile(r"\s*+[^=:]++(?::=|[:=])|[\sIXYZ+-]*+[^&]++&|(?:[A-HJ-Wa-hj-w]_?[0-9]+|[0-9]+[.)])\s")
_DECORATION = re.compile(
    r"""(?x) \\(?:begin|end)\{\w+\*?\}(?:\{[lcr|\s]*\})? | \\(?:hline|left|right|quad|qquad|nonumber)\b
    | \\[,;!\ \[\]()] | \$ | ^[-=]{3,}$"""
)
_ANGLES = {"\\langle": "<", "\\rangle": ">", "⟨": "<", "⟩": ">", "\\{": "<", "\\}": ">"}
_SPELLINGS = {"\\otimes": "⊗", "\\cdot": "*", **_ANGLES}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_GAUGE = ("gauge", "GX", "GZ")


def recognises(source: Source) -> bool:
    """A line of numbers speaks against it, a line of strings for it, and words for neither."""
    verdicts = []
    lines = [
        (line, [piece.text for piece in _pieces([(number, line, None)]) if isinstance(piece, Row)])
        for number, line in source.lines[:60]
    ]
    has_qudits = any(_is_for_qudits(string) for _, strings in lines for string in strings)
    for line, strings in lines:
        if has_qudits and any(map(_QUDITS.fullmatch, strings)):
            verdicts.append(True)
        elif re.search(r"[,;] *[0-9] *[,;]|Z\([0-9]", line):  # cells of a table, or GAP's elements
            verdicts.append(False)
        elif any(_PAULI.fullmatch(string) and re.search("(?i)[IXYZ]", string) for string in strings):
            verdicts.append(True)
        elif looks_like_row(line) or re.search(r"[0-9]\s+[0-9]", line):
            verdicts.append(False)
    return 2 * sum(verdicts) > len(verdicts)


def read(source: Source, options: Options) -> Content:
    pieces = list(_pieces(source.parts))
    texts = [piece for piece in pieces if isinstance(piece, Text)]
    content = from_comments("Pauli strings", [text[:2] for text in texts], options)
    if content.lift:
        raise InputError("Pauli strings hold no exponents of circulants. Leave --lift out.")
    for number, line in source.lines:
        refuse_error_value(number, line)
    rows, roles = _with_roles(pieces)
    strings = [row.text for row in rows]
    try:
        matrix = pauli_rows(content, strings, options)
    except BadPauli as error:
        raise BadLine(str(error), rows[error.row].line) from None
    kept = [index for index, role in enumerate(roles) if role not in ("L", "unused")]
    if not kept:
        kept = list(range(len(rows)))
        content.note("The strings were read as stabilizers, though they are called something else.")
    if others := {row.line for row in rows} - {rows[index].line for index in kept}:
        content.note(f"{lines_text(list(others))} skipped: the code does not need what is not a stabilizer.")
    elif len(kept) < len(rows):
        content.note("Strings that are not called stabilizers were skipped: the code does not need them.")
    if any(role in _GAUGE for role in roles) and not (content.reading or options.read_as):
        content.reading = "gauge"
        content.note("It was read as gauge generators, as a label says. If that is wrong, use --as symplectic.")
    content.matrices.append(matrix[kept])
    content.lines, content.operators = [rows[index].line for index in kept], True
    if titles := [text.line for text in texts if not text.is_comment and not is_statement(text.text)]:
        content.note(f"{lines_text(titles)} skipped as a title.")
    if len(set(roles)) == 1:
        note_blocks(content, Section(texts, rows))
    if spaced := next((row for row in rows if row.opens), None):
        content.note(f"Spaces on line {spaced.line} were read as parting operators. If they do not, remove them.")
    note_strings(content, strings)
    return content


def write(matrix: Matrix, comments: list[str]) -> str:
    n = matrix.shape[1] // 2
    check_bytes(matrix.shape[0] * n)
    symbols = matrix[:, :n] + 2 * matrix[:, n:]
    rows = [
        dense_string(tuple(zip(row_support(symbols, row), symbols[[row]].data.tolist(), strict=True)), n)
        for row in range(matrix.shape[0])
    ]
    return "\n".join([*(f"# {comment}" for comment in comments), *(rows or ["I" * n]), ""])


def _is_for_qudits(string: str) -> bool:
    """GAP writes elements as Z(3), but has no Z(1)."""
    is_own = re.search(r"[IXY_]|Z(?!\()|Z\(1\)", string)
    return bool(is_own and has_powers(string) and _QUDITS.fullmatch(string))


def _with_roles(pieces: list[Text | Row]) -> tuple[list[Row], list[str | None]]:
    """Each string, with what its own label, or else the last heading, calls it."""
    rows: list[Row] = []
    roles = []
    texts: list[Text] = []
    heading = None
    for piece in pieces:
        if isinstance(piece, Text):
            texts.append(piece)
            continue
        beside = [text for text in texts if text.line == piece.line and text.is_comment]
        remarks = [text for text in texts if text not in beside and not is_statement(text.text)]
        label = label_among(remarks)
        title = next((text for text in texts if not text.is_comment), None)
        if rows and title and not label:
            raise BadLine("this line is neither a Pauli string nor a label. Mend it, or start it with #.", title.line)
        if label:
            heading = label.role
        elif rows and any(is_about_logicals(text.text) for text in remarks):
            heading = "L"
        elif remarks and heading in ("L", "unused"):
            problem = "it is not clear whether stabilizers follow this line, or more of what stands before it"
            raise BadLine(f"{problem}. Write 'Stabilizers' or 'Logicals' there.", remarks[-1].line)
        own = row_role(piece.label) or role_of(piece.label) or next((row_role(text.text) for text in beside), None)
        if own in ("X", "Z") and heading:  # under `Logicals`, the name `X1` is no check's
            own = None
        if piece.label and piece.bracketed:  # a list may go on over further lines
            heading = own
        rows.append(piece)
        roles.append(own or heading)
        texts = []
    return rows, roles


def _pieces(parts: Sequence[tuple[int, str, str | None]]) -> Iterator[Text | Row]:
    for number, line, comment in parts:
        if comment is not None:
            yield Text(number, comment, True)
        if len(line) < 30 or line.endswith("━"):
            line = _TABLEAU.get(unicodedata.normalize("NFKC", line.rstrip("━")), line)
        for part in filter(None, map(str.strip, _without_latex(line).split("\\\\"))):
            yield from _on_line(number, part)


def _on_line(number: int, line: str) -> Iterator[Text | Row]:
    """A line may hold several named lists, as in `g1 = XXXX, g2 = ZZZZ`."""
    if is_statement(line) or (":" not in line and "=" not in line and _is_title(line) and not _NAME.match(line)):
        yield Text(number, line)
        return
    for part in re.split(r"[,;](?=[^,;=:]*[=:])", line):
        named = _NAME.match(part)
        name, body = (named[0].strip(" &:="), part[named.end() :]) if named else ("", part)
        strings = list(_strings(body))
        if named and (not strings or _is_title(body) or not re.search(r"[^\W\d]", body)):
            yield Text(number, part)
            continue
        is_list = any(found[0] in "[<{(" for found in _BRACKET.finditer(body))
        for string, is_spaced in strings:
            yield Row(number, string, name, bracketed=is_list, opens=is_spaced)


def _strings(text: str) -> Iterator[tuple[str, bool]]:
    """Each string, and whether only spaces part it from another."""
    text = re.sub(r"(?:stim\.)?Pauli(?:String|List)(?=\()", "", text).replace("&", " ")
    text = _BRACKET.sub(lambda found: found[1] or " ", text)
    pieces = [" ".join(piece.split()) for piece in re.split(r"[,;]", text)]
    pieces = [piece for piece in pieces if piece]
    if all(len(piece) == 1 for piece in pieces):  # one letter to a cell
        pieces = ["".join(pieces)] if pieces else []
    elif all(map(_ONE_QUDIT.fullmatch, pieces)):
        pieces = [" ".join(pieces)]
    for piece in pieces:
        if sparse_factors(piece):
            piece = re.sub(r"\s*[*⊗]\s*", "*", piece).removesuffix(".")
        words = piece.split()
        are_dense = all(len(word) > 1 and not re.search(r"[\d*⊗]", word) for word in words)
        if len(words) > 1 and (are_dense or all(len(sparse_factors(word)) > 1 for word in words)):
            yield from ((word, True) for word in words)
        else:
            yield piece, False


def _without_latex(line: str) -> str:
    if line.isalpha():
        return line
    if "\\" in line:
        line = re.sub(r"\\(?:math\w+|text\w*|hat|operatorname)\s*\{([^{}]*)\}", r"\1", line)
        line = re.sub(r"\\sigma\s*[_^]\{?([xyzXYZ])\}?", lambda found: found[1].upper(), line)
    line = "\\\\".join(_DECORATION.sub(" ", part) for part in line.split("\\\\"))
    for spelling, sign in _SPELLINGS.items():
        line = line.replace(spelling, sign)
    line = re.sub(r"([IXYZ])\^\{\s*⊗\s*([0-9]{1,6})\s*\}", _tensor_power, line)
    line = re.sub(r"\^?(?:†|\\dagger|\{(?:†|\\dagger)\})", "^-1", line)
    line = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: "^" + found[0].translate(_SUPERSCRIPTS), line)
    line = re.sub(r"\^[{(](-?[0-9]+)[})]", r"^\1", line)
    line = re.sub(r"_\{\s*([0-9]+)\s*\}", r"_\1", line.translate(_SUBSCRIPTS))
    return re.sub(r"&\s*=\s*&?", "=", line)


def _tensor_power(found: re.Match[str]) -> str:
    return "⊗".join(found[1] * min(int(found[2]), MAX_SIDE + 1))


def _is_title(line: str) -> bool:
    """A string with a slip in it is mostly Pauli letters, and must be refused, not skipped."""
    line = re.sub(r"(?:stim\.)?Pauli(?:String|List)(?=\()", "", line)
    if re.search(r"\b[IXYZ]{5,}\b|[IXYZ]_?[0-9]+[ *]*[IXYZ]_?[0-9]", line):
        return False
    letters = re.findall(r"[^\W\d]", line.upper())
    return 2 * sum(letter in "IXYZ_" for letter in letters) < len(letters) or (
        role_of(line) is not None and len(line) > 1 and not _PAULI.fullmatch(line)
    )
