"""Name a file, and confirm before replacing one."""

import asyncio
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from textual.app import App

from ....core.errors import InputError, printable
from ....core.runtime.storage import write_atomically
from .simple import Menu, Prompt


async def save(app: App[Any], what: str, name: str | None, content: str | Callable[[Path], str]) -> None:
    """In place of the content, a function may write the file, and return what to say."""
    problem = ""
    while name := await app.push_screen_wait(Prompt(f"Save {what}", name or "", problem)):
        path, problem = Path(os.path.expanduser(name)), ""
        if os.path.lexists(path):
            options = {"keep": "No, choose another name", "replace": "Yes, overwrite it"}
            question = Menu("Overwrite?", options, printable(f"{name} exists."), {"y": "replace", "n": "keep"})
            if await app.push_screen_wait(question) != "replace":
                continue
        try:
            if callable(content):
                done = await asyncio.to_thread(content, path)
            else:
                # A code's name may come from a file name that is not UTF-8.
                await asyncio.to_thread(write_atomically, path, content.encode(errors="backslashreplace"))
                done = f"Saved {path}"
        except InputError as error:
            problem = str(error)
        else:
            app.notify(printable(done), markup=False)
            return
