"""One matrix as many tools print it. Each form reads as the same checks, or is refused."""

import bz2
import gzip
import json
import pprint

import numpy as np
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes import InputError, load_code
from tests import oracle
from tests.codes.loading.test_code_files import matrix_of

N = 7
EDGES = oracle.all_edges(N)
UPPER = [(i, j) for i in range(N) for j in range(i, N)]
H = np.array([[int(edge in check) for edge in EDGES] for check in oracle.slope_checks(N)])
H_UPPER = H[:, [EDGES.index((j, i)) for i, j in UPPER]]
LISTS = str(H.tolist())


def lines(joint=" ", before="", after="", matrix=H):
    return "".join(f"{before}{joint.join(map(str, row))}{after}\n" for row in matrix)


def named(pattern, joint=",", first=0):
    return joint.join(pattern.format(i + first, j + first) for i, j in UPPER) + "\n"


def r_blocks():
    return "".join(
        "     " + " ".join(f"[,{k + 1}]" for k in part) + "\n"
        + "".join(f"[{r + 1},] " + " ".join(map(str, row[part])) + "\n" for r, row in enumerate(H))
        for part in (list(range(15)), list(range(15, 28)))
    )  # fmt: skip


def cut(text, mark, width):
    """Each line in pieces of `width` characters, with `mark` between them."""
    pieces = ([row[k : k + width] for k in range(0, len(row), width)] for row in text.splitlines())
    return "".join(mark.join(row) + "\n" for row in pieces)


def framed(left, right, matrix=H):
    """With tall brackets, of which `left` and `right` hold the top, the middle and the bottom."""
    rows = lines("  ", matrix=matrix).splitlines()
    drawn = [text for row in rows for text in (row, " " * len(row))][:-1]
    parts = [0, *[1] * (len(drawn) - 2), 2]
    return [left[k] + text + right[k] for k, text in zip(parts, drawn, strict=True)]


TALL = framed("⎡⎢⎣", "⎤⎥⎦")
TYPE = (
    "\n             ZZ 14       ZZ 28\no2 : Matrix (--)   <--- (--)\n              2           2\n"
)

