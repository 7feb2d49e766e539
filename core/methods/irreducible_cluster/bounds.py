"""Lower bounds on the items that a cluster still needs (rules 2, packing; 3, charges; and 10, foresight).

Put a charge on each violated check so that no free item carries more than 1. Every violated check needs an
item, so the items still to come number at least the sum of the charges.
"""

from ...runtime.jit import inline
from ..widths import BARRED, HOPELESS, LOAD, WHOLE
from .branch import Branch, Tanner, spread, top_score, would_violate


@inline
def too_heavy(code: Tanner, branch: Branch, item: int, violated: int, left: int) -> bool:
    """Rule 2, packing, before any state is touched: no item mends more checks than the heaviest column has."""
    first, end = code.item_start[item], code.item_start[item + 1]
    after = violated - branch.score[item] % LOAD
    if code.modulus == 2:
        after += end - first - branch.score[item] % LOAD
    else:
        for index in range(first, end):
            after += would_violate(code, branch, index)
    return bool(after > (left - 1) * code.heaviest_column)


@inline
def share_charges(code: Tanner, branch: Branch, first: int, end: int) -> int:
    """Rule 3, charges: a check whose free items touch at most c violated checks can carry 1/c."""
    total = 0
    for index in range(first, end):
        check = branch.syndromes[index]
        most = top_score(code, branch, check)
        if most < 0:
            return HOPELESS
        branch.charge[check] = code.shares[most]
        total += code.shares[most]
    return total


@inline
def raise_charges(code: Tanner, branch: Branch, first: int, end: int) -> int:
    """Raise each charge until one of the check's items carries 1. From zero charges, this is rule 2, packing."""
    gained = 0
    for index in range(first, end):
        check = branch.syndromes[index]
        slack = WHOLE - max(0, top_score(code, branch, check)) // LOAD if branch.charge[check] < WHOLE else 0
        if slack:
            spread(code, branch, check, slack * LOAD)
            branch.charge[check] += slack
            gained += slack
    return gained


@inline
def load_charges(code: Tanner, branch: Branch, first: int, end: int, sign: int) -> None:
    for index in range(first, end):
        check = branch.syndromes[index]
        spread(code, branch, check, sign * LOAD * branch.charge[check])


@inline
def foresee(code: Tanner, branch: Branch, item: int, total: int) -> int:
    """Rule 10, foresight: charges stay valid when an item joins, and each check it breaks carries its items' slack."""
    first, end = code.item_start[item], code.item_start[item + 1]
    _set_aside(code, branch, item, BARRED)
    for index in range(first, end):
        check = code.checks[index]
        if not would_violate(code, branch, index):
            total -= branch.charge[check] * branch.violated[check]
        elif branch.violated[check]:
            total += 0 if top_score(code, branch, check) >= 0 else HOPELESS
        else:
            most = top_score(code, branch, check)
            branch.charge[check] = WHOLE - most // LOAD if most >= 0 else 0
            total += branch.charge[check] if most >= 0 else HOPELESS
            spread(code, branch, check, LOAD * branch.charge[check])
    for index in range(first, end):
        check = code.checks[index]
        if not branch.violated[check] and would_violate(code, branch, index):
            spread(code, branch, check, -LOAD * branch.charge[check])
    _set_aside(code, branch, item, -BARRED)
    return total


@inline
def _set_aside(code: Tanner, branch: Branch, item: int, amount: int) -> None:
    """Every item of its position."""
    first = item if code.symbols == 1 else item - item % code.symbols
    for same_position in range(first, first + code.symbols):
        branch.score[same_position] -= amount
