"""Matrices and Pauli strings as programs print them and people paste them."""

import numpy as np
import pytest

from linkedcluster.core import Code, InputError, load

H = [[1, 1, 0, 1, 0], [0, 1, 1, 0, 0], [0, 0, 0, 1, 1]]
ROWS = "1 1 0 1 0\n0 1 1 0 0\n0 0 0 1 1\n"
BOXED = "[1 1 0 1 0]\n[0 1 1 0 0]\n[0 0 0 1 1]\n"
DOTTED = ROWS.replace("0", "⋅")
HX, HZ = "1 1 1 1 0 0\n0 0 1 1 1 1\n", "1 1 0 0 0 0\n0 0 0 0 1 1\n"
FIVE = "[1 0 0 1 0 0 1 1 0 0]\n[0 1 0 0 1 0 0 1 1 0]\n[1 0 1 0 0 0 0 0 1 1]\n[0 1 0 1 0 1 0 0 0 1]"

CHECKS = {
    "R": "     [,1] [,2] [,3] [,4] [,5]\n[1,] 1 1 0 1 0\n[2,] 0 1 1 0 0\n[3,] 0 0 0 1 1",
    "R, write.csv": '"","V1","V2","V3","V4","V5"\n"1",1,1,0,1,0\n"2",0,1,1,0,0\n"3",0,0,0,1,1',
    "R, write.table": '"V1" "V2" "V3" "V4" "V5"\n"1" 1 1 0 1 0\n"2" 0 1 1 0 0\n"3" 0 0 0 1 1',
    "pandas, printed": "   0  1  2  3  4\n0  1  1  0  1  0\n1  0  1  1  0  0\n2  0  0  0  1  1\n\n[3 rows x 5 columns]",
    "pandas, tabs": "\ta\tb\tc\td\te\n0\t1\t1\t0\t1\t0\n1\t0\t1\t1\t0\t0\n2\t0\t0\t0\t1\t1",
    "pandas, a named index": "check,q0,q1,q2,q3,q4\n0,1,1,0,1,0\n1,0,1,1,0,0\n2,0,0,0,1,1",
    "pandas, named rows": ",0,1,2,3,4\nfirst check,1,1,0,1,0\nsecond check,0,1,1,0,0\nthird check,0,0,0,1,1",
    "labels with colons": "r1: 1 1 0 1 0\nr2: 0 1 1 0 0\nr3: 0 0 0 1 1",
    "labelled lists": "h1 = [1,1,0,1,0]\nh2 = [0,1,1,0,0]\nh3 = [0,0,0,1,1]",
    "Fortran": ROWS.replace("1", "1.0D+00").replace(" 0", " 0.0D+00"),
    "Julia": "3×5 Matrix{Int64}:\n" + ROWS,
    "Julia, a literal": "Bool[1 1 0 1 0; 0 1 1 0 0; 0 0 0 1 1]",
    "Julia, sparse": "julia> H\n3×5 SparseArrays.SparseMatrixCSC{Bool, Int64} with 7 stored entries:\n" + DOTTED,
    "Julia, sparse with no sizes": DOTTED,
    "Julia, sparse floats": "3×5 SparseMatrixCSC{Float64, Int64} with 7 stored entries:\n" + DOTTED.replace("1", "1.0"),
    "Julia, print": "sparse([1, 1, 2, 2, 1, 3, 3], [1, 2, 2, 3, 4, 4, 5], Bool[1, 1, 1, 1, 1, 1, 1], 3, 5)",
    "Julia, a list": "3×5 SparseMatrixCSC{Int64,Int64} with 7 stored entries:\n"
    + "".join(f"  [{i + 1}, {j + 1}]  =  1\n" for j, i in np.argwhere(np.transpose(H))),
    **{
        f"the title {title}": f"{title}\n{ROWS}"
        for title in ("Roots: 0 1", "Code 5 2 2", "BCH,5,2,2", "Zeros = [1, 2]", "Weights: 1 0 0 2 1 0", "seed: 101")
    },
    "sizes after a label": f"Parity check matrix: 3 5\n{BOXED}",
    "numbers after the rows": f"{ROWS}Row weights: 3 2 2",
    "Octave": "# Created by Octave\n# name: H\n# type: matrix\n# rows: 3\n# columns: 5\n" + ROWS,
    "semicolons between rows": "1 1 0 1 0; 0 1 1 0 0; 0 0 0 1 1",
    "Mathematica": "Out[3]= {{1, 1, 0, 1, 0}, {0, 1, 1, 0, 0},\n {0, 0, 0, 1, 1}}",
    "Sage": "sage: C.parity_check_matrix()\n" + BOXED,
    "Sage, a call": f"H = matrix(GF(2), {H})",
    "Magma, one list": "H := Matrix(GF(2), 3, 5, [1,1,0,1,0, 0,1,1,0,0, 0,0,0,1,1]);",
    "GAP, closed up": "11.1.\n.11..\n...11",
    "GAP, times one": f"H := {H} * Z(2)^0;",
    "galois": f"GF({H}, order=2)",
    "tuples": str(list(map(tuple, H))),
    "NumPy scalars": str([list(row) for row in np.array(H)]),
    "LaTeX": "H = \\begin{pmatrix}\n1 & 1 & 0 & 1 & 0 \\\\\n0 & 1 & 1 & 0 & 0 \\\\\n0 & 0 & 0 & 1 & 1\n\\end{pmatrix}",
    "qLDPC": f"ClassicalCode on 5 bits, with parity check matrix\n{np.array(H)}",
    "beside a generator": f"Generator matrix:\n[1 1 1 0 0]\n[1 0 0 1 1]\nParity check matrix:\n{BOXED}",
    "parameters alone on a line": f"[5,2,3]\nH =\n{ROWS}",
    "remarks with numbers": f"n = 5\nL = 3\n{ROWS}d = 3",
    "a comment on another matrix": f"# Orthogonal to the generator matrix\n{ROWS}",
    "the program that made it": f"# generator: make_ldpc.py\n{ROWS}",
    "columns called x": "x1,x2,x3,x4,x5\n" + ROWS.replace(" ", ","),
    "bars in a classical matrix": "# Read as: checks\n110|10\n011|00\n000|11",
    "a comment on the dual": f"# Generator matrix of the dual code\n{ROWS}",
}