FORMS = {
    "cut at a backslash": cut(lines(" ", " ").replace("0", "."), "\\\n", 39),
    "hanging indent": cut(lines(",", after=","), "\n  ", 40),
    "hanging indent, equal halves": cut(lines(",", after=","), "\n  ", 28),
    "tall brackets": "\n".join(TALL),
    "tall brackets, in strips": "".join(f"{row[:51]} ↪\n" for row in TALL) + "\n"
    + "".join(f"↪ {row[51:]}\n" for row in TALL),
    "a prompt in the middle": "\n".join(
        ("(%o1)" * (k == 13)).ljust(9) + row for k, row in enumerate(framed(["[ "] * 3, [" ]"] * 3))
    ),
    "bars and a type": "o2 =" + lines(" ", "     | ", " |")[4:] + TYPE,
    "bars, in strips": "o2 =" + lines(" ", "     | ", matrix=H[:, :14])[4:] + "     " + "-" * 30
    + "\n" + lines(" ", "     ", " |", H[:, 14:]) + TYPE,
    "numpy scalars": str([list(row) for row in H]),
    "numpy booleans": str([list(row) for row in H.astype(bool)]),
    "an index with a gap": "," + lines(",", matrix=[range(28)])
    + "".join(f"{k + (k > 2)}," + lines(",", matrix=[row]) for k, row in enumerate(H)),
    "pandas blocks": "   " + lines(" ", after="  \\", matrix=[range(15)])
    + "".join(f"{k}  " + lines(matrix=[row[:15]]) for k, row in enumerate(H)) + "\n   "
    + lines(matrix=[range(15, 28)])
    + "".join(f"{k}  " + lines(matrix=[row[15:]]) for k, row in enumerate(H)),
    "parameters": "[28, 15] linear code\n" + lines(" ", "[", "]"),
    "list": LISTS,
    "tuples": str(tuple(map(tuple, H.tolist()))),
    "booleans": json.dumps(H.astype(bool).tolist(), indent=2),
    "json object": json.dumps({"H": H.tolist()}),
    "pprint": pprint.pformat(H.tolist()),
    "numpy str": str(H.astype(float)),
    "numpy repr": repr(H.astype(np.uint8)),
    "python": f"import numpy as np\n\nH = np.array({LISTS}, dtype='uint8')  # checks\n",
    "galois": f"GF({LISTS}, order=2)",
    "sage": lines(" ", "[", "]"),
    "sage, subdivided": lines(" ", "[", "]").replace("0 0]", "0|0]"),
    "sage source": f"H = matrix(GF(2), {LISTS})",
    "magma": f"H := Matrix(GF(2), 14, 28, {H.ravel().tolist()}); // checks",
    "magma, wrapped": "".join(f"[{str(r[:20])[1:-1]}\n    {str(r[20:])[1:-1]}]\n" for r in H),
    "gap": LISTS.replace("0", "0*Z(2)").replace("1", "Z(2)^0"),
    "gap source": f"H := {LISTS} * One(GF(2));;",
    "gap display": lines().replace("0", "."),
    "mathematica": "(* checks *)\nH = " + LISTS.replace("[", "{").replace("]", "}") + ";",
    "matlab": "% checks\nH = [\n" + lines(after="; % a check") + "];\n",
    "matlab, continued": "H = logical([ ...\n" + lines(", ", after="; ...") + "]);",
    "mat2str": "[" + lines(after=";").replace("\n", "")[:-1] + "]",
    "octave": f"H =\n\n Columns 1 through 26:\n\n{lines(matrix=H[:, :26])}\n"
    f" Columns 27 and 28:\n\n{lines(matrix=H[:, 26:])}",
    "octave save": "# Created by Octave\n# name: H\n# type: matrix\n# rows: 14\n" + lines(),
    "julia": "14\u00d728 Matrix{Int64}:\n" + lines("  ", " "),
    "r": r_blocks(),
    "latex": "\\[ H = \\left(\\begin{array}{*{28}{c}}\n" + lines(" & ", after=" \\\\")
    + "\\end{array}\\right) \\]",
    "size line": "14 28\n" + lines(),
    "titles": "C2 (n = 7), version 1, k + l = m mod 7 in Z_7\nParity-check matrix over GF(2)\n"
    + lines(","),
    "families": "# S\n" + lines(matrix=H[:5]) + "\n# more\n" + lines(matrix=H[5:7]) + "\n"
    + lines(matrix=H[7:]),
    "remarks": "# unlike field:3, and not expanded from GF(2^4)\n# nodes in GF(8)\n" + lines(),
    "row labels": "".join(f"S{k}: {row}\n" for k, row in enumerate(H.tolist())),
    **{
        f"header {pattern}": named(pattern, joint) + lines(joint, matrix=H_UPPER)
        for pattern, joint in [
            *((p, ",") for p in ("e{}_{}", "{}-{}", '"({}, {})"', "({},{})", "e{}{}", "X{}.{}")),
            *(("x[{}][{}]", " "), ("Edge {} {}", ","), ("e_{{{},{}}}", "\t"), ('"{},{}"', ";")),
            *(("$e_{{{}{}}}$", ","), ("(np.int64({}), np.int64({}))", " ")),
        ]
    },
    "header in a comment": "# " + named("e{}_{}") + lines(",", matrix=H_UPPER),
    **{
        f"edges as labels {pattern}": "".join(
            pattern.format(i, j) + lines(joint, matrix=[row])
            for (i, j), row in zip(UPPER, H_UPPER.T, strict=True)
        )
        for pattern, joint in [
            *((p, ",") for p in ("e{}_{},", '"e_{{{},{}}}",', '"({}, {})",')),
            ("({}, {})  ", " "),
        ]
    },
}  # fmt: skip


