"""The key `e`: choose what to export, name the file, and confirm before replacing one."""

import asyncio
import re
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from textual.app import App

from ....core.errors import InputError, counted
from ....core.pictures import captioned
from ....core.pictures.board import Board
from ....core.pictures.kinds.table import has_layout
from ....core.results import exports
from ....core.results.counts import Count
from ....core.runtime.storage import write_atomically
from ...cells import charset
from ...cells.screenshot import screenshot
from ...text.wording import bounds_text
from ..panes.growth.pane import GrowthPane
from ..panes.growth.stills import MOST_STILLS
from ..workbench import Closed, Workbench
from .saving import save
from .simple import Menu

KINDS = {
    "result": (".json", "the result, as JSON"),
    "counts": (".csv", "the counts, as CSV"),
    "graph": (".graphml", "G1 of this sector, as GraphML"),
    "screen": (".svg", "the screen, as SVG"),
    "copy": ("", "copy the operator to the clipboard"),
    "paulis": (".txt", "the logicals, as Pauli strings"),
    "supports": (".nz", "the logicals, as NZLIST"),
    "layout": (".svg", "a figure of the logical, the faults or the heat map"),
    "g1": (".svg", "a figure of G1"),
    "plot": (".svg", "a plot of the counts"),
    "paper": (".svg", "the paper's two figures"),
    "certificate": (".cert", "a certificate of the bounds, for verify"),
    "crumble": (".txt", "a circuit's link to Crumble, with the faults marked"),
    "steps": (".svg", f"the steps so far in Growth, as numbered figures ({MOST_STILLS} at most)"),
}
_OF_A_COUNT: dict[str, Callable[[Board, Count], str]] = {
    "result": lambda _, count: exports.result_json(count),
    "counts": lambda _, count: exports.logicals_csv(count),
    "layout": lambda board, count: captioned.heat_svg(board, count, charset.ascii_only),
    "plot": lambda _, count: captioned.logicals_svg(count, charset.ascii_only),
}
"""While a count is on view, these kinds are of that."""


async def export(app: App[Any], bench: Workbench, kind: str | None) -> None:
    labels = {kind: label for kind, (_, label) in KINDS.items()}
    growth = next((pane for pane in app.screen.query(GrowthPane) if pane.display and has_layout(bench.code)), None)
    if growth:
        if not growth.is_fitting:
            growth.stop()  # so that the step on view stays on view
        labels["layout"] = "a figure of the step on view, with its sentence"
    kind = kind or await app.push_screen_wait(Menu("Export", labels))
    if not kind:
        return
    await app.screen.wait_for_refresh()  # so that the menu is not in a picture of the screen
    stem = re.sub(r"[^\w.]+", "-", bench.code.name).strip("-.")[:40]
    name = f"{stem}-{kind}{KINDS[kind][0]}"
    try:
        if kind == "steps":
            return await _save_steps(app, bench, growth, name)
        if kind == "layout" and growth:
            return await save(app, labels[kind], f"{stem}-step.svg", await asyncio.to_thread(growth.figure()))
        if kind == "certificate":
            return await save(app, "a certificate", name, await asyncio.to_thread(_certifier, app, bench))
        content = screen_svg(app) if kind == "screen" else await asyncio.to_thread(_content, bench, kind)
    except Closed:
        return
    except InputError as error:
        app.notify(str(error), severity="warning", markup=False)
        return
    if kind in ("copy", "crumble"):
        app.copy_to_clipboard(content)
    if kind == "copy":
        app.notify("Copied. If your terminal does not allow that, press e again and save it to a file.")
        return
    await save(app, KINDS[kind][1], name, content)


