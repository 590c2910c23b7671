"""Matrices over larger fields and on other graphs, in and out."""

import json
import re
from contextlib import suppress
from pathlib import Path

import galois
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

from graphcodes import InputError, from_matrix, load_code
from graphcodes.codes.code.provenance import provenance
from graphcodes.codes.loading.node_lists import read_symmetries
from graphcodes.codes.loading.writing import MATRIX_FORMATS, options_to_read, write_code

DISKS = "disks:4x1"
MTX = "%%MatrixMarket matrix coordinate integer general\n"
# In GF(4), x = 2 and x^2 = x + 1 = 3.
FOUR = [[1, 1, 1, 0], [3, 2, 0, 1]]
# In GF(7), the least primitive root is 3, whose powers are 1, 3, 2, 6, 4, 5.
SEVEN = [[1, 3, 2, 0], [6, 4, 5, 1]]
# In GF(9), x^2 = x + 1, so the powers of x are 1, 3, 4, 7, 2, 6, 8, 5.
NINE = [[3, 4, 7, 0], [2, 6, 8, 1]]
# In GF(16), x^4 = x + 1, and GF(4) holds x^5 = 6 and x^10 = 7.
SIXTEEN = [[2, 6, 7, 0], [3, 1, 8, 1]]

DECLARED = [
    (4, FOUR, "[ [ Z(2)^0, Z(2)^0, Z(2)^0, 0*Z(2) ],\n  [ Z(2^2)^2, Z(4), 0*Z(2), Z(2)^0 ] ]"),
    (4, FOUR, "z = Z(4)\n   1   1   1   .\n z^2 z^1\\\n   .   1\n"),
    (4, FOUR, "2 x 4 dense matrix over Finite Field in a of size 2^2\n[1 1 1 0]\n[a + 1 a 0 1]"),
    (4, FOUR, "[4, 2, 3] Linear Code over GF(2^2)\nParity checks:\n[1 1 1 0]\n[$.1^2 $.1 0 1]"),
    (4, FOUR, "F<w> := GF(4);\nH := Matrix(F, 2, 4, [1, 1, 1, 0, w^2, w, 0, 1]);"),
    (4, FOUR, "H = matrix(GF(4), [[1, 1, 1, 0], [z2 + 1, z2, 0, 1]])"),
    (4, FOUR, f"GF({FOUR}, order=2^2)"),
    (4, FOUR, f"H = galois.GF(4)({FOUR})"),
    (
        4,
        FOUR,
        "over $\\mathbb{F}_4$\n\\begin{pmatrix}1&1&1&0\\\\\\alpha^{2}&\\alpha&0&1\\end{pmatrix}",
    ),
    (4, FOUR, "\x1b[32mfield\xa0of\xa0size\xa04\x1b[0m\n1 1 1 0\n3 2 0 1"),
    (4, FOUR, "# q = 4\n1110\n3201"),
    (4, FOUR, "4 2 4\n2 3\n2 2 1 1\n3 3\n1 1 2 3\n1 1 2 2\n1 1 0 0\n2 1\n1 1 2 1 3 1\n1 3 2 2 4 1"),
    (4, FOUR, MTX + "% GF(4)\n2 4 6\n1 1 1\n1 2 1\n1 3 1\n2 1 3\n2 2 2\n2 4 1"),
    (
        4,
        FOUR,
        MTX + "% Field: GF(2^2) PrimitiveP(x): x^2+x+1 Format: PowerInt\n"
        "2 4 7\n1 1 0\n1 2 0\n1 3 0\n1 4 -1\n2 1 2\n2 2 1\n2 4 0",
    ),
    (4, FOUR, json.dumps({"q": 4, "matrix": FOUR})),
    (7, SEVEN, "[[Z(7)^0, Z(7), Z(7)^2, 0*Z(7)], [Z(7)^3, Z(7)^4, Z(7)^5, Z(7)^0]]"),
    (7, SEVEN, f"H := {SEVEN} * Z(7)^0;"),
    (7, SEVEN, "[Mod(1, 7), Mod(3, 7), Mod(2, 7), 0; Mod(6, 7), Mod(4, 7), Mod(5, 7), 1]"),
    (7, SEVEN, "2 x 4 matrix over GF(7)\n1, 3, 2, 0\n-1,-3,-2, 1"),
    (7, SEVEN, "// GF(7)\n1, 3, 2,\n  0,\n-1,-3,-2,\n  1"),
    (7, SEVEN, "entries mod 7\n,0,1,2,3\n0,1,3,2,0\n1,6,4,5,1"),
    (7, SEVEN, "% GF(7)\n2 4\n1.0 3.0 2.0 0.0\n6.0e+00 4 5 1"),
    (
        9,
        NINE,
        "GF([[\u03b1, \u03b1 + 1, 2\u03b1 + 1, 0], [2, 2\u03b1, 2\u03b1 + 2, 1]], order=3^2)",
    ),
    (9, NINE, "// GF(9)\na, a2,(-a+1),0,\n-1,-a,a6,1"),
    (16, SIXTEEN, "[[Z(2^4), Z(2^2), Z(2^2)^2, 0*Z(2)], [Z(2^4)^4, Z(2)^0, Z(2^4)^3, Z(2)^0]]"),
    (16, [[4, 8, 3, 6], [12, 11, 1, 0]], "// GF(16)\na2,a3,a4,\n  a5,\na6,a7,1,\n  0"),
    (16, SIXTEEN, "GF([[a,\n a^5, a^10, 0],\n [a + 1, 1, a^3,\n 1]], order=2^4)"),
    (16, SIXTEEN, "GF(16)\n0x02 0x06 0x07 0x00\n0x03 0x01 0x08 0x01"),
]


