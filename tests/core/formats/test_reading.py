"""Each format, with the quirks that real files have."""

import gzip
import io
import json
import pickle
import zipfile
from functools import cache

import numpy as np
import pytest
import scipy.io
import stim
from scipy import sparse

from linkedcluster.core import Code, InputError, distance, load
from linkedcluster.core.codes.catalogue import samples
from linkedcluster.core.formats.files.pairs import with_partner

H = np.array([[1, 1, 0, 1, 0], [0, 1, 1, 0, 0], [0, 0, 0, 1, 1]])
MTX = "%%MatrixMarket matrix coordinate integer general\n"
ENTRIES = "1 1 1\n1 2 1\n1 4 1\n2 2 1\n2 3 1\n3 4 1\n3 5 1\n"


def saved(save, *arguments, **named):
    save(buffer := io.BytesIO(), *arguments, **named)
    return buffer.getvalue()


WAYS_TO_WRITE_H = {
    "spaced": "1 1 0 1 0\n0 1 1 0 0\n0 0 0 1 1",
    "unspaced, with blank rows": "11010\n\n01100\n00011\n\n",
    "floats": saved(np.savetxt, H),
    "csv with a header": "a,b,c,d,e\n1,1,0,1,0\n0,1,1,0,0\n0,0,0,1,1\n",
    "csv from pandas": ",0,1,2,3,4\n0,1,1,0,1,0\n1,0,1,1,0,0\n2,0,0,0,1,1\n",
    "semicolons and decimal commas": "1,0;1,0;0,0;1,0;0,0\n0;1;1;0;0\n;;;;\n0;0;0;1;1\n",
    "tabs, a title and comments": "My code\n# hello\n1\t1\t0\t1\t0 # first\n0\t1\t1\t0\t0\n0\t0\t0\t1\t1\n",
    "a line of sizes": "3 5\n1 1 0 1 0\n0 1 1 0 0\n0 0 0 1 1\n",
    "python list": str(H.tolist()),
    "numpy str": str(H),
    "numpy repr": repr(H.astype(np.uint8)),
    "numpy floats": str(H * 1.0),
    "numpy booleans": str(H > 0),
    "matlab": "H = [1 1 0 1 0; 0 1 1 0 0; 0 0 0 1 1];",
    "matlab, a row to a line": "H = [1 1 0 1 0\n     0 1 1 0 0\n     0 0 0 1 1];",
    "numbered columns and a field": "# Field: GF(2)\n0,1,2,3,4\n1,1,0,1,0\n0,1,1,0,0\n0,0,0,1,1",
    "alist, rows first and padded": "3 5\n3 2\n3 2 2\n1 2 1 2 1\n1 2 4\n2 3 0\n4 5 0\n1 0\n1 2\n2 0\n1 3\n3 0\n",
    "npy": saved(np.save, H > 0),
    "npz": saved(np.savez, H),
    **{
        f"scipy {kind}": saved(sparse.save_npz, sparse.coo_array(H * 1.0).asformat(kind))
        for kind in ("coo", "csc", "dia")
    },
    "mmwrite, sparse": saved(scipy.io.mmwrite, sparse.coo_array(H)),
    "mmwrite, dense": saved(scipy.io.mmwrite, H * 1.0),
    "mmwrite, pattern": saved(scipy.io.mmwrite, sparse.coo_array(H), field="pattern"),
    "repeated entries cancel": MTX + "%% comment\n\n3 5 9\n" + ENTRIES + "2 5 1\n2 5 1",
    "alist, padded": "5 3\n2 3\n1 2 1 2 1\n3 2 2\n1 0\n2 1\n2 0\n1 3\n3 0\n1 2 4\n2 3 0\n4 5 0\n",
    "alist, rows first": "3 5\n3 2\n3 2 2\n1 2 1 2 1\n1 2 4\n2 3\n4 5\n1\n1 2\n2\n1 3\n3\n",
}


@pytest.mark.parametrize("way", WAYS_TO_WRITE_H)
def test_one_matrix_in_every_format(from_text, way):
    code = from_text(WAYS_TO_WRITE_H[way])
    assert code.fingerprint == Code.classical(H).fingerprint
    assert "classical code, 3 checks on 5 bits" in code.notes[0]


SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "a legacy code page": lambda text: (text + "\n# déjà vu\n").encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "blank rows": lambda text: "\n" + text.replace("\n", " \n\n"),
    "lower case": str.lower,
    "pasted": lambda text: f"```text\n\x1b[32m{text}\x1b[0m\n```",
    "gzip": lambda text: gzip.compress(text.encode()),
}
clean = cache(load)


@pytest.mark.parametrize("saving", SAVINGS)
def test_a_file_as_people_save_it_reads_like_a_clean_one(from_text, saving):
    for name, (paths, _) in samples().items():
        code = from_text(SAVINGS[saving](paths[0].read_text(encoding="utf-8")))
        assert code.fingerprint == clean(paths[0]).fingerprint, name


