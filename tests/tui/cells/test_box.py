"""The pictures of a code with three coordinates say what is so."""

from dataclasses import replace
from itertools import product
from xml.etree import ElementTree

import numpy as np
import pytest
from piloting import opened
from rich.console import Console

from linkedcluster.core import Code, distance, load
from linkedcluster.core.pictures.board import Board
from linkedcluster.core.pictures.captioned import layout_svg
from linkedcluster.core.pictures.scenes import search_scene
from linkedcluster.core.results.result import witness_of
from linkedcluster.tui.cells import charset, palette, raster
from linkedcluster.tui.cells.framing import Wishes, search_picture

SIZES = [(46, 18), (92, 43)]


def shuffled(code):
    """In another order, with other axes and another unit of length."""
    order = np.random.default_rng(0).permutation(code.n)
    fresh = Code.css(*(matrix[::-1][:, order] for matrix in code.matrices.values()))
    return replace(fresh, coordinates=code.coordinates[order][:, [1, 0, 2]] * 0.5 - 7)


def with_boundaries(side):
    """The 3D surface code: no edge goes round in x or y, and the vertices at z = 0 are gone."""
    code = load(f"toric3d:{side}")
    x, y, z = code.coordinates.T
    is_inside = (x < 2 * side - 1) & (y < 2 * side - 1)
    kept = is_inside & (z > 0)
    stars, squares = (matrix.toarray() for matrix in code.matrices.values())
    stars, squares = stars[~stars[:, z == 0].any(axis=1)], squares[~squares[:, ~is_inside].any(axis=1)]
    return replace(Code.css(stars[:, kept], squares[:, kept]), coordinates=code.coordinates[kept])


def pictured(board, witness, size, turn=0):
    scene = search_scene(board, board.code.sectors[witness.sector], witness)
    return search_picture(board, scene, Wishes(turn=turn), *size)


def text_of(picture, colours=palette.COLOURLESS):
    lines = Console(width=200).render_lines(raster.draw(picture.figure, picture.view, colours))
    return "\n".join("".join(part.text for part in line) for line in lines)


def flat_membrane(code):
    return np.flatnonzero(code.coordinates[:, 2] == 1)


def as_witness(code, sector, positions):
    return witness_of(code, sector, [(int(position), 1) for position in positions])


@pytest.mark.parametrize("side", [1, 2, 3, 4])
def test_the_recipe_has_strings_and_membranes(side):
    code = load(f"toric3d:{side}")
    found = [distance(code, sector=sector).witness.weight for sector in "XZ"]
    assert (code.n, code.k, *found) == (3 * side**3, 3, side**2, side)
    assert len(np.unique(code.coordinates, axis=0)) == code.n


@pytest.mark.parametrize(
    ("code", "box"),
    [
        (load("toric3d:2"), "2 × 2 × 2 torus"),
        (load("toric3d:4"), "4 × 4 × 4 torus"),
        (shuffled(load("toric3d:3")), "3 × 3 × 3 torus"),
        (shuffled(with_boundaries(4)), "box"),
    ],
)
def test_each_logical_is_drawn_whole_as_what_it_is(code, box):
    board = Board(code)
    for sector, name in (("Z", "String"), ("X", "Membrane")):
        witness = distance(code, sector=sector).witness
        for size, turn in product(SIZES, range(3)):
            picture = pictured(board, witness, size, turn)
            figure, text = picture.figure, text_of(picture)
            assert picture.title == f"{name} in a {box}"
            assert len(figure.patches) == (witness.weight if sector == "X" else 0)
            assert [text.count(axis) for axis in "xyz"] == [1, 1, 1]
            assert text.count(sector) == witness.weight or (turn and sector not in text)
            ends = np.array([end for rule in figure.rules for end in rule[:2]])
            assert picture.view.shows(picture.view.project(ends)).all()
        assert ElementTree.fromstring(layout_svg(board, code.sectors[sector], witness, "d")) is not None


def test_tiles_meet_side_to_side_and_a_bump_is_still_a_membrane():
    code = load("toric3d:4")
    space, stars = Board(code).space, code.matrices["X"].toarray()
    star = next(row for row in stars if row[flat_membrane(code)].any())
    positions = sorted(set(flat_membrane(code).tolist()) ^ set(np.flatnonzero(star).tolist()))
    shape = space.shape(code.sectors["X"], positions)
    assert (shape.name, len(shape.tiles)) == ("membrane", 20)
    sides = [tuple((space.points[p] + step) % 8) for p, u, v in shape.tiles for step in (u, -u, v, -v)]
    assert all(sides.count(side) == 2 for side in sides)
    for position, u, v in shape.tiles:  # each lies across its own edge
        assert (abs(u) + abs(v)).tolist() == (1 - code.coordinates[position] % 2).tolist()


def test_other_shapes_get_no_name():
    code = load("toric3d:4")
    board, (x, y, z) = Board(code), code.coordinates.T
    two_strings = np.flatnonzero((x % 4 == 0) & (y == 0) & (z % 2 == 1))
    assert board.space.shape(code.sectors["Z"], two_strings.tolist()).name == ""
    assert board.space.shape(code.sectors["Z"], np.flatnonzero(z == 0).tolist()).name == ""
    scattered = Board(replace(code, coordinates=np.random.default_rng(0).random((code.n, 3))))
    picture = pictured(scattered, as_witness(code, "X", flat_membrane(code)), SIZES[1])
    assert (picture.title, picture.figure.patches) == ("Layout in a box", [])
    assert len(np.unique(scattered.layout.cells, axis=0)) == code.n


def test_each_qubit_stands_in_the_frame_of_its_own_plane():
    code = shuffled(load("toric3d:3"))
    layout = Board(code).layout
    assert len(np.unique(layout.cells, axis=0)) == code.n
    for cell, point in zip(layout.cells, code.coordinates, strict=True):
        (plane,) = [plane for plane in layout.planes if (plane.low <= cell).all() and (cell <= plane.high).all()]
        assert plane.label == f"z = {point[2]:g}"
        assert (cell - plane.low - 1).tolist() == (2 * (point[:2] + 7)).tolist()


def test_a_large_membrane_is_a_surface_in_ascii_too(monkeypatch):
    monkeypatch.setattr(charset, "ascii_only", True)
    code = load("toric3d:12")
    picture = pictured(Board(code), as_witness(code, "X", flat_membrane(code)), SIZES[0])
    assert sum(map(text_of(picture).count, "%:")) > 60
    assert "logical, weight 144" in "".join(map(str, picture.key(palette.COLOURLESS, 80)))


async def test_the_keys_lead_between_the_sectors_the_box_and_the_planes():
    async with opened("toric3d:3") as user:
        await user.press("r", "(dX = 9, dZ = 3)")
        await user.sees("String in a 3 × 3 × 3 torus")
        await user.press("x", "Membrane in a")
        level = user.text
        await user.press("t", lambda: user.text != level)
        await user.press("0", "z=5")
        await user.press("right", "cursor on")
        await user.press("t", "Membrane in a")


async def test_a_sector_with_no_logical_says_so():
    async with opened("toric3d:4") as user:
        user.bench.known["Z"] = distance(user.bench.code, sector="Z").sectors["Z"]
        await user.press("x", "Sector X has no logical yet")