@pytest.mark.parametrize("way", CHECKS)
def test_checks(from_text, way):
    assert from_text(CHECKS[way]).fingerprint == Code.classical(H).fingerprint


@pytest.mark.parametrize(
    "text",
    [
        f"G =\n{ROWS}",
        f"G = {H}",
        f"G = np.array({H})",
        f"sage: G_sys = matrix(GF(2), {H})",
        f"C := LinearCode<GF(2), 5 | {str(H)[1:-1]}>;",
        f">>> print(G)\n{np.array(H)}",
        f"# G (3 x 5)\n{ROWS}",
        f"Generators:\n{ROWS}",
        f"# Generator matrix of a self-dual code\n{ROWS}",
        f'[5, 3, 2] "My code (r = 2)" Linear Code over GF(2)\nGenerator matrix:\n{BOXED}',
        f"# generator matrix\n{ROWS}",
        f"% The generator matrix G of my code\n{ROWS}",
        f"A small code, with generator matrix\n{BOXED}",
        f"sage: C.generator_matrix()\n{BOXED}",
        f"gap> Display(GeneratorMat(C));\n{ROWS}",
        f"Vector space of degree 5 and dimension 3 over Finite Field of size 2\nBasis matrix:\n{BOXED}",
        "%%MatrixMarket matrix array integer general\n% Generator matrix\n3 5\n" + "\n".join("100110010101001"),
    ],
)
def test_a_generator_matrix_by_its_label(from_text, text):
    assert from_text(text).fingerprint == Code.from_generator(H).fingerprint
    assert from_text(text, read_as="checks").fingerprint == Code.classical(H).fingerprint


