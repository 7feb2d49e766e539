"""A code, a result or a count as Jupyter shows it: a picture, or else a few words that say why there is none."""

from html import escape

from ..codes.code import Code
from ..errors import printable
from ..pictures.board import Board
from ..pictures.captioned import code_svg, heat_svg, layout_svg, named_code
from ..pictures.svg import no_wider
from ..results.counts import Count
from ..results.exports import operator_text
from ..results.result import Result
from ..results.verdicts import count_summary, verdict

_MOST_POSITIONS, _MOST_ERRORS, _MOST_ENTRIES = 2000, 50_000, 200_000
"""Past these a picture takes seconds, and its marks are specks."""
_WIDEST, _LONGEST_OPERATOR = 960, 300

Shown = Code | Result | Count


def svg(shown: Shown) -> str | None:
    if _why_not(shown):
        return None
    board = Board(code := _code(shown))
    if isinstance(shown, Count):
        page = heat_svg(board, shown, False, count_summary(shown))
    elif isinstance(shown, Result):
        page = layout_svg(board, code.first_sector, shown.witness, verdict(shown).removesuffix("."))
    else:
        page = code_svg(board)
    return no_wider(page, _WIDEST)


def instead(shown: Shown) -> str | None:
    if not (reason := _why_not(shown)):
        return None
    lines = (escape(printable(line)) for line in [*_words(shown), f"It is not drawn, as {reason}."])
    # Jupyter looks for formulas in all HTML but <pre>, and a name may hold a dollar sign.
    return '<pre style="white-space: pre-wrap">' + "\n".join(lines) + "</pre>"


def _code(shown: Shown) -> Code:
    if isinstance(shown, Count):
        return shown.whole or shown.code
    return shown if isinstance(shown, Code) else shown.code


def _why_not(shown: Shown) -> str | None:
    code = _code(shown)
    most = _MOST_ERRORS if code.origins else _MOST_POSITIONS
    if isinstance(shown, Count) and not shown.on_position:
        return "there is no whole count of the lightest logicals"
    if code.n > most:
        return f"over {most:,} {code.unit}s are too many for a page. In a terminal, explore() can zoom in"
    if not code.origins and sum(matrix.nnz for matrix in code.matrices.values()) > _MOST_ENTRIES:
        return "its checks are too dense for a page. In a terminal, explore() can zoom in"
    return None


def _words(shown: Shown) -> list[str]:
    if isinstance(shown, Code):
        return [named_code(shown)]
    if isinstance(shown, Count):
        return [named_code(shown.code), count_summary(shown)]
    lines = [named_code(shown.code), verdict(shown)]
    if shown.witness:
        text = operator_text(shown.code, shown.witness)
        more = " ... (see witness)" if len(text) > _LONGEST_OPERATOR else ""
        lines.append(f"Weight {shown.witness.weight}: {text[:_LONGEST_OPERATOR]}{more}")
    return lines
