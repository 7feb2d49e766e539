"""The grammar of polynomials, against galois."""

import random

import galois
import pytest

from linkedcluster.core import InputError, load
from linkedcluster.core.codes.polynomials import parse_polynomial

WIDTH, HEIGHT = 5, 7
"""As they are coprime, x = t^7 and y = t^5 turn the ring into GF(2)[t] / (t^35 − 1), which galois has."""
MODULUS = galois.Poly.Degrees([WIDTH * HEIGHT, 0])


def monomial(x, y):
    return galois.Poly.Degrees([(HEIGHT * x + WIDTH * y) % (WIDTH * HEIGHT)])


def expression(chance, depth):
    """A text, and its value."""
    if not depth:
        x, y, power = chance.randrange(4), chance.randrange(4), chance.randint(-40, 40)
        spelled = chance.choice(["^{}", "^{{{}}}", "**({})"]).format(power)
        return chance.choice(
            [
                ("1", monomial(0, 0)),
                (f"x{spelled}", monomial(power, 0)),
                (f"x{x}y^{y}", monomial(x, y)),
                (f"(x^{x} y){spelled}", monomial(x * power, power)),
            ]
        )
    (a, first), (b, second) = expression(chance, depth - 1), expression(chance, chance.randrange(depth))
    power = chance.choice([0, 2, 3, 11, 10**30 + chance.randrange(99)])
    return chance.choice(
        [
            (f"{a} {chance.choice('+-')} {b}", first + second),
            (f"({a}){chance.choice(['', '*', ' ', '·'])}({b})", first * second % MODULUS),
            (rf"\left({a}\right)\cdot{{{b}}}", first * second % MODULUS),
            (f"[{a}]^{{{power}}}", pow(first, power, MODULUS)),
        ]
    )


def test_random_expressions():
    chance, sizes = random.Random(0), set()
    for trial in range(120):
        text, expected = expression(chance, trial % 4)
        terms = parse_polynomial(text, "xy", (WIDTH, HEIGHT))
        assert sum((monomial(x, y) for x, y in terms), galois.Poly.Zero()) == expected, text
        sizes.add(len(terms))
    assert len(sizes) > 5


@pytest.mark.parametrize(
    "text", ["", "1+", "(1+x", "1+x)", "(1+x]", "x^", "x^2^3", "x^1 2", "2x", "x^(1+1)", "(1+x)^-1", "x_1", "(" * 900]
)
def test_what_is_no_polynomial(text):
    with pytest.raises(InputError, match="not a polynomial"):
        parse_polynomial(text, "x", (7, 1))


@pytest.mark.parametrize(
    ("recipe", "same"),
    [
        ("hgp:7,x³+x⁻⁶+1", "hgp:7,1+x+x^3"),
        ("hgp:7,x-1", "hgp:7,1+x"),
        ("hgp:7,(1+x)^" + str(2**300), "hgp:7,1+x"),
        ("hyperbicycle:7,3,1+x+x^24", "hyperbicycle:7,3,1+x+x^3"),
        ("open-hgp:7,(1+x)^3", "open-hgp:7,1+x+x^2+x^3"),
        ("lp:7,1,1,1/1,x^8,(x^5)^2", "lp:7,1,1,1/1,x,x^3"),
    ],
)
def test_two_spellings_of_a_recipe(recipe, same):
    assert load(recipe).fingerprint == load(same).fingerprint


def test_a_power_that_no_ring_reduces_is_refused(monkeypatch):
    monkeypatch.setattr("linkedcluster.core.codes.polynomials._MOST_STEPS", 50_000)
    for power in (2**200, 2**40 - 1):
        with pytest.raises(InputError, match=r"too (high|many)"):
            load(f"open-hgp:7,(1+x)^{power}")
