"""The names that a person can type: samples and recipes. Nothing here is slow to import."""

import math
import re
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple


class Recipe(NamedTuple):
    builder: str
    """Module and function. An argument's name in `arguments` gives its type: see `recipes.py`."""
    arguments: str
    example: str
    summary: str
    orders: Callable[..., tuple[int, int]] | None = None
    """From the sizes, the powers of x and y that equal 1."""


def _ring(*sizes: int) -> tuple[int, int]:
    return math.prod(sizes), 1


RECIPES = {
    "toric": Recipe("products.toric", "L", "8", "toric code"),
    "toric3d": Recipe("lattices.toric3d", "L", "4", "toric code in three dimensions"),
    "surface": Recipe("lattices.surface", "D", "5", "rotated surface code"),
    "color": Recipe("lattices.color", "D", "7", "triangular colour code"),
    "bacon-shor": Recipe("lattices.bacon_shor", "D", "3", "Bacon-Shor subsystem code"),
    "repetition": Recipe("lattices.repetition", "N", "9", "classical repetition code"),
    "hamming": Recipe("lattices.hamming", "R", "4", "classical Hamming code"),
    "hgp": Recipe("products.hypergraph_product", "L,h(x)", "21,1+x+x^3", "product of full circulants", _ring),
    "open-hgp": Recipe("products.open_product", "L,h(x)", "7,1+x+x^3", "product of open cyclic codes"),
    "hyperbicycle": Recipe("products.hyperbicycle", "L,C,h(x)", "7,3,1+x+x^3", "hyperbicycle code", _ring),
    "gb": Recipe("two_block.generalized_bicycle", "L,a,b", "23,1+x^5+x^8+x^12,1+x+x^5+x^7", "generalized bicycle"),
    "bb": Recipe("two_block.bivariate_bicycle", "L,M,a,b", "12,6,x^3+y+y^2,y^3+x+x^2", "bivariate bicycle"),
    "abelian": Recipe("two_block.abelian", "relations,a,b", "x^6y^4/y^10,1+x+x^-2y,1+y+xy^2", "twisted torus, or more"),
    "group": Recipe("two_block.over_a_group", "relations,a,b", "r^9/s^2/(rs)^2,1+r^4,1+sr^4+r^3+sr^6", "any group"),
    "lp": Recipe("products.lifted_product", "L,rows", "7,1,1,1/1,x,x^3", "lifted product; / ends a row", _ring),
}


class Sample(NamedTuple):
    paths: tuple[Path, ...]
    summary: str


def samples() -> dict[str, Sample]:
    """The shipped samples. A sample's summary is the first comment of its file."""
    folder = Path(str(files("linkedcluster.sample_codes")))
    found: dict[str, Sample] = {}
    for path in sorted(folder.glob("[a-z]*.*")):
        name = re.sub("_[XZ]$", "", path.stem)
        if name in found:
            found[name] = found[name]._replace(paths=(*found[name].paths, path))
        elif summary := re.search(r'Summary: ([^"\n]+)', path.read_text(encoding="utf-8")):
            found[name] = Sample((path,), summary[1])
    return found
