"""A twisted torus is drawn as one: what is shown across a seam is true of the group."""

import re

import numpy as np
import pytest

from linkedcluster.core import distance, load
from linkedcluster.core.codes.gluing import Gluing
from linkedcluster.core.formats.files.writing import save
from linkedcluster.core.graph.links import Links
from linkedcluster.core.pictures.board import Board
from linkedcluster.core.pictures.figure import Room
from linkedcluster.core.pictures.kinds.layout import figures
from linkedcluster.core.pictures.scenes import Scene, all_edges, join, search_scene
from linkedcluster.core.pictures.svg import figure_svg
from linkedcluster.tui.cells import raster
from linkedcluster.tui.cells.framing import Wishes, picture_of
from linkedcluster.tui.cells.palette import Palette

TORI = {
    "abelian:x^4y^2/y^6,1+x,1+y": "4 × 6 torus, twisted by 2",
    "abelian:x^5y^4/y^5,1+x,1+y": "5 × 5 torus, twisted by 1",
    "abelian:x^2y^5/y^15,1+x,1+y": "6 × 5 torus, twisted by 2",
    "abelian:x^6y^4/y^10,1+x,1+y": "10 × 6 torus, twisted by 4",
    "hyperbicycle:3,3,1+x": "9 × 3 torus, twisted by 3",
}


@pytest.fixture(scope="module", params=TORI)
def board(request):
    return Board(load(request.param))


def test_every_check_is_a_small_face(board):
    assert (board.faces.left_out, len(board.faces.numbers)) == (0, board.code.n)
    assert all(np.ptp(corners, axis=0).tolist() == [2, 2] for corners in board.faces.shapes)
    for name, sector in board.code.sectors.items():
        rows, positions = sector.incidence.nonzero()
        steps = board.layout.towards(board.centres[name][rows], board.layout.cells[positions])
        assert (abs(steps).sum(axis=1) == 1).all()


@pytest.mark.parametrize("shift", [(0, 0), (3, 5)])
def test_every_line_ends_on_the_qubit_that_it_names(board, shift):
    sector = board.code.first_sector
    scene = Scene(shift=shift, edges=all_edges(sector))
    join(scene, board, sector, list(range(0, sector.n, 2)), "first")
    (figure,), places = figures(board, scene, Room()), board.places(board.layout.cells, shift)
    assert len(np.unique(places, axis=0)) == sector.n
    crossing = 0
    for line, ((a, b), _) in zip(figure.lines, scene.edges + scene.links, strict=True):
        ends = np.array([line.start, line.end])
        assert abs(line.end - line.start).sum() == 2
        assert line.start.tolist() == places[a].tolist()
        assert places[b].tolist() in (line.end + figure.wraps(ends)).tolist()
        crossing += line.end.tolist() != places[b].tolist()
    assert crossing


def test_the_cursor_moves_as_the_variables_do(board):
    group, n = board.code.pair.group, board.code.n

    def times(term):
        products = group.products(np.arange(group.order), *group.terms(term))
        return [*products, *(products + group.order)]

    moves = [[board.layout.neighbour(p, *way) for p in range(n)] for way in ((1, 0), (-1, 0), (0, 1), (0, -1))]
    x, y = [times("x"), times("x^-1")], [times("y"), times("y^-1")]
    assert moves in (x + y, y + x)


def test_the_shift_keeps_the_logical_off_the_seam(board):
    witness = distance(board.code).witness
    links = Links(board.code.sectors[witness.sector], board.layout, list(witness.support))

    def cut(shift):
        places = board.places(board.layout.cells, shift)
        steps = [
            (board.layout.towards(places[a], places[b]), places[b] - places[a]) for a, b in links.drawn(shift, False)
        ]
        return sum((short != plain).any() for short, plain in steps)

    assert cut(links.best_shift()) == min(map(cut, np.ndindex(board.layout.period)))


def test_the_arrows_mark_points_that_are_glued(board):
    picture = picture_of(board, search_scene(board, board.code.first_sector, None), Wishes(), 100, 40)
    assert picture.title == f"Layout on a {TORI[board.code.source]}"
    cells = raster.draw(picture.figure, picture.view, Palette({}, False)).cells
    svg = figure_svg(picture.figure, "")
    assert picture.title.split(", ")[1] in svg
    tips = [
        points.split()[0].split(",")
        for points in re.findall('<polygon points="([^"]*)"', svg)
        if points.count(",") == 3
    ]
    on_paper = np.array(tips[:4], float).reshape(2, 2, 2)[::-1]
    frame = np.array(re.search('<clipPath id="torus"><rect .*? width="(.*?)" height="(.*?)"', svg).groups(), float)
    for axis, arrow in enumerate("▲▶"):
        first, second = sorted(
            (spot for spot, (char, _) in cells.items() if char == arrow), key=lambda spot: spot[axis]
        )
        turn = board.layout.gluing.turns[axis]
        assert np.subtract(second, first).tolist() == (turn * picture.view.scale + np.eye(2)[axis]).tolist()
        assert np.allclose((on_paper[axis, 1] - on_paper[axis, 0]) / frame * board.layout.period, turn, atol=0.02)


@pytest.mark.parametrize("gluing", [Gluing((4, 30), (0, 12)), Gluing((30, 4), (-7, 0)), Gluing((12, 8), (0, 4))])
def test_the_shortest_step_against_all_others(gluing):
    steps = np.random.default_rng(0).integers(-40, 40, (200, 2))
    others = steps[:, None] + (np.indices((61, 61)).reshape(2, -1).T - 30) @ gluing.turns
    shortest = gluing.shortest(steps)
    assert (gluing.wrapped(shortest) == gluing.wrapped(steps)).all()
    assert ((shortest**2).sum(axis=1) == (others**2).sum(axis=2).min(axis=1)).all()


@pytest.mark.parametrize(
    "group",
    ["abelian:xy^25/y^127", "abelian:xy^2/y^5", "abelian:x^72/y", "abelian:x^4/y^4/z^4", "group:x^9/y^2/(xy)^2"],
)
def test_other_groups_are_drawn_in_rows(group):
    layout = Board(load(f"{group},1+x+y,1+x^2+y^3")).layout
    assert (layout.source, layout.period) == ("coordinates", None)
    assert layout.size[0] <= 42 and layout.size[1] <= 14


@pytest.mark.parametrize("suffix", ["json", "npz", "mtx"])
def test_no_file_holds_a_period_without_its_twist(tmp_path, suffix):
    code = load("abelian:x^4y^2/y^6,1+x,1+y")
    back = load(*save(code, tmp_path / f"code.{suffix}"))
    assert (back.fingerprint, back.period) == (code.fingerprint, None)
