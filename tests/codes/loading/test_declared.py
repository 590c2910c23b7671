"""The graph disks:K+M, which makes the shape of a matrix say what it is."""

import json
from itertools import combinations

import galois
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphcodes
from graphcodes import InputError, from_checks, from_matrix, load_code

BYTES = galois.GF(256, compile="python-calculate")
# The powers of 1, 2, 4 and 8, as ISA-L's gf_gen_rs_matrix has them. They are safe up to 21+4.
POWERS = np.array([[int(BYTES(2**i) ** j) for j in range(22)] for i in range(4)])
# Two local parities and a global one, which do not survive every three failures.
LOCAL = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 2, 4, 8]]


def saved(tmp_path, matrix, title=""):
    np.savetxt(tmp_path / "code.txt", matrix, fmt="%d", header=title)
    return tmp_path / "code.txt"


def forms(part, p):
    """Each matrix for the parity rows `part` over GF(p), with the answer to a question about it."""
    m, k = part.shape
    words = np.hstack([np.eye(k, dtype=int), part.T])
    checks = np.hstack([-part % p, np.eye(m, dtype=int)])
    spare = np.vstack([checks] * (k + m + 1))
    by_generator = {True: (part.T, words, words.T), False: (part, checks, checks.T, spare)}
    return words, [(form, answer) for answer, some in by_generator.items() for form in some]


@given(
    st.integers(1, 4), st.integers(1, 4), st.integers(1, 3), st.sampled_from([2, 7]), st.integers(0)
)
def test_every_form_of_a_matrix_gives_the_same_words(k, m, symbols, p, seed):
    part = np.random.default_rng(seed).integers(p, size=(m * symbols, k * symbols))
    words, matrices = forms(part, p)
    for matrix, answer in matrices:
        generator = answer if k == m else None
        code = from_matrix(matrix, graph=f"disks:{k}+{m}x{symbols}", q=p, generator=generator)
        assert not (code.parity_check_matrix().astype(int) @ words.T % p).any()
        assert (graphcodes.rank(code).dimension, code.default_rho) == (k * symbols, m)


def test_the_parity_rows_of_an_unsafe_code_are_refuted(cli, tmp_path):
    saved(tmp_path, POWERS)
    status, _, errors = cli("verify code.txt --q 256 --graph disks:26x1 --rho 4")
    assert (status, "disks:22+4" in errors, "disks:22x1" in errors) == (2, True, False)
    status, output, errors = cli("verify code.txt --q 256 --graph disks:22+4 --json")
    result = json.loads(output)
    assert (status, errors, result["rho"], result["graph"]) == (1, "", 4, "disks:26x1")
    checks = BYTES(np.hstack([POWERS, np.eye(4, dtype=int)]))
    assert np.linalg.matrix_rank(checks[:, result["witness"]["cover"]]) < 4
    saved(tmp_path, POWERS[:, :21])
    assert cli("verify code.txt --q 256 --graph disks:21+4")[0] == 0


@pytest.mark.parametrize(
    "graph", ["disks:5x1", "disks:7x1", "disks:3x2", "array:2x3", "undirected"]
)
def test_no_hint_shrinks_the_code(graph, tmp_path):
    with pytest.raises(InputError) as error:
        load_code(saved(tmp_path, LOCAL), graph=graph, q=256)
    assert "disks:4x1" not in str(error.value)


def test_a_bit_matrix_as_jerasure_prints_it(tmp_path):
    field = galois.GF(8, compile="python-calculate")
    bits = [
        [[int(field(c) * field(1 << j)) >> i & 1 for c in row for j in range(3)] for i in range(3)]
        for row in ([1, 1, 1, 1], [1, 2, 4, 2])
    ]
    lines = [
        "\n".join(" ".join("".join(map(str, r[k : k + 3])) for k in range(0, 12, 3)) for r in block)
        for block in bits
    ]
    (tmp_path / "bits").write_text("\n\n".join(lines))
    result = graphcodes.verify(tmp_path / "bits", graph="disks:4+2x3")
    assert result.witness.cover == (1, 3)  # the two disks with the same coefficients
    with pytest.raises(InputError, match=r"disks:K\+MxS"):
        load_code(tmp_path / "bits", graph="disks:6x3")


def test_the_failing_sets_of_parity_rows(tmp_path):
    whole = np.hstack([LOCAL, np.eye(3, dtype=int)])
    [row] = graphcodes.search(
        saved(tmp_path, LOCAL), graph="disks:4+3", q=256, failing_orbits=True
    ).rows
    fatal = [s for s in combinations(range(7), 3) if np.linalg.matrix_rank(BYTES(whole[:, s])) < 3]
    assert [orbit.cover for orbit in row.failing_orbits] == fatal


