"""Write a code in the format that the output's suffix names."""

from argparse import Namespace
from pathlib import Path

from ...core.errors import printable
from ...core.formats.files.writing import SUFFIXES, save
from ...core.runtime.storage import keep_apart
from ..text import output
from ..text.arguments import Parser, load_code
from . import DONE


def add_arguments(parser: Parser) -> None:
    parser.add_code()
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FILE",
        help=f"ends in {', '.join(SUFFIXES)}, and perhaps .gz; a name such as code_X.mtx also writes code_Z.mtx",
    )


def run(options: Namespace) -> int:
    code = load_code(options)
    keep_apart(options.output, options.code)
    written = save(code, options.output)
    output.introduce(code)
    output.say(printable(f"Wrote {' and '.join(map(str, written))}."))
    return DONE