@pytest.mark.parametrize(
    "content",
    [
        "ZZI\nIZZ",
        "+ZZ_\n-_zz",
        "ZZ.\n\n.ZZ",
        "Z0*Z1\n-Z1*Z2",
        '["ZZI", "IZZ"]',
        "[0 0 0|1 1 0]\n[0 0 0|0 1 1]",
        "%%MatrixMarket matrix coordinate complex general\n2 3 4\n1 1 0 1\n1 2 0 1\n2 2 0 1\n2 3 0 1",
        json.dumps({"n": 3, "k": 1, "checks": {"X": [], "Z": [[0, 1], [1, 2]]}}),
        json.dumps({"n": 3, "k": 1, "H": "ZZI IZZ", "L": "XXX ZII"}),
        saved(np.savez, H_X=np.zeros((0, 3)), H_Z=[[1, 1, 0], [0, 1, 1]]),
    ],
    ids=range(10),
)
def test_a_code_with_no_x_check_in_every_format(from_text, content):
    result = distance(from_text(content), sector="both")
    assert (result.code.kind, result.sectors["X"].upper, result.sectors["Z"].upper) == ("css", 3, 1)
    assert result.witness.pauli == "Z"


def test_a_symmetric_matrix_stored_as_one_triangle(from_text):
    square = np.array([[0, 1, 1], [1, 0, 1], [1, 1, 0]])
    for matrix in (square, sparse.coo_array(square)):
        text = saved(scipy.io.mmwrite, matrix, symmetry="symmetric")
        assert from_text(text).fingerprint == Code.classical(square).fingerprint


def test_mtxe_powers_of_a_primitive_element(from_text):
    body = "1 4 4\n1 1 0\n1 2 1\n1 3 3\n1 4 -1\n"
    assert from_text(f"{MTX}% Field: GF(8)\n{body}").matrices["H"].toarray().tolist() == [[1, 2, 3, 0]]
    other = from_text(f"{MTX}% Field: GF(2^3) PrimitiveP(x): x^3+x^2+1 Format: PowerInt\n{body}")
    one, root, cube, _ = other.matrices["H"].toarray()[0]
    assert cube == other.field.products[root, root] ^ one


def test_interleaved_and_block_columns_are_different_readings(from_text):
    rows = load("five-qubit").matrices["XZ"].toarray()
    interleaved = rows.reshape(-1, 2, 5).swapaxes(1, 2).reshape(-1, 10)
    assert from_text(str(rows), read_as="symplectic").fingerprint == load("five-qubit").fingerprint
    assert from_text(str(interleaved), read_as="interleaved").fingerprint == load("five-qubit").fingerprint
    assert any("--as symplectic" in note for note in from_text(str(rows)).notes)


def test_a_second_reading_is_named():
    x, z = samples()["gross"].paths
    assert any("gross_X.mtx gross_Z.mtx" in note for note in load(x).notes)
    assert any("Swap the files" in note for note in load(z, x).notes)
    assert len(load(x, z).notes) == 1


@pytest.mark.parametrize("names", ["QX80.mtx QZ80.mtx", "tryX.mtx tryZ.mtx", "HX_9.mtx HZ_9.mtx", "a_hx.txt a_hz.txt"])
def test_one_file_of_a_pair_finds_the_other(tmp_path, names):
    pair = tuple(tmp_path / name for name in names.split())
    pair[1].touch()
    assert with_partner(pair[1]) == pair[1:]
    pair[0].touch()
    assert with_partner(pair[0]) == with_partner(pair[1]) == pair


def test_an_error_model_with_every_construct(from_text):
    model = "error(1e-9) D0 L0\nrepeat 2 {\n  ERROR[tag](0.1) D0 D1 ^ D2 D2  # one column\n"
    model += "  shift_detectors 1\n}\nerror(1) D0"
    record = distance(from_text(model)).to_json()
    assert (record["code"]["n"], record["upper"]) == (4, 4)
    assert record["witness"]["origins"] == ["line 1", "line 3, pass 1", "line 3, pass 2", "line 6"]


def test_a_stim_circuit_names_its_faults_and_brings_its_layout(from_text):
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=3, rounds=4, after_clifford_depolarization=0.01
    )
    code, lines = from_text(str(circuit)), str(circuit).splitlines()
    record = distance(code).to_json()
    assert record["upper"] == record["lower"] == len(circuit.shortest_graphlike_error()) == 3
    assert all("DEPOLARIZE" in lines[int(origin.split()[1][:-1]) - 1] for origin in record["witness"]["origins"])
    assert len(code.coordinates) == code.n


def bomb():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("h.npy", saved(np.save, H).replace(b"(3, 5), }" + b" " * 10, b"(999999, 999999), }"))
    return buffer.getvalue()


