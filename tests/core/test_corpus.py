"""Public files with known answers. They are read where they lie, beside the project."""

import csv
import gzip

import pytest

from linkedcluster.core import InputError, distance, load


def test_every_row_of_the_expected_answers(shared):
    with (shared / "corpus/expected.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert len(rows) >= 30
    for row in rows:
        reading = "interleaved" if "--as interleaved" in row["note"] else None
        code = load(*(shared / "corpus" / name for name in row["files"].split()), read_as=reading)
        assert (code.n, code.k) == (int(row["n"]), int(row["k"])), row
        if row["d"]:
            result = distance(code, sector="both")
            assert result.lower == result.upper == int(row["d"]), row
            for name in "XZ" if row["dX"] else "":
                assert result.sectors[name].lower == result.sectors[name].upper == int(row[f"d{name}"]), row


@pytest.mark.parametrize("method", ["linked-cluster", "bipartition"])
def test_the_papers_methods_prove_and_draw(shared, cli, method):
    for names, d in (("QDistRnd/QX80.mtx QDistRnd/QZ80.mtx", 5), ("qldpc-challenge/37-1-7.json", 7)):
        ran = cli("distance", *(shared / "corpus" / name for name in names.split()), "--method", method, "--draw")
        assert f"d = {d}, proven" in ran.out
        picture = ran.out.split(f"by {method}.")[1].rsplit("\n", 2)[0]
        assert picture.count("X") + picture.count("Z") == d


@pytest.mark.parametrize("q", [3, 7])
def test_one_file_over_several_fields(shared, q):
    code = load(shared / "corpus/QDistRnd/n5k1.mtx", field=q)
    assert (code.q, code.k, distance(code).upper) == (q, 1, 3)


def test_an_alist_over_gf64_needs_its_encoding(shared, from_text):
    text = (shared / "corpus/BCJRFormer/LDPC_N16_K8_GF64_exp.alist").read_text()
    with pytest.raises(InputError, match="Format: PowerInt"):
        from_text(text)
    code = from_text("% Format: PowerInt PrimitiveP(x): x^6+x+1\n" + text)
    assert (code.n, code.k, code.q) == (16, 8, 64)


@pytest.mark.parametrize("table", ["GF2_32", "QECC_32"])
def test_a_sample_of_the_code_tables(shared, from_text, table):
    records = gzip.decompress((shared / f"corpus/codeDistancePYPI/{table}.txt.gz").read_bytes()).decode().split("\n\n")
    sample = [record for record in records[:330:7] if record.split(",")[1] != "0"]
    assert len(sample) > 35
    for record in sample:
        code = from_text(record)
        result = distance(code)
        assert f"{code.n},{code.k},{result.lower}" == f"{code.n},{code.k},{result.upper}" == record.split()[0]


def test_the_mislabelled_record_is_pointed_out(shared, from_text):
    table = gzip.decompress((shared / "corpus/codeDistancePYPI/QECC_32.txt.gz").read_bytes()).decode()
    code = from_text(next(record for record in table.split("\n\n") if record.startswith("27,15,4")))
    assert "The file states k = 15, but its matrices give k = 14." in code.notes
