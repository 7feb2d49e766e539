"""From what a person typed to a code: a sample's name, a recipe, a file, or two files."""

import os
import shlex
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from difflib import get_close_matches
from numbers import Real
from pathlib import Path
from typing import Any, Protocol

from ...algebra.field import field_of
from ...codes import recipes
from ...codes.catalogue import RECIPES, Sample, samples
from ...codes.code import Code
from ...errors import InputError, excerpt, printable
from ...limits import MAX_SIDE, check_whole
from .. import alist, dense, excel, json_code, matlab, matrix_market, numpy_files, objects, pauli_strings
from ..shared.content import READINGS, Content, Options, one_field
from ..shared.source import Source, read_source
from ..stim import stim_files
from . import pairs
from .command_line import HOW_TO_READ
from .readings import interpret


class Reader(Protocol):
    def recognises(self, source: Source) -> bool: ...
    def read(self, source: Source, options: Options) -> Content: ...


READERS: list[Reader] = [excel, numpy_files, matlab, matrix_market, json_code, stim_files, pauli_strings, alist, dense]
"""The first that recognises the content reads it. The suffix plays no part."""
_TAKEN = (
    "It takes a sample's name, a recipe, one or two file names, a stim.Circuit, a stim.DetectorErrorModel, or a "
    "qLDPC code. For matrices, use Code.css() and its kin."
)


def load(
    source: Any,
    second: str | os.PathLike[str] | None = None,
    *,
    read_as: str | None = None,
    field: int | None = None,
    transpose: bool = False,
    lift: int | None = None,
    count_from: int | None = None,
    observables: Iterable[int] | int | None = None,
    noise: float | None = None,
) -> Code:
    """The code that a sample name, a recipe, a file (`-` is standard input) or a pair of files stands for.

    It also takes a `stim.Circuit`, a `stim.DetectorErrorModel`, a code of qLDPC, and a `Code`.
    The options are those of the commands, with `read_as` for `--as`. The code's `notes` say how it was read.
    """
    given = [source] if second is None else [source, second]
    is_object = isinstance(source, Code) or objects.is_stim(source) or objects.is_qldpc(source)
    if is_object and (second is not None or read_as or transpose or lift or count_from is not None):
        raise InputError("An object is a whole code. Leave out a second one, read_as, transpose, lift and count_from.")
    for item in () if is_object else given:
        if not isinstance(item, str | os.PathLike):
            raise InputError(f"load() cannot take {excerpt(type(item).__name__)} here. {_TAKEN}")
    if read_as not in (None, *READINGS, "product"):
        raise InputError(f"A file cannot be read as {excerpt(read_as)}. Choose from {', '.join(READINGS)}, product.")
    one_field([field])
    check_whole("The size of a circulant, --lift,", lift, 1, MAX_SIDE)
    check_whole("The first number, --count-from,", count_from, 0, 1)
    if noise is not None and not (isinstance(noise, Real) and 0 < noise < 0.5):
        raise InputError(
            f"The noise cannot be {excerpt(noise)}. Give a probability above 0 and below 0.5, such as 0.001."
        )
    chosen = None if observables is None else list(observables) if isinstance(observables, Iterable) else [observables]
    if is_object:
        return _from_object(source, Options(field, None, None, None, noise=noise and float(noise)), chosen)
    paths, name = [os.fspath(item) for item in given], None
    if paths == ["-", "-"]:
        raise InputError("Standard input can be only one of the two files. Name the other.")
    if len(paths) == 1 and read_as != "product":
        if sample := _sample(paths[0]):
            paths, name = list(map(str, sample.paths)), paths[0].lower()
        elif _is_recipe(paths[0]):
            if read_as or transpose or lift or count_from:
                raise InputError(
                    "--as, --transpose, --lift and --count-from say how to read files, not recipes. Leave them out."
                )
            if noise or chosen is not None:
                raise InputError("--noise and --observable are for circuits and models, not recipes. Leave them out.")
            return recipes.build(paths[0], field_of(field or 2))
    options = Options(field, lift, count_from, read_as, is_half=len(paths) == 2, noise=noise and float(noise))
    if read_as == "product":
        code = _product(paths, replace(options, is_half=False), transpose)
        name = code.name
    else:
        contents = _contents(paths, options)
        with blaming(*paths):
            code = interpret(contents, paths, read_as, transpose)
    with blaming(*paths):
        code = code if chosen is None else code.with_observables(chosen)
    name = name or " + ".join(map(_name, paths))
    words = [os.fspath(item) for item in given]
    flags = {"--as": read_as, "--field": field, "--lift": lift, "--count-from": count_from, "--noise": noise}
    for flag, value in (flags | {"--observable": chosen and ",".join(map(str, sorted(set(chosen))))}).items():
        if value is not None:
            words += [flag, str(value)]
    return replace(code, name=name, source=shlex.join([*words, "--transpose"] if transpose else words))


def load_with(source: Any, options: dict[str, Any]) -> Code:
    """It takes its own options out of these."""
    return load(source, **{name: options.pop(name) for name in HOW_TO_READ if name in options})


