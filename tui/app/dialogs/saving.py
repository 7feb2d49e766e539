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


async def save(
    app: App[Any],
    what: str,
    name: str | None,
    content: str | Callable[[Path], str],
    several: Callable[[Path], list[Path]] | None = None,
) -> None:
    """In place of the content, a function may write the file, and return what to say.

    Where it writes other files than the one named, `several` lists them.
    """
    problem = ""
    while name := await app.push_screen_wait(Prompt(f"Save {what}", name or "", problem)):
        path, problem = Path(os.path.expanduser(name)), ""
        if taken := [own for own in (several(path) if several else [path]) if os.path.lexists(own)]:
            found, them = f"{taken[0] if several else name} exists.", "it"
            if len(taken) > 1:
                found, them = f"{taken[0]} and {len(taken) - 1:,} more of these files exist.", "them"
            options = {"keep": "No, choose another name", "replace": f"Yes, overwrite {them}"}
            question = Menu("Overwrite?", options, printable(found), {"y": "replace", "n": "keep"})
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
