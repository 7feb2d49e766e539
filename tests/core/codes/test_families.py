"""The recipes and the samples are the codes that they say they are."""

import re

import pytest

from linkedcluster.core import InputError, distance, load
from linkedcluster.core.codes.catalogue import RECIPES, samples

FAMILIES = {
    "toric:8": (128, 2, 8),
    "surface:5": (25, 1, 5),
    "surface:4": (16, 1, 4),
    "color:7": (37, 1, 7),
    "bacon-shor:4": (16, 1, 4),
    "repetition:9": (9, 1, 9),
    "hamming:4": (15, 11, 3),
    "hgp:7,1+x+x^3": (98, 18, 4),
    "hgp:14,1+x+x^3": (392, 18, 8),
    "hgp:21,1+x+x^3": (882, 18, 12),
    "open-hgp:7,1+x+x^3": (65, 9, 4),
    "open-hgp:14,1+x+x^3": (317, 9, 8),
    "hyperbicycle:7,2,1+x+x^3": (196, 18, 8),
    "hyperbicycle:7,3,1+x+x^3": (294, 18, 8),
    "gb:23,1+x^5+x^8+x^12,1+x+x^5+x^7": (46, 2, 9),
    "bb:12,6,x^3+y+y^2,y^3+x+x^2": (144, 12, 12),
    "lp:16,1,1,1,1,1/1,x^2,x^4,x^7,x^11/1,x^3,x^10,x^14,x^15": (544, 80, 12),
}


@pytest.mark.parametrize("recipe", FAMILIES)
def test_parameters(recipe):
    code = load(recipe)
    result = distance(code)
    assert (code.n, code.k, result.lower) == FAMILIES[recipe]
    assert result.exact
    assert len({tuple(point) for point in code.coordinates.tolist()}) == code.n


@pytest.mark.parametrize("family", RECIPES)
def test_the_example_of_each_recipe_encodes_something(family):
    assert load(f"{family}:{RECIPES[family].example}").k > 0


@pytest.mark.parametrize("name", samples())
def test_a_sample_is_what_its_summary_says(name):
    code, summary = load(name), samples()[name].summary
    stated = re.search(r"\[(\d+),(\d+),(\d+)\]", summary) or re.search(r"()()distance-(\d+)", summary)
    found = (code.n, code.k, distance(code).lower)
    assert all(text in ("", str(number)) for text, number in zip(stated.groups(), found, strict=True))


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ("torik:3", "Did you mean toric"),
        ("toric:", "positive whole number"),
        ("toric:0", "positive whole number"),
        ("toric:3,3", "takes 1 argument"),
        ("color:4", "color:5"),
        ("hgp:7,1+y", "not a polynomial in x"),
        ("hgp:7,__import__('os').getpid()", "not a polynomial"),
        ("lp:5,1,x/1", "differ in length"),
        ("open-hgp:3,1+x^3", "larger size"),
        ("toric:100000", "limit of 100,000"),
        ("hamming:99", "limit of 100,000"),
        ("surface:" + "9" * 60, "limit of 100,000"),
    ],
)
def test_a_bad_recipe(recipe, message):
    with pytest.raises(InputError, match=message):
        load(recipe)
