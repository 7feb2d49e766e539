"""The distance of classical and quantum codes. These five names are the whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import InputError

if TYPE_CHECKING:
    from .codes.code import Code
    from .formats.files.loading import load
    from .search.handle import Search, distance

__all__ = ["Code", "InputError", "Search", "distance", "load"]

# Imported on first use, so that the app can draw its first frame before NumPy and SciPy load.
_HOMES = {
    "Code": "codes.code",
    "load": "formats.files.loading",
    "Search": "search.handle",
    "distance": "search.handle",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
