"""Where the compiled kernels of this very source are kept. Nothing here is slow to import."""

import hashlib
from functools import cache
from pathlib import Path

from .storage import cache_folder

_MARKS = (b"@kernel", b"@heavy_kernel", b"@inline", b"@routine")


def folder() -> Path | None:
    base = cache_folder()
    return base / f"kernels-{_digest()}" if base else None


@cache
def _digest() -> str:
    """Of all that is compiled, since Numba does not notice an edit to a helper or a constant in another file."""
    core, digest = Path(__file__).parent, hashlib.sha256()
    for name in ("jit.py", "limits.py", "algebra/vectors.py", "methods/widths.py", "methods/guided_window/state.py"):
        digest.update((core / name).read_bytes())
    for name in ("algebra", "reductions", "methods", "certificates"):
        for source in map(Path.read_bytes, sorted((core / name).rglob("*.py"))):
            if any(mark in source for mark in _MARKS):
                digest.update(source)
    return digest.hexdigest()[:16]
