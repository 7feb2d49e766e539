"""What a picture must show, whatever it looks like."""

from collections import Counter
from xml.etree import ElementTree

import numpy as np
import pytest
import stim
from random_codes import renumbered
from rich.console import Console
from scipy import ndimage

from linkedcluster.core import distance, load
from linkedcluster.core.pictures.board import Board
from linkedcluster.core.pictures.figure import Mark
from linkedcluster.core.pictures.inks import TONES
from linkedcluster.core.pictures.plot import Plot, Series
from linkedcluster.core.pictures.scenes import Scene, sandbox_scene, search_scene
from linkedcluster.core.teaching.sandbox import Sandbox
from linkedcluster.tui.cells import charset, palette, raster
from linkedcluster.tui.cells.framing import Wishes, search_picture
from linkedcluster.tui.cells.plots import draw_plot

SIZES = [(46, 19), (104, 43)]
PALETTES = [palette.DARK, palette.LIGHT, palette.SIXTEEN, palette.SIXTEEN_LIGHT]
SVG = "{http://www.w3.org/2000/svg}"


def pictured(code, size):
    board, witness = Board(code), distance(code).witness
    scene = search_scene(board, code.first_sector, witness)
    return search_picture(board, scene, Wishes(), *size), witness


def text_of(renderable, width=200):
    return "\n".join("".join(part.text for part in line) for line in Console(width=width).render_lines(renderable))


def cells_in(canvas, colour):
    mask = np.zeros((canvas.height, canvas.width), bool)
    for (x, y), (_, style) in canvas.cells.items():
        mask[y, x] = colour in style
    return mask


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("is_ascii", [False, True])
@pytest.mark.parametrize("name", ["surface:5", "color:7", "toric:6", "gross", "five-qubit", "steane"])
def test_a_logical_is_drawn_in_one_piece_with_each_of_its_letters(monkeypatch, name, size, is_ascii):
    monkeypatch.setattr(charset, "ascii_only", is_ascii)
    picture, witness = pictured(load(name), size)
    canvas = raster.draw(picture.figure, picture.view, palette.DARK)
    assert ndimage.label(cells_in(canvas, palette.DARK.colours["first"]), np.ones((3, 3)))[1] == 1
    assert Counter(char for char in text_of(canvas) if char in "XYZ") == Counter(witness.pauli)


@pytest.mark.parametrize("size", SIZES)
def test_faces_are_even_also_for_bare_matrices(size):
    board = Board(renumbered(load("surface:7")))
    picture = search_picture(board, Scene(), Wishes(), *size)
    canvas = raster.draw(picture.figure, picture.view, palette.DARK)
    whole = np.zeros((size[1], size[0]), bool)
    for (x, y), (char, _) in canvas.cells.items():
        whole[y, x] = char == " "
    areas = Counter(np.bincount(ndimage.label(whole)[0].ravel())[1:].tolist())
    assert areas[max(areas)] == 36


@pytest.mark.parametrize("size", SIZES)
def test_a_violated_check_lights_up(size):
    board = Board(code := load("surface:5"))
    (sandbox := Sandbox(code)).toggle(12, "Z")
    picture = search_picture(board, sandbox_scene(board, sandbox, (0, 0)), Wishes(), *size)
    assert cells_in(raster.draw(picture.figure, picture.view, palette.DARK), palette.DARK.colours["lit"]).sum() > 8
    assert text_of(raster.draw(picture.figure, picture.view, palette.COLOURLESS)).count("■") == 2


def test_with_no_colour_the_tones_are_shades():
    picture, _ = pictured(load("color:7"), SIZES[0])
    assert set("░▒▓") <= set(text_of(raster.draw(picture.figure, picture.view, palette.COLOURLESS)))


@pytest.mark.parametrize("colours", PALETTES)
def test_the_subject_stands_out_from_every_face_by_lightness_alone(colours):
    def luminance(ink):
        return 0.05 + (np.array(list(bytes.fromhex(colours.colours[ink][1:]))) / 255) ** 2.2 @ (0.2126, 0.7152, 0.0722)

    for tone in (*TONES[:3], "page"):
        assert max(luminance("first"), luminance(tone)) > 2.8 * min(luminance("first"), luminance(tone)), tone


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("surface:9", "Layout"),
        ("surface:41", "Overview"),
        ("bb:30,30,1+x^10y^10+x^20y^20,1+y^10+y^20", "The logical alone"),
    ],
)
def test_the_view_that_can_be_read_is_chosen_and_named(name, title):
    assert pictured(load(name), SIZES[0])[0].title == title


def test_a_model_is_a_chain_of_faults_through_its_detectors(from_text):
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=3, rounds=3, after_clifford_depolarization=0.01
    )
    picture, _ = pictured(code := from_text(str(circuit.detector_error_model())), SIZES[1])
    flipped = set(code.matrices["H"][:, list(picture.figure.faults)].nonzero()[0])
    text = text_of(raster.draw(picture.figure, picture.view, palette.COLOURLESS))
    assert (picture.title, text.count("!"), text.count("■")) == ("Detectors by round", 3, len(flipped))


def test_a_plot_has_curves_and_axes_and_lists_only_what_it_shows():
    points = [(w, 10**w) for w in range(1, 6)]
    series = [Series(Mark(glyph, "first", name), points) for glyph, name in (("▲", "hidden"), ("●", "shown"))]
    text = text_of(draw_plot(Plot("weight w", "clusters", series, True), 50, 15, palette.DARK))
    assert all(word in text for word in ("weight w", "clusters", "10⁵", "shown"))
    assert "hidden" not in text
    assert sum("⠀" < char <= "⣿" for char in text) > 30


def test_the_commands_write_vector_figures(cli, tmp_path):
    def shapes(*arguments):
        assert cli(*arguments, "--export", "figure.svg").status == 0
        root = ElementTree.parse("figure.svg").getroot()
        return Counter(element.tag.removeprefix(SVG) for element in root.iter()), [
            t.text for t in root.iter(f"{SVG}text")
        ]

    cli("convert", "surface:5", "--output", "a<b&c.json")
    tags, texts = shapes("distance", "a<b&c.json")
    assert (tags["polygon"], tags["line"], texts.count("Z")) == (24 + 2, 4, 5 + 1)
    assert "a<b&c, [[25,1]]: d = 5." in " ".join(texts)
    assert shapes("info", "surface:5")[0]["line"] == 52 + 1
    assert shapes("clusters", "toric:4", "--max-weight", "4")[0]["polyline"] == 3
    assert shapes("theory")[0]["polyline"] == 8


def test_a_figure_never_shows_a_bound_as_exact(cli, tmp_path):
    assert cli("distance", "gross", "--max-weight", "4", "--export", "figure.svg").status == 3
    caption = ElementTree.parse("figure.svg").find(f"{SVG}title").text
    assert ("≤ d ≤" in caption, "d =" in caption) == (True, False)
