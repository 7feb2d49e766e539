"""`--as product`: the classical codes that files and recipes hold, and their hypergraph product."""

from dataclasses import replace

from ...codes.code import Code
from ...codes.products import product_of
from ...errors import InputError
from ..shared.content import Content
from .readings import interpret


def not_classical(what: str) -> InputError:
    return InputError(f"it holds {what}, but --as product multiplies classical codes. Give their check matrices.")


def factors_in(content: Content, path: str, transpose: bool) -> list[Code]:
    """A code for each matrix of a file. It is read as checks, unless the file calls it a generator matrix."""
    if content.observables is not None or content.reading == "observables":
        raise not_classical("an error model")
    if content.operators or content.reading not in (None, "checks", "generator"):
        raise not_classical("a quantum code")
    halves = [replace(content, matrices=[matrix], coordinates=None, period=None) for matrix in content.matrices]
    for half in halves[1:]:
        half.notes = {}  # what is said of the file is said once
    codes = [interpret([half], [path], content.reading or "checks", transpose) for half in halves]
    if content.reading == "generator":
        note = "Its checks were worked out from the generators. Other checks would give another product."
        codes = [replace(code, notes=(*code.notes, note)) for code in codes]
    return codes


def multiplied(factors: list[Code]) -> Code:
    """The product of two codes, or of one with itself. Its notes hold theirs."""
    if len(factors) > 2:
        raise InputError(f"--as product takes one matrix or two, and there are {len(factors)}. Leave the others out.")
    first, second = factors[0], factors[-1]
    if first.q != second.q:
        raise InputError(
            f"the first factor is over GF({first.q}) and the second over GF({second.q}). Give two codes over one field."
        )
    code = product_of(first.matrices["H"], second.matrices["H"], first.field)
    minus = "" if first.field.p == 2 else "-"
    notes = [
        f"Built as the hypergraph product of H1 and H2: {code.description}.",
        f"Hx is [kron(H1, I) | kron(I, H2^T)], and Hz is [kron(I, H2) | {minus}kron(H1^T, I)].",
    ]
    for label, factor in zip(["H1", "H2"] if len(factors) == 2 else ["H1 = H2"], factors, strict=True):
        notes.append(f"{label} is {factor.name}. {factor.notes[0]}")
        notes += [f"{label}: {note}" for note in factor.notes[1:]]
    return replace(code, notes=tuple(notes))
