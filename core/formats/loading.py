"""From what a person typed to a code: a sample's name, a recipe, a file, or two files."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Protocol

from ..codes import recipes
from ..codes.catalogue import RECIPES, samples
from ..codes.code import Code
from ..errors import InputError, excerpt, printable
from . import alist, dense, json_code, matrix_market, numpy_files, pairs, pauli_strings, stim_files
from .content import READINGS, Content, one_field
from .readings import interpret
from .source import Source, read_source


class Reader(Protocol):
    def recognises(self, source: Source) -> bool: ...
    def read(self, source: Source, order: int | None) -> Content: ...


READERS: tuple[Reader, ...] = (numpy_files, matrix_market, json_code, stim_files, pauli_strings, alist, dense)
"""The first that recognises the content reads it. The suffix plays no part."""


def load(
    source: str | os.PathLike[str],
    second: str | os.PathLike[str] | None = None,
    *,
    read_as: str | None = None,
    field: int | None = None,
    transpose: bool = False,
) -> Code:
    """The code that a sample name, a recipe, a file (`-` is standard input) or a pair of files stands for.

    `read_as`, `field` and `transpose` are `--as`, `--field` and `--transpose`. The code's `notes` say how it was read.
    """
    given = [source] if second is None else [source, second]
    if not all(isinstance(item, str | os.PathLike) for item in given):
        raise InputError("load() takes a name, a recipe or file names. For matrices, use Code.css() and its kin.")
    if read_as is not None and read_as not in READINGS:
        raise InputError(f"A file cannot be read as {excerpt(read_as)}. Choose from {', '.join(READINGS)}.")
    one_field([field])
    paths, name = [os.fspath(item) for item in given], None
    if paths == ["-", "-"]:
        raise InputError("Standard input can be only one of the two files. Name the other.")
    if len(paths) == 1 and not os.path.isfile(paths[0]):
        if sample := samples().get(paths[0].lower()):
            paths, name = list(map(str, sample.paths)), paths[0].lower()
        elif recipes.looks_like_recipe(paths[0]) and not os.path.exists(paths[0]):
            if read_as or transpose or field not in (None, 2):
                raise InputError("--as, --field and --transpose say how to read files, not recipes. Leave them out.")
            code = recipes.build(paths[0])
            return replace(code, notes=(f"Built from a recipe: {code.description}.",))
    contents = []
    for path in paths:
        if path != "-" and not os.path.exists(path):
            names = {name: name for name in samples()} | {name: f"{name}:{r.example}" for name, r in RECIPES.items()}
            close = get_close_matches(path, names, 1)
            advice = (
                f"Did you mean {names[close[0]]}?"
                if close
                else "Check the path, or list the samples with: linkedcluster samples"
            )
            raise InputError(f"There is no file or sample {excerpt(path, 200)}. {advice}")
        with blaming(path):
            contents.append(read_content(read_source(path), field))
            field = field or contents[0].order
    with blaming(*paths):
        code = interpret(contents, paths, read_as, transpose)
    return replace(
        code, name=name or printable(" + ".join("stdin" if path == "-" else pairs.stem(path) for path in paths))
    )


def read_content(source: Source, field: int | None) -> Content:
    if source.data.startswith(b"%% NZLIST"):
        raise InputError("it is a list of words (NZLIST), not a code. Give the file of checks.")
    return next(reader for reader in READERS if reader.recognises(source)).read(source, field)


@contextmanager
def blaming(*paths: str | Path) -> Iterator[None]:
    """Put the files' names, and the line if it is known, before an error's message."""
    try:
        yield
    except InputError as error:
        names = " and ".join("standard input" if path == "-" else str(path) for path in paths)
        line = getattr(error, "line", 0)
        raise InputError(f"{names}{f', line {line}' if line else ''}: {error}") from None