@pytest.mark.parametrize(
    "text",
    [
        f"# X checks\n{HX}# Z checks\n{HZ}",
        f"// Z stabilizers\n{HZ}\n// X stabilizers\n{HX}",
        f"# Hx 2x6\n{HX}# Hz shape (2, 6)\n{HZ}# Logical Z operator (weight 2)\n0 0 1 1 0 0",
        "X,1,1,1,1,0,0\nX,0,0,1,1,1,1\nZ_stab_1,1,1,0,0,0,0\nZ_stab_2,0,0,0,0,1,1",
        "# X stabs\nXXXXII\nIIXXXX\n# Logical qubit 0\nXXIIII\n# Z-type\nZZIIII\nIIIIZZ\nZ̄ = IIZZII",
        "1. XXXXII\n2. IIXXXX\n3. ZZIIII\n4. IIIIZZ\nIIZZII  # the logical operator",
        f"H_X\n{HX}H_Z\n{HZ}Lx:\n1 1 0 0 0 0",
        f"My [[6,2,2]] code\n$H_{{X}}$ =\n{HX}$H_{{Z}}$ =\n{HZ}",
        "hx = [1 1 1 1 0 0; 0 0 1 1 1 1]; hz = [1 1 0 0 0 0; 0 0 0 0 1 1];",
        "hx = np.array([[1,1,1,1,0,0],[0,0,1,1,1,1]])\nhz = np.array([[1,1,0,0,0,0],[0,0,0,0,1,1]], dtype=int)",
        "X1,1,1,1,1,0,0\nX2,0,0,1,1,1,1\nZ1,1,1,0,0,0,0\nZ2,0,0,0,0,1,1",
        "1 1 1 1 0 0 # X check\n0 0 1 1 1 1 # X check\n1 1 0 0 0 0 # Z check 1\n0 0 0 0 1 1 # Z check 2",
        "Stabilizers:\nXXXXII\nIIXXXX\nZZIIII\nIIIIZZ\nLogical operators:\nXXIIII\nIIZZII",
        "XXXXII\nIIXXXX\nZZIIII\nIIIIZZ\n# logicals\nXXIIII",
        "g1 = XXXXII, g2 = IIXXXX\ng3 = ZZIIII, g4 = IIIIZZ\nX_L = XXIIII",
        "stabilizers = ['XXXXII', 'IIXXXX',\n 'ZZIIII', 'IIIIZZ']\nlogicals = ['IIZZII',\n 'XXIIII']",
        "X0*X1*X2*X3 X2*X3*X4*X5 Z0*Z1 Z4*Z5",
        "$X_{0}X_{1}X_{2}X_{3}$\n$X_2 X_3 X_4 X_5$\nZ₀Z₁\n$\\sigma^z_4 \\sigma^z_5$",
        "\\begin{align}\ng_1 &= X^{\\otimes 4} \\otimes I \\otimes I \\\\\ng_2 &= IIXXXX \\\\ g_3 &= ZZIIII \\\\\n"
        "g_4 &= \\mathbb{I}IIIZZ\n\\end{align}",
        "M_1 & X&X&X&X&I&I \\\\\nM_2 & I&I&X&X&X&X \\\\\nM_3 & Z&Z&I&I&I&I \\\\\nM_4 & I&I&I&I&Z&Z \\\\ \\hline\n"
        "\\overline{X} & X&X&I&I&I&I",
        "S = \\langle XXXXII, IIXXXX, ZZIIII, IIIIZZ \\rangle",
        '[stim.PauliString("+XXXX__"), stim.PauliString("+__XXXX"),\nstim.PauliString("+ZZ____"), "____ZZ"]',
    ],
)
def test_a_css_code(from_text, text):
    expected = Code.css(*([list(map(int, row.split())) for row in half.splitlines()] for half in (HX, HZ)))
    assert from_text(text).fingerprint == expected.fingerprint


