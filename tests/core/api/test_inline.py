"""What Jupyter is given."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest
import stim

from linkedcluster.core import Code, count, distance, load
from linkedcluster.core.codes.catalogue import samples


def caption(shown):
    assert shown._repr_html_() is None
    return ElementTree.fromstring(shown._repr_svg_()).findtext("{*}title")


def words(shown):
    assert shown._repr_svg_() is None
    return ElementTree.fromstring(shown._repr_html_()).text


@pytest.mark.parametrize("name", [*samples(), "toric:1", "bb:3,3,1,x"])
def test_every_sample_and_its_result_are_shown(name):
    code = load(name)
    assert code.name in caption(code)
    result = distance(code, max_weight=2, timeout=2)
    assert (", proven" in caption(result)) == result.exact


def test_a_picture_says_what_is_known():
    assert "d = 5, proven" in (said := caption(distance("surface:5")))
    assert "a logical of weight 5" in said
    assert "not proven" in caption(distance("gross", max_weight=4))
    assert "7 of weight 3" in caption(count("steane"))
    assert "blame" in caption(count("hook"))
    assert "one family" in caption(count("hook", one_family=True))
    assert "2 of weight 2" in caption(count(stim.DetectorErrorModel("error(0.1) D0 L0\nerror(0.1) D0\nerror(0.2) D0")))


def test_a_count_that_is_not_whole_says_so():
    assert "The count is not whole" in words(count("bb:21,18,x^3+y^10+y^17,y^5+x^3+x^19", timeout=0.1))
    whole = count("steane")
    partial = replace(
        whole, state="timeout", weights=(whole.weights[0], whole.weights[1]._replace(count=2, complete=False))
    )
    assert "at least 2 of weight 4" in caption(partial)


def test_a_large_code_gives_a_short_text_and_says_why():
    result = distance("toric:40")
    assert "too many" in words(result.code)
    assert "d = 40, proven" in (said := words(result))
    assert "Weight 40" in said
    assert len(said) < 600


def test_a_name_stays_text():
    name = "<script>$x$ & </svg>"
    assert name in caption(Code.classical([[1, 1]], name=f"{name}\x1b"))
    assert name in words(replace(load("toric:40"), name=name))
    assert "\n" not in str(distance(Code.classical([[1, 1]], name="two\nlines")))


def test_a_row_of_panels_fits_the_page():
    page = ElementTree.fromstring(distance("hook")._repr_svg_())
    assert int(page.get("width")) <= 960 < int(page.get("viewBox").split()[2])