def files_of(code: Code) -> list[str]:
    """Those that it was read from."""
    return [word for word in shlex.split(code.source or "")[:2] if os.path.isfile(word)]


def _from_object(source: Any, options: Options, chosen: list[int] | None) -> Code:
    with blaming(f"The {type(source).__name__}"):
        if objects.is_stim(source):
            name = "circuit" if hasattr(source, "num_qubits") else "model"
            code = replace(interpret([objects.read_stim(source, options)], [name], None, False), name=name)
        elif options.noise:
            raise InputError("noise is added only as a Stim circuit is loaded. Leave it out.")
        elif isinstance(source, Code):
            one_field([options.order, (code := source).q])
        else:
            code = objects.read_qldpc(source, options.order)
        return code if chosen is None else replace(code.with_observables(chosen), source=None)


def _sample(text: str) -> Sample | None:
    return None if ":" in text or os.path.isfile(text) else samples().get(text.lower())


def _is_recipe(text: str) -> bool:
    return recipes.looks_like_recipe(text) and not os.path.exists(text)


def _name(path: str) -> str:
    return "stdin" if path == "-" else printable(pairs.stem(path))


def _product(given: list[str], options: Options, transpose: bool) -> Code:
    """Each factor is a file, a sample or a recipe. The options say how to read the first two kinds."""
    from .factors import factors_in, multiplied, not_classical

    if options.noise:
        raise InputError("--noise is for Stim circuits, not for --as product. Leave it out.")
    paths = []
    for text in given:
        if (sample := _sample(text)) and len(sample.paths) > 1:
            raise InputError(f"{text}: {not_classical('a quantum code')}")
        if not _is_recipe(text):
            paths.append(str(sample.paths[0]) if sample else text)
    if not paths and (transpose or options.lift or options.count_from):
        raise InputError("--transpose, --lift and --count-from say how to read files, not recipes. Leave them out.")
    files = zip(_contents(paths, options), paths, strict=True)
    factors = []
    for text in given:
        built = recipes.build(text) if _is_recipe(text) else None
        with blaming(text):
            if built is None:
                factors += [replace(code, name=_name(text)) for code in factors_in(*next(files), transpose)]
            elif built.quantum:
                raise not_classical("a quantum code")
            elif options.order not in (None, built.q):
                raise InputError(f"this recipe is over GF({built.q}). For GF({options.order}), give a file of checks.")
            elif transpose or options.lift:
                factors.append(replace(built, notes=(*built.notes, "--transpose and --lift leave a recipe as it is.")))
            else:
                factors.append(built)
    with blaming(*given):
        return replace(multiplied(factors), name=f"{factors[0].name} × {factors[-1].name}")


def _contents(paths: list[str], options: Options) -> list[Content]:
    sources = []
    for path in paths:
        if path != "-" and not os.path.exists(path):
            names = {name: name for name in samples()} | {name: f"{name}:{r.example}" for name, r in RECIPES.items()}
            advice = "Check the path, or list the samples with: linkedcluster samples"
            if close := get_close_matches(path, names, 1):
                advice = f"Did you mean {names[close[0]]}?"
            raise InputError(f"There is no file or sample {excerpt(path, 200)}. {advice}")
        with blaming(path):
            sources.append(read_source(path))
    return _read_pair(sources, options) if len(sources) == 2 else [_read(source, options) for source in sources]


def read_content(source: Source, options: Options) -> Content:
    if source.data.startswith(b"%% NZLIST"):
        raise InputError("it is a list of words (NZLIST), not a code. Give the file of checks.")
    reader = next(reader for reader in READERS if reader.recognises(source))
    if options.noise and reader is not stim_files:
        raise InputError("--noise is for Stim circuits, and this is none. Leave it out.")
    content = reader.read(source, options)
    if options.count_from is not None and not content.lists_positions:
        content.note("--count-from changed nothing: it is for sparse Pauli strings and for supports in JSON.")
    if reader is not matrix_market and reader is not alist:
        content.encoding = None  # a field line means exponents in these two formats only
    return content


def _read(source: Source, options: Options) -> Content:
    with blaming(source.name):
        return read_content(source, options)


def _read_pair(sources: list[Source], options: Options) -> list[Content]:
    """If just one file of a pair states its field and encoding, the other is read by them too."""

    def following(content: Content) -> Options:
        return replace(options, order=content.order, encoding=content.encoding)

    try:
        first = _read(sources[0], options)
    except InputError as error:
        try:
            second = _read(sources[1], options)
        except InputError:
            raise error from None
    else:
        second = _read(sources[1], following(first))
        if first.order == second.order and (first.encoding or not second.encoding):
            return [first, second]
    return [_read(sources[0], following(second)), second]


@contextmanager
def blaming(*paths: str | Path) -> Iterator[None]:
    """Put the files' names, and the line if it is known, before an error's message."""
    try:
        yield
    except InputError as error:
        names = " and ".join("standard input" if path == "-" else str(path) for path in paths)
        line = getattr(error, "line", 0)
        raise InputError(f"{names}{f', line {line}' if line else ''}: {error}") from None
