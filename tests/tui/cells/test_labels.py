"""No label covers or touches another, or a mark that matters, in any picture."""

import re
from collections import Counter

import numpy as np
import pytest

from linkedcluster.core import Code, distance, load
from linkedcluster.core.pictures.board import Board
from linkedcluster.core.pictures.figure import Mark, Room
from linkedcluster.core.pictures.kinds import chain
from linkedcluster.core.pictures.kinds.table import KINDS
from linkedcluster.core.pictures.scenes import Scene, graph_scene, sandbox_scene, search_scene, with_checks_of
from linkedcluster.core.results.result import witness_of
from linkedcluster.core.teaching.sandbox import Sandbox
from linkedcluster.core.teaching.spreading import story_of
from linkedcluster.tui.cells import charset, palette, raster, steps
from linkedcluster.tui.cells.framing import Picture, Wishes, clearest, picture_of, search_picture
from linkedcluster.tui.cells.labels import Labels, forms, is_tag
from linkedcluster.tui.cells.view import fitted

LIFTED = "lp:16,1,1,1,1,1/1,x^2,x^4,x^7,x^11/1,x^3,x^10,x^14,x^15"
PALETTES = [palette.DARK, palette.LIGHT, palette.SIXTEEN, palette.SIXTEEN_LIGHT, palette.COLOURLESS]
CODES = {
    **dict.fromkeys(["toric:6", "surface:5", "color:7", "five-qubit", "gross", "product", "hamming:4", LIFTED]),
    **dict.fromkeys(["abelian:x^4y^2/y^6,1+x,1+y", "lp:7,1,1,1/1,x,x^3", "hgp:15,1+x+x^4", "toric3d:3"]),
    "bb:4,3,1+x,1+y": 13,
    "qudits": 11,
}


def rows_of(canvas):
    return ["".join(canvas.cells.get((x, y), " ")[0] for x in range(canvas.width)) for y in range(canvas.height)]


def check(picture, canvas, cursor=None):
    """Returns the key. Which cells are whose comes from the placing, and what stands in them from the canvas."""
    figure, view, rows = picture.figure, picture.view, rows_of(canvas)
    labels, key = Labels(figure, view), "  ".join(map(str, picture.key(canvas.palette, 999)))
    texts = [(left, y, text) for _, left, y, text in labels.placed]
    texts += [(*view.project(place).tolist(), text) for place, text, _ in figure.headings]
    owners = Counter((x, y) for left, y, text in texts for x in range(left, left + len(text)))
    assert set(owners.values()) <= {1}
    for left, y, text in texts:
        assert rows[y][left : left + len(text)] == text
        if len(text) > 1:
            assert (left + len(text), y) not in owners
            assert (left - 1, y) not in owners or not text[0].isalnum()
    dots = {tuple(spot) for places, _ in figure.dots for spot in view.project(places).tolist()} & labels.dots
    for placed in labels.placed:
        assert dots & set(placed.spots) <= {tuple(view.project(placed.node.place).tolist())}
    if figure.period and picture.title.startswith("Layout") and cursor is None:
        assert "".join(rows).count("▶") == 2

    on_view = [node for node in figure.nodes if view.shows(view.project(node.place))]
    written = {id(placed.node): placed.text for placed in labels.placed}
    cut = [node for node in on_view if written.get(id(node)) != forms(node)[0]]
    assert all(node.mark.glyph in key for node in cut if is_tag(node))
    assert re.findall(r"no room for (\d+)", key) == [str(n) for n in [sum(bool(node.label) for node in cut)] if n]
    assert ("hidden by" in key) == any(
        id(node) not in written and (node.mark.strong or node.mark.ink == "alarm") for node in cut
    )
    assert "needs more room" in key or "*" not in written.values()
    if cursor is not None and view.shows(spot := view.project(cursor)):
        x, y = spot.tolist()
        assert "[" in rows[y][:x] or "]" in rows[y][x:] or "underline" in canvas.cells[x, y][1]
    return key


