"""The record of `core.report.survey`, as four blocks: costs, formulas and the paper's two figures."""

from typing import Any

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from ...core.search.result import Bounds
from ...core.theory import TECHNIQUES
from .charset import adapt
from .levels import aligned
from .plot import Series, plot
from .scene import Mark
from .wording import bounds_text, duration, number

_Record = dict[str, Any]
_MARKS = (Mark("●", "red"), Mark("+", "green"), Mark("×", "blue"), Mark("○", "yellow"))


def theory_page(record: _Record, measured: _Record, width: int) -> RenderableType:
    """Two blocks abreast where there is room."""
    abreast = 2 if width >= 140 else 1
    each = min(90, (width - 3 * (abreast - 1)) // abreast)
    blocks = [_costs(record, measured), _formulas(record)] if "code" in record else []
    blocks += [_figure_1(record, each), _figure_2(record, each)]
    grid = Table.grid(padding=(0, 3, 0, 0))
    for _ in range(abreast):
        grid.add_column(width=each)
    for start in range(0, len(blocks), abreast):
        if start:
            grid.add_row("")
        grid.add_row(*blocks[start : start + abreast])
    return grid


def _title(text: str) -> Text:
    return Text(adapt(text), "bold cyan")


def _costs(record: _Record, measured: _Record) -> Group:
    predicted = record.get("predicted", {})
    able = {name: cost for name, cost in predicted.items() if not cost["refusal"]}
    rows = [["method", "predicted steps", "time", "measured steps", "time"]]
    for name in [
        *sorted(able, key=lambda name: able[name]["seconds"]),
        *(name for name in measured if name not in able),
    ]:
        row = [name, *([number(able[name]["steps"]), duration(able[name]["seconds"])] if name in able else ["", ""])]
        if run := measured.get(name):
            more = "" if run["finished"] else "+"
            row += [number(run["steps"]) + more, duration(run["seconds"]) + more]
        rows.append(row)
    bounds = bounds_text(Bounds(record["lower"], record["upper"]))
    basis = bounds if record["exact"] else f"d, if it is {record['upper'] or record['lower']} ({bounds})"
    remarks = [f"{name} cannot take it: {cost['refusal']}." for name, cost in predicted.items() if cost["refusal"]]
    if winner := min(
        (name for name in able if name != "random-window"), key=lambda name: able[name]["seconds"], default=None
    ):
        remarks.insert(0, f"{winner} should prove it first: {_REASONS[winner]}. random-window only finds a word.")
    table = aligned(rows, left=[0]) if predicted else [Text("Trying each method for a moment...", "dim")]
    return Group(_title(f"What it costs to prove {basis}"), *table, *(Text(remark, "dim") for remark in remarks))


_REASONS = {
    "shortest-cycle": "with two checks to a position, the cost is polynomial",
    "irreducible-cluster": "its cost grows with the weight of a check, not with n",
    "linked-cluster": "its cost grows with the degree of G1, not with n or q",
    "brouwer-zimmermann": "it lists only the share of a word that lies on an information set",
    "sliding-window": "it lists only the share of a word that lies on an information set",
    "bipartition": "it lists half-errors, whatever the rate",
    "punctured-bipartition": "it lists half-errors, and on a shorter code",
}


def _formulas(record: _Record) -> Group:
    gv = record["gv_delta"]
    lines = [
        "R = {rate:.3f}, effective rate R′ = {effective_rate:.3f}, δ = d/n = {delta:.3f}".format(**record),
        f"Gilbert-Varshamov at this rate: δ = {gv:.3f}, or d ≈ {gv * record['code']['n']:.0f}",
    ]
    if fit := record["fit"]:
        (first, last), fitted = fit["weights"], "A = {A:.2g}, y = {y:.1f}, z_eff = {z_eff:.1f}".format(**fit)
        lines.append(f"N = A y^w for w = {first} to {last}: {fitted} (z = {record['degree_bound']})")
        lines.append(f"Linked clusters should beat the random window above R = {record['crossover_rate']:.3f}")
    counts = zip(record["mean_counts"], record["tree_counts"], record["tree_counts_asymptotic"], strict=True)
    trees = [[str(w), *(number(value) if value else "" for value in row)] for w, row in enumerate(counts, 1)][-4:]
    printed = record["printed_exponents"]
    exponents = [["exponent F, for 2^(Fn) steps", "one sector"] + ["as printed"] * bool(printed)]
    exponents += [
        [name, *(f"{each[name]:.3f}" for each in (record["exponents"], printed) if each)] for name in TECHNIQUES
    ]
    for name, key in (("linked-cluster, F_LC", "F_LC"), ("F_LC for large z_eff", "F_LC_asymptotic")):
        exponents += [[name, f"{record[key]:.3f}"]] if record[key] else []
    return Group(
        _title("The paper's formulas for this code"),
        *(Text(adapt(line)) for line in lines),
        *aligned([["w", "clusters on one position", "tree count N_w", "asymptotic"], *trees]),
        *aligned(exponents, left=[0]),
    )


def _figure_1(record: _Record, width: int) -> Group:
    curves = record["figure_1"]
    series = [
        Series(name, mark, list(zip(curves["rate"], curves[name], strict=True)))
        for name, mark in zip(TECHNIQUES, _MARKS, strict=True)
    ]
    at_zero = ", ".join(f"{value:.2f}" for value in record["exponents_at_rate_0"].values())
    return Group(
        _title("Fig. 1: exponent F against rate R, on the quantum GV bound"),
        plot(series, width, 16, "R"),
        Text(adapt(f"At R = 0, δ = {record['gv_delta_at_rate_0']:.3f} and the exponents are {at_zero}."), "dim"),
    )


def _figure_2(record: _Record, width: int) -> Group:
    rows, series = [["check polynomial", "degree", "w fitted", "our y", "z_eff", "paper's y"]], []
    for curve, mark in zip(record["figure_2"], _MARKS, strict=True):
        fit = curve["fit"]
        ours = (
            [str(curve["degree"]), "{} to {}".format(*fit["weights"]), f"{fit['y']:.1f}", f"{fit['z_eff']:.1f}"]
            if fit
            else ["", "counting", "", ""]
        )
        rows.append([curve["polynomial"], *ours, f"{curve['paper_y']:.1f}"])
        series.append(Series(f"weight {curve['polynomial'].count('+') + 1}", mark, list(enumerate(curve["counts"], 1))))
    return Group(
        _title("Fig. 2: clusters on one qubit against weight w, in hypergraph products"),
        plot(series, width, 11, "w", logarithmic=True),
        *aligned(rows, left=[0]),
        Text("The paper does not name its polynomials, and y depends on them.", "dim"),
    )
