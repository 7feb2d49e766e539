"""How Jupyter gets at a picture. Pictures are made in a higher layer, which is imported only when one is asked for."""

from importlib import import_module
from typing import Any


class Pictured:
    def _repr_svg_(self) -> str | None:
        svg: str | None = _painter().svg(self)
        return svg

    def _repr_html_(self) -> str | None:
        """Words, where there is no picture. Jupyter would prefer them to one."""
        html: str | None = _painter().instead(self)
        return html


def _painter() -> Any:
    return import_module("...api.inline", __name__)
