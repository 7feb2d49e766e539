"""Everything that touches a terminal. `explore` is its one public name."""

from typing import Any

__all__ = ["explore"]


def explore(code: Any = None, **reading: Any) -> None:
    """Open the app on whatever `load` takes, or on the gallery, and return when the user quits."""
    from .cli.explore import from_python

    from_python(code, reading)