@pytest.mark.parametrize(
    "text",
    [
        f"FiveQubitCode on 5 qubits, with parity check matrix\n[{FIVE}]",
        f"Stabilizer matrix\n{FIVE}",
        "julia> MixedDestabilizer(Perfect5())\n𝒟ℯ𝓈𝓉𝒶𝒷━\n+ Z____\n𝒳ₗ━━━━━\n+ XXXXX\n"
        "𝒮𝓉𝒶𝒷━━━\n+ XZZX_\n- _XZZX\n+ X_XZZ\n+ ZX_XZ\n𝒵ₗ━━━━━\n+ ZZZZZ",
        "x0 x1 x2 x3 x4 z0 z1 z2 z3 z4\n" + FIVE.replace("[", "").replace("]", ""),
        "[[5, 1, 3]] Quantum code over GF(2^2), stabilised by:\n[1 w w 1 0]\n[0 1 w w 1]\n[1 0 1 w w]\n[w 1 0 1 w]",
        "Bounds on [[5,1]]_2\nlower bound: 3\nupper bound:\t3\nConstruction of a [[5,1,3]] quantum code:\n"
        "[1]:  [[6, 0, 4]] quantum code over GF(2^2)\n     cyclic code with generating polynomial [ w, 1, 0 ]\n"
        "[2]:  [[5, 1, 3]] quantum code over GF(2^2)\n     Shortening of [1] at { 6 }\n\n    stabilizer matrix:\n\n"
        + "\n".join(row[:10] + "|" + row[11:] for row in FIVE.splitlines())
        + "\n\nlast modified: 2006-04-03\n\nNotes\nAll codes are kept at a server. Last change: 10.06.2024",
    ],
)
def test_the_five_qubit_code(from_text, text):
    assert from_text(text).fingerprint == load("five-qubit").fingerprint


