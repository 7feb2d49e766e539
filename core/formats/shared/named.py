"""A code from things with names: the members of an archive, MATLAB's variables, or the keys of a JSON object."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from ...algebra.arrays import stack
from ...algebra.coercion import entries_of
from ...algebra.field import BINARY
from ...codes.code import spans
from ...errors import InputError, excerpt
from ...limits import MAX_SIDE
from .content import VERSION, Content, Options, check_version, note_strings, one_field, pauli_rows
from .source import Line
from .text import labels, rings
from .text.statements import field_order, from_comments

Converter: TypeAlias = Callable[[dict[str, Any]], list[Any]]
"""From the chosen members, by name, to what `Content.add` takes."""

_FIELD_NAMES = ("q", "field", "gf", "fieldsize", "fieldorder")
_REMARKS = ("name", "comment", "about", "description", "schemaversion")
_KINDS = ("classical", "css", "stabilizer", "subsystem", "detector-model")
_STABILIZERS_BESIDE = {"GX": "X", "GZ": "Z", "gauge": "XZ"}


@dataclass(frozen=True)
class Unreadable:
    """A member that is passed over, and refused only if it is needed."""

    reason: str


@dataclass(frozen=True)
class Deferred:
    """A large matrix, which is read only if it is needed."""

    read: Callable[[], Any]


class Members:
    """What has not been used yet. Case and underscores in a name do not matter."""

    def __init__(self, members: dict[str, Any]) -> None:
        self.left = dict(members)
        self.used: list[str] = []
        self.kind: str | None = None
        """The kind of code that they state."""

    def take(self, *names: str) -> Any:
        found = self.take_all(*names)
        if len(found) > 1:
            raise InputError(f"it holds both {' and '.join(map(excerpt, found))}. Keep one.")
        return _at_hand(next(iter(found.values()), None))

    def take_all(self, *names: str) -> dict[str, Any]:
        return {key: self.left.pop(key) for key in list(self.left) if key.lower().replace("_", "") in names}

    def take_whole(self, *names: str) -> int | None:
        """A whole number. Anything else under these names is left."""
        for key, value in self.take_all(*names).items():
            if isinstance(value, dict):  # qldpc-challenge's distance
                value = value.get("d")
            if type(number := _scalar(value)) is int and number >= 0:
                return number
            self.left[key] = value
        return None


def read_named(format_name: str, things: dict[str, Any], options: Options) -> Content:
    members = Members(things)
    content = begin(format_name, members, options)
    add_matrices(content, members, options, lambda chosen: list(map(_sparse_if_long, chosen.values())))
    note_unused(content, members)
    return content


def begin(format_name: str, members: Members, options: Options, comments: Sequence[Line] = ()) -> Content:
    """An empty content with what the members state beside their matrices."""
    content = from_comments(format_name, comments, options)
    content.rings = [*content.rings, *_rings(members.left)]
    version = members.take("linkedcluster")
    check_version(VERSION if version is None else _scalar(version))
    orders = [_order(name, value) for name, value in members.take_all(*_FIELD_NAMES).items() if value is not None]
    content.field = one_field([content.order, *orders])
    n = members.take_whole("n", "numqubits", "nqubits")
    content.claims = [(n, members.take_whole("k"), members.take_whole("d", "distance")), *content.claims]
    for name, value in members.take_all("kind", "codetype").items():
        if (kind := str(_scalar(value)).lower()) not in _KINDS:
            members.left[name] = value
        elif kind == "subsystem":
            content.reading = "gauge"
        else:
            members.kind = kind
    for name, value in (members.take_all(*_REMARKS) | members.left).items():
        if not options.read_as and isinstance(value, str) and re.search("(?i)^generator$|generator matri", value):
            content.note(f"Its {name} mentions a generator matrix. If it holds one, use --as generator.")
    if (coordinates := members.take("coords", "coordinates", "xy")) is not None:
        content.coordinates = coordinates
    if (period := members.take("period")) is not None:
        content.period = period.ravel() if isinstance(period, np.ndarray) else period
    return content


def add_matrices(content: Content, members: Members, options: Options, convert: Converter) -> None:
    """Pick the matrices by their names, or take the only ones."""
    matrices = {name: value for name, value in members.left.items() if _may_be_matrix(name, value)}
    roles: dict[str | None, list[str]] = {}
    for name in matrices:
        roles.setdefault(labels.role_of(name), []).append(name)
    if any(_strings(matrices[name]) for name in roles.get("H", ())):  # as in qecdb.org, where L holds logicals
        roles.setdefault("XZ", roles.pop("H"))
    if any(_strings(matrices[name]) for name in roles.get("G", ())):
        roles.setdefault("XZ", roles.pop("G"))
    used, reading = labels.code_among(roles) or ((), None)
    if twice := next((roles[role] for role in used if len(roles[role]) > 1), None):
        raise InputError(f"both {excerpt(twice[0])} and {excerpt(twice[1])} could be meant. Keep one.")
    names = [roles[role][0] for role in used] or _unnamed(content, matrices, members, options)
    members.used = names
    if len(names) == 2:
        content.reading = content.reading or reading
    elif role := (used[0] if used else labels.role_of(names[0])):
        content.operators = role in ("XZ", "gauge") and not options.is_half
        labels.heed(content, role, f"the name {excerpt(names[0])}", options)
    if len(names) == 1 and not (content.reading or content.role in ("X", "Z") or _strings(matrices[names[0]])):
        content.reading = {"css": "css", "stabilizer": "symplectic"}.get(members.kind or "")
    beside = [roles.get(_STABILIZERS_BESIDE.get(role, ""), [None])[0] for role in used]
    chosen = {name: _at_hand(matrices[name]) for name in (*names, *filter(None, beside))}
    _add(content, chosen, options, convert)
    for name in names:
        del members.left[name]
    _join_stabilizers(content, members, beside)


def note_unused(content: Content, members: Members) -> None:
    if members.left:
        used = " and ".join(members.used) or "its checks"
        content.note(f"It was read from {used}, not {excerpt(', '.join(members.left), 300)}.")


def _add(content: Content, chosen: dict[str, Any], options: Options, convert: Converter) -> None:
    for name, value in chosen.items():
        if isinstance(value, Unreadable):
            raise InputError(f"{excerpt(name)} {value.reason}")
    lists = [_strings(value) for value in chosen.values()]
    if not any(lists):
        for matrix in convert(chosen):
            content.add(matrix, 1 + content.operators)
        return
    if not all(lists) or content.lift:
        raise InputError("Pauli strings go with no other matrix and no --lift. Give just one kind.")
    strings = [string for listed in lists for string in listed]
    content.matrices.append(pauli_rows(content, strings, options, content.claims[0][0] or 0))
    note_strings(content, strings)
    content.operators = True
    if content.reading == "css":
        content.reading = None


def _join_stabilizers(content: Content, members: Members, names: list[str | None]) -> None:
    """The gauge group holds the stabilizers, whether or not the gauge generators that are listed span them."""
    gf, extra = content.field or BINARY, content.matrices[len(names) :] if names else []
    if not extra:  # there are none, or they were Pauli strings and stand with the others already
        for used in filter(None, names):
            del members.left[used]
        return
    del content.matrices[len(names) :]
    for index, name in enumerate(names):
        if name:
            gauge, rows = content.matrices[index], extra.pop(0)
            if rows.shape[1] == gauge.shape[1] and not spans(gf, gauge, rows):
                content.matrices[index] = stack([gauge, rows])
                content.note(f"The rows of {excerpt(name)} were added to the gauge generators.")
                del members.left[name]


def _unnamed(content: Content, matrices: dict[str, Any], members: Members, options: Options) -> list[str]:
    names = [name for name, value in matrices.items() if not isinstance(value, Unreadable)] or list(matrices)
    if options.read_as == "nested" and len(names) == len(matrices) == 2:
        content.note(f"{excerpt(names[0])} was read as the checks of C1, and {excerpt(names[1])} as those of C2.")
    elif options.read_as == "product" and len(names) == len(matrices) == 2:
        content.note(f"{excerpt(names[0])} was read as H1, and {excerpt(names[1])} as H2.")
    elif names == ["arr_0", "arr_1"]:
        content.note("Its two arrays have no names. The first was read as X checks or detectors.")
    elif len(names) != 1 or (len(matrices) > 1 and any(map(labels.role_of, matrices.keys() - names))):
        for name, value in matrices.items():
            if isinstance(value, Unreadable) and labels.role_of(name):
                raise InputError(f"{excerpt(name)} {value.reason}")
        held = excerpt(", ".join(members.left), 60)
        raise InputError(f"it holds {held}, but no matrices named hx and hz, or h. Name them so.")
    return names


def _rings(record: dict[str, Any]) -> list[rings.Ring]:
    """Under other keys than these, a name such as Z_12 is mostly that of a group in the construction."""
    found = []
    for key, value in record.items():
        value = _scalar(value)
        if isinstance(value, dict) and key.lower() in ("meta", "metadata", "info"):
            found += _rings(value)
        elif isinstance(value, str | int):
            is_direct = re.search("(?i)ring$|^mod|^over$|alphabet|domain|name|title|comment|about|descr|note", key)
            words = f"ring Z{value}" if key.lower() == "ring" and type(value) is int else f"{key} {value}"
            named = rings.named_in([(0, words.replace("_ring", " ring"))])
            found += named if is_direct else [ring._replace(is_sure=False) for ring in named]
    return found


def _at_hand(value: Any) -> Any:
    return value.read() if isinstance(value, Deferred) else value


def _sparse_if_long(value: Any) -> Any:
    """Only a sparse matrix may be as long as an error model, whose few observables are often saved dense."""
    is_long = isinstance(value, np.ndarray) and max(value.shape, default=0) > MAX_SIDE
    return entries_of(value) if is_long else value


def _may_be_matrix(name: str, value: Any) -> bool:
    role = labels.role_of(name)
    if isinstance(value, np.ndarray) and value.dtype.kind != "U":
        # MATLAB stores a number as a matrix, and a lattice's size is often called L.
        return value.size != 1 or (value.ndim > 0 and (role in ("H", "X", "Z", "G") or name.startswith("arr_")))
    if isinstance(value, dict):
        return "shape" in value
    if isinstance(value, list) and not _strings(value):
        return bool(role) or (bool(value) and isinstance(value[0], list))
    return isinstance(value, Unreadable | Deferred) or sparse.issparse(value) or bool(role and _strings(value))


def _strings(value: Any) -> list[str]:
    """The Pauli strings that a member holds, if it holds text."""
    if isinstance(value, np.ndarray) and value.dtype.kind == "U" and value.ndim < 2:
        value = value.tolist()
    if isinstance(value, str):
        return value.replace(",", " ").split()
    return value if isinstance(value, list) and all(isinstance(item, str) for item in value) else []


def _scalar(value: Any) -> Any:
    """The one value in an array or a list of one, with 3 for 3.0."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    while isinstance(value, list) and len(value) == 1:
        value = value[0]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _order(name: str, value: Any) -> int:
    order = _scalar(value)
    if isinstance(order, str):
        order, rest = field_order(re.sub(r"\s", "", order))
        order = rest or order
    if type(order) is not int:
        raise InputError(f"its {excerpt(name)} should be the size of a field, such as 3. Mend it, or rename it.")
    return order
