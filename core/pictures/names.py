"""What the key of a picture and the sentences beside it both call things."""

from string import ascii_uppercase

from ..codes.code import Code
from ..codes.sector import Sector


def check_name(code: Code, sector: Sector) -> str:
    """What a row of this sector's checks is called. Sector Z has the X checks."""
    if code.kind == "detector-model":
        return "detector"
    return {"Z": "X check", "X": "Z check"}.get(sector.name, "check")


def cluster_name(number: int) -> str:
    return ascii_uppercase[number] if number < 20 else str(number + 1)


def logical_name(code: Code, sector: str | None) -> str:
    noun = {"classical": "codeword", "detector-model": "undetected error"}.get(code.kind, "logical")
    return f"{sector} {noun}" if sector in ("X", "Z") else noun
