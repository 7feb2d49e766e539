"""The theme and the history of the Open dialog. A file that is damaged, or from a later version, is left as it is."""

import json
from contextlib import suppress
from typing import Any

from ...core.errors import InputError
from ...core.runtime.storage import state_file, write_atomically

VERSION = 1
_LONGEST_HISTORY = 200


def theme() -> str | None:
    return str((_read() or {}).get("theme") or "") or None


def history() -> list[str]:
    """The latest first."""
    sources = (_read() or {}).get("history")
    return [source for source in sources if isinstance(source, str)] if isinstance(sources, list) else []


def keep_theme(name: str) -> None:
    _write(theme=name)


def keep_source(source: str) -> None:
    _write(history=list(dict.fromkeys([source, *history()]))[:_LONGEST_HISTORY])


def _read() -> dict[str, Any] | None:
    """None if the file must not be written."""
    path = state_file("preferences.json")
    try:
        stored = json.loads(path.read_bytes()) if path else None
    except FileNotFoundError:
        return {"version": VERSION}
    except (OSError, ValueError):
        return None
    return stored if isinstance(stored, dict) and stored.get("version") == VERSION else None


def _write(**changes: Any) -> None:
    path, stored = state_file("preferences.json"), _read()
    if path and stored and stored != stored | changes:
        with suppress(InputError):
            write_atomically(path, json.dumps(stored | changes, indent=1))