def load(tmp_path, text, **options):
    (tmp_path / "code.txt").write_bytes(text.encode())
    return load_code(tmp_path / "code.txt", **options)


def rows(code):
    return code.parity_check_matrix().tolist()


@pytest.mark.parametrize(("q", "matrix", "text"), DECLARED, ids=range(len(DECLARED)))
def test_a_declared_field_needs_no_option_and_takes_no_other(q, matrix, text, tmp_path):
    for options in ({}, {"q": q}):
        code = load(tmp_path, text, graph=DISKS, **options)
        assert (code.q, rows(code)) == (q, matrix)
    assert f"over GF({q})" in provenance(code).reading
    assert DISKS in provenance(code).reading
    with pytest.raises(InputError, match="contradicts"):
        load(tmp_path, text, graph=DISKS, q=5)


@pytest.mark.slow
@settings(max_examples=600)
@given(st.sampled_from(DECLARED), st.integers(0, 999), st.integers(0, 3), st.text(max_size=3))
def test_damage_gives_a_code_or_an_input_error(tmp_path, form, place, cut, junk):
    text = form[2]
    place %= len(text)
    with suppress(InputError):
        assert load(tmp_path, text[:place] + junk + text[place + cut :], graph=DISKS).n == 4


@pytest.mark.parametrize(
    "title",
    [
        "GF(2^8), modulus 0x11B",
        "GF(256) modulo x^8+x^4+x^3+x+1",
        "q = 256, modulus = 283",
        "GF(256)\n# irreducible_poly: x^8 + x^4 + x^3 + x + 1",
    ],
)
def test_a_declared_modulus(title, tmp_path):
    text = f"# {title}\n1 1 1 0\n200 2 0 1"
    assert (
        "GF(256) modulo x^8 + x^4 + x^3 + x + 1"
        in provenance(load(tmp_path, text, graph=DISKS)).reading
    )
    with pytest.raises(InputError, match="contradicts"):
        load(tmp_path, text, graph=DISKS, modulus=0x11D)


def test_a_galois_array_brings_its_field():
    array = galois.GF(8, irreducible_poly="x^3+x^2+1", compile="python-calculate")(SEVEN)
    for matrix in (array, list(array)):
        code = from_matrix(matrix, graph=DISKS, generator=False)
        assert (code.q, code.field.modulus, rows(code)) == (8, 0b1101, SEVEN)
    assert load_code(lambda n: array, graph="array:2x2").q == 8
    for options in ({"q": 16}, {"modulus": 0b1011}):
        with pytest.raises(InputError, match="contradicts"):
            from_matrix(array, graph=DISKS, **options)


