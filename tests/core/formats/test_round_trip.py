"""What is written reads back as the same code, and what is damaged raises nothing but our own error."""

from contextlib import suppress

import numpy as np
import pytest
from random_codes import KINDS, random_code

from linkedcluster.core import Code, InputError, load
from linkedcluster.core.codes.catalogue import samples
from linkedcluster.core.formats.files.writing import SUFFIXES, save


def rows_of(code):
    """A file of operators keeps no all-zero row, as such a row is neither an X nor a Z check."""
    return (
        code.kind,
        code.q,
        code.n,
        {role: [r for r in m.toarray().tolist() if any(r)] for role, m in code.matrices.items()},
    )


@pytest.mark.parametrize("suffix", [".mtx", ".json", ".npz", ".txt", ".csv", ".mtx.gz"])
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_code_over_several_fields(tmp_path, kind, suffix):
    for seed, q in enumerate((2, 2, 3, 4, 9)):
        code = random_code(kind, q, seed)
        for stem in ("whole", f"pair{seed}_{'X' if 'X' in code.matrices else 'H'}"):
            assert rows_of(load(*save(code, tmp_path / f"{stem}{suffix}"))) == rows_of(code), (seed, stem)


@pytest.mark.parametrize("suffix", [".alist", ".npy"])
@pytest.mark.parametrize("kind", ["classical", "css", "detector-model"])
def test_formats_that_hold_a_bare_matrix(tmp_path, kind, suffix):
    for seed in range(6):
        code = random_code(kind, 2, seed)
        assert load(*save(code, tmp_path / f"code{seed}{suffix}")).fingerprint == code.fingerprint, seed


def test_error_models(tmp_path):
    for seed in range(8):
        code = random_code("detector-model", 2, seed)
        assert load(*save(code, tmp_path / "model.dem")).fingerprint == code.fingerprint


@pytest.mark.parametrize("suffix", [".mtx", ".json", ".npz", ".txt"])
def test_the_layout_survives(tmp_path, suffix):
    code = load("toric:3")
    back = load(*save(code, tmp_path / f"code{suffix}"))
    assert (back.coordinates.tolist(), back.period) == (code.coordinates.tolist(), code.period)


def test_a_format_that_would_change_the_code_is_refused(tmp_path):
    for code, name in (
        (load("five-qubit"), "a.alist"),
        (Code.classical([[1, 2]], field=3), "b.npy"),
        (load("shor"), "c.dem"),
    ):
        with pytest.raises(InputError, match=r"Use \.mtx"):
            save(code, tmp_path / name)
    assert not list(tmp_path.iterdir())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", [*SUFFIXES, ".json.gz", "samples"])
def test_damaged_files(tmp_path, from_text, suffix):
    originals = [sample.paths[0] for sample in samples().values()] if suffix == "samples" else []
    for name in () if originals else ("memory", "surface:3", "five-qudit", "hexacode"):
        with suppress(InputError):
            originals += save(load(name), tmp_path / f"{name[:4]}{suffix}")
    random, refused = np.random.default_rng(0), 0
    for trial in range(100):
        data = bytearray(originals[trial % len(originals)].read_bytes())
        for place in random.integers(len(data), size=trial % 3):
            data[place] = random.choice(list(b'0129-+.eXZ[]{}|,\n #"')) if trial % 2 else random.integers(256)
        try:
            code = from_text(bytes(data if trial % 3 else data[: random.integers(len(data))]))
        except InputError as error:
            refused += str(error).isprintable()
        else:
            assert 0 <= code.k <= code.n
    assert refused > 10
