"""Where the compiled kernels of this very source are kept. Nothing here is slow to import.

Machines may share a home folder. Numba numbers its files as they come, so two kinds of processor in one folder can
claim the same file, and one of them then runs instructions that it lacks. Each kind therefore has a folder of its own.
"""

import hashlib
import os
import shutil
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

from .storage import cache_folder

_MARKS = (b"@kernel", b"@heavy_kernel", b"@inline", b"@routine")
_READ_BY_KERNELS = (
    "runtime/jit.py",
    "limits.py",
    "algebra/vectors.py",
    "methods/widths.py",
    "methods/guided_window/state.py",
)
_TARGET_OPTIONS = ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_ENABLE_AVX")
_KEPT_SECONDS = 14 * 86400
"""A folder that nothing has used for so long is removed. A younger one may be another machine's or environment's."""


def folder() -> Path | None:
    base = cache_folder()
    return _in_use(base / f"kernels-{_compiler()}-{_digest()}") if base else None


@cache
def _in_use(own: Path) -> Path:
    with suppress(OSError):
        os.utime(own)
    for other in own.parent.glob("kernels-*"):
        with suppress(OSError):
            if other != own and other.stat().st_mtime < time.time() - _KEPT_SECONDS:
                shutil.rmtree(other)
    return own


@cache
def _compiler() -> str:
    """The versions of Python and Numba, and the processor with a digest of the instructions that may be used."""
    from importlib.metadata import version

    from llvmlite import binding

    target = [binding.get_process_triple(), version("llvmlite"), *map(os.environ.get, _TARGET_OPTIONS)]
    with suppress(RuntimeError):  # where LLVM cannot tell, Numba uses none
        target.append(binding.get_host_cpu_features().flatten())
    features = hashlib.sha256(repr(target).encode()).hexdigest()[:8]
    return f"{sys.implementation.cache_tag}-numba{version('numba')}-{binding.get_host_cpu_name()}-{features}"


@cache
def _digest() -> str:
    """Of all that is compiled, since Numba does not notice an edit to a helper or a constant in another file."""
    core, digest = Path(__file__).parents[1], hashlib.sha256()
    for name in _READ_BY_KERNELS:
        digest.update((core / name).read_bytes())
    for name in ("algebra", "reductions", "methods", "questions", "certificates"):
        for source in map(Path.read_bytes, sorted((core / name).rglob("*.py"))):
            if any(mark in source for mark in _MARKS):
                digest.update(source)
    return digest.hexdigest()[:16]