@pytest.mark.parametrize("form", [list, np.array, scipy.sparse.coo_array])
def test_entries_must_lie_in_the_field(form):
    assert rows(from_matrix(form([[1, -1, 0, 2]]), graph=DISKS, q=5)) == [[1, 4, 0, 2]]
    for q, entry in ((5, 5), (5, -5), (5, 0.5), (4, -1), (None, -1), (256, 256), (5, np.nan)):
        with pytest.raises(InputError, match="row 0, column 1"):
            from_matrix(form([[1, entry, 0, 1]]), graph=DISKS, q=q)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("1 1 1 1\n1 2 3 7", {"q": 7}, "line 2, '1 2 3 7', .* element of GF.7., from 0 to 6"),
        ("[[1, 2, 3, 4], [1, 1, 1, 1]]", {}, "holds '2', but must be 0 or 1.* --q"),
        ("[a a a + 1 a]\n[1 1 1 1]", {}, "line 1, .* --q"),
        ("1 1 1 1\n1 2 3 -1", {"q": 4}, "-1 may be the element 1"),
        ("01 01 01 01\n01 02 10 20", {"q": 256}, "holds '01'"),
        ("1\t1\t1\t1,000", {"q": 4096}, "holds '1,000'"),
        ("[1 z4 0 1]", {"q": 4}, "degree 4"),
        ("[1 a^9 0 1]", {"q": 256, "modulus": 0x11B}, "not primitive"),
        ("[[Z(8), 0*Z(2), Z(8), Z(8)]]", {"modulus": 0b1101}, "contradicts"),
        ("# GF(6)\n1 1 1 1", {}, "prime power"),
        ("# GF(4) or GF(5)\n1 1 1 1", {}, "Give --q"),
        ("# GF(4)\n# GF(8)\n1 1 1 1", {}, "contradicts"),
        ("entries mod 4\n1 1 1 1", {}, "no field"),
        (f"matrix(GF(4), {FOUR})", {}, "modulo 2"),
        ("# GF(4), modulus x^2+1\n1 1 1 1", {}, "irreducible"),
        ("1 1 1 1", {"modulus": 7}, "needs q"),
        ("# graph: directed\n1 1 1 1", {}, "contradicts"),
        ("1 1 1 1", {"edge_order": "upper"}, "does not apply to disks"),
        ("1 1 1 1", {"loops": False}, "every edge .* is a loop"),
        ("1 1 1", {}, r"needs 4 columns.* it is disks:3\+1"),
        ("1 1 1 1", {"graph": None}, "--graph directed at n = 2"),
        ("1 1 1 1 1", {"graph": None}, r"--graph disks:K\+M"),
        ("0-0,0-1,1-0,1-1\n1,1,1,1", {"graph": None}, "1-0 twice.* --graph directed"),
        ("0-0,1-0,1-1\n1,1,1", {"graph": "simple"}, "0-0 but the simple graph"),
        ('{"n": 3, "graph": "directed", "matrix": [[1, 1, 1, 1]]}', {"graph": None}, "needs 9"),
        ('{"version": 1, "n": 4, "checks": []}', {}, "contradicts"),
        ('{"n": 4, "q": [4], "checks": []}', {}, "cannot be"),
        ('{"n": 4, "checks": [], "symmetries": [[0.5]]}', {}, "symmetry 1"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_does_not_fit_is_refused(text, options, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, text, **{"graph": DISKS} | options)


@pytest.mark.parametrize(
    ("text", "q", "matrix"),
    [
        ("0 1 2 3\n1 1 1 1", 5, [[0, 1, 2, 3], [1, 1, 1, 1]]),
        ("0 1 2 3\n1 1 1 2", 3, [[1, 1, 1, 2]]),
        (MTX + "% GF(4) PrimitiveP(x): x^2+x+1\n1 4 1\n1 1 2", 4, [[3, 0, 0, 0]]),
    ],
)
def test_the_default_reading(text, q, matrix, tmp_path):
    assert rows(load(tmp_path, text, graph=DISKS, q=q)) == matrix


def test_a_first_column_that_counts_up_is_data(tmp_path):
    matrix = [[1, 1, 1, 1], [2, 4, 3, 1], [3, 4, 2, 1]]
    assert rows(load(tmp_path, "1 1 1 1\n2 4 3 1\n3 4 2 1", graph="directed", q=5)) == matrix


@pytest.mark.parametrize(
    ("options", "header", "edges"),
    [
        ({"graph": "simple"}, "", [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2)]),
        (
            {"graph": "simple", "edge_order": "upper", "loops": False},
            "",
            [(1, 0), (2, 0), (3, 0), (2, 1), (3, 1), (3, 2)],
        ),
        ({"graph": "directed"}, "", [(0, 0), (0, 1), (1, 0), (1, 1)]),
        (
            {"graph": "directed", "loops": False},
            "",
            [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)],
        ),
        ({"graph": "directed"}, "0-0 1-0 0-1 1-1", [(0, 0), (1, 0), (0, 1), (1, 1)]),
        ({"graph": "array:2x2"}, "c0_0 c1_0 c0_1 c1_1", [(0, 2), (1, 2), (0, 3), (1, 3)]),
        ({"graph": "array:2x2"}, "1-3 0-3 2-1 0-2", [(1, 3), (0, 3), (1, 2), (0, 2)]),
        ({"graph": "disks:2x2"}, "d0_0 d1_0 d0_1 d1_1", [(0, 0), (1, 1), (0, 0), (1, 1)]),
        ({"graph": [(0, 1), (1, 1), (1, 2)], "loops": False}, "", [(0, 1), (1, 2)]),
        ({"graph": [(0, 1), (1, 2), (2, 3)]}, "3-2 0-1 1-2", [(2, 3), (0, 1), (1, 2)]),
    ],
)
def test_each_column_is_the_edge_that_was_meant(options, header, edges, tmp_path):
    entries = range(2, len(edges) + 2)
    code = load(tmp_path, f"{header}\n{' '.join(map(str, entries))}", q=11, **options)
    first, *further = rows(code)
    assert [code.edges()[first.index(entry)] for entry in entries] == edges
    fixed = [code.edges()[row.index(1)] for row in further]
    assert fixed == [edge for edge in code.edges() if edge not in edges]


