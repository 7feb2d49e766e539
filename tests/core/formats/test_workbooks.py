"""A formula counts only if a spreadsheet has worked it out, and an error value is never passed over."""

import io
import re
import zipfile
from pathlib import Path

import pytest

from linkedcluster.core import Code, InputError

ORIGINAL = Path(__file__).parents[2] / "cases/formulas.xlsx"
ROWS = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1]]
SAVED, PENDING = '<calcPr calcId="191029"/>', '<calcPr calcId="124519" fullCalcOnLoad="1"/>'
ZEROS = ["><f>1-1</f><v>0</v>"] * 7
WORKED_OUT = [f"><f>INT({i}/4)</f><v>{i // 4}</v>" for i in range(1, 8)]
BLANK = ' t="str"><f>IF(A1=9,1,"")</f><v></v>'


def workbook(cells, settings=SAVED, program="Microsoft Excel"):
    """The two rows, and a third with these cells."""
    row = "".join(f'<c r="{column}3"{cell}</c>' for column, cell in zip("ABCDEFGH", cells, strict=False))
    with zipfile.ZipFile(ORIGINAL) as old, zipfile.ZipFile(buffer := io.BytesIO(), "w") as new:
        for name in old.namelist():
            text = old.read(name).decode().replace(PENDING, settings).replace("Microsoft Excel", program)
            new.writestr(name, re.sub('<row r="3".*</row>', f'<row r="3">{row}</row>', text))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "third"),
    [
        (workbook(WORKED_OUT), [[0, 0, 0, 1, 1, 1, 1]]),
        (workbook([*WORKED_OUT, BLANK]), [[0, 0, 0, 1, 1, 1, 1]]),
        (workbook(ZEROS, '<calcPr iterate="false"/>', "LibreOffice/7.6"), [[0] * 7]),
        (workbook([BLANK] * 7), []),
        (workbook([BLANK] * 7, PENDING), []),
    ],
    ids=["values", "an empty text beside them", "zeros from LibreOffice", "empty texts", "empty texts, pending"],
)
def test_formulas_that_were_worked_out(from_text, data, third):
    code = from_text(data)
    assert code.fingerprint == Code.classical(ROWS + third).fingerprint
    assert "Formulas, as in cell A3" in " ".join(code.notes)


@pytest.mark.parametrize(
    ("cells", "settings"),
    [
        (ZEROS, SAVED),
        (ZEROS, ""),
        (WORKED_OUT, PENDING),
        (WORKED_OUT, '<calcPr calcMode="manual" calcOnSave="0"/>'),
        (WORKED_OUT, '<calcPr calcCompleted="0"/>'),
        ([*WORKED_OUT[:6], "><f>A1</f><v></v>"], SAVED),
        ([' t="str"><f>A1</f>'] * 7, SAVED),
        ([' t="str"><f>A1</f><v></v>'] * 7, SAVED),
    ],
)
def test_formulas_that_may_not_have_been(from_text, cells, settings):
    with pytest.raises(InputError, match=r"cell .3 of 'H' has a formula"):
        from_text(workbook(cells, settings))


def test_an_empty_text_among_entries_is_an_empty_cell(from_text):
    with pytest.raises(InputError, match="line 3: an empty cell"):
        from_text(workbook([*WORKED_OUT[:3], BLANK, *WORKED_OUT[4:]]))


@pytest.mark.parametrize("value", ["#VALUE!", "#N/A", "#DIV/0!", "#NAME?", "#CALC!", "#BEZUG!", "#¡VALOR!", "Err:502"])
def test_error_values(from_text, value):
    files = [workbook([f' t="e"><f>A1</f><v>{value}</v>'] * 7), f"XX\nZZ\nYY\n{value},{value}"]
    for separator in ",;\t ":
        bad, good = separator.join([value] * 3), separator.join("110")
        files += [f"{bad}\n{good}", f"{good}\n{bad}", f"{good}\n{bad}\n{good}"]
    for data in files:
        with pytest.raises(InputError, match=f"error value '?{re.escape(value)}"):
            from_text(data)


def test_formulas_in_a_csv_file(from_text):
    with pytest.raises(InputError, match="line 2: it holds a formula"):
        from_text("1,1,0\n=INT(A1),=INT(B1),=INT(C1)")
