"""The objects of Stim and qLDPC. Neither library is imported: whoever holds an object has done that."""

import sys
from dataclasses import replace
from typing import Any

from ..codes.code import Anticommuting, Code
from ..errors import InputError, printable
from .shared.content import Content, Options
from .shared.source import Source
from .stim import stim_files


def is_from(library: str, value: object, *classes: str) -> bool:
    module = sys.modules.get(library)
    return any(isinstance(value, getattr(module, name, ())) for name in classes)


def is_stim(value: object) -> bool:
    return is_from("stim", value, "Circuit", "DetectorErrorModel")


def is_qldpc(value: object) -> bool:
    return is_from("qldpc.codes", value, "ClassicalCode", "QuditCode")


def read_stim(value: Any, options: Options) -> Content:
    """It is read as the text that it prints, so that faults have lines."""
    if is_from("stim", value, "DetectorErrorModel") and not value.num_errors:
        raise InputError("it has no errors. Make it from a circuit that has noise.")
    text = str(value)
    content = stim_files.read(Source(text.encode()), options)
    content.note("Its lines are numbered as print() shows them.")
    if type(value)(text) != value:
        content.note("Its probabilities and coordinates were rounded as print() shows them, which changes no distance.")
    return content


def read_qldpc(value: Any, field: int | None) -> Code:
    """Only its matrices are read, which are galois arrays and so name their field. Its stored distance is not."""
    if is_from("qldpc.codes", value, "ClassicalCode"):
        code = Code.classical(value.matrix, field=field)
    else:
        is_css = is_from("qldpc.codes", value, "CSSCode")
        matrices = (value.matrix_x, value.matrix_z) if is_css else (value.matrix,)
        try:
            code = (Code.css if is_css else Code.stabilizer)(*matrices, field=field)
        except Anticommuting as error:
            if not value.is_subsystem_code:  # which qLDPC takes on trust, where it is given
                remedy = "It was made with is_subsystem_code=False. Mend the checks, or leave that out."
                raise InputError(f"{error.problem} {remedy}") from None
            code = Code.subsystem(*matrices, field=field)
    note = f"Read from qLDPC's {type(value).__name__}: {code.description}."
    return replace(code, name=printable(str(value.name)), notes=(printable(note), *code.notes))
