"""The key `e`: choose what to export, name the file, and confirm before replacing one."""

import asyncio
import os
import re
from functools import partial
from pathlib import Path
from typing import Any

from textual.app import App

from ...core.errors import InputError, printable
from ...core.formats import exports
from ...core.storage import write_atomically
from ..workbench import Workbench
from .simple import Menu, Prompt

KINDS = {
    "result": (".json", "the result, as JSON"),
    "counts": (".csv", "the counts, as CSV"),
    "graph": (".graphml", "G1 of this sector, as GraphML"),
    "screen": (".svg", "the screen, as SVG"),
    "copy": ("", "copy the operator to the clipboard"),
    "paulis": (".txt", "the logicals, as Pauli strings"),
    "supports": (".nz", "the logicals, as NZLIST"),
}


async def export(app: App[Any], bench: Workbench, kind: str | None) -> None:
    kind = kind or await app.push_screen_wait(Menu("Export", {kind: label for kind, (_, label) in KINDS.items()}))
    if not kind:
        return
    try:
        content = await _content(app, bench, kind)
    except InputError as error:
        app.notify(str(error), severity="warning", markup=False)
        return
    if kind == "copy":
        app.copy_to_clipboard(content)
        app.notify("Copied. If your terminal does not allow that, press e again and save it to a file.")
        return
    name: str | None = re.sub(r"[^\w.]+", "-", bench.code.name).strip("-.")[:40] + f"-{kind}{KINDS[kind][0]}"
    problem = ""
    while name := await app.push_screen_wait(Prompt(f"Save {KINDS[kind][1]}", name or "", problem)):
        path, problem = Path(os.path.expanduser(name)), ""
        if os.path.lexists(path):
            options, keys = (
                {"keep": "No, choose another name", "replace": "Yes, overwrite it"},
                {"y": "replace", "n": "keep"},
            )
            if await app.push_screen_wait(Menu("Overwrite?", options, printable(f"{name} exists."), keys)) != "replace":
                continue
        try:
            await asyncio.to_thread(write_atomically, path, content)
        except InputError as error:
            problem = str(error)
        else:
            app.notify(printable(f"Saved {path}"), markup=False)
            return


async def _content(app: App[Any], bench: Workbench, kind: str) -> str:
    if kind == "screen":
        app.clear_notifications()  # they would cover a part of the picture
        await app.screen.query("Toast").remove()
        await app.screen.wait_for_refresh()
        return app.export_screenshot()
    if kind == "graph":
        return await asyncio.to_thread(partial(exports.graphml, bench.sector))
    if not bench.result or (kind == "copy" and not bench.witness):
        raise InputError("There is nothing of that kind to export yet. Press r to run a search.")
    if bench.witness and kind == "copy":
        return exports.operator_text(bench.code, bench.witness)
    return exports.BY_SUFFIX[KINDS[kind][0]](bench.result)
