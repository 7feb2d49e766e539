"""JSON: qldpc-challenge files, qecdb.org records, and dense matrices under the names hx and hz.

`convert` writes the first of these, and extends it to every kind of code.
"""

import json
import re
from typing import Any

import numpy as np

from ..algebra.arrays import supports
from ..codes.code import Code
from ..errors import InputError, excerpt
from ..limits import check_nesting, check_sparse_shape
from .shared import json_matrices
from .shared.content import VERSION, Content, Options
from .shared.named import Members, add_matrices, begin, note_unused
from .shared.source import BadLine, Source

_ROLES = {"css": ["X", "Z"], "observables": ["H", "L"], "checks": ["H"], "symplectic": ["XZ"]}
_COMMENT = re.compile(r"(?m)^[ \t]*(?:#|%|//)(.*)")


def recognises(source: Source) -> bool:
    """Mathematica's lists open with a brace too."""
    start = "".join(line for _, line in source.lines[:2])
    return start.startswith("{") and not re.match(r"\{\s*[-{0-9]", start)


def parse(text: str) -> Any:
    check_nesting(re.sub(r'"(?:[^"\\\n]|\\.)*+"?', "", text), "[{", "]}")
    try:
        return json.loads(_COMMENT.sub("", text), object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        problem = getattr(error, "msg", "a number is too long")
        line = getattr(error, "lineno", 0)
        raise BadLine(f"this is not valid JSON ({problem}). Mend it, or copy the file again.", line) from None


def read(source: Source, options: Options) -> Content:
    record = _with_whole_numbers(parse(source.text))
    if not isinstance(record, dict) or "lower" in record or "checksum" in record:
        raise InputError(
            "it holds no code. If it is a saved result, check it with: linkedcluster verify CODE --result FILE"
        )
    members = Members({"matrix": record} if "indptr" in record else record)
    comments = [(number, comment) for number, body, comment in source.parts if comment is not None and not body]
    content = begin("JSON", members, options, comments)
    n = next((n for n, _, _ in content.claims[:1]), None)
    if isinstance(locality := members.take("locality"), dict):
        content.coordinates, content.period = locality.get("coordinates"), locality.get("period")
    if isinstance(record.get("checks"), dict) and "indptr" not in record["checks"]:
        _read_supports(content, members, n, options)
    else:
        add_matrices(content, members, options, json_matrices.converter(content, n, options))
    note_unused(content, members)
    return content


def write(code: Code) -> str:
    record: dict[str, Any] = {"linkedcluster": VERSION, "name": code.name, "kind": code.kind, "n": code.n, "k": code.k}
    record |= {"code_type": "CSS"} if code.kind == "css" else {}
    matrices = code.matrices.items()
    record["checks"] = {role: supports(m) for role, m in matrices}
    if code.q > 2:
        values = {role: [row.tolist() for row in np.split(m.data, m.indptr[1:])[:-1]] for role, m in matrices}
        record |= {"q": code.q, "values": values}
    if code.coordinates is not None:
        period = {"period": code.period} if code.period else {}
        record["locality"] = {"coordinates": code.coordinates.tolist()} | period
    return "{\n" + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items()) + "\n}\n"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise InputError(f"the key {excerpt(key)} stands twice in one object. Keep one.")
        record[key] = value
    return record


def _with_whole_numbers(value: Any) -> Any:
    """25 for 25.0, as MATLAB and R write it."""
    if isinstance(value, dict):
        return {key: _with_whole_numbers(item) for key, item in value.items()}
    if isinstance(value, list):
        return [item if type(item) is int else _with_whole_numbers(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _read_supports(content: Content, members: Members, n: int | None, options: Options) -> None:
    given, values = members.take("checks"), members.take("values")
    checks = {role.upper(): rows for role, rows in given.items()}
    if not n:
        raise InputError("it does not give its number of qubits. Add n, a positive whole number.")
    check_sparse_shape(0, n)
    reading = next((name for name, roles in _ROLES.items() if sorted(checks) == roles), None)
    if reading is None or len(checks) < len(given):
        raise InputError(
            "its 'checks' must hold just the lists X and Z. Add a missing one, empty if there are no such checks."
        )
    content.reading, content.operators = content.reading or reading, "XZ" in checks
    for role in _ROLES[reading]:
        own = None if values is None else values.get(role, ()) if isinstance(values, dict) else ()
        matrix = json_matrices.from_supports(f"checks.{role}", checks[role], n * len(role), options, own)
        content.add(matrix, len(role))
    content.lists_positions = True