@pytest.mark.parametrize(
    ("matrix", "graph", "options", "cause"),
    [
        ([[1, 1, 1, 1], [2, 2, 2, 2]], "disks:2+2", {"generator": True}, "dimension 1"),
        ([[1, 1, 1, 1, 1], [2, 2, 2, 2, 2]], "disks:3+2", {}, "dimension 4"),
        ([[1, 1, 1, 1, 0], [1, 2, 3, 0, 1]], "disks:3+2", {"generator": True}, "dimension 2"),
        ([[1, 1, 1, 1], [1, 2, 3, 4]], "disks:3+2", {}, "2 x 3 as parity rows"),
        ([[1]], "disks:1+0", {}, "parity disks must be from 1"),
    ],
)
def test_what_does_not_fit_the_shape_is_refused(matrix, graph, options, cause):
    with pytest.raises(InputError, match=cause):
        from_matrix(matrix, graph=graph, q=5, **options)


def test_a_symmetric_square_leaves_one_reading():
    code = from_matrix([[1, 1], [1, 2]], graph="disks:2+2", q=4)
    assert code.parity_check_matrix().tolist() == [[1, 1, 1, 0], [1, 2, 0, 1]]


def test_labels_out_of_order_are_refused(tmp_path):
    (tmp_path / "p").write_text("d0_0 d1_0 d0_1 d1_1\n1 1 0 0\n0 0 1 1")
    with pytest.raises(InputError, match="out of order"):
        load_code(tmp_path / "p", graph="disks:2+1x2")


def test_a_shape_goes_wherever_a_graph_goes(cli, tmp_path):
    assert graphcodes.verify("mds:3", graph="disks:5+3", q=8).rho == 3
    assert from_checks(None, [[(0, 0), (1, 0), (2, 0)]], graph="disks:2+1").default_rho == 1
    own = from_matrix([[1, 1, 1]], graph="disks:3x1")
    assert (graphcodes.verify(own, graph="disks:2+1").rho, own.default_rho) == (1, None)
    for wrong in (
        lambda: load_code("mds:2", graph="disks:5+3", q=8),
        lambda: load_code(own, graph="disks:1+2"),
        lambda: from_checks(None, [[(0, 0)]], graph="disks:1+2"),
        lambda: graphcodes.from_equations(None, lambda i, j: 1, graph="disks:1+2", q=3),
    ):
        with pytest.raises(InputError, match="dimension"):
            wrong()

    (tmp_path / "p.txt").write_text("# graph: disks:3+2\n1 1 1\n1 2 3")
    (tmp_path / "p.json").write_text('{"graph": "disks:3+2", "matrix": [[1, 1, 1], [1, 2, 3]]}')
    for line in ("p.txt", "p.json", "p.txt --graph disks:5x1", "p.json --graph disks:3+2"):
        assert cli(f"verify {line} --q 4 --certificate c.json")[::2] == (0, "")
        assert cli(f"check c.json --code {line} --q 4")[0] == 0
    assert "contradicts" in cli("verify p.txt --q 4 --graph disks:2+3")[2]
    (tmp_path / "m.toml").write_text('[[claim]]\ncode = "p.json"\nq = 4\nverdict = "proved"')
    assert cli("regress m.toml")[0] == 0


def test_a_generator_with_dependent_rows_must_be_confirmed():
    for q in (2, 5):
        with pytest.raises(InputError, match=r"dimension 1.* --shape 2x3"):
            from_matrix([[1, 1, 0], [1, 1, 0]], generator=True, q=q)
        assert from_matrix([[1, 1, 0], [1, 1, 0]], generator=True, q=q, shape="2x3").dimension == 1


def test_a_cell_on_disks():
    code = from_checks(3, [[(0, 1), (2, 2, 0), (1, 1)]], graph="disks:3x2")
    assert code.parity_check_matrix().tolist() == [[0, 1, 0, 1, 1, 0]]
    assert code.column(2, 0) == {0}
    for cell, graph in (((2, 2), "disks:3x2"), ((2, 1), "disks:3x1"), ((3, 0), "disks:3x1")):
        with pytest.raises(InputError, match="must be from 0"):
            from_checks(3, [[cell]], graph=graph)


def test_a_modulus_that_a_galois_base_contradicts():
    base = galois.GF(8, compile="python-calculate")([[1, 1, 1, 1], [0, 1, 2, 3]])
    with pytest.raises(InputError, match="modulo"):
        graphcodes.from_base_code(base, 2, modulus=0b1101)
