"""What a title, a comment, a variable or a key calls a matrix, and which of several matrices make the code."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ....errors import excerpt
from ..content import Content, Options


class Text(NamedTuple):
    """Words that stand beside a matrix."""

    line: int
    text: str
    is_comment: bool = False


class Label(NamedTuple):
    role: str
    line: int
    text: str


_TYPE = r"(?: type| basis)?"
_CHECKS = r"(?:(?:parity )?checks?|stabili[sz]ers?(?: generators?)?|stabs?|pcm|generators)"
_LOGICALS = r"(?:logicals?(?: op(?:erator)?s?)?|observables?|obs|encoded)"
_GAUGE = r"gauges?(?: (?:generators?|op(?:erator)?s?|group|checks?))?"
_PHRASES = {
    "L": rf"(?:[xz]{_TYPE} )?{_LOGICALS}(?: [xz]s?(?: op(?:erator)?s?)?)?|(?:l|log) ?[xz]|[xz] ?(?:l|bar)|bar [xz]",
    "unused": r"destabili[sz]ers?(?: generators?)?|normali[sz]er|syndromes?|pure errors?",
    **{f"G{t.upper()}": rf"g ?{t}|{t}{_TYPE} {_GAUGE}|{_GAUGE} {t}" for t in "xz"},
    **{t.upper(): rf"[hs] ?{t}|{t}{_TYPE} {_CHECKS}|{_CHECKS} {t}|^{t} type|matrix {t}" for t in "xz"},
    "gauge": _GAUGE,
    "XZ": r"stabili[sz]ers?(?: (?:generators?|group|checks?))?|stabili[sz]ed by|symplectic(?: form| check)?",
    "H": r"(?:parity )?checks?|pcm|par ?mat|detectors",
    "G": r"gen(?:erators?|erating| ?mat)?|g ?mat|basis",
}
"""A clause names a matrix if it ends with one of these. The first that fits counts."""
_PATTERNS = {
    role: re.compile(rf"(?:^| )(?:{phrase})(?: mat(?:rix)?(?: [a-z]| code)?)?(?: is| are| follows?| below)?$")
    for role, phrase in _PHRASES.items()
}
_LETTERS = {"x": "X", "z": "Z", "h": "H", "g": "G", "l": "L"}
_CLAUSE = re.compile(r"(?:^|[,:;.=()/>-] |[(.]| with | has )(.*?)(?=[,:;.=()/>]| - | with | has |$)")
_SIZE = re.compile(r"(?:shape ?=? ?)?\(?\b[0-9]+ ?[x×] ?[0-9]+\b\)?|shape ?=? ?\([0-9, ]+\)")
_VARIABLE = re.compile(
    r"""(?x) ^ [\s$]* (?:[Mm]atrix\ )? (\w+) (?:\ matrix)? [\s:$]* $  # the whole label
    | (?<![\w(]) (\w+) [\s$]* (?: := | = | <- ) \s* (?: $ | [\w.]+ [(<] | \[ )  # what is assigned to
    | (?: ^ | > | \]:=? | name: | sage: ) \s* (?: \w+ \( )* ([GH]\w*) \)* ;? \s* $  # what a prompt prints"""
)
_ASIDE = re.compile(r" (?:of|for|from|over|in|as|on) .*")
_DOUBT = re.compile(r"\b(?:not?|dual|transpos\w*|and|or|random|number|to|see)\b")
_QUANTUM = re.compile(r"(?i)qu[bd]it|quantum|stabili[sz]er|\[\[")

_OTHER_FIELD = re.compile(r"(?i)\bGF\((?!2\))[0-9^]+\)|\bq ?= ?(?!2\b)[0-9]+|\]_\{?(?!2\b)[0-9]+|ternary")

_CODES: tuple[tuple[tuple[str, ...], str | None], ...] = (
    (("GX", "GZ"), "gauge"),
    (("gauge",), "gauge"),
    (("X", "Z"), "css"),
    (("H", "L"), "observables"),
    (("H",), None),
    (("XZ",), "symplectic"),
    (("G",), "generator"),
)
_MEANINGS = {"generator": "a generator matrix", "symplectic": "stabilizers (x | z)", "gauge": "gauge generators"}
_HALVES = {"X": "X", "Z": "Z", "GX": "X", "GZ": "Z", "H": "H", "L": "L"}


def role_of(text: str) -> str | None:
    """A key of `_PHRASES`, if the text names a matrix. It need not be sure: whoever heeds it says so."""
    text = _SIZE.sub(" ", text[:300])
    words = _plain(text).removeprefix("and ")
    if re.search(r"(?<!self )\bdual|\btranspos|: see\b", words):
        return None
    roles = []
    for index, clause in enumerate(_CLAUSE.findall(words)):
        head = _ASIDE.sub("", clause).strip()
        found = next(((role, match) for role, p in _PATTERNS.items() if (match := p.search(head))), None)
        if not found or _DOUBT.search(head):
            continue
        role, match = found
        # A word such as `logical` or `basis` also turns up in prose, so it counts only where it opens the label.
        opens = not index and not match.start() and not re.search(r"[:=] ?\w", words.split("(")[0])
        is_generator = role == "G" and ("mat" in match[0] or words.endswith("generator"))
        if opens or is_generator or role not in ("L", "unused", "G"):
            roles.append(role)
    if not roles and (variable := _VARIABLE.search(text)):
        roles = _variable_roles(next(filter(None, variable.groups())))
    if not roles and re.search(r"LinearCode ?[(<]", text):
        roles = ["G"]
    if not roles or {"X", "Z"} <= set(roles) or (roles[0] == "G" and _QUANTUM.search(text)):
        return None
    return roles[0]


def _variable_roles(name: str) -> list[str]:
    """`H`, or `G` with an addition, as in `G_sys`, `hamming_G` and `G1`."""
    if name.lower() in _LETTERS:
        return [_LETTERS[name.lower()]]
    letters = [part for part in re.split(r"[_0-9]+", name) if part in ("G", "H")]
    return letters if len(letters) == 1 else []


def row_role(text: str) -> str | None:
    """The same for the label of one row, which may carry a number."""
    bare = re.sub(r"[\s_#\[{]{0,9}[0-9]+[\]}]*", " ", text[:300]).strip()
    role = role_of(bare)
    if role in (None, "X", "Z") and is_about_logicals(text):
        return "L"
    return role if role in ("X", "Z", "L", "unused", "gauge", "GX", "GZ") else None


def is_about_logicals(text: str) -> bool:
    """A looser test, for words that stand among the rows and so are no general remark."""
    return re.search("(?i)logical|encoded|[XZ][\u0304\u0305]", text) is not None


def label_among(texts: Sequence[Text]) -> Label | None:
    """What the texts before a matrix call it. The nearest counts, but a bare `H =` hides no fuller label."""
    labels = [Label(role, line, text) for line, text, _ in texts if (role := role_of(text))]
    fuller = [label for label in labels if label.role in ("X", "Z", "GX", "GZ", "XZ", "gauge")]
    if fuller and labels[-1].role in ("H", "G"):
        return fuller[-1]
    return labels[-1] if labels else None


def code_among(roles: Collection[str | None]) -> tuple[tuple[str, ...], str | None] | None:
    """The roles that make a code, and their reading."""
    return next(((used, reading) for used, reading in _CODES if all(role in roles for role in used)), None)


def heed(content: Content, role: str, where: str, options: Options) -> None:
    """Read a file's only matrix as its label says, unless the user or the file states a reading."""
    content.role = _HALVES.get(role)
    if role in ("L", "unused") and not options.is_half:
        content.note(f"It was read as checks, though {where} calls it something else.")
    if role in ("GX", "GZ") and options.is_half:
        content.note(f"If {where} means gauge generators, use --as gauge.")
    reading = {"G": "generator", "XZ": "symplectic", "gauge": "gauge", "H": "checks"}.get(role)
    stated = content.reading if options.read_as in (None, "product") else options.read_as
    is_odd = reading == "symplectic" and content.matrices and content.matrices[0].shape[1] % 2
    if reading not in _MEANINGS or is_odd or (content.operators and reading != "gauge"):
        return
    if options.is_half and reading != "gauge":
        if reading == "generator":
            content.note(f"The two files were read as checks, though {where} of one speaks of a generator matrix.")
    elif not stated:
        content.reading = reading
        other = "symplectic" if content.operators else "checks"
        remedy = "change the label" if options.read_as else f"use --as {other}"
        content.note(f"It was read as {_MEANINGS[reading]}, as {where} says. If that is wrong, {remedy}.")
    elif stated != reading and (reading, stated) != ("symplectic", "interleaved"):
        content.note(f"It was read as {stated}, though {where} speaks of {_MEANINGS[reading]}.")


def heed_texts(content: Content, texts: Sequence[Text], options: Options) -> None:
    """Heed the words around a file's only matrix, and point out those that might have been meant as a statement."""
    if label := label_among(texts):
        heed(content, label.role, f"line {label.line}", options)
        if content.operators and label.role in ("G", "H") and content.format != "Matrix Market":
            content.note(
                "The bar was read as parting x from z. For a classical code, use --as checks or --as generator."
            )
    for line, text, _ in texts:
        if content.reading == "symplectic" and re.search("(?i)interleav|intercalat", text) and label:
            content.note(f"Line {line} speaks of interleaved columns. To read them so, use --as interleaved.")
        is_open = not (options.read_as or options.is_half or content.reading or content.operators)
        if is_open and hints_at_generator(text):
            content.note(f"Line {line} mentions a generator matrix. If this is one, use --as generator.")
        if not options.is_half and re.search("(?i)transpos", text):
            content.note(f"Line {line} speaks of a transpose. If each row here is a position, use --transpose.")
        if not content.field and (field := _OTHER_FIELD.search(text)):
            content.note(
                f"Line {line} mentions {excerpt(field[0])}, but states no field. If one is meant, use --field."
            )


def hints_at_generator(text: str) -> bool:
    hint = re.search(r"(?i:generator|basis|(?<![a-z])gen(?![a-z]))|(?<![A-Za-z])G(?![A-Za-z])", text)
    return bool(hint) and not _QUANTUM.search(text)


def _plain(text: str) -> str:
    """`H_{X}`, `xStabilizerMatrix` or `X-type` as words in lower case."""
    text = re.sub(r"\\(?:bar|overline)", "bar ", text)
    text = re.sub(r"\\[A-Za-z]+|\[+[\d, ]+\]+", " ", text)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\w)-(?=\w)|[_{}$#%*\"'\[\]^&]|<-|--+|==+", " ", text)
    return " ".join(text.lower().split())
