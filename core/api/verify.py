"""Checking a certificate, or the witness of a result."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..certificates import checking
from ..codes.code import Code
from ..errors import InputError, printable
from ..formats.files.loading import blaming, load
from ..formats.json_code import parse
from ..formats.shared.source import read_source
from ..results import verification
from ..results.result import SCHEMA, Bounds, Result, Witness
from ..results.verdicts import bounds_text
from .audience import Audience, audience_for
from .options import question


@dataclass(frozen=True, repr=False)
class Verdict:
    """It is true just if it is confirmed."""

    code: Code
    lower: int | None = None
    """Only a certificate confirms one."""
    upper: int | None = None
    sectors: dict[str, Bounds] = field(default_factory=dict)
    """The same for dX and dZ."""
    reason: str | None = None
    """Why it is wrong."""
    witness: Witness | None = None
    lines: tuple[str, ...] = ()
    """What the checker of certificates printed."""

    @property
    def confirmed(self) -> bool:
        return self.reason is None

    def __bool__(self) -> bool:
        return self.confirmed

    def to_json(self) -> dict[str, Any]:
        found = {"confirmed": self.confirmed, "lower": self.lower, "upper": self.upper, "reason": self.reason}
        sectors = {name: bounds.to_json() for name, bounds in self.sectors.items()}
        return {"schema": SCHEMA, "code": self.code.to_json(), **found, "sectors": sectors}

    def __repr__(self) -> str:
        found = f"lower={self.lower} upper={self.upper}" if self else f"reason={self.reason!r}"
        if any(bounds != Bounds(self.lower, self.upper) for bounds in self.sectors.values()):
            found += "".join(f", {bounds_text(bounds, f'd{name}')}" for name, bounds in sorted(self.sectors.items()))
        return f"<Verdict {self.code.name!r} confirmed={self.confirmed} {found}>"


@question()
def verify(
    code: Any,
    *,
    result: Result | dict[str, Any] | str | os.PathLike[str] | None = None,
    certificate: str | os.PathLike[str] | None = None,
    progress: bool | Audience = False,
    **reading: Any,
) -> Verdict:
    """Check a `certificate`, which confirms both bounds, or a `result`, its JSON or its file, for the upper one.

    Neither needs the search kernels. Further options are those of `load`.
    """
    if (result is None) == (certificate is None):
        raise InputError("verify() checks one thing. Give either result= or certificate=.")
    code = load(code, **reading)
    try:
        if certificate is None:
            witness = _witness(code, result)
            return Verdict(code, upper=witness.weight, witness=witness)
        with audience_for(progress).attend(_interrupt, lambda: "Checking the certificate..."):
            lines = checking.check(code, Path(certificate))
        sectors = checking.bounds_in(lines)
        whole = sectors.pop("")
        return Verdict(code, whole.lower, whole.upper, sectors=sectors, lines=tuple(lines))
    except verification.Refuted as reason:
        return Verdict(code, reason=printable(str(reason)))


def _interrupt() -> None:
    """Half a check shows nothing."""
    raise KeyboardInterrupt


def _witness(code: Code, result: Any) -> Witness:
    if isinstance(result, str | os.PathLike):
        with blaming(name := os.fspath(result)):
            return verification.verify(code, parse(read_source(name).text))
    with blaming("result="):
        return verification.verify(code, result.to_json() if isinstance(result, Result) else result)
