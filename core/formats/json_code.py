"""JSON: qldpc-challenge files, qecdb.org records, and dense matrices under the names hx and hz.

`convert` writes the first of these, and extends it to every kind of code.
"""

import json
import re
from typing import Any

import numpy as np
from scipy import sparse

from ..algebra.arrays import row_support
from ..codes.code import Code
from ..codes.paulis import symplectic_rows
from ..errors import InputError, excerpt
from ..limits import check_nesting, check_shape
from .content import VERSION, Content, check_version, one_field
from .numpy_files import add_named, note_unused
from .source import BadLine, Source

_ROLES = {"css": ["X", "Z"], "observables": ["H", "L"], "checks": ["H"], "symplectic": ["XZ"]}


def recognises(source: Source) -> bool:
    return bool(source.lines) and source.lines[0][1].startswith("{")


def parse(text: str) -> Any:
    check_nesting(re.sub(r'"(?:[^"\\\n]|\\.)*+"', "", text), "[{", "]}")
    try:
        return json.loads(re.sub(r"(?m)^[ \t]*(#|%|//).*", "", text))
    except (ValueError, RecursionError) as error:
        problem = getattr(error, "msg", "a number is too long")
        raise BadLine(
            f"this is not valid JSON ({problem}). Mend it, or copy the file again.", getattr(error, "lineno", 0)
        ) from None


def read(source: Source, order: int | None) -> Content:
    record = parse(source.text)
    if not isinstance(record, dict) or "lower" in record or "checksum" in record:
        raise InputError(
            "it holds no code. If it is a saved result, check it with: linkedcluster verify CODE --result FILE"
        )
    check_version(record.get("linkedcluster", VERSION))
    content = Content("JSON", one_field([order, record.get("q"), record.get("field")]))
    key = next((key for key in ("gauge", "H", "stabilizers") if key in record), "")
    if isinstance(record.get("checks"), dict):
        _read_supports(content, record)
    elif isinstance(strings := record.get(key), str | list) and _are_strings(strings):
        content.matrices.append(
            symplectic_rows(strings.replace(",", " ").split() if isinstance(strings, str) else strings)
        )
        content.operators, content.reading = True, "gauge" if key == "gauge" else None
        note_unused(content, [key], record)
    else:
        add_named(content, record)
    distance = record.get("distance", record.get("d"))
    distance = distance.get("d") if isinstance(distance, dict) else distance
    k, d = (value if type(value) is int else None for value in (record.get("k"), distance))
    content.claims = [(None, k, d)]
    if isinstance(locality := record.get("locality"), dict):
        content.coordinates, content.period = locality.get("coordinates"), locality.get("period")
    return content


def write(code: Code) -> str:
    record: dict[str, Any] = {"linkedcluster": VERSION, "name": code.name, "kind": code.kind, "n": code.n, "k": code.k}
    record |= {"code_type": "CSS"} if code.kind == "css" else {}
    matrices = code.matrices.items()
    record["checks"] = {role: [row_support(m, row) for row in range(m.shape[0])] for role, m in matrices}
    if code.q > 2:
        values = {role: [row.tolist() for row in np.split(m.data, m.indptr[1:])[:-1]] for role, m in matrices}
        record |= {"q": code.q, "values": values}
    if code.coordinates is not None:
        record["locality"] = {"coordinates": code.coordinates.tolist()} | (
            {"period": code.period} if code.period else {}
        )
    return "{\n" + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items()) + "\n}\n"


def _are_strings(value: str | list[Any]) -> bool:
    return isinstance(value, str) or (bool(value) and all(isinstance(item, str) for item in value))


def _read_supports(content: Content, record: dict[str, Any]) -> None:
    n, checks = record.get("n"), {role.upper(): rows for role, rows in record["checks"].items()}
    if type(n) is not int or n < 1:
        raise InputError(f"its number of qubits, n, is {excerpt(n)}. Give a positive whole number.")
    check_shape(0, n)
    reading = next((name for name, roles in _ROLES.items() if sorted(checks) == roles), None)
    if reading is None:
        raise InputError(
            "its 'checks' must hold the lists X and Z. Add the missing one, empty if there are no such checks."
        )
    content.reading, content.operators = ("gauge" if record.get("kind") == "subsystem" else reading, "XZ" in checks)
    for role in _ROLES[reading]:
        supports, width = checks[role], n * len(role)
        if not isinstance(supports, list):
            raise InputError(f"checks.{role} is not a list. Give one list of qubits for each check.")
        for row, support in enumerate(supports):
            is_valid = isinstance(support, list) and all(type(i) is int and 0 <= i < width for i in support)
            if not is_valid or len(set(support)) < len(support):
                raise InputError(
                    f"checks.{role}[{row}] is {excerpt(support)}. List different qubits from 0 to {width - 1}."
                )
        rows = np.repeat(np.arange(len(supports)), [len(support) for support in supports])
        try:
            listed = record["values"][role] if "values" in record else [[1] * len(support) for support in supports]
            pairs = [pair for both in zip(supports, listed, strict=True) for pair in zip(*both, strict=True)]
            columns, values = np.array(pairs, float).reshape(-1, 2).T
        except (ValueError, TypeError, KeyError, OverflowError):
            raise InputError(
                f"values.{role} does not give one number for each entry of checks.{role}. Mend it."
            ) from None
        content.add(sparse.coo_array((values, (rows, columns.astype(np.int64))), (len(supports), width)), len(role))