def scenes_of(board, random):
    """The logicals are random words, as a picture does not ask what it draws."""
    code, sector = board.code, board.code.first_sector
    positions = sorted(random.choice(code.n, random.integers(2, min(code.n, 16)), replace=False).tolist())
    word = tuple((position, int(random.integers(1, sector.symbols + 1))) for position in positions)
    witness = witness_of(code, sector.name, word)
    yield search_scene(board, sector, witness)
    yield with_checks_of(search_scene(board, sector, witness), board, sector, positions[0])
    yield graph_scene(board, sector, positions[0], bool(random.integers(2)))
    if code.quantum and code.q == 2:
        sandbox = Sandbox(code)
        for position in positions[:3]:
            sandbox.toggle(position, "XZ"[random.integers(2)])
        yield sandbox_scene(board, sandbox, (0, 0))


def any_size(random):
    return [(46, 19), (104, 43), (random.integers(20, 90).item(), random.integers(7, 30).item())][random.integers(3)]


@pytest.mark.parametrize("name", CODES)
def test_labels_keep_apart_in_every_picture_of_a_code(monkeypatch, name):
    random = np.random.default_rng(len(name))
    if name == "qudits":
        x, z = ([np.roll(first, shift) for shift in range(4)] for first in ([1, 0, 0, 10, 0], [0, 1, 10, 0, 0]))
        code = Code.stabilizer(np.hstack([x, z]), field=11)
    else:
        code = load(name, field=CODES[name])
    board = Board(code)
    for scene in [*scenes_of(board, random), *scenes_of(board, random)]:
        pictures = [
            search_picture(board, scene, Wishes(), *any_size(random)),
            search_picture(board, scene, Wishes(alone=True), *any_size(random)),
            picture_of(board, scene, Wishes(numbers=True, faces=bool(random.integers(2))), *any_size(random)),
        ]
        for figure in KINDS["neighbourhood"].figures(board, scene, Room(200)) if scene.only_sector else []:
            pictures.append(Picture("", figure, fitted(figure, random.integers(16, 40).item(), 9), False))
        for picture in pictures:
            monkeypatch.setattr(charset, "ascii_only", random.random() < 0.2)
            has_cursor = picture.is_layout and random.random() < 0.7
            cursor = board.places(board.layout.cells, scene.shift)[scene.subject[0]] if has_cursor else None
            check(picture, raster.draw(picture.figure, picture.view, PALETTES[random.integers(5)], cursor), cursor)


def test_labels_keep_apart_in_a_circuit():
    random, board = np.random.default_rng(0), Board(code := load("hook"))
    support = distance(code).witness.support
    story = story_of(code, support)
    for step in [step for step in story.steps if step.matters] * 3:
        picture = steps.step_picture(board, story, step, Wishes(numbers=random.random() < 0.5), *any_size(random))
        check(picture, steps.draw_step(picture, PALETTES[random.integers(5)]))
        picture = clearest("", chain.figures(code, support, Mark("!", "first", "", True)), *any_size(random))
        check(picture, raster.draw(picture.figure, picture.view, PALETTES[random.integers(5)]))


@pytest.mark.parametrize("position", [0, 210, 543])
def test_every_number_in_a_crowded_neighbourhood_is_a_neighbour(position):
    board = Board(load(LIFTED))
    (figure,) = KINDS["neighbourhood"].figures(board, Scene(subject=[position], only_sector="Z"), Room(200))
    rows = rows_of(raster.draw(figure, fitted(figure, 26, 13), palette.DARK))
    assert sorted(re.findall(r"\d+", "\n".join(rows))) == sorted(node.label for node in figure.nodes)


def test_tags_with_no_room_move_to_the_key():
    board = Board(code := load("toric:6"))
    sandbox = Sandbox(code)
    for position in (2, 8, 14, 20, 26, 32, 15, 16, 46, 52):
        sandbox.toggle(position, "Z")
    for size, is_in_key in (((40, 15), True), ((104, 43), False)):
        picture = picture_of(board, sandbox_scene(board, sandbox, (0, 0)), Wishes(), *size)
        key = check(picture, canvas := raster.draw(picture.figure, picture.view, palette.DARK))
        text = "\n".join(rows_of(canvas))
        assert (text.count("●"), text.count("Z"), text.count("▶"), text.count("▲")) == (62, 10, 2, 2)
        assert all(tag in (key if is_in_key else text) for tag in ("A: logical", "B: stabilizer"))
