"""Change one token of a file: the code changes, or a note appears, or the file is refused."""

import random
import re
from pathlib import Path

import pytest

from linkedcluster.core import InputError
from linkedcluster.core.codes.catalogue import samples

CASES = Path(__file__).parents[2] / "cases"
OPTIONS = {"gf4-first-row.txt": {"field": 4}, "sage-gf4.txt": {"field": 4}, "exponents.txt": {"lift": 2}}
OPTIONS |= {"qutrit-paulis.txt": {"field": 3}}
FILES = {path.name: path for path in CASES.iterdir() if path.suffix not in (".tsv", ".mat", ".xlsx", ".stim")}
del FILES["ring-z4.txt"], FILES["tableau.txt"]  # one is refused, and the other's skipped blocks are free to change
FILES |= {path.name: path for (path, *_), _ in samples().values() if path.suffix != ".stim"}

TOKEN = re.compile(
    r"""(?x) (?P<free> (?<!%)[#%](?!%|\ Field|\ Read\ as|\ H[xz]|\ Observables).* | error\([\d.]+\)
    | "(?:comment|about|name)":.* | "(?:distance|locality)":[\s\S]* | \bg_?\d\ = | \b0\*Z\(2\)
    | \^0 | \bq\d | (?<=\n)\d(?=,\d,\d,\d\n) )
    | -?\d+ | [A-Za-z]+"""
)
"""Comments, probabilities, the names of rows and columns, and other spellings of 0 and 1 are free to change."""


def mutant(chance, token):
    if token.lstrip("-").isdigit():
        return chance.choice([str(int(token) + 1), str(int(token) + 2), f"{token}7", "q", f"{token}.5", ""])
    place = chance.randrange(len(token))
    letters = [letter for letter in "XZQ7" if letter != token[place].upper()]
    return token[:place] + chance.choice(letters) + token[place + 1 :]


def seen(code):
    return code.fingerprint, code.claim, code.notes


@pytest.mark.parametrize("name", sorted(FILES))
def test_no_token_is_passed_over(from_text, name):
    text, options, chance = FILES[name].read_text(encoding="utf-8"), OPTIONS.get(name, {}), random.Random(name)
    original = from_text(text, **options)
    is_reported = any("skipped as a title" in note for note in original.notes)
    tokens = [found for found in TOKEN.finditer(text) if not found["free"]]
    for found in chance.choices(tokens, k=60)[:20]:
        line = text[text.rfind("\n", 0, found.start()) + 1 :].split("\n")[0]
        if is_reported and re.search("[a-z]{3}", line):
            continue
        changed = text[: found.start()] + mutant(chance, found[0]) + text[found.end() :]
        try:
            assert seen(from_text(changed, **options)) != seen(original), changed
        except InputError as error:
            assert re.search(r"[.?] \S", str(error)), f"no remedy in: {error}"
