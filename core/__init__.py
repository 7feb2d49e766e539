"""The distance of classical and quantum codes, and the questions round it. These names are the whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import InputError

if TYPE_CHECKING:
    from .api.clusters import clusters
    from .api.confinement import confinement
    from .api.count import count
    from .api.discover import discover
    from .api.distance import distance
    from .api.info import info
    from .api.screen import screen
    from .api.verify import verify
    from .api.weight import weight
    from .codes.code import Code
    from .formats.files.loading import load
    from .search.handle import Search

__all__ = [
    "Code",
    "InputError",
    "Search",
    "clusters",
    "confinement",
    "count",
    "discover",
    "distance",
    "info",
    "load",
    "screen",
    "verify",
    "weight",
]

# Imported on first use, so that the app can draw its first frame before NumPy and SciPy load.
_HOMES = {"Code": "codes.code", "load": "formats.files.loading", "Search": "search.handle"}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES.get(name, 'api.' + name)}", __name__), name)


def __dir__() -> list[str]:
    return __all__