def test_a_generator_over_a_larger_field_spans_the_code():
    code = from_matrix(np.array(SEVEN).T, graph="directed", q=7, generator=True, transpose=True)
    checks = code.parity_check_matrix().astype(int)
    assert not (checks @ np.array(SEVEN).T % 7).any()
    assert np.linalg.matrix_rank(checks) == len(checks) == 2


def test_an_alist_is_never_turned_into_more_checks_than_edges(tmp_path):
    write_code(tmp_path / "h", from_matrix(np.eye(15, 25), graph="directed"), "alist")
    with pytest.raises(InputError, match="--graph directed at n = 5"):
        load_code(tmp_path / "h")


@pytest.mark.parametrize("format", MATRIX_FORMATS)
@pytest.mark.parametrize(
    ("graph", "width", "q", "modulus"),
    [
        ("undirected", 10, 2, None),
        ("simple", 10, 2, None),
        ("directed", 36, 3, None),
        ("array:2x5", 10, 256, 0x11B),
        ("disks:5x2", 10, 65536, 0x1002D),
        ("disks:2x1", 2, 9, 10),
        ([(0, 1), (1, 0), (2, 2), (0, 1), (3, 1), (2, 3)], 6, 4, None),
    ],
    ids=str,
)
def test_what_is_written_reads_back(format, graph, width, q, modulus, tmp_path):
    matrix = np.random.default_rng(q).integers(q, size=(4, width))
    matrix[1], matrix[:, 1] = 0, 0
    code = from_matrix(matrix, graph=graph, q=q, modulus=modulus, generator=False)
    write_code(path := tmp_path / f"h.{format}", code, format)
    named = re.findall(r"--([a-z-]+)", options_to_read(code, format))
    given = {"graph": graph, "q": q, "modulus": modulus, "entries": "decimal"}
    options = {name: given[name] for name in named if name in given}
    back = load_code(path, **options, generator=False if "parity-check" in named else None)
    assert (back.graph, back.field, rows(back)) == (code.graph, code.field, matrix.tolist())
    outside = {
        "npy": np.load,
        "npz": lambda path: scipy.sparse.load_npz(path).toarray(),
        "mtx": lambda path: scipy.io.mmread(path).toarray(),
        "csv": lambda path: np.loadtxt(path, delimiter=","),
    }
    assert format not in outside or np.array_equal(outside[format](path), matrix)
    if format == "json":
        assert json.loads(path.read_text())["version"] == 2


def test_symmetries_are_read_and_written(tmp_path):
    maps = [[1, 0], {"nodes": [0, 1], "scalars": [2, 2]}]
    data = {"graph": "disks:2x1", "q": 3, "symmetries": maps, "matrix": [[1, 1]]}
    write_code(tmp_path / "h", load(tmp_path, json.dumps(data)), "json")
    assert json.loads((tmp_path / "h").read_text())["symmetries"] == maps


@pytest.mark.parametrize(
    "text",
    [
        '[[1, 2, 0], "(0 1)"]',
        "# turn\n1\t2\t0\n\n(0, 1)\n",
        "[1, 2, 0]\n[1, 0, 2]",
        "[ (0,1,2), (0,1) ]",
        "Group([ (0,1,\n  2), (0,1) ])",
        "(0 1 2), (0 1)",
    ],
)
def test_a_file_of_symmetries(text, tmp_path):
    (tmp_path / "maps").write_text(text)
    code = from_matrix([[1] * 6]).with_symmetries(read_symmetries(tmp_path / "maps"))
    assert [each.nodes for each in code.symmetries] == [(1, 2, 0), (1, 0, 2)]


@pytest.mark.parametrize("suffix", ["json", "mtx", "npz"])
def test_the_frozen_samples_open(suffix):
    code = load_code(Path(__file__).parents[2] / "data" / "v3" / f"listed-code.{suffix}")
    assert (code.n, code.edges()) == (3, [(0, 1), (1, 0), (2, 2), (0, 1)])
    assert (code.q, code.field.modulus, rows(code)) == (8, 0b1101, SEVEN)
