"""Writing files so that a crash or a full disk never leaves half of one, and finding folders to write in."""

import os
import stat
import tempfile
import uuid
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import platformdirs

from ..errors import InputError


def write_atomically(path: Path, content: str | bytes | Iterable[bytes]) -> None:
    """Replace `path` by `content` in one step, or leave it as it was."""
    data = content.encode() if isinstance(content, str) else content
    pieces = [data] if isinstance(data, bytes) else data
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{uuid.uuid4().hex}.part"
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            with path.open("wb") as file:
                file.writelines(pieces)
            return
        with draft.open("xb") as file:
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place, or make room.") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def keep_apart(output: Path, others: Iterable[Any]) -> None:
    """Refuse to write over a file that the same command reads or keeps, by whatever name."""
    for other in filter(None, others):
        try:
            is_same = os.path.samefile(output, other)
        except OSError:  # one of them does not exist yet
            is_same = os.path.realpath(output) == os.path.realpath(other)
        if is_same:
            raise InputError(f"{output} is also an input of this command, and would be lost. Write to another file.")


def check_output(path: Path, others: Iterable[Any]) -> None:
    if not os.path.isdir(path.parent):
        raise InputError(f"Cannot write {path}: there is no such folder. Make it first.")
    if os.path.isdir(path):
        raise InputError(f"Cannot write {path}: it is a folder. Name a file.")
    keep_apart(path, others)


@cache
def version() -> str:
    """Of this release, for stored results."""
    from importlib import metadata

    return metadata.version("linkedcluster")


def cache_folder() -> Path | None:
    """Where compiled kernels are kept, or None if nothing is writable."""
    return _own_folder(os.environ.get("LINKEDCLUSTER_CACHE") or platformdirs.user_cache_dir("linkedcluster"))


def state_folder() -> Path | None:
    """Where the app keeps unfinished searches, or None if nothing is writable."""
    return _own_folder(_wanted_state_folder())


def state_file(name: str) -> Path | None:
    """A file of the state folder. One that exists is used even if the folder has since become read-only."""
    usual = Path(_wanted_state_folder(), name)
    if os.path.exists(usual):
        return usual
    folder = state_folder()
    return folder / name if folder else None


def _wanted_state_folder() -> str:
    return os.environ.get("LINKEDCLUSTER_STATE") or platformdirs.user_state_dir("linkedcluster")


def _own_folder(wanted: str) -> Path | None:
    with suppress(OSError):
        return _writable(Path(wanted))
    with suppress(OSError):
        if not hasattr(os, "getuid"):  # Windows, where each user has a temporary folder of their own
            return _writable(Path(tempfile.gettempdir(), "linkedcluster"))
        folder = _writable(Path(tempfile.gettempdir(), f"linkedcluster-{os.getuid()}"))
        status = folder.lstat()
        # Cached kernels are code, so a shared folder serves only if nobody else can write to it.
        if status.st_uid == os.getuid() and not status.st_mode & 0o022:
            return folder
    return None


def _writable(folder: Path) -> Path:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return folder
