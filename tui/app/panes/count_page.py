"""The side of the Search tab while it shows a count."""

from rich.console import Console, Group, RenderableType
from rich.text import Text

from ....core.pictures.charts import count_plot
from ....core.results.counts import Count
from ...cells.palette import Palette
from ...cells.plots import draw_plot
from ...text import counts

_LEAST_PLOT, _MOST_PLOT = 8, 20


def count_page(
    count: Count, first: list[Text], about: list[Text], console: Console, palette: Palette, size: tuple[int, int]
) -> RenderableType:
    """`first` stands above everything, and `about` below the figures. The plot may have to be scrolled to."""
    width, height = size
    is_proven = bool(count.proof and count.proof.exact)
    verdict = counts.proof_text(count).partition(" (d")[0]
    lines = [*first, Text(verdict, "bold green" if is_proven else "bold"), *counts.count_table(count, width)]
    if progress := counts.progress_text(count):
        lines.append(Text(progress, "" if count.state == "running" else "bold yellow"))
    if failure := counts.failure_lines(count):
        lines += [Text(failure[0], "bold"), Text(failure[1], "dim")]
    lines += [Text(), *about] if about else []
    if sum(one.complete and one.count > 0 for one in count.weights) < 2:
        return Group(*lines)
    spare = height - 1 - sum(len(line.wrap(console, width)) for line in lines)
    return Group(*lines, Text(), draw_plot(count_plot(count), width, min(_MOST_PLOT, max(_LEAST_PLOT, spare)), palette))
