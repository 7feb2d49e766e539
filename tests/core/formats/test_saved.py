"""Archives, JSON, workbooks, sparse text and Stim files: nothing in them is passed over in silence."""

import io
import json

import numpy as np
import openpyxl
import pytest
import scipy.io
from scipy import sparse

from linkedcluster.core import Code, InputError, distance, load
from linkedcluster.core.formats import alist
from linkedcluster.core.formats.files.writing import save

HX, HZ = np.array([[1, 1, 1, 1, 0, 0], [0, 0, 1, 1, 1, 1]]), np.array([[1, 1, 0, 0, 0, 0]])
MTX = "%%MatrixMarket matrix coordinate integer "


def saved(write, *arguments, **named):
    write(buffer := io.BytesIO(), *arguments, **named)
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def arrays_of(matrix, *names):
    return {"shape": matrix.shape} | {name: getattr(matrix, name).tolist() for name in names}


CSS = {
    "npy, one after the other": saved(np.save, HX) + saved(np.save, HZ),
    "npz beside a pickle": saved(np.savez, hx=HX, hz=HZ, meta=np.array({"a": 1})),
    "mat": saved(scipy.io.savemat, {"H_X": sparse.csc_array(HX * 1.0), "H_Z": HZ > 0, "L": 3, "info": {"a": 1}}),
    "mat, compressed": saved(scipy.io.savemat, {"Hx": HX, "Hz": HZ, "q": 2}, do_compression=True),
    "xlsx, two sheets": workbook(Hz=HZ.tolist(), Hx=[[], *([None, *row] for row in HX.tolist())]),
    "xlsx, one sheet": workbook(code=[["X checks"], *HX.tolist(), [], ["Z checks"], *(HZ > 0).tolist()]),
    "json, floats": json.dumps({"n": 6.0, "checks": {"X": [[0, 1.0, 2, 3], [2, 3, 4, 5]], "Z": [[0, 1]]}}),
    "json, supports": json.dumps({"x_checks": [[0, 1, 2, 3], [2, 3, 4, 5]], "z_checks": [[0, 1]]}),
    "json, dense": json.dumps({"n": 6, "Hx": HX.tolist(), "Hz": (HZ * 1.0).tolist()}),
    "json, arrays": json.dumps(
        {
            "hx": arrays_of(sparse.csc_array(HX), "indices", "indptr", "data"),
            "hz": arrays_of(sparse.coo_array(HZ), "row", "col"),
        }
    ),
    "json, strings": json.dumps({"x_stabilizers": ["XXXXII", "IIXXXX"], "z_stabilizers": ["ZZIIII"]}),
}


@pytest.mark.parametrize("way", CSS)
def test_a_css_code(from_text, way):
    assert from_text(CSS[way]).fingerprint == Code.css(HX, HZ).fingerprint


def test_supports_counted_from_one(from_text):
    text = json.dumps({"n": 6, "hx": [[1, 2, 3, 4], [3, 4, 5, 6]], "hz": [[1, 2]]})
    assert from_text(text, count_from=1).fingerprint == Code.css(HX, HZ).fingerprint
    with pytest.raises(InputError, match="--count-from 1"):
        from_text(text)


@pytest.mark.parametrize("field", [{"Q": 3}, {"q": [3]}, {"Field": "GF(3)"}, {"q": 3.0}])
def test_the_field_by_any_spelling(from_text, field):
    for content in (saved(np.savez, h=HX, **field), saved(scipy.io.savemat, {"h": HX, **field})):
        assert from_text(content).q == 3
    assert from_text(json.dumps({"h": HX.tolist(), **field})).q == 3


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (saved(np.savez, hx=HX), "one half of a pair"),
        (json.dumps({"hz": HZ.tolist()}), "one half of a pair"),
        (CSS["npz beside a pickle"], "not 'meta'"),
        (CSS["mat"], "not 'L, info'"),
        (json.dumps({"h": HX.tolist(), "lifted_by": 3}), "not 'lifted_by'"),
        (json.dumps({"h": HX.tolist(), "n": 7}), "n = 7"),
        (f"My matrix\n{MTX}general\n1 2 1\n1 1 1", "Line 1 was skipped"),
        (f"{MTX}general\n1 2 3\n1 1 1\n1 2 1\n1 1 1", "line 5"),
        ("My matrix\n" + alist.write(sparse.csr_array(HX)), "Line 1 was skipped"),
    ],
    ids=range(9),
)
def test_what_is_passed_over_is_said(from_text, content, note):
    assert note in " ".join(from_text(content).notes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(np.savez, h=HX, q=[2, 3]), "size of a field"),
        (saved(np.savez, hx=HX, Hx=HX, hz=HZ), "could be meant"),
        (saved(np.save, HX) * 3, "Name them so"),
        (saved(np.save, HX) + b"more", "follows its matrix"),
        (saved(sparse.save_npz, sparse.coo_array(np.ones((2, 2, 2)))), "3-dimensional|damaged"),
        (b"MATLAB 7.3".ljust(126) + b"IM", "-v7"),
        (saved(scipy.io.savemat, {"H": HX})[:-20], "damaged"),
        (workbook(a=HX.tolist(), b=HZ.tolist()), "second matrix"),
        (workbook(a=[[1, 1], ["=A1", "=B1"]]), "formula"),
        (workbook(a=[[1, 1, 1], [1, None, 1]]), "line 2: an empty cell"),
        ('{"h": [[1, 1]], "h": [[1, 0]]}', "twice"),
        ('{"h": [[0, 1, 2], [2, 1, 0]]}', "--field"),
        ('{"n": 5, "h": [[0, 1, 1], [2, 3]]}', "different qubits"),
        ('{"h": {"shape": [1, 3], "indices": [1, 1], "indptr": [0, 2]}}', "each entry once"),
        ('{"h": {"shape": [1, 3], "indices": [1, 3], "indptr": [1, 3]}}', "counted from 0"),
        (f"{MTX}symmetric\n% Field: GF(3)\n2 2 2\n1 2 1\n2 1 2", "line 4: it lists both triangles"),
        (f"{MTX}general sorted\n1 1 1\n1 1 1", "banner"),
        ("2 1\n2 3\n2 1\n3\n1 1\n1 0\n1 1 2\n", "line 5: the index 1 stands twice"),
        ("# Field: GF(3)\nerror(0.1) D0 L0", "binary"),
    ],
    ids=range(19),
)
def test_what_cannot_be_used_is_refused(from_text, content, message):
    with pytest.raises(InputError, match=message):
        from_text(content)