async def _save_steps(app: App[Any], bench: Workbench, growth: GrowthPane | None, name: str) -> None:
    if not growth:
        where = "Press 3 and take some first." if has_layout(bench.code) else "That is for codes, and this is none."
        raise InputError(f"The steps are those of the Growth tab. {where}")
    stills, stopped = growth.stills(), threading.Event()
    first, last = min(stills), max(stills)

    def paths(path: Path) -> list[Path]:
        stem = path.name.removesuffix(".svg") or "step"
        return [path.parent / f"{stem}-{number:0{max(3, len(str(last)))}}.svg" for number in stills]

    def write(files: list[Path]) -> str:
        app.notify(f"Writing {counted(len(files), 'figure')}. The key s stops it.")
        for done, (file, draw) in enumerate(zip(files, stills.values(), strict=True)):
            if stopped.is_set():
                return f"Stopped: {done:,} of {counted(len(files), 'figure')} saved."
            write_atomically(file, draw().encode(errors="backslashreplace"))
        return f"Saved {files[0]}" + (f" to {files[-1].name}" if len(files) > 1 else "")

    def run(path: Path) -> str:
        bench.stoppable = stopped
        return str(bench.run(SimpleNamespace(run=lambda: write(paths(path)), stop=stopped.set)))

    which = f"steps {first:,} to {last:,}" if last > 1 else "step 1"
    await save(app, which + (f", the last {len(stills)}" if first > 1 else "") + ", numbered", name, run, paths)


def _certifier(app: App[Any], bench: Workbench) -> Callable[[Path], str]:
    from ....core.certificates.trees import Halted
    from ....core.certificates.writer import check_scope, write

    check_scope(bench.code)
    if not (search := bench.furthest):
        raise InputError("There is no search to certify yet. Press r, and let it end or stop it.")

    def certify(path: Path) -> str:
        stopped = threading.Event()
        job = SimpleNamespace(run=lambda: write(search, path, app.notify, stopped.is_set), stop=stopped.set)
        bench.stoppable = stopped
        try:
            return str(bench.run(job).sentence(path))
        except (Halted, Closed):
            return "Stopped: no certificate was written."

    return certify


def screen_svg(app: App[Any]) -> str:
    return screenshot(app.screen._compositor.render_strips(), app.ansi_theme)


def _content(bench: Workbench, kind: str) -> str:
    code, sector = bench.code, bench.sector
    if (count := bench.count_on_view) and kind in _OF_A_COUNT:
        return _OF_A_COUNT[kind](bench.board, count)
    if kind == "graph":
        return exports.graphml(sector, bench.board.layout.points)
    if kind == "layout":
        return captioned.layout_svg(bench.board, sector, bench.witness, bounds_text(bench.bounds))
    if kind == "crumble":
        if not (chip := bench.board.chip) or not code.origins:
            raise InputError("Crumble shows circuits, and this is none. Open a .stim file.")
        places = dict(zip(chip.circuit.qubits, chip.layout.cells.tolist(), strict=True))
        return code.origins.crumble_link(bench.witness.support if bench.witness else (), places) + "\n"
    if kind == "g1":
        if not has_layout(code):
            raise InputError("The vertices of this G1 are errors, which have no layout to draw. Export it as GraphML.")
        return captioned.graph_svg(bench.board, sector)
    if kind == "paper":
        from ....core.theory.report import survey

        *_, record = survey(None, bench.run)
        return captioned.paper_svg(record, charset.ascii_only)
    if bench.witness and kind == "copy":
        return exports.operator_text(code, bench.witness)
    if not bench.result or kind == "copy":
        raise InputError("There is nothing of that kind to export yet. Press r to run a search.")
    if kind == "plot":
        levels = [level for level in bench.result.levels if level.sector == sector.name] or bench.result.levels
        return captioned.counts_svg(code.name, levels, code.n, bench.degree_bounds[sector.name], charset.ascii_only)
    result = bench.result
    if kind in ("paulis", "supports"):  # the logicals of every run
        result = replace(result, sectors=bench.known)
    return exports.BY_SUFFIX[KINDS[kind][0]](result)
