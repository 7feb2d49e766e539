"""What the titles that algebra systems and code tables print say about a matrix, beside its name."""

import math
import re
from collections.abc import Sequence

from scipy import sparse

from ....algebra.arrays import tidy
from ....algebra.field import BINARY
from ....errors import InputError
from ..content import Content, one_field
from ..source import BadLine
from .labels import Text

_FIELD = re.compile(
    r"""(?ix) (?P<quantum> quantum\ code\ over\ )?
    (?: \bGF\( | \bz\s*=\s*Z< | \*\s*Z< | \border\s*=\s* | \bfinite\ field\ (?:in\ \w+\ )?of\ size\ )
    (?P<base> [0-9]{1,9} ) (?: (?:\^|\*\*) (?P<power> [0-9] ) )?"""
)


def heed_field(content: Content, titles: Sequence[Text], has_bars: bool) -> bool:
    """Take the field from the last title that names one: a construction names others on its way.

    Returns whether the rows are a qubit code in Magma's form, with one element of GF(4) for each qubit.
    """
    named = [(title, found) for title in titles for found in _FIELD.finditer(title.text)]
    if not named:
        return False
    title, found = named[-1]
    base, power = int(found["base"]), int(found["power"] or 1)
    # Magma and the code tables name GF(q²) for a quantum code on qudits of dimension q.
    is_squared = bool(found["quantum"]) and power % 2 == 0
    if re.search(r"(?i)\badditive\b", title.text) and not is_squared:
        raise BadLine("an additive code is not linear over its field. Give it as stabilizers (x | z).", title.line)
    if is_squared and not has_bars and base**power != 4:
        raise BadLine("over this field, a quantum code is read only as rows [x|z]. Print it so.", title.line)
    order = math.isqrt(base**power) if is_squared and has_bars else base**power
    try:
        content.field = one_field([order] if is_squared and not has_bars else [content.order, order])
    except InputError as error:
        raise BadLine(str(error), title.line) from None
    if is_squared:
        content.note(f"Line {title.line} was read as naming a code on qudits of dimension {base ** (power // 2)}.")
    return is_squared and not has_bars


def from_quaternary(content: Content) -> None:
    """The element a + b·w stands for X^a Z^b."""
    (matrix,) = content.matrices
    x, z = matrix.copy(), matrix.copy()
    x.data, z.data = matrix.data % 2, matrix.data // 2
    content.matrices, content.field, content.operators = [tidy(sparse.hstack([x, z]))], BINARY, True


def heed_size(content: Content, titles: Sequence[Text]) -> None:
    """qLDPC calls (x | z) a parity check matrix, and tells it from a classical one by `on 5 qubits`."""
    for line, text, _ in titles:
        size = re.search(r"\bon ([0-9]{1,9}) qu[bd]its", text)
        if size and 2 * int(size[1]) == content.matrices[0].shape[1] and not (content.reading or content.operators):
            content.reading = "symplectic"
            content.note(f"It was read as stabilizers (x | z), as line {line} names half as many qubits as columns.")