def test_stabilizers_that_the_gauge_generators_do_not_span_join_them(from_text):
    code = from_text(saved(np.savez, gx=[[1, 1, 0, 0]], gz=[[1, 0, 1, 0]], hx=[[1] * 4], hz=[[1] * 4]))
    assert (code.k, distance(code).upper) == (1, 2)


def test_both_triangles_of_a_symmetric_matrix_count_once(from_text):
    code = from_text(f"{MTX}symmetric\n3 3 4\n2 1 1\n1 2 1\n3 1 1\n3 3 1.0D+00")
    assert code.matrices["H"].toarray().tolist() == [[0, 1, 1], [1, 0, 0], [1, 0, 1]]


@pytest.mark.parametrize("stating", [0, 1])
@pytest.mark.parametrize(("line", "one"), [("GF(4)", 0), ("GF(4) Format: VectorInt", 1), ("GF(3)", 1)])
def test_one_field_line_serves_a_pair(tmp_path, stating, line, one):
    for index, name in enumerate("ab"):
        signs = [1, -1, 1, -1] if line == "GF(3)" and not index else [1] * 4
        entries = "".join(f"1 {column} {sign * one}\n" for column, sign in enumerate(signs, 1))
        comment = f"% Field: {line}\n" if index == stating else ""
        (tmp_path / name).write_text(f"{MTX}general\n{comment}1 4 4\n{entries}")
    code = load(tmp_path / "a", tmp_path / "b")
    assert (code.q, code.k, distance(code).upper) == (int(line[3]), 2, 2)


def test_a_padded_alist_with_its_rows_first(from_text):
    checks = load("hamming").matrices["H"].toarray()
    checks = np.vstack([checks, checks[0] ^ checks[1]])
    text = alist.write(sparse.csr_array(checks.T)).split("\n", 1)[1]
    assert from_text(text).fingerprint == Code.classical(checks).fingerprint
    assert from_text(text, transpose=True).n == 4


def test_a_tall_alist_that_convert_wrote_with_or_without_its_first_line(tmp_path, from_text):
    checks = load("hamming").matrices["H"].toarray()
    tall = Code.classical(
        np.array([[a, b, c] for a in (0, 1) for b in (0, 1) for c in (0, 1)] + [[1, 1, 1]]) @ checks % 2
    )
    (path,) = save(tall, tmp_path / "tall.alist")
    assert load(path).fingerprint == from_text(path.read_text().split("\n", 1)[1]).fingerprint == tall.fingerprint


@pytest.mark.parametrize(
    ("text", "d", "origin"),
    [
        ("repeat 1 { error(0.1) D0 L0\n} error(0.1) D0", 2, "line 2"),
        ("error[a{b#é](0.1) L0", 1, "line 1"),
        ("R 0\nX_ERROR(0.1) 0\nOBSERVABLE_INCLUDE(0) Z0", 1, "line 2: X0"),
        ("X_ERROR(0.1) 200000\nM 200000\nOBSERVABLE_INCLUDE(0) rec[-1]", 1, "line 1: X200000"),
        ("REPEAT 1 { X_ERROR(0.1) 0\n}\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]", 1, "line 1, pass 1: X0"),
        ("R 0\nMPAD(0.1) 0\nOBSERVABLE_INCLUDE(0) rec[-1]", 1, "line 2: a flip of L0"),
    ],
)
def test_whatever_stim_accepts(from_text, text, d, origin):
    record = distance(from_text(text)).to_json()
    assert record["upper"] == d
    assert origin in record["witness"]["origins"]


def test_a_random_flip_of_detectors_is_no_fault(from_text):
    """The outcome of qubit 1 is random and enters both detectors, so only their sum tells anything."""
    code = from_text(
        "R 0 1\nH 1\nX_ERROR(0.1) 0\nM 0 1\nDETECTOR rec[-1] rec[-2]\nDETECTOR rec[-1] rec[-2]\n"
        "OBSERVABLE_INCLUDE(0) rec[-2]"
    )
    assert distance(code).upper == 1
