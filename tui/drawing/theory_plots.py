"""The paper's two figures, and a fit of counts, each with its caption."""

from collections.abc import Sequence
from typing import Any

from ...core.theory.formulas import TECHNIQUES
from .render.figure import Mark
from .render.palette import ACCENTS
from .render.plot import Plot, Series

_GLYPHS = "●■◆▲"
_LETTERS_AT = (20, 6, 12, 3)
"""Where on its curve each technique's letter stands, so that none covers another."""


def figure_1(record: dict[str, Any]) -> tuple[Plot, str]:
    """The letters are those of the paper's sections III-A to III-D."""
    curves, series = record["figure_1"], []
    for name, letter, ink, index in zip(TECHNIQUES, "ABCD", ACCENTS, _LETTERS_AT, strict=True):
        curve = list(zip(curves["rate"], curves[name], strict=True))
        series.append(Series(Mark(letter, ink, name), [curve[index]], curve))
    caption = "Fig. 1: a search takes about 2^(Fn) steps on a code at the quantum Gilbert-Varshamov bound"
    return Plot("rate R = k/n", "exponent F", series), caption


def figure_2(record: dict[str, Any]) -> tuple[Plot, str]:
    series = [
        _fitted(Mark(glyph, ink, f"h = {curve['polynomial']}"), curve["counts"], curve["fit"])
        for curve, glyph, ink in zip(record["figure_2"], _GLYPHS, ACCENTS, strict=True)
    ]
    caption = "Fig. 2: clusters on one qubit in hypergraph products of h(x), with the fits N = A y^w"
    return Plot("cluster weight w", "clusters N", series, logarithmic=True), caption


def fit_plot(counts: Sequence[int], fit: dict[str, Any] | None) -> Plot:
    meaning = f"counted; the line is {fit['A']:.2g} × {fit['y']:.1f}^w" if fit else "counted"
    return Plot("weight w", "clusters N", [_fitted(Mark("●", "first", meaning), counts, fit)], logarithmic=True)


def _fitted(mark: Mark, counts: Sequence[int], fit: dict[str, Any] | None) -> Series:
    line = [(w, fit["A"] * fit["y"] ** w) for w in (1, len(counts))] if fit else None
    return Series(mark, list(enumerate(counts, 1)), line)
