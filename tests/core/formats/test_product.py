"""The hypergraph product of classical codes from files, samples and recipes."""

from itertools import product

import galois
import numpy as np
import pytest
from scipy import io, sparse

from linkedcluster.core import InputError, distance, load
from linkedcluster.core.formats.files.command_line import options_of
from linkedcluster.core.results.notebook.entry import lasting_source
from linkedcluster.tui.text.arguments import load_code


def words(field, checks):
    """Every word that passes the checks."""
    every = field(list(product(range(field.order), repeat=checks.shape[1])))
    return every[~np.array(np.add.reduce(every[:, None] * checks[None], axis=2)).any(axis=1)]


def classical(field, checks):
    weights = np.count_nonzero(np.array(words(field, checks)), axis=1)
    return round(np.log(len(weights)) / np.log(field.order)), min(weights[weights > 0], default=np.inf)


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_k_and_d_follow_from_the_classical_codes(tmp_path, q):
    field, random = galois.GF(q, compile="python-calculate"), np.random.default_rng(q)
    for shapes in ([(2, 3), (3, 4)], [(3, 3), (2, 3)], [(3, 2), (4, 3)], [(2, 4), (2, 3)]):
        h1, h2 = (field(random.integers(q, size=shape)) for shape in shapes)
        np.savez(tmp_path / "both", np.array(h1), np.array(h2))
        code = load(tmp_path / "both.npz", read_as="product", field=q)
        (k1, d1), (k2, d2), (t1, e1), (t2, e2) = (classical(field, h) for h in (h1, h2, h1.T, h2.T))
        assert (code.q, code.n, code.k) == (q, np.prod(shapes, axis=0).sum(), k1 * k2 + t1 * t2)
        x, z = (field(code.matrices[role].toarray()) for role in "XZ")
        assert not np.array(np.add.reduce(x[:, None] * z[None], axis=2)).any()
        if code.k:
            assert distance(code).upper == min([d1, d2] * bool(k1 * k2) + [e1, e2] * bool(t1 * t2))


def test_both_distances_against_brute_force():
    code = load("repetition:2", "repetition:4", read_as="product")
    result, every = distance(code, sector="both"), np.array(list(product((0, 1), repeat=code.n)))
    x, z = (code.matrices[role].toarray() for role in "XZ")
    for name, checks, others in (("Z", x, z), ("X", z, x)):
        trivial = {tuple(np.array(picks) @ others % 2) for picks in product((0, 1), repeat=len(others))}
        least = min(word.sum() for word in every[~(every @ checks.T % 2).any(axis=1)] if tuple(word) not in trivial)
        assert result.sectors[name].upper == least == {"Z": 2, "X": 4}[name]


@pytest.mark.parametrize(
    ("text", "parameters"),
    [
        ("hamming", (58, 16, 3)),
        ("hamming repetition:5", (47, 4, 3)),
        ("repetition:5 hamming:3", (47, 4, 3)),
        ("repetition:1 repetition:3", (3, 1, 1)),
        ("hamming --transpose", (58, 16, 3)),
    ],
)
def test_samples_and_recipes_and_their_source(text, parameters):
    code = load_code(options_of(f"{text} --as product"))
    assert (code.n, code.k, distance(code).upper) == parameters
    assert load_code(options_of(lasting_source(code))).fingerprint == code.fingerprint
    assert len(np.unique(code.coordinates, axis=0)) == code.n


def test_it_is_the_construction_of_the_recipes(tmp_path):
    (tmp_path / "band.txt").write_text("1 1 0\n0 1 1\n")
    code, recipe = load(tmp_path / "band.txt", read_as="product"), load("open-hgp:3,1+x")
    assert (code.fingerprint, code.coordinates.tolist()) == (recipe.fingerprint, recipe.coordinates.tolist())


def test_lifted_and_transposed(tmp_path, cli):
    (tmp_path / "base.txt").write_text("0 0\n0 1\n0 3\n")
    record = cli("info", tmp_path / "base.txt", "repetition:3", "--as", "product", "--lift", 7, "--transpose", "--json")
    assert (record.json["code"]["n"], record.json["code"]["k"]) == (21 * 3 + 14 * 2, 8)


def test_a_file_follows_the_other_ones_field_and_its_own_label(tmp_path):
    (tmp_path / "g.txt").write_text("# Generator matrix\n1 1 1\n")
    code = load(tmp_path / "g.txt", "ternary-golay", read_as="product")
    assert (code.q, code.k) == (3, 6)
    assert any("H1: Its checks were worked out" in note for note in code.notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *((f"hamming {name}", f"^{name}: it holds a quantum") for name in ("gross", "steane", "surface", "toric:3")),
        ("five-qudit", "quantum code"),
        ("bacon-shor", "quantum code"),
        ("hook", "an error model"),
        ("memory", "an error model"),
        ("ternary-golay repetition:3", r"GF\(3\) and the second over GF\(2\)"),
        ("hamming:3 --field 3", "give a file"),
        ("hamming:3 --transpose", "not recipes"),
        ("repetition:90000", "past the limit"),
        ("hamming hamming --observable 0", "circuits and error models"),
    ],
)
def test_what_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        load_code(options_of(f"{text} --as product"))


def test_too_many_entries_are_refused_before_they_are_made(tmp_path, monkeypatch):
    io.mmwrite(tmp_path / "full.mtx", sparse.coo_array(np.ones((220, 220), int)))
    monkeypatch.delattr(sparse, "kron")
    with pytest.raises(InputError, match="non-zero entries is past the limit"):
        load(tmp_path / "full.mtx", read_as="product")
