"""A logical of a two-block code as two polynomials, which a recipe's parser reads back."""

import math
import re
from functools import lru_cache

from ...core.algebra.arrays import row_weights
from ...core.codes.code import Code
from ...core.codes.groups import Abelian
from ...core.codes.two_block import Pair, pair_of
from ...core.results.result import Witness


@lru_cache(maxsize=4)
def _pair(code: Code) -> Pair | None:
    """None also for a recipe that has no variables, such as `toric:6`."""
    if code.pair:
        return None if re.fullmatch(r"[^:]*:[0-9\s]*", code.source or "") else code.pair
    is_regular = code.kind == "css" and len(set(row_weights(code.matrices["X"]).tolist())) == 1
    return pair_of(code) if is_regular else None


def polynomial_lines(code: Code, witness: Witness) -> list[str]:
    """Such as `As polynomials, of weights 2 + 1: Z(1 + xy | y^2)`. A term is the element that numbers its qubit."""
    if not (pair := _pair(code)):
        return []
    halves: tuple[list[str], list[str]] = [], []
    for position, value in zip(witness.support, witness.values or [1] * witness.weight, strict=True):
        block, element = divmod(position, pair.group.order)
        halves[block].append(("" if value == 1 else str(value)) + (pair.group.word(element) if element else "") or "1")
    left, right = (" + ".join(terms) or "0" for terms in halves)
    return [f"As polynomials, of weights {len(halves[0])} + {len(halves[1])}: {witness.sector}({left} | {right})"]


def term_lines(code: Code) -> list[str]:
    """What the variables are, and which qubit a term stands for."""
    if not (pair := _pair(code)):
        return []
    group = pair.group
    lines = [] if code.pair else [f"Its x and y are those of {pair.recipe}, which has these very matrices."]
    meaning = "A term is a qubit of the left or the right block, and X check g is X(ga | bg)."
    if isinstance(group, Abelian) and len(group.sides) <= 3:
        used = [place for place, side in enumerate(group.sides) if side > 1]
        term = " ".join(f"{group.exponents.variables[place]}^{'ijk'[place]}" for place in used) or "1"
        number = "+".join(f"{_factor(math.prod(group.sides[place + 1 :]))}{'ijk'[place]}" for place in used) or "0"
        meaning = f"The term {term} is qubit {number} on the left, and {group.order}+{number} on the right."
    return [" ".join([*lines, meaning + (" A coefficient is that qubit's value." if code.q > 2 else "")])]


def _factor(number: int) -> str:
    return str(number) if number > 1 else ""
