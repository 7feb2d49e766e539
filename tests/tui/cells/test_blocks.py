"""A product's logical in its blocks, and a two-block code's as polynomials."""

import re
from collections import Counter
from xml.etree import ElementTree

import numpy as np
import pytest
from piloting import opened
from random_codes import renumbered

from linkedcluster.core import Code, distance, load
from linkedcluster.core.algebra.field import BINARY
from linkedcluster.core.codes.products import product_of
from linkedcluster.core.codes.two_block import pair_of
from linkedcluster.core.pictures.board import Board
from linkedcluster.core.pictures.scenes import search_scene
from linkedcluster.core.results.result import witness_of
from linkedcluster.tui.cells.framing import Wishes, search_picture
from linkedcluster.tui.text.polynomials import polynomial_lines, term_lines
from linkedcluster.tui.text.wording import raised

LIFTED = "lp:16,1,1,1,1,1/1,x^2,x^4,x^7,x^11/1,x^3,x^10,x^14,x^15"


def shapes(code):
    return [np.shape(grid.blocks) for grid in Board(code).grids]


def test_products_are_read_from_their_matrices_and_other_codes_are_not():
    assert shapes(load("product")) == [(7, 7, 1), (4, 4, 1)]
    assert shapes(Code.css(*load(LIFTED).matrices.values())) == [(5, 5, 16), (3, 3, 16)]
    unequal = product_of(load("hamming:3").matrices["H"], load("hamming:4").matrices["H"], BINARY)
    assert shapes(unequal) == shapes(Code.css(*[*unequal.matrices.values()][::-1])) == [(7, 15, 1), (3, 4, 1)]
    assert not any(shapes(load(name)) for name in ("gross", "toric:6", "steane", "five-qubit", "hamming:4"))


@pytest.mark.parametrize("is_renumbered", [False, True])
def test_each_block_shows_its_share_of_the_logical(is_renumbered):
    board = Board(code := renumbered(load(LIFTED)) if is_renumbered else load(LIFTED))
    witness = distance(code).witness
    block = board.layout.blocks if is_renumbered else np.arange(code.n) // 16
    weights = [weight for _, weight in sorted(Counter(block[list(witness.support)].tolist()).items())]
    scene = search_scene(board, code.sectors[witness.sector], witness)
    small, large = (search_picture(board, scene, Wishes(), *size).figure for size in ((46, 19), (104, 43)))
    assert [int(node.mark.glyph) for node in small.nodes] == weights
    assert [int(text[2:]) for _, text, _ in large.headings if text.startswith("w=")] == weights
    assert (len(large.nodes), sum(len(dots.places) for dots in large.dots), large.lines) == (12, 532, [])


def test_a_large_product_keeps_the_rows_that_matter():
    board = Board(code := load("hgp:21,1+x+x^3"))
    witness = distance(code).witness
    for support in (witness.support, sorted(p // 441 * 441 + p % 21 * 21 + p // 21 % 21 for p in witness.support)):
        scene = search_scene(board, code.first_sector, witness_of(code, "Z", tuple((p, 1) for p in support)))
        picture = search_picture(board, scene, Wishes(), 46, 19)
        assert (picture.title, len(picture.figure.nodes)) == ("Product", 12)


def test_the_command_draws_and_exports_the_blocks(cli):
    printed = cli("distance", "product", "--draw", "--export", "figure.svg").out
    for text in (printed, " ".join(ElementTree.parse("figure.svg").getroot().itertext())):
        assert re.search(r"bits . bits", text)
        assert re.search(r"weight 4, (row|column) \d", text)


async def test_the_layout_is_one_key_away():
    async with opened("product") as user:
        await user.press("r", "proven")
        for away in ("0", "right"):
            await user.sees("bits × bits")
            await user.press(away, "0 blocks")
            await user.press("0", "bits × bits")


@pytest.mark.parametrize(
    ("name", "field"),
    [
        ("gross", None),
        ("gb:23,1+x^5+x^8+x^12,1+x+x^5+x^7", None),
        ("abelian:x^6y^4/y^10,1+x+x^-2y,1+y+xy^2", None),
        ("group:r^9/s^2/(rs)^2,1+r^4,1+sr^4+r^3+sr^6", None),
        ("bb:4,3,1+12x,1+12y", 13),
        ("gb:5,2+2x,3+3x^2", 4),
    ],
)
def test_the_polynomials_read_back_to_the_word(name, field):
    code, random = load(name, field=field), np.random.default_rng(1)
    group = (code.pair or pair_of(code)).group
    for weight in (1, 2, 7, code.n):
        support = sorted(random.choice(code.n, weight, replace=False).tolist())
        word = tuple((position, int(random.integers(1, code.q))) for position in support)
        (line,) = polynomial_lines(code, witness_of(code, "Z", word))
        for text in (line, raised(line)):
            first, second, *sums = re.fullmatch(r".* (\d+) \+ (\d+): Z\((.*) \| (.*)\)", text).groups()
            left, right = (group.terms(own, code.field) for own in sums)
            assert (*left.items(), *((group.order + g, value) for g, value in right.items())) == word
            assert (int(first), int(second)) == (len(left), len(right))


def test_a_term_means_what_is_said():
    code = load("group:r^9/s^2/(rs)^2,1+r^4,1+sr^4+r^3+sr^6")
    assert "X check g is X(ga | bg)" in term_lines(code)[0]
    group, a, b = code.pair.group, "1+r^4", "1+sr^4+r^3+sr^6"
    for g in range(group.order):
        row = witness_of(code, "X", tuple((int(p), 1) for p in sorted(code.matrices["X"][[g]].indices)))
        left, right = re.search(r"X\((.*) \| (.*)\)", polynomial_lines(code, row)[0]).groups()
        assert group.terms(left) == group.terms(f"({group.word(g)})({a})")
        assert group.terms(right) == group.terms(f"({b})({group.word(g)})")
    gross = load("gross")
    assert polynomial_lines(gross, witness_of(gross, "Z", ((6 * 3 + 2, 1), (72 + 6 + 5, 1))))[0].endswith(
        "(x^3y^2 | xy^5)"
    )
    assert re.search(r"bb:12,6,.* x\^i y\^j is qubit 6i\+j on the left, and 72\+6i\+j", term_lines(gross)[0])
    assert term_lines(load("toric:4")) == term_lines(renumbered(gross)) == []


def test_the_text_of_distance_has_the_polynomials_and_its_json_does_not(cli):
    recipe = "bb:6,6,x^3+y+y^2,y^3+x+x^2"
    assert "As polynomials" in cli("distance", recipe).out
    assert "polynomial" not in cli("distance", recipe, "--json").out