@pytest.mark.parametrize(
    ("text", "q", "row"),
    [
        ("[4, 1] Linear Code over GF(2^2)\n[  0   1   w w^2]", 4, [0, 1, 2, 3]),
        ("[4, 1] linear code over GF(4)\n[     0      1     z2 z2 + 1]", 4, [0, 1, 2, 3]),
        ("[ [ 0*Z(2), Z(2)^0, Z(2^2), Z(2^2)^2 ] ]", 4, [0, 1, 2, 3]),
        ("z = Z(4)\n   .   1 z^1 z^2", 4, [0, 1, 2, 3]),
        ("[ [ Z(7), Z(7)^2, 0*Z(7), Z(7)^0 ] ]", 7, [3, 2, 0, 1]),
        ("[ [ Z(3), Z(3^2), Z(3^2)^2, Z(3)^0 ] ]", 9, [2, 3, 4, 1]),
        ("# Field: GF(9)\n[2*a + 1 a + 2 2*a 1]", 9, [7, 5, 6, 1]),
        ("Field: GF(5)\n1 1 3 4", 5, [1, 1, 3, 4]),
        ("# Field: GF(4) Format: PowerInt\n-1 0 1 2", 4, [0, 1, 2, 3]),
    ],
)
def test_field_elements(from_text, text, q, row):
    code = from_text(text)
    assert (code.q, code.matrices["H"].toarray().tolist()) == (q, [row])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[a a 0 0]\n[0 1 0 1]", "line 1: .*--field 4"),
        ("b b b b\n0 1 0 1", "line 1: 'b' is not a number"),
        ("1 O O O\n0 1 0 1", "line 1: 'O' is not a number"),
        ("0 1 0 1\nNaN NaN 0 1", "line 2: 'NaN' is not a number"),
        ("first row is 1 1 0 0 here\n0 1 0 1", "line 1"),
        ("1\t\t1\t1\n\n1\t1\t\t1", "an empty cell"),
        (f"{HX}-----\n{HZ}", "line 3: .*between rows"),
        (f"{HX}# Hz\n{HZ}", "not every one is named"),
        (f"{H}\n{H}", "line 2: another matrix"),
        (f"G =\n{ROWS}G =\n{ROWS}", "line 6: a second matrix"),
        (f"Hx:\n{HX}Hz:", "no rows follow"),
        (f"Hx:\n{HX}Lx:\n{HZ}", "make no code"),
        ("H = [1 1 0; 0 1 1]'", "follows the matrix"),
        (f"np.array({H}).T", "follows the matrix"),
        ("[[1, 0], 1, [0, 1]]", "between rows"),
        ("[[1, 0}, [0, 1]]", "do not pair up"),
        ("[6, 3 : 6] GF(2)-Additive Code over GF(2^2)\n[1 w]", "additive"),
        ("# Field: GF(4)\n1 a w", "both a and w"),
        ("# Field: Z(4)\n1 1", "line 1: .*no field"),
        ("# Field: ternary\n1 1", "line 1: its field"),
        ("# Field: GF(6)\n1 1", "not a field size"),
        ("# Field: GF(9) Format: Powers\n1 1", "cannot be used"),
        ("# Field: GF(9) Primitive: x^2+x+2\n1 1", "cannot be used"),
        ("# Field: GF(9) PrimitiveP(x): x^2+y+x+2\n1 1", "not a primitive polynomial"),
        ("# Observables: 3\n1 1\n0 1", "fewer rows"),
        ("XXXX\n# Logical X\nXXII\n# the rest\nZZZZ", "line 4: it is not clear"),
        ("first row: 1 1 0 1\n0 1 1 0 0\n0 0 0 1 1", "same length"),
        ("90×90 SparseMatrixCSC{Bool, Int64} with 268 stored entries:\n⎡⠻⣦⡀⠀⎤\n⎣⠀⠈⠻⣦⎦", "line 2: .*braille"),
        (f"4×5 SparseMatrixCSC{{Bool, Int64}} with 9 stored entries:\n{DOTTED}", "do not all follow"),
        ("3×5 SparseMatrixCSC{Int64,Int64} with 3 stored entries:\n[1, 1] = 1\n⋮\n[3, 5] = 1", "do not all follow"),
        ("sparse([1, 1], [2, 2], [1, 1], 1, 2)", "each entry once"),
        ("sparse([1, 1], [2, 3], [1, 1], 1, 2)", "outside"),
        ("X(1) X(1) X(1)\nZ(2) Z(2) Z(2)", "qudits.*--field 3"),
        (f"Pivots: 1 1 0 1 0\n{ROWS}", "line 1: .*a row or start a title"),
        ("X(1) X(4)\nZ(1) Z(1)", "qudits.*--field 5"),
        ("# Field: GF(3)\nX(1) X(3)", "does not fit GF"),
        ("# Field: GF(3)\nX Y", "no agreed meaning"),
        ("# Field: GF(3)\nX X^2\nZ Z Z", "line 3: .*3 qudits"),
        ("# Field: GF(4)\nX X^3", "ring"),
        ("XXXX\nhello there\nZZZZ", "line 2"),
    ],
)
def test_what_is_not_understood_is_refused(from_text, text, message):
    with pytest.raises(InputError, match=message):
        from_text(text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f"Hx =\n{HX}", "one half of a pair"),
        (f"{HX}\n{HZ}", "from line 4 on stand apart"),
        (f"{BOXED}made on a Monday", "Line 4 was skipped"),
        (f"# computed from a generator matrix\n{ROWS}", "--as generator"),
        (f"# a code over GF(3)\n{ROWS}", "--field"),
        ("# Field: GF(3)\n1 4", "reduced modulo 3"),
        ("G =\n1 0 | 1 0\n0 1 | 0 1", "--as generator"),
        (f"H =\n{FIVE}\nL =\n[1 1 1 1 1 0 0 0 0 0]", "--as symplectic"),
        (f"# H transposed\n{ROWS}", "--transpose"),
        (f"# X part\n{HX}\n# Z part\n{HZ}", "stand apart"),
        ("-XX\nZZ", "Signs"),
        ("XXX XXX\nZZI III", "Spaces on line 1"),
        ("X0 X1 X2 X2", "twice"),
        ("[5,2,3] code\n1 1 0\n0 1 1", "n = 5"),
    ],
)
def test_what_is_in_doubt_is_said(from_text, text, note):
    assert note in " ".join(from_text(text).notes)


