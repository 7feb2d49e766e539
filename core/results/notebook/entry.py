"""One code in the notebook."""

import os
import shlex
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from ...codes.code import Code, observables_text
from ...errors import InputError
from ...formats import json_code
from ...formats.files.readings import interpret
from ...formats.shared.content import Options
from ...formats.shared.source import Source
from ...runtime.storage import version
from ..merit import Merit, has_merit
from ..result import Bounds, Witness
from ..verification import Refuted, checked_witness
from .known import Sectors, merged, overall
from .tally import Tally, joined, noise_of

_MOST_ENTRIES_KEPT = 2_000_000
"""A larger code is kept by its source alone."""


@dataclass(frozen=True)
class Entry:
    fingerprint: str
    name: str
    source: str | None
    """How it was opened, with the files' whole paths."""
    kind: str
    n: int
    k: int
    q: int
    sectors: dict[str, Any]
    """For each, `lower` and `witness`, as in a result's JSON."""
    method: str
    """This and the next three are of the run that last tightened the bounds."""
    seconds: float
    date: str
    version: str
    remark: str = ""
    counts: list[dict[str, Any]] = field(default_factory=list)
    """A `Tally` for each sector that was counted. This and the next are absent from version 1."""
    noise: str | None = None
    """Tells which probabilities a failure term is of."""

    @cached_property
    def stated(self) -> dict[str, Bounds]:
        """The bounds as they are stored, not checked against any code."""
        found = {}
        for name, stored in self.sectors.items():
            witness = None
            if record := stored["witness"]:
                values = tuple(tuple(v) if isinstance(v, list) else v for v in record.get("values", ())) or None
                witness = Witness(name, tuple(record["support"]), record.get("pauli"), values)
            found[name] = Bounds(stored["lower"], witness.weight if witness else None, witness)
        return found

    @cached_property
    def bounds(self) -> Bounds:
        return overall(self.stated)

    @cached_property
    def tallies(self) -> list[Tally]:
        return list(map(Tally.from_json, self.counts))

    @cached_property
    def at_d(self) -> Tally | None:
        """Of the counted sectors whose distance is proven to be d, the one with most lightest logicals."""
        lightest = (tally for tally in self.tallies if self.bounds.exact and tally.weight == self.bounds.upper)
        return max(lightest, key=lambda tally: (tally.logicals, tally.sector), default=None)

    @property
    def is_code(self) -> bool:
        return has_merit(self.kind)

    @cached_property
    def merit(self) -> Merit | None:
        return Merit.of(self.n, self.k, self.bounds) if self.is_code else None

    def checked(self, code: Code) -> dict[str, Bounds] | None:
        """The bounds, or None if a witness is no logical of this code."""
        try:
            for name, stored in self.sectors.items():
                bounds = self.stated[name]
                if stored["witness"] and checked_witness(code, stored["witness"]).sector != name:
                    return None
                if bounds.upper and (bounds.lower or 0) > bounds.upper:
                    return None
        except (Refuted, InputError):
            return None
        return self.stated if self.sectors.keys() == code.sectors.keys() else None

    def joined(self, later: "Entry") -> "Entry":
        """What both know. The remark stays, and so does the credit unless the later run has tightened or proven it."""
        sectors = merged(self.stated, later.stated)
        has_gained = overall(sectors).to_json() != self.bounds.to_json()
        is_credited = has_gained or (later.bounds.exact and later.version != self.version)
        base = later if is_credited else replace(self, name=later.name)
        base = replace(base, source=later.source or self.source, sectors=_stored(sectors), remark=self.remark)
        tallies = joined(self.tallies, later.tallies, sectors, self.noise == later.noise)
        return replace(base, counts=[tally.to_json() for tally in tallies], noise=later.noise)


def entry_of(code: Code, sectors: Sectors, method: str, seconds: float, proven_by: str | None = None) -> Entry:
    whole = {name: sectors.get(name, Bounds(1)) for name in code.sectors}
    date = datetime.now().astimezone().isoformat(timespec="seconds")
    name = f"{code.name}, {observables_text(code.chosen)}" if code.chosen else code.name
    about = (code.fingerprint, name, lasting_source(code), code.kind, code.n, code.k, code.q)
    return Entry(*about, _stored(whole), method, seconds, date, proven_by or version(), noise=noise_of(code))


def lasting_source(code: Code) -> str | None:
    """The code's source as it can be opened from any folder, or None if it came from a pipe or from Python."""
    if not code.source or (code.source == code.name and not os.path.isfile(code.source)):
        return code.source
    words = shlex.split(code.source)
    return None if "-" in words else shlex.join(os.path.abspath(w) if os.path.isfile(w) else w for w in words)


def packed(code: Code) -> bytes | None:
    """The matrices, so that the code outlives its file."""
    if sum(matrix.nnz for matrix in code.matrices.values()) > _MOST_ENTRIES_KEPT:
        return None
    return zlib.compress(json_code.write(code).encode())


def reopened(entry: Entry, open_source: Callable[[str], Code], matrices: Callable[[str], bytes | None]) -> Code:
    """From its source if that still gives this very code, and otherwise from the stored matrices."""
    with suppress(InputError):
        if entry.source and (fresh := open_source(entry.source)).fingerprint == entry.fingerprint:
            return fresh
    try:
        content = json_code.read(Source(zlib.decompress(matrices(entry.fingerprint) or b"")), Options())
        code = interpret([content], [entry.name], None, False)
    except (zlib.error, InputError):
        code = None
    if code is None or code.fingerprint != entry.fingerprint:
        raise InputError(f"{entry.name} has changed or gone, and the notebook has no copy. Open its file with o.")
    return replace(code, name=entry.name, notes=("Opened from the notebook's copy: its source has changed or gone.",))


def _stored(sectors: Sectors) -> dict[str, Any]:
    return {name: {"lower": b.lower, "witness": b.witness and b.witness.to_json()} for name, b in sectors.items()}
