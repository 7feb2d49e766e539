"""The tables and sentences of the Growth tab: the steps of a search, a fit, and the verdicts of the sandbox."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from rich.text import Text

from ...core.errors import counted
from ...core.pictures.inks import accent
from ...core.pictures.names import check_name, cluster_name
from ...core.pictures.scenes import is_split
from ...core.teaching.frame import Frame
from ...core.teaching.sandbox import Piece, Sandbox
from ..cells.palette import Palette
from .levels import aligned
from .wording import number

VERDICT_STYLES = {"detected": "bold red", "stabilizer": "bold yellow", "logical": "bold green"}

_SETTLED = 0.95
"""The least that the last ratio of two counts may be, as a share of the fitted one."""


def cluster_table(frame: Frame, unit: str, width: int, other: tuple[str, tuple[int, ...]] | None) -> list[Text]:
    """For each weight, the count so far and the member at that depth. `other` has another search's counts."""
    columns = {"w": [str(w) for w in range(1, len(frame.counts) + 1)]}
    columns["clusters"] = [number(count, 9) for count in frame.counts]
    if other:
        columns[other[0]] = [number(count, 9) for count in other[1]]
    if frame.stack:
        blanks = [""] * (len(frame.counts) - len(frame.stack))
        columns[unit] = [*map(str, frame.cluster), *blanks]
        columns["choice"] = [*(f"{choice} of {choices}" for choice, choices in frame.stack), *blanks]
    while True:  # a count is never cut short: the columns after it give way
        lines = aligned([list(columns), *zip(*columns.values(), strict=True)], gap=2 if width > 30 else 1)
        if len(columns) == 2 or max(map(len, lines)) <= width:
            return lines
        columns.popitem()


def fit_table(counts: Sequence[int]) -> list[Text]:
    ratios = ["", *(f"{count / before:.2f}" if before else "" for before, count in pairwise(counts))]
    rows = [[str(w), number(count), ratio] for w, (count, ratio) in enumerate(zip(counts, ratios, strict=False), 1)]
    return aligned([["w", "clusters N", "×"], *rows])


def fit_sentence(counts: Sequence[int], fit: dict[str, Any] | None) -> Text:
    if not fit:
        return Text("The clusters fill this code too soon for a law of growth to be fitted.")
    first, last = fit["weights"]
    is_settled = counts[last - 1] > _SETTLED * fit["y"] * counts[last - 2]
    trend = "settles" if is_settled else "still falls, as the code is small"
    law = f"The ratio × {trend}. From w = {first} to {last}, the line N = A y^w fits with\n"
    return Text.assemble(law, (f"y = {fit['y']:.1f}", "bold green"))


def sandbox_table(sandbox: Sandbox, palette: Palette) -> list[Text]:
    code, pieces = sandbox.code, sandbox.pieces()
    counts = {name: sum(piece.sector == name for piece in pieces) for name in code.sectors}
    parts = f", in {counted(len(pieces), 'cluster')}"
    if len(counts) == 2 and all(counts.values()):  # each sector has a G1 of its own
        parts = ": " + ", and ".join(f"its {name} part is {counted(n, 'cluster')}" for name, n in counts.items())
    lines = [Text(f"Weight {len(sandbox.letters())}{parts}", "bold")]
    for index, piece in enumerate(pieces):
        where = f"{code.unit}{'s' if len(piece.word) > 1 else ''} {' '.join(map(str, piece.positions))}"
        error = where if piece.sector == "all" else f"{piece.sector} on {where}"
        verdict = (piece.verdict, VERDICT_STYLES[piece.verdict])
        name = (f" {cluster_name(index)} ", palette.badge(accent(index)))
        lines.append(Text.assemble(name, " ", verdict, _seen_by(sandbox, piece), f": {error}"))
    return lines


def sandbox_sentence(sandbox: Sandbox) -> Text:
    verdict, pieces = sandbox.verdict(), sandbox.pieces()
    if verdict is None:
        return Text(
            f"Press X, Y or Z, in capitals, to put an error under the cursor, or click on a {sandbox.code.unit}."
        )
    if verdict == "detected":
        why = f"it violates {counted(sum(len(piece.violated) for piece in pieces), 'check')}."
        if is_split(pieces):
            why += " Clusters share no check, so one cannot mend another."
    elif verdict == "stabilizer":
        why = "it violates no check, and leaves the stored state as it was."
    elif len(pieces) > 1:
        why = "no cluster violates a check, so one is a logical by itself. D drops the cluster under the cursor."
    elif sandbox.dropped:
        why = "still, and lighter. So a lightest logical is one cluster. That is Theorem 1."
    else:
        why = "it violates no check, yet it changes the stored state."
    return Text.assemble((f"{verdict.capitalize()}: ", VERDICT_STYLES[verdict]), why)


def _seen_by(sandbox: Sandbox, piece: Piece) -> str:
    if not piece.violated:
        return ""
    name = check_name(sandbox.code, sandbox.code.sectors[piece.sector])
    return f" by {name}{'s' if len(piece.violated) > 1 else ''} {' '.join(map(str, piece.violated))}"