@pytest.mark.parametrize(
    "text",
    [
        "X(1) X(1) X(1) I\nZ(1) Z(2) I I\nY(1) X(1)*Z(2) X(1) Z(2)",
        "['X(1) X(1) X(1) _', 'Z(1) Z(2) _ _', 'X(1)*Z(1) X(1)Z(2) X(1) Z(2)']",
        "X(1),X(1),X(1),I\nZ(1),Z(2),I,I\nY(1),X(1)*Z(2),X(1),Z(2)",
        "XXXI\nZZ^-1II\nXZ XZ^2 X Z^2",
        "Stabilizers\ng1 = X X X I\ng2 = Z Z† I I\ng3 = XZ XZ² X Z⁻¹\nLogicals\nh1 = X(1) I I I",
        "X⊗X⊗X⊗I\nZ \\otimes Z^{-1} \\otimes I \\otimes I\nXZ ⊗ XZ^\\dagger ⊗ X ⊗ Z^{\\dagger}",
        "X0*X1*X2\nZ_0 Z_1^{-1}\nX0*Z0*X1*Z1^2*X2*Z3^2",
    ],
)
def test_pauli_strings_for_qutrits(from_text, text):
    rows = [[1, 1, 1, 0, 0, 0, 0, 0], [0, 0, 0, 0, 1, 2, 0, 0], [1, 1, 1, 0, 1, 2, 0, 2]]
    assert from_text(text, field=3).fingerprint == Code.stabilizer(rows, field=3).fingerprint


def test_pauli_strings_over_an_extension_field(from_text):
    expected = Code.stabilizer([[1, 2, 0, 0], [0, 0, 2, 1]], field=4)
    assert from_text("X(1) X(2)\nZ(2) Z(1)", field=4).fingerprint == expected.fingerprint


def test_two_sparse_matrices_from_julia(from_text):
    code = from_text("Hx = sparse([1, 1], [1, 2], [1, 1], 1, 3)\nHz = sparse([1], [3], Bool[1], 1, 3)")
    assert code.fingerprint == Code.css([[1, 1, 0]], [[0, 0, 1]]).fingerprint


def test_gauge_operators_join_the_stabilizers(from_text):
    code = from_text("Stabilizers\nXXXX\nZZZZ\nGauge operators\nXXII\nZIZI")
    assert (code.kind, code.k) == ("subsystem", 1)


def test_exponents_of_circulants(from_text, tmp_path):
    expected = Code.classical(np.block([[np.eye(3), np.roll(np.eye(3), 2, 1), np.zeros((3, 3)), np.eye(3)]]))
    for text, lift in (("0 2 -1 0", 3), ("0 5 - 3", 3), ("4 1 3\n\n0 2 -1 0", None), ('{"H": [[0, 2, -1, 0]]}', 3)):
        assert from_text(text, lift=lift).fingerprint == expected.fingerprint
    (tmp_path / "a.qc").write_text("4 1 3\n0 1 1 0")
    assert load(tmp_path / "a.qc").n == 12
    with pytest.raises(InputError, match="line 2: the entry -2"):
        from_text("0 1\n0 -2", lift=3)
    with pytest.raises(InputError, match="--lift"):
        from_text("0 7\n3 -1")
