"""Reading a recipe such as `bb:12,6,x^3+y+y^2,y^3+x+x^2` and building its code."""

import re
import shlex
from dataclasses import replace
from difflib import get_close_matches
from importlib import import_module

from ..algebra.field import BINARY, Field
from ..errors import InputError, counted, excerpt, listed, printable
from .catalogue import RECIPES
from .code import Code
from .polynomials import parse_polynomial


def looks_like_recipe(text: str) -> bool:
    return re.match(r"[A-Za-z][A-Za-z0-9-]+:", text) is not None


def build(text: str, field: Field = BINARY) -> Code:
    family, _, rest = text.partition(":")
    family, rest = family.lower(), rest.replace("\\,", " ")  # LaTeX's thin space parts no arguments
    if family not in RECIPES:
        close = get_close_matches(family, RECIPES, 1)
        advice = f"Did you mean {close[0]}?" if close else f"The families are {', '.join(RECIPES)}."
        raise InputError(f"{excerpt(text)} is not a file, and there is no family {excerpt(family)}. {advice}")
    recipe = RECIPES[family]
    names = recipe.arguments.split(",")
    parts = rest.split(",", len(names) - 1 if names[-1] == "rows" else -1)
    module, function = recipe.builder.split(".")
    takes_a_field = names[-1] == "b"
    if field.q > 2 and not takes_a_field:
        others = listed(name for name, other in RECIPES.items() if other.arguments.endswith(",b"))
        raise InputError(f"The recipe {family} is binary. Leave --field out, or use one of {others}.")
    try:
        if len(parts) != len(names):
            raise InputError(f"it takes {counted(len(names), 'argument')}, not {len(parts)}.")
        given = list(zip(names, parts, strict=True))
        sizes = [_size(name, part.strip()) for name, part in given if name.isupper()]
        orders = recipe.orders(*sizes) if recipe.orders else None
        polynomials = [_polynomials(name, part, orders) for name, part in given if not name.isupper()]
        arguments = [*sizes, *polynomials, field] if takes_a_field else [*sizes, *polynomials]
        code: Code = getattr(import_module(f".{module}", __package__), function)(*arguments)
    except InputError as error:
        form = f"{family}:{recipe.arguments}, as in {family}:{recipe.example}"
        raise InputError(f"Recipe {excerpt(text)}: {error} The form is {form}") from None
    notes = [f"Built from a recipe: {code.description}."]
    if field.m > 1 and re.search(r"(?:^|[,+*(-]) *(?!1\b)[1-9]", ",".join(parts[-2:])):
        notes.append(f"A coefficient is the element of GF({field.q}) whose base-{field.p} digits are its coefficients.")
    if field.p == 2 and re.search(r"[\w)}]\s*[-−–]", rest):
        notes.append(
            f"A minus between terms was read as a plus, as over GF({field.q}). A negative power is written x^-1."
        )
    source = text if field.q == 2 else shlex.join([text, "--field", str(field.q)])
    return replace(code, name=printable(text), source=source, notes=tuple(notes))


def _polynomials(name: str, text: str, orders: tuple[int, int] | None) -> object:
    """The builder of a two-block code reads its own, in the variables of its group."""
    if name in ("relations", "a", "b"):
        return text.strip()
    if name == "rows":
        return [[parse_polynomial(entry, "x", orders) for entry in row.split(",")] for row in text.split("/")]
    return parse_polynomial(text, "x", orders)


def _size(name: str, text: str) -> int:
    if not re.fullmatch("0{0,99}[1-9][0-9]{0,99}", text):
        raise InputError(f"{name} must be a positive whole number, not {excerpt(text)}.")
    return int(text)
