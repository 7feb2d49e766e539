"""The text of a Stim file. Whatever is done to it here, each line keeps its number."""

import re
from typing import Any, NamedTuple

from ...errors import InputError, excerpt
from ..shared.source import BadLine, Line

ERROR = re.compile(r"(?im)^(?:[^#\n]*[{}])?[ \t]*+error[(\[]|^[ \t]*+repeat\[.*\{[ \t]*+error[(\[]")
_CIRCUIT = re.compile(
    r"""(?imx) ^ (?:[^\#\n]*[{}])? [ \t]*+
    (?: OBSERVABLE_INCLUDE [(\[] | DETECTOR\b [^{}\n]* rec\[ | (?:CX|CNOT|MPP|QUBIT_COORDS\([^{}\n]*\))\ ++\w?\d
      | (?:[XYZ]_ERROR|DEPOLARIZE[12]) [(\[] )"""
)
_CALL = re.compile(
    r"""(?mx) ^ [ \t]*+ (?: (?: >>> | Out\[\d++\]: ) [ \t]*+ )? (?: \w++ [ \t]*+ = [ \t]*+ )?
    (?P<name> (?:stim\.)? (?:Circuit|DetectorErrorModel) ) \( \s*+ r? (?P<quotes> '{3} | "{3} ) (?: \\$ )?"""
)
"""How Python prints a circuit or a model, and how a program writes one."""
_BEFORE_A_CALL = re.compile(r"(?:import |from |>>> |In \[|Out\[).*|")
_AFTER_A_CALL = re.compile(r">>>|In \[\d*\]:|")
_PIECE = re.compile(r"\#(?P<comment>.*)|(?P<start>(?:^|(?<=[{}]))\s*+\w++)(?:\[(?P<tag>[^\]]*+)\]?)?")
_LONGEST_SENTENCE = 300


class Numbered(NamedTuple):
    """A copy in which each instruction is tagged with its line, and what was taken out to make it."""

    text: str = ""
    tags: dict[int, str] = {}  # noqa: RUF012
    """The file's own, by line."""
    comments: list[Line] = []  # noqa: RUF012


def is_stim(text: str) -> bool:
    return bool(ERROR.search(text) or _CIRCUIT.search(text) or _CALL.search(text))


def unwrapped(text: str) -> tuple[str, str | None]:
    """The text without a `stim.Circuit('''...''')` round it, and a note if there was one."""
    if not (call := _CALL.search(text)):
        return text, None
    first = text.count("\n", 0, call.start()) + 1
    if not (end := re.compile(call["quotes"] + r"\s*+,?\s*+\)").search(text, call.end())):
        raise BadLine(f"{call['name']}( is never closed. Paste all of it, up to the last bracket.", first)
    last = text.count("\n", 0, end.end()) + 1
    before = _only_comments(text[: call.start()], 1, _BEFORE_A_CALL)
    after = _only_comments(text[end.end() :], last, _AFTER_A_CALL)
    opening, closing = ("\n" * found[0].count("\n") for found in (call, end))
    note = f"Only the text inside {call['name']}(...), on lines {first} to {last}, was read."
    return before + opening + text[call.end() : end.start()] + closing + after, note


def _only_comments(python: str, first: int, harmless: re.Pattern[str]) -> str:
    """Other Python could change the circuit, so it is refused."""
    lines = []
    for number, line in enumerate(python.split("\n"), first):
        statement, mark, comment = (part.strip() for part in line.partition("#"))
        if not harmless.fullmatch(statement):
            raise BadLine(
                f"{excerpt(statement)} is Python, which is never run. Save the result with to_file().", number
            )
        lines.append(mark + comment)
    return "\n".join(lines)


def numbered(text: str) -> Numbered:
    lines: list[str] = []
    tags: dict[int, str] = {}
    comments = []

    def replaced(piece: re.Match[str]) -> str:
        number = len(lines) + 1
        if not piece["start"]:
            comments.append((number, piece["comment"]))
            return ""
        tags.pop(number, None)  # of a REPEAT: an instruction that has targets is the last on its line
        if piece["tag"]:
            tags[number] = piece["tag"]
        return f"{piece['start']}[{number}]"

    for line in text.split("\n"):
        lines.append(_PIECE.sub(replaced, line))
    return Numbered("\n".join(lines), tags, comments)


def line_of(tag: str) -> tuple[int, tuple[int, ...]]:
    """The line in a tag of the numbered copy, and the passes that follow it if the copy's loops are unrolled."""
    line, *passes = map(int, tag.split("."))
    return line, tuple(passes)


def parse(kind: Any, text: str) -> Any:
    """Stim gets whole lines only: it crashes the process on a tag that is still open where the text ends."""
    try:
        return kind(text + "\n")
    except UnicodeError:
        problem = "Stim cannot read a character that is not ASCII, outside a tag or a comment. Mend it."
    except (ValueError, IndexError, RuntimeError) as error:
        problem = f"Stim cannot read this: {first_sentence(error)} Mend it."
    for number, line in enumerate(text.split("\n"), 1):  # Stim names no line, so try each alone
        try:
            kind(re.sub(r"^.*[{]|^\s*[}]", "", line) + "\n")
        except (ValueError, IndexError, RuntimeError):
            raise BadLine(problem, number) from None
    raise InputError(problem)


def first_sentence(error: Exception) -> str:
    return str(error).splitlines()[0][:_LONGEST_SENTENCE].rstrip(". ") + "."
