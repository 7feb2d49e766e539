"""Compiling the usual kernels in a process of the lowest priority, so that later searches need not wait for them.

The process ends by itself, within a minute, and may outlive the command that started it.
"""

import os
import subprocess
import sys
import time
from contextlib import suppress

from ...core.runtime import kernel_cache

_PATIENCE = 600
"""Seconds after which a process that has not finished is taken to be dead."""


def start() -> None:
    """Unless the kernels are there, or on their way. A search compiles what it lacks, so a failure here is harmless."""
    with suppress(OSError):
        if not (folder := kernel_cache.folder()) or (folder / "warm").exists():
            return
        if (folder / "warming").exists() and time.time() < (folder / "warming").stat().st_mtime + _PATIENCE:
            return
        folder.mkdir(exist_ok=True)
        (folder / "warming").touch()
        quiet = subprocess.DEVNULL
        command = [sys.executable, "-P", "-m", __name__]
        subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)


def compile_the_usual() -> None:
    from ...core import count, distance, load
    from ...core.runtime import interpreter

    interpreter.allowance = 0
    for method in ("auto", "linked-cluster", "bipartition"):
        distance(load("color:5"), method=method, threads=1)
    distance(load("toric:3"), threads=1)
    count(load("steane"), threads=1)
    if folder := kernel_cache.folder():
        (folder / "warm").touch()


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(19)
    compile_the_usual()