BAD_FILES = {
    "empty": ("", "it is empty"),
    "prose": ("dear reader\nhello", "line 1: 'dear reader' is not a row"),
    "ragged": ("1 0 1\n1 0 1\n1 0", "line 3: this row has 2 entries"),
    "a slip": ("1 0 1\n1 O 1", "line 2: 'O' is not a number"),
    "a spreadsheet's error": ("1,0,1\n#DIV/0!,1,1\n0,1,1", "line 2: it holds the error value #DIV/0!"),
    "a two": ("1 0 1\n1 2 1", "line 2: .*--field 3"),
    "elided": (str(np.eye(40)), "numpy.savetxt"),
    "bad letter": ("XXZZ\nXQZZ", "line 2: 'XQZZ' is not a Pauli string"),
    "short string": ("XXZZ\nXZZ", "line 2: .*Pad"),
    "anticommuting": ("# two\nXY\nZY", "lines 2 and 3.*--as gauge"),
    "wrong count": (MTX + "3 5 8\n" + ENTRIES, "line 2: it announces 8 entries, but 7"),
    "index 0": (MTX + "3 5 1\n0 1 1", "line 3: .*count from 1"),
    "exponents over a prime field": (MTX + "% Field: GF(5) Format: PowerInt\n1 2 1\n1 1 0", "PowerInt is not read"),
    "integers over an extension": (MTX + "% Field: GF(9) Format: AdditiveInt\n1 2 1\n1 1 -1", "AdditiveInt is not"),
    "json": ('{"n": 3,\n"checks": }', "line 2: this is not valid JSON"),
    "qubit out of range": (json.dumps({"n": 2, "checks": {"X": [[0, 2]], "Z": []}}), r"checks.X\[0\]"),
    "a later version": ("# linkedcluster format: 2\n11", "Upgrade"),
    "bad model": ("error(0.1) D0\nerror(0.1) Q1", "line 2"),
    "open tag": ("error(0.1) D0\nerror[0", "line 2"),
    "pickle": (pickle.dumps(H), "neither text nor"),
    "pickle in npz": (saved(np.savez, hx=np.array([{}]), hz=H), "never loaded"),
    "huge header": (MTX + "3 1000000000 1\n1 1 1", "limit of 100,000"),
    "huge qubit": ("X0*X999999999", "limit of 100,000"),
    "huge repeat": ("repeat 1000000000000 {\nerror(0.1) D0\n}", "limit"),
    "huge array": (bomb(), "limit of 256 MB"),
    "deep list": ("[" * 5000 + "1" + "]" * 5000, "nest deeper"),
    "deep json": ('{"a":' * 5000, "nest deeper"),
    "gzip bomb": (gzip.compress(bytes(2**20)) * 300, "limit of 256 MB"),
}


@pytest.mark.parametrize("fault", BAD_FILES)
def test_a_bad_file_gets_one_message_with_its_name(from_text, fault):
    content, message = BAD_FILES[fault]
    with pytest.raises(InputError, match=f"input[,:].*{message}"):
        from_text(content)


@pytest.mark.parametrize("content", ["1 1 0\n0 1", "1,1,1\n0,1", "1 1\n1", "1 0 0\n1"])
def test_a_first_row_that_is_too_long_is_not_taken_for_a_header(from_text, content):
    with pytest.raises(InputError, match="but the first has"):
        from_text(content)


def test_names_in_a_file_decide_its_reading(from_text):
    code = load("bacon-shor:3")
    gx, gz, hx, hz = (m.toarray() for m in (*code.matrices.values(), *(s.checks for s in code.sectors.values())))
    both = from_text(saved(np.savez, hx=hx, hz=hz, gx=gx, gz=gz))
    assert (both.fingerprint, both.notes[1]) == (code.fingerprint, "It was read from gx and gz, not 'hx, hz'.")
    assert from_text(json.dumps({"stabilizers": ["XXXX", "ZZZZ"], "gauge": ["XXII", "IIXX", "ZIZI", "IZIZ"]})).k == 1
    assert from_text(saved(np.savez, G=H)).k == 3
    assert distance(from_text(json.dumps({"field": 3, "H": [[1, 1, 1, 0], [0, 1, -1, 1]]}))).upper == 3


@pytest.mark.parametrize(
    ("content", "note"),
    [("Z1 Z2\nZ2 Z3", "counts from 1"), ("# Field: GF(5)\n1 2 3 4\n1 1 1 1", "If it numbers the columns")],
)
def test_a_plausible_slip_is_pointed_out(from_text, content, note):
    assert note in from_text(content).notes[1]


def test_a_transposed_pair_names_the_option(tmp_path):
    for role, matrix in load("gross").matrices.items():
        np.save(tmp_path / role, matrix.toarray().T)
    with pytest.raises(InputError, match="use --transpose"):
        load(tmp_path / "X.npy", tmp_path / "Z.npy")
    assert load(tmp_path / "X.npy", tmp_path / "Z.npy", transpose=True).k == 12


def test_a_pair_of_unequal_widths():
    with pytest.raises(InputError, match="144 columns and the second has 7"):
        load(samples()["gross"].paths[0], samples()["hamming"].paths[0])


def test_what_is_skipped_is_said(from_text):
    notes = " ".join(from_text("Checks\n1,1,0,\n0,1,1,").notes)
    assert all(text in notes for text in ("2 checks on 3 bits", "Line 1 was skipped", "not taken for a column"))
