"""The statistics of G1, the neighbourhood of one position, and a confinement profile, as text."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rich.text import Text

from ...core.algebra.arrays import row_support
from ...core.codes.code import Code
from ...core.codes.sector import Sector
from ...core.errors import counted
from ...core.graph.g1 import checks_on
from ...core.graph.statistics import Statistics
from ...core.pictures.inks import accent
from ...core.pictures.names import check_name
from ...core.results.exports import operator_text
from ...core.results.result import witness_of
from ..cells.palette import Palette
from .levels import aligned

if TYPE_CHECKING:
    from ...core.questions.confinement.profile import Least

_LONGEST_LIST = 300


def statistics_text(code: Code, sector: Sector, stats: Statistics, width: int, bars: int = 8) -> list[Text]:
    low, high = stats.diameter_bounds
    girth = stats.girth or (f"at least {stats.girth_at_least}" if stats.girth_at_least else "none")
    clustering = "not counted" if stats.clustering is None else f"{stats.clustering:.2f}"
    unit, check = code.unit, check_name(code, sector)
    facts = (
        f"{_choices(stats.row_weights, unit)} in each {check}, {_choices(stats.column_weights, check)} on each {unit}",
        f"{counted(stats.edges, 'edge')}, {counted(stats.components, 'component')}, clustering {clustering}",
        f"Diameter {low if low == high else f'{low} to {high}'}, Tanner girth {girth}",
        counted(stats.local_structures, "distinct local structure"),
    )
    title = Text(f"Degrees (at most z = {stats.degree_bound})", "bold")
    return [title, *_histogram(stats, unit, width, bars), *map(Text, facts)]


def clique_lines(code: Code, sector: Sector, position: int, palette: Palette, most: int) -> list[Text]:
    """Each check on a position, in the ink of its clique, with its other members."""
    checks, lines = checks_on(sector, position), []
    for number, check in enumerate(checks[:most]):
        others = [other for other in row_support(sector.incidence, check) if other != position]
        name = (f"{check_name(code, sector)} {check}", palette.style(accent(number), bold=True))
        lines.append(Text.assemble(name, f", with {_named(others, code.unit)}"))
    if len(checks) > most:
        lines.append(Text(f"and {counted(len(checks) - most, 'more check')}"))
    return lines


def shell_lines(shells: list[list[int]], unit: str) -> list[Text]:
    return [
        Text.assemble((f"{len(shell):,} at distance {radius}", "bold"), f": {_named(shell, unit)}" if shell else "")
        for radius, shell in enumerate(shells, 1)
    ]


def _named(positions: Sequence[int], unit: str) -> str:
    if not positions:
        return "nothing else"
    rest = f" and {len(positions) - _LONGEST_LIST:,} more" if len(positions) > _LONGEST_LIST else ""
    return f"{unit}{'s' if len(positions) > 1 else ''} {' '.join(map(str, positions[:_LONGEST_LIST]))}{rest}"


def _choices(histogram: dict[int, int], noun: str) -> str:
    """Such as `4 qubits`, `2 or 4 qubits` or `3 to 9 qubits`."""
    low, high = min(histogram, default=0), max(histogram, default=0)
    if low == high:
        return counted(high, noun)
    return f"{low} {'or' if len(histogram) == 2 else 'to'} {counted(high, noun)}"


def _histogram(stats: Statistics, unit: str, width: int, most: int) -> list[Text]:
    low = min(stats.degrees)
    step = 1 if len(stats.degrees) <= most else (max(stats.degrees) - low) // most + 1
    bins: dict[str, int] = {}
    for degree, count in stats.degrees.items():
        start = degree - (degree - low) % step
        label = str(degree) if step == 1 else f"{start}-{min(start + step - 1, max(stats.degrees))}"
        bins[label] = bins.get(label, 0) + count
    margin, tallest = max(map(len, bins)), max(bins.values())
    room = max(1, min(width, 70) - margin - len(counted(tallest, unit)) - 3)
    return [
        Text.assemble(f"{label:>{margin}} ", ("█" * -(-count * room // tallest), "cyan"), f" {counted(count, unit)}")
        for label, count in bins.items()
    ]


def profile_table(code: Code, sector: Sector, profile: "Sequence[Least]", examples: bool) -> list[Text]:
    rows = [["w", "violated", "example"]]
    for weight, (violated, word) in enumerate(profile, 1):
        example = operator_text(code, witness_of(code, sector.name, word)) if word else ""
        rows.append([str(weight), str(violated or "none"), example])
    return aligned([row if examples else row[:2] for row in rows], left=[2])
