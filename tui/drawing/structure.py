"""The statistics of G1, and the neighbourhood of one position, as text."""

from collections.abc import Sequence

from rich.console import Group
from rich.text import Text
from rich.tree import Tree

from ...core.algebra.arrays import row_support
from ...core.codes.sector import Sector
from ...core.errors import counted
from ...core.graph.statistics import Statistics
from .charset import adapt


def statistics_text(stats: Statistics, width: int, bars: int = 8) -> Group:
    low, high = stats.diameter_bounds
    girth = stats.girth or (f"at least {stats.girth_at_least}" if stats.girth_at_least else "none")
    clustering = "not counted" if stats.clustering is None else f"{stats.clustering:.2f}"
    facts = (
        f"Row weights {_weights(stats.row_weights)}, column weights {_weights(stats.column_weights)}",
        f"{counted(stats.edges, 'edge')}, {counted(stats.components, 'component')}, clustering {clustering}",
        f"Diameter {low if low == high else f'{low} to {high}'}, Tanner girth {girth}",
        counted(stats.local_structures, "distinct local structure"),
    )
    title = Text(adapt(f"Degrees, against z = (ℓ − 1)j = {stats.degree_bound}"), "bold")
    return Group(title, *_histogram(stats, width, bars), *map(Text, facts))


def neighbourhood(sector: Sector, position: int, shells: list[list[int]], title: str, most: int) -> Tree:
    """The checks on a position with their other members, then its shells. No list shows more than `most`."""
    tree = Tree(Text(title, "bold"), guide_style="dim")
    checks = sector.incidence[:, [position]].nonzero()[0].tolist()
    for check in checks[:most]:
        others = [other for other in row_support(sector.incidence, check) if other != position]
        tree.add(Text.assemble((f"check {check}", "blue"), f" with {_listed(others, most)}"))
    if len(checks) > most:
        tree.add(Text(f"and {counted(len(checks) - most, 'more check')}"))
    for radius, (shell, style) in enumerate(zip(shells, SHELL_STYLES, strict=True), 1):
        tree.add(
            Text.assemble((f"{len(shell)} at distance {radius}", style), f": {_listed(shell, most)}" * bool(shell))
        )
    return tree


SHELL_STYLES = ("bold yellow", "green", "blue")


def _listed(positions: Sequence[int], most: int) -> str:
    return " ".join(map(str, positions[:most])) + adapt(" …") * (len(positions) > most) or "nothing else"


def _weights(histogram: dict[int, int]) -> str:
    return "/".join(map(str, histogram)) or "none" if len(histogram) < 4 else f"{min(histogram)} to {max(histogram)}"


def _histogram(stats: Statistics, width: int, most: int) -> list[Text]:
    low = min(stats.degrees)
    step = 1 if len(stats.degrees) <= most else (max(stats.degrees) - low) // most + 1
    bins: dict[str, int] = {}
    for degree, count in stats.degrees.items():
        start = degree - (degree - low) % step
        label = str(degree) if step == 1 else f"{start}-{start + step - 1}"
        bins[label] = bins.get(label, 0) + count
    if stats.degree_bound not in stats.degrees:
        bins[str(stats.degree_bound)] = 0
    margin, tallest = max(map(len, bins)), max(bins.values())
    room = max(1, min(width, 70) - margin - len(f"{tallest:,}") - 7)
    return [
        Text.assemble(
            f"{label:>{margin}} ",
            ("█" * -(-count * room // tallest), "cyan"),
            f"{' ' * bool(count)}{count:,}",
            (" ◂ z" * (label == str(stats.degree_bound)), "bold"),
        )
        for label, count in bins.items()
    ]
