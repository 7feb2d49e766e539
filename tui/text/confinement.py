"""The table of a confinement profile."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rich.text import Text

from ...core.codes.code import Code
from ...core.codes.sector import Sector
from ...core.results.exports import operator_text
from ...core.results.result import witness_of
from .levels import aligned

if TYPE_CHECKING:
    from ...core.questions.confinement.profile import Least


def profile_table(code: Code, sector: Sector, profile: "Sequence[Least]", examples: bool) -> list[Text]:
    rows = [["w", "violated", "example"]]
    for weight, (violated, word) in enumerate(profile, 1):
        example = operator_text(code, witness_of(code, sector.name, word)) if word else ""
        rows.append([str(weight), str(violated or "none"), example])
    return aligned([row if examples else row[:2] for row in rows], left=[2])
