"""The file of `--output`: the result as `--json` prints it, with what is needed to go on."""

import json
import zlib
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import InputError
from ...results.discoveries import Discovery, Find
from ...results.result import Witness
from ...runtime.storage import version, write_atomically
from .family import Wanted
from .standings import Entrant

VERSION = 1


class Place(NamedTuple):
    """How far a visit has come."""

    digest: str = ""
    blocks: int = 0
    classes: int = 0
    turns: int = 0
    seconds: float = 0.0


def write(path: Path, discovery: Discovery, place: Place, entrants: list[Entrant]) -> None:
    rows = [
        [turn, k, lower, witness.sector, witness.support, source] for (k, lower, witness, source), turn, _ in entrants
    ]
    record = discovery.to_json() | {
        "version": version(),
        "resume": {"version": VERSION, **place._asdict(), "codes": rows},
    }
    write_atomically(path, json.dumps(record | {"checksum": _checksum(record)}) + "\n")


def read(path: Path, wanted: Wanted) -> tuple[Place, list[Entrant]]:
    """A file that is not of this very discovery is refused, so that it is never written over."""
    remedy = "It has been left as it is. Give another name, or delete it to start afresh."
    try:
        if not path.is_file() or not path.stat().st_size:
            return Place(), []
        record = json.loads(path.read_bytes())
        resume, asked = record["resume"], Wanted(record["n"], tuple(record["weights"]), record["group"])
        if resume["version"] > VERSION:
            raise InputError(f"{path} is of format version {resume['version']}. Upgrade linkedcluster.")
        if record.pop("checksum") != _checksum(record):
            raise InputError(f"{path} has been changed or damaged, so its bounds cannot be trusted. {remedy}")
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Choose another place.") from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path} is not the output of discover. {remedy}") from None
    if asked != wanted:
        raise InputError(f"{path} is of another size, other weights or another group. {remedy}")
    entrants = [
        Entrant(Find(k, lower, Witness(sector, tuple(support), sector * len(support), None), source), turn)
        for turn, k, lower, sector, support, source in resume["codes"]
    ]
    return Place(*(resume[name] for name in Place._fields)), entrants


def _checksum(record: dict[str, Any]) -> int:
    return zlib.crc32(json.dumps(record).encode())
