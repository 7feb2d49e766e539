"""The record of `core.report.survey`, as four blocks: costs, formulas and the paper's two figures."""

from typing import Any

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from ...core.methods.table import proves
from ...core.pictures.charts import figure_1, figure_2
from ...core.results.result import Bounds
from ...core.theory.formulas import TECHNIQUES
from ..cells.charset import adapt
from ..cells.palette import Palette
from ..cells.plots import draw_plot
from .levels import aligned
from .wording import bounds_text, duration, number

_Record = dict[str, Any]
_PLOT_ROWS = 18
_REASONS = {
    "shortest-cycle": "with two checks to a position, the cost is polynomial",
    "irreducible-cluster": "its cost grows with the weight of a check, not with n",
    "tanner-cluster": "it knows how many positions each local code still needs",
    "linked-cluster": "its cost grows with the degree of G1, not with n or q",
    "brouwer-zimmermann": "it lists only the share of a word that lies on an information set",
    "sliding-window": "it lists only the share of a word that lies on an information set",
    "bipartition": "it lists half-errors, whatever the rate",
    "punctured-bipartition": "it lists half-errors, and on a shorter code",
}


def theory_page(record: _Record, measured: _Record, width: int, palette: Palette) -> RenderableType:
    """Where there is room, the code's numbers stand beside the paper's figures."""
    abreast = 2 if width >= 140 else 1
    each = min(90, (width - 4 * (abreast - 1)) // abreast)
    figures = [_figure_1(record, each, palette), _figure_2(record, each, palette)]
    own = [_costs(record, measured), _formulas(record)] if "code" in record else []
    columns = [own + figures]
    if abreast == 2:
        columns = [own, figures] if own else [figures[:1], figures[1:]]
    grid = Table.grid()
    for column in range(abreast):
        grid.add_column(width=each)
        if column + 1 < abreast:
            grid.add_column(width=4)
    cells = [Group(*[part for block in blocks for part in (Text(), block)][1:]) for blocks in columns]
    grid.add_row(*(cells if abreast == 1 else (cells[0], "", cells[1])))
    return grid


def _title(text: str) -> Text:
    return Text(adapt(text), "bold cyan")


def _remark(text: str) -> Text:
    return Text(adapt(text), "dim")


def _costs(record: _Record, measured: _Record) -> Group:
    predicted = record.get("predicted", {})
    able = {name: cost for name, cost in predicted.items() if not cost["refusal"]}
    quickest_first = sorted(able, key=lambda name: able[name]["seconds"])
    rows = [["method", "predicted steps", "time", "measured steps", "time"]]
    for name in [*quickest_first, *(name for name in measured if name not in able)]:
        row = [name, *([number(able[name]["steps"]), duration(able[name]["seconds"])] if name in able else ["", ""])]
        if run := measured.get(name):
            more = "" if run["finished"] else "+"
            row += [number(run["steps"]) + more, duration(run["seconds"]) + more]
        rows.append(row)
    bounds = bounds_text(Bounds(record["lower"], record["upper"]))
    basis = bounds if record["exact"] else f"d, if it is {record['upper'] or record['lower']} ({bounds})"
    remarks = []
    if winner := next((name for name in quickest_first if proves(name)), None):
        reason = f": {_REASONS[winner]}" if winner in _REASONS else ""
        remarks.append(f"{winner} should prove it first{reason}. random-window only finds a word.")
    if predicted:
        sectors = "of both sectors, where a table of counts shows one" if _has_two_sectors(record) else "of a search"
        remarks.append(f"A step is a cluster, half-error, vector or vertex. These add up all weights {sectors}.")
    remarks += [f"{name} cannot take it: {cost['refusal']}." for name, cost in predicted.items() if cost["refusal"]]
    table = aligned(rows, left=[0]) if predicted else [_remark("Trying each method for a moment...")]
    return Group(_title(f"What it costs to prove {basis}"), *table, *map(_remark, remarks))


def _formulas(record: _Record) -> Group:
    gv = record["gv_delta"]
    lines = [
        "Rate R = k/n = {rate:.3f}; relative distance δ = d/n = {delta:.3f}.".format(**record),
        "A share R′ = {effective_rate:.3f} of the positions fixes a word: the effective rate.".format(**record),
        f"A random code of this rate has δ = {gv:.3f}, or d ≈ {gv * record['code']['n']:.0f} (Gilbert-Varshamov).",
    ]
    if record["code"]["kind"] == "detector-model":
        lines.insert(0, "The paper is about codes. Here a position is an error, so n counts errors and not qubits.")
    counts = zip(record["mean_counts"], record["tree_counts"], record["tree_counts_asymptotic"], strict=True)
    trees = [[str(w), *(number(value) if value else "" for value in row)] for w, row in enumerate(counts, 1)][-3:]
    tree_names = ["w", "clusters on one position", f"on a tree of degree {record['degree_bound']}", "its limit form"]
    return Group(
        _title("The paper's formulas for this code"),
        *(Text(adapt(line)) for line in lines),
        Text(),
        *aligned([tree_names, *trees]),
        *map(_remark, _growth(record)),
        Text(),
        *_exponents(record),
    )


def _growth(record: _Record) -> list[str]:
    if not (fit := record["fit"]):
        return ["The clusters fill this code too soon for a law of growth to be fitted."]
    (first, last), crossover = fit["weights"], record["crossover_rate"]
    side = "above" if record["rate"] > crossover else "below"
    return [
        f"From w = {first} to {last} they fit N = {fit['A']:.2g} × y^w with y = {fit['y']:.1f}: "
        f"as on a tree of degree z_eff = {fit['z_eff']:.1f}. With that growth, the paper expects linked clusters to "
        f"beat random windows on codes of rate over {crossover:.3f}. This code is {side} that."
    ]


def _exponents(record: _Record) -> list[Text]:
    printed = record["printed_exponents"]
    rows = [["about 2^(Fn) steps by", "F, one sector"]]
    rows += [[name, f"{record['exponents'][name]:.3f}"] for name in TECHNIQUES]
    if printed:
        column = ["F, paper's Eq. (4)", *(f"{printed[name]:.3f}" for name in TECHNIQUES)]
        for row, cell in zip(rows, column, strict=True):
            row.append(cell)
    for name, key in (("linked-cluster, Eq. (6)", "F_LC"), ("the same for large z_eff", "F_LC_asymptotic")):
        if record[key]:
            rows.append([name, f"{record[key]:.3f}"])
    lines = aligned(rows, left=[0])
    if printed and _has_two_sectors(record):
        lines.append(_remark("Eq. (4) searches X and Z errors together, which doubles three exponents."))
    return lines


def _figure_1(record: _Record, width: int, palette: Palette) -> Group:
    plot, caption = figure_1(record)
    pairs = zip("ABCD", record["exponents_at_rate_0"].values(), strict=True)
    at_zero = ", ".join(f"{value:.2f} for {letter}" for letter, value in pairs)
    return Group(_title(caption), draw_plot(plot, width, _PLOT_ROWS, palette), _remark(f"At R = 0, F is {at_zero}."))


def _figure_2(record: _Record, width: int, palette: Palette) -> Group:
    plot, caption = figure_2(record)
    rows = [["check polynomial", "degree", "w fitted", "our y", "z_eff", "paper's y"]]
    for curve in record["figure_2"]:
        ours = ["", "counting", "", ""]
        if fit := curve["fit"]:
            ours = [str(curve["degree"]), "{} to {}".format(*fit["weights"]), f"{fit['y']:.1f}", f"{fit['z_eff']:.1f}"]
        rows.append([curve["polynomial"], *ours, f"{curve['paper_y']:.1f}"])
    return Group(
        _title(caption),
        draw_plot(plot, width, _PLOT_ROWS - 4, palette),
        *aligned(rows, left=[0]),
        _remark("The paper does not name its polynomials, and y depends on them."),
    )


def _has_two_sectors(record: _Record) -> bool:
    return len(record["sectors"]) == 2
