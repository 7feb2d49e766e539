"""The matrices of a text, each with the words before it, and the choice of those that make the code."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from ....errors import excerpt
from ..content import Content, lines_text
from ..source import BadLine
from .labels import Label, Text, code_among, label_among, role_of, row_role
from .printed import Row
from .statements import is_statement


@dataclass
class Section:
    texts: list[Text] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    label: Label | None = None

    @property
    def role(self) -> str | None:
        return self.label.role if self.label else None


def sections_of(pieces: Iterable[Text | Row]) -> tuple[list[Section], list[Text]]:
    """The sections, and the texts after the last. A label, a title or a new list of rows starts a section."""
    sections: list[Section] = []
    texts: list[Text] = []
    for piece in pieces:
        if isinstance(piece, Text):
            texts.append(piece)
            continue
        if piece.label and role_of(piece.label):
            texts.append(Text(piece.line, piece.label))
            piece.label = ""
        label = label_among([text for text in texts if not is_statement(text.text)])
        if not label and texts and texts[-1].is_comment and row_role(texts[-1].text) in _among_rows(sections):
            label = Label(str(row_role(texts[-1].text)), *texts[-1][:2])  # such as `# X check 2`
        is_same = bool(sections) and (not label or (label.role == sections[-1].role and label.role in ("X", "Z")))
        if len(sections) == 1 and _is_parameters(sections[0]):
            (row,) = sections[0].rows
            if label or any(not text.is_comment for text in texts):
                earlier = sections.pop().texts
                earlier += [Text(row.line, f"[{row.text}]"), *texts]
                texts, is_same = earlier, False
        if not is_same or piece.opens or any(not text.is_comment for text in texts):
            sections.append(Section(texts, label=label))
        elif texts:
            sections[-1].texts += texts
        sections[-1].rows.append(piece)
        texts = []
    return sections, texts


def split_by_labels(section: Section) -> list[Section]:
    """Rows that are labelled one by one, as `X1` and `Z1` or `g1` and `logical X`, go to a section for each role."""
    roles = [row_role(row.label) if row.label else None for row in section.rows]
    if len(set(roles)) == 1:
        return [section]
    parts: dict[str | None, Section] = {}
    for role, row in zip(roles, section.rows, strict=True):
        label = Label(role, row.line, row.label) if role else section.label
        parts.setdefault(role, Section(section.texts, [], label)).rows.append(row)
    return list(parts.values())


def by_role(sections: list[Section]) -> dict[str | None, Section]:
    """Sections of one row each may share a role. Any others that do are several codes."""
    found: dict[str | None, Section] = {}
    are_single_rows = all(len(section.rows) == 1 for section in sections)
    for section in sections:
        if len(sections) > 1 and not section.role:
            _refuse_unnamed(section, sections)
        if section.role not in found:
            found[section.role] = Section(section.texts, list(section.rows), section.label)
        elif section.role in ("L", "unused") or (are_single_rows and section.role in ("X", "Z")):
            found[section.role].rows += section.rows
        else:
            raise BadLine(
                "a second matrix of the same kind starts here. Keep one code to a file.", section.rows[0].line
            )
    return found


def chosen(content: Content, sections: dict[str | None, Section]) -> list[Section]:
    """The sections that make the code. The content gets their reading, and a note on the others."""
    if len(sections) == 1:
        return list(sections.values())
    code = code_among(sections)
    if not code:
        labels = " and ".join(excerpt(section.label.text.strip()) for section in sections.values() if section.label)
        raise BadLine(f"its matrices, {labels}, make no code together. Give Hx and Hz, or H and L, or just one.")
    roles, reading = code
    content.reading = content.reading or reading
    if roles == ("GX", "GZ"):
        content.note("Gx and Gz were read as gauge generators. If they are checks, use --as css.")
    if roles == ("H", "L"):
        content.note("The second matrix was read as observables, by its label.")
    for role, section in sections.items():
        if role not in roles and section.label:
            skipped = lines_text([row.line for row in section.rows])
            content.note(f"{skipped} skipped: the code does not need {excerpt(section.label.text.strip(' :='))}.")
    return [sections[role] for role in roles]


def note_blocks(content: Content, section: Section) -> None:
    """Point out rows that stand in two blocks, as X and Z checks would."""
    rows = section.rows
    gaps = [row.line for before, row in pairwise(rows) if row.line > before.line + max(1, len(before.breaks))]
    is_remarked = any(rows[0].line < text.line <= rows[-1].line for text in section.texts)
    if gaps and (is_remarked or len(gaps) < min(4, len(rows) - 1)) and not any(row.opens for row in rows):
        content.note(
            f"The rows from line {gaps[0]} on stand apart, but were read with those before them. "
            "If they are something else, head each block with its name, such as Hx, Hz or Logicals."
        )


def _among_rows(sections: list[Section]) -> tuple[str, ...]:
    """The roles that a loosely worded comment can give. Before the first row, one on logicals is just a remark."""
    return ("X", "Z", "L") if sections else ("X", "Z")


def _is_parameters(section: Section) -> bool:
    """Whether a section is just a line such as `[[7,1,3]]`."""
    is_alone = len(section.rows) == 1 and section.rows[0].bracketed and not section.label
    return is_alone and re.fullmatch(r"(?:[2-9]|\d\d+), ?\d+, ?\d+", section.rows[0].text) is not None


def _refuse_unnamed(section: Section, sections: list[Section]) -> None:
    if section is sections[0]:
        section = sections[1]
    title = next((text for text in section.texts if not text.is_comment), None)
    if title and not section.label:
        problem = f"{excerpt(title.text)} is not a row, and stands between rows. Mend it, or start it with #"
        raise BadLine(f"{problem}. To give two matrices, head them Hx and Hz.", title.line)
    raise BadLine(
        "another matrix starts here, and not every one is named. Head them Hx and Hz, or keep one matrix to a file.",
        section.rows[0].line,
    )