def load(tmp_path, text, name="code.txt", **options):
    (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_code(tmp_path / name, **options)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
def test_a_printed_form_reads_as_the_matrix(form, tmp_path):
    assert matrix_of(load(tmp_path, FORMS[form])) == H.tolist()


def test_binary_and_compressed_files(tmp_path):
    np.savez(tmp_path / "dense.npz", H=H, n=N)
    scipy.io.savemat(tmp_path / "h.mat", {"H": H.astype(float)})
    scipy.io.savemat(tmp_path / "old.mat", {"H": H.astype(float)}, format="4")
    found = [load_code(tmp_path / name) for name in ("dense.npz", "h.mat", "old.mat")]
    found += [load(tmp_path, pack(LISTS.encode())) for pack in (gzip.compress, bz2.compress)]
    assert all(matrix_of(code) == H.tolist() for code in found)
    np.savez(tmp_path / "dense.npz", H=H, G=H)
    scipy.io.savemat(tmp_path / "h.mat", {"H": H, "G": H})
    for name in ("dense.npz", "h.mat"):
        with pytest.raises(InputError, match="save one alone"):
            load_code(tmp_path / name)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("% GF(3) on 7 nodes\n" + lines(), "Give --q"),
        ("matrix over Z/4Z\n" + lines(), "no field"),
        (lines(" ", "[", "]") + "\nOrder:\n20", "line 16, 'Order:', is not understood"),
        ("structure(c(0L, 1L, 1L,\n0L, 1L, 0L), dim = c(2L, 3L))", "line 1, .* stands 'structure'"),
        (
            "<with shape (9, 15)>\n  Coords\tValues\n  (0, 1)\t1\n  (0, 2)\t1\n  (1, 0)\t1",
            "line 3, .* sparse matrix",
        ),
        ("0 0 1 0 1\n" * 153, "not 5"),
        (f"A = {LISTS}\nB = {LISTS}", "2 matrices"),
        (f"[{lines()}]\n\n[{lines()}]", "2 matrices"),
        (f"First\n{lines()}Second\n{lines()}", "two matrices"),
        (f"# name: A\n{lines()}# name: B\n{lines()}", "several matrices"),
        (FORMS["latex"] * 2, "2 matrices"),
        (FORMS["latex"] + "^T", "not understood"),
        *((f"H = {LISTS}{suffix}", "not understood") for suffix in ("'", ".T", "; H(1, 2) = x")),
        *((f"{call}({LISTS})", "not understood") for call in ("transpose", "null_space", "1 - ")),
        (LISTS[:-1], "never closed"),
        ("[" * 100 + "0, 1" + "]" * 100, "nested too deeply"),
        (np.array2string(H, threshold=10), "printed in short"),
        ("first " + lines(), "row 0"),
        (lines(matrix=H[:1], after=" a check") + lines(matrix=H[1:]), "row 0"),
        ("15 28\n" + lines(), "size 15 x 28"),
        ("0\n1\n1\n", "one column"),
        (named("e{}_{}").replace("e0_1", "e2_0") + lines(","), "2-0 twice"),
        (named("e{}_{}").replace("e0_1", "other") + lines(","), "names 27 edges"),
        ("3 1 5\n\n0 2 -1\n", "line 1, '3 1 5', is not understood: .* --q"),
        (b"\x80\x04pickled", "could run code"),
        (gzip.compress(LISTS.encode(), mtime=0)[:-9], "damaged"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_not_understood_is_refused(text, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, text)


def test_the_options_of_a_reading(cli, tmp_path):
    assert matrix_of(load(tmp_path, lines(matrix=H_UPPER), edge_order="upper")) == H.tolist()
    assert matrix_of(load(tmp_path, lines(matrix=H.T), transpose=True)) == H.tolist()
    assert matrix_of(load(tmp_path, "basis\n" + lines(), generator=False)) == H.tolist()
    loopless = matrix_of(load(tmp_path, "1 1 0\n", loops=False))
    assert [[EDGES[k] for k in np.flatnonzero(row)] for row in loopless] == [
        [(1, 0), (2, 0)], [(0, 0)], [(1, 1)], [(2, 2)]
    ]  # fmt: skip
    with pytest.raises(InputError, match="contradict"):
        load(tmp_path, FORMS["header {}-{}"], edge_order="lower")

    (tmp_path / "u.csv").write_text(lines(matrix=H_UPPER.T))
    for line in ("verify --rho 2", "rank", "distance", "search --rho 2", "export -o h.json"):
        status, output, _ = cli(line + " u.csv --transpose --edge-order upper")
        assert (status, output.count("read as"), "upper-triangle" in output) == (0, 1, True)
    assert "for files" in cli("verify c2 7 --transpose")[2]


@given(oracle.small_codes(least=2, most=5))
def test_a_generator_matrix_spans_the_code(drawn):
    n, words = drawn
    edges = oracle.all_edges(n)
    rows = np.array([[edge in word for edge in edges] for word in words]).reshape(-1, len(edges))
    code = graphcodes.from_matrix(rows, generator=True, shape="{}x{}".format(*rows.shape))
    assert not any(code.violated(word) for word in words)
    assert graphcodes.rank(code).dimension == oracle.column_rank(words, edges)


def test_a_declared_gf2_reduces_modulo_2(tmp_path):
    text = (
        "%%MatrixMarket matrix coordinate integer general\n% Field: GF(2)\n1 3 2\n1 1 -1\n1 2 2\n"
    )
    assert matrix_of(load(tmp_path, text)) == [[1, 0, 0]]
    ternary = load(tmp_path, text.replace("GF(2)", "GF(3)"))
    assert ternary.parity_check_matrix().tolist() == [[2, 2, 0]]


PIECES = st.sampled_from([*"[](){};,.#%'\"\n\t-=&\\|?xG2", "...", "/*", "H = ", "\n\n", "word"])


@pytest.mark.slow
@settings(max_examples=1500)
@given(
    st.sampled_from(sorted(FORMS)), st.lists(st.tuples(st.integers(0, 10**5), PIECES), max_size=2)
)
def test_added_text_never_changes_a_row_in_silence(tmp_path, form, insertions):
    """A mark may comment a row out, or blur a header. Otherwise it is the matrix, or an error."""
    text = FORMS[form]
    for place, piece in insertions:
        place %= len(text)
        text = text[:place] + piece + text[place:]
    try:
        found = matrix_of(load(tmp_path, text))
    except InputError:
        return
    comments = any(piece in ("#", "%", "/*") for _, piece in insertions)
    assert found == H.tolist() or comments or "header" in form or "labels" in form, text


def test_a_family_may_return_a_frame():
    class Frame:  # what graphcodes uses of a pandas DataFrame
        ndim, index, columns, to_numpy = 2, range(len(H)), UPPER, None

        def __array__(self, dtype=None, copy=None):
            return H_UPPER

    assert matrix_of(load_code(lambda n: Frame(), N)) == H.tolist()
