"""Checking a saved result's witness against a code, with no kernel. That confirms the upper bound only."""

from typing import Any

from ..codes.code import Code
from ..errors import InputError, excerpt
from .result import SCHEMA, Witness, word_of


class Refuted(Exception):
    """The result is wrong for this code."""


def verify(code: Code, record: Any) -> Witness:
    """The result's witness, if it is a logical whose weight is the upper bound."""
    if not isinstance(record, dict) or not {"schema", "upper", "witness"} <= record.keys():
        raise InputError("it is not a result. Save one with: linkedcluster distance CODE --json > FILE")
    if record["schema"] != SCHEMA:
        raise InputError(f"it is a result of schema {excerpt(record['schema'])}. Upgrade linkedcluster.")
    if record["witness"] is None:
        if record["upper"] is not None:
            raise Refuted("it states an upper bound but holds no witness")
        remedy = "Run the search for longer." if code.k else "With k = 0 there is no distance."
        raise InputError(f"it holds no witness, so there is nothing to check. {remedy}")
    stated = record["code"] if isinstance(record.get("code"), dict) else {}
    for key in ("n", "k", "q"):
        actual = getattr(code, key)
        if stated.get(key, actual) != actual:
            raise Refuted(f"it is for a code with {key} = {excerpt(stated[key])}, and this one has {key} = {actual}")
    witness = checked_witness(code, record["witness"])
    lower, upper = record.get("lower"), record["upper"]
    if upper != witness.weight:
        raise Refuted(f"its upper bound is {excerpt(upper)}, but its witness has weight {witness.weight}")
    if type(lower) is not int or lower > upper or (record.get("exact") and lower != upper):
        raise Refuted(f"its lower bound, {excerpt(lower)}, does not fit its upper bound and its claim to be exact")
    own = record["sectors"].get(witness.sector) if isinstance(record.get("sectors"), dict) else None
    if isinstance(own, dict) and (
        own.get("upper") != upper or type(own.get("lower")) is not int or own["lower"] > upper
    ):
        raise Refuted(f"its bounds for sector {witness.sector} do not fit its witness")
    return witness


def checked_witness(code: Code, record: Any) -> Witness:
    try:
        sector, support, pauli = record["sector"], tuple(record["support"]), record.get("pauli")
        values = tuple(tuple(value) if isinstance(value, list) else value for value in record.get("values") or ())
    except (KeyError, TypeError, AttributeError):
        raise InputError("its witness has no sector or no support. Save the result again.") from None
    if not isinstance(sector, str) or sector not in code.sectors:
        raise Refuted(f"its witness is in sector {excerpt(sector)}, which this code does not have")
    if not all(type(i) is int and 0 <= i < code.n for i in support) or len(set(support)) < len(support):
        raise Refuted(f"its witness is not on different positions from 0 to {code.n - 1}")
    if code.quantum and code.q == 2:
        letters = set("XYZ" if sector == "all" else sector)
        fits = isinstance(pauli, str) and len(pauli) == len(support) and set(pauli) <= letters
    else:
        pauli, values = None, values or ((1,) * len(support) if code.q == 2 else ())
        size = 2 if code.quantum and sector == "all" else 1
        symbols = [value if isinstance(value, tuple) else (value,) for value in values]
        fits = len(symbols) == len(support) and all(
            len(symbol) == size and any(symbol) and all(type(x) is int and 0 <= x < code.q for x in symbol)
            for symbol in symbols
        )
    if not fits:
        raise Refuted("its witness does not give one non-zero symbol of its sector for each position")
    witness = Witness(sector, support, pauli, values)
    word = word_of(code, witness)
    if violated := code.sectors[sector].violated(word):
        raise Refuted(f"its witness is detected by {len(violated)} of the checks, first by check {violated[0]}")
    if not code.sectors[sector].is_logical(word):
        raise Refuted("its witness passes every check but is trivial: a stabilizer, not a logical")
    return witness
