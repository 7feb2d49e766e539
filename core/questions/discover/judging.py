"""Narrowing the bounds of one code, which is built from the very recipe that is reported."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...codes import recipes
from ...methods.sifting.sieve import WINDOWS, columns_of, sieve
from ...results.discoveries import Find
from ...search.handle import Search, run_until, starting_from


def sifted(find: Find, halted: Callable[[], bool]) -> Find:
    """With a lighter logical, if windows meet one."""
    columns = columns_of(code := recipes.build(find.source))
    assert columns is not None
    found = sieve(columns, np.full(code.n + 1, find.upper - 1), WINDOWS, halted)
    return find._replace(witness=found.witness(0)) if found.weight[0] < find.upper else find


def searched(find: Find, halted: Callable[[], bool], **options: Any) -> Find:
    """Until its upper bound is proven or has fallen, unless it is stopped. The options are those of a `Search`."""
    if (code := recipes.build(find.source)).k != find.k:
        raise RuntimeError(f"{find.source} is not the code that was sifted. This is a fault in linkedcluster.")
    result = run_until(starting_from(Search(code, at_least=find.upper, **options), find.witness), halted)
    return find._replace(lower=max(find.lower, result.lower or 1), witness=result.witness or find.witness)
