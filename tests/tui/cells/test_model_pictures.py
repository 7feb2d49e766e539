"""A model without its circuit: each fault, and each detector that one flips, has a place of its own."""

import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
import stim

from linkedcluster.core import distance
from linkedcluster.core.pictures.board import Board
from linkedcluster.core.pictures.captioned import layout_svg
from linkedcluster.core.pictures.inks import PAPER
from linkedcluster.core.pictures.scenes import Scene
from linkedcluster.core.results.result import witness_of
from linkedcluster.tui.cells import palette, raster
from linkedcluster.tui.cells.framing import Wishes, search_picture

SVG = "{http://www.w3.org/2000/svg}"


def check_places(code, witness):
    board, flipped = Board(code), int((code.matrices["H"][:, list(witness.support)].sum(axis=1) > 0).sum())
    for size in ((46, 15), (104, 43)):
        picture = search_picture(board, Scene(witness=witness), Wishes(), *size)
        for colours in (palette.DARK, palette.COLOURLESS):
            canvas = raster.draw(picture.figure, picture.view, colours)
            glyphs = [glyph for glyph, _ in canvas.cells.values()]
            assert (glyphs.count("!"), glyphs.count("■")) == (witness.weight, flipped)
        assert all(canvas.holds(*picture.view.project(place)) for place in picture.figure.faults.values())
    page = ElementTree.fromstring(layout_svg(board, code.first_sector, witness, ""))
    discs = [(float(disc.get("cx")), float(disc.get("cy"))) for disc in page.iter(SVG + "circle")]
    squares = [shape.get("points") for shape in page.iter(SVG + "polygon") if shape.get("fill") == PAPER["first"]]
    middles = [np.array(re.split("[ ,]", points), float).reshape(-1, 2).mean(axis=0) for points in squares]
    assert (len(discs), len(middles)) == (witness.weight + 1, flipped + bool(flipped))  # with those of the key
    radius = float(next(page.iter(SVG + "circle")).get("r"))
    assert all(np.linalg.norm(np.subtract(*pair)) > radius for pair in combinations([*discs, *middles], 2))


@pytest.mark.parametrize("side", [None, 1, 3, 8, 60])
@pytest.mark.parametrize("seed", range(4))
def test_any_chain_of_faults_is_drawn_whole(from_text, seed, side):
    """The fewer the coordinates to choose from, the more detectors share them."""
    random, weight, detectors = np.random.default_rng(seed), 1 + 4 * seed, 30
    flips = [set() for _ in range(weight)]
    for detector in random.permutation(detectors)[: 2 * (weight - 1)]:
        for fault in random.choice(weight, 2, replace=False):
            flips[fault].add(detector)
    lines = [" ".join(["error(0.1)", *(f"D{detector}" for detector in own)]) for own in flips]
    lines[0] += " L0"
    lines += [f"error(0.1) D{detector}" for detector in range(detectors)]
    for detector in range(detectors if side else 0):
        lines.append(f"detector({random.integers(side)}, {random.integers(side)}, {detector % 3}) D{detector}")
    code = from_text("\n".join(lines))
    check_places(code, witness_of(code, code.first_sector.name, tuple((error, 1) for error in range(weight))))


def test_a_colour_code_keeps_all_four_faults(from_text, shared):
    code = from_text(str(stim.Circuit.from_file(shared / "corpus/circuits/midout-7.stim").detector_error_model()))
    witness = distance(code).witness
    assert witness.weight == 4
    check_places(code, witness)
