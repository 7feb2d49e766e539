"""Name a file, and confirm before replacing one."""

import asyncio
import os
from pathlib import Path
from typing import Any

from textual.app import App

from ...core.errors import InputError, printable
from ...core.storage import write_atomically
from .simple import Menu, Prompt


async def save(app: App[Any], what: str, name: str | None, content: str) -> None:
    problem = ""
    while name := await app.push_screen_wait(Prompt(f"Save {what}", name or "", problem)):
        path, problem = Path(os.path.expanduser(name)), ""
        if os.path.lexists(path):
            options = {"keep": "No, choose another name", "replace": "Yes, overwrite it"}
            question = Menu("Overwrite?", options, printable(f"{name} exists."), {"y": "replace", "n": "keep"})
            if await app.push_screen_wait(question) != "replace":
                continue
        try:
            await asyncio.to_thread(write_atomically, path, content)
        except InputError as error:
            problem = str(error)
        else:
            app.notify(printable(f"Saved {path}"), markup=False)
            return
