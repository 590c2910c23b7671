import json
from contextlib import suppress

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import graphcodes
from graphcodes import InputError, load_code
from tests import oracle

CHECKS = [*oracle.c3_checks(6), set()]
H = np.array([[int(edge in check) for edge in oracle.all_edges(6)] for check in CHECKS])


def matrix_of(code):
    columns = [code.column(*edge) for edge in oracle.all_edges(code.n)]
    return [[int(k in column) for column in columns] for k in range(code.num_checks)]


def alist(padded):
    halves = [[(np.flatnonzero(line) + 1).tolist() for line in half] for half in (H.T, H)]
    longest = [max(map(len, half)) for half in halves]
    lines = [H.T.shape, longest, *(map(len, half) for half in halves)]
    for half, size in zip(halves, longest, strict=True):
        lines += [line + [0] * (size - len(line)) * padded for line in half]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


WRITERS = {
    "plain.json": lambda p: p.write_text(json.dumps({"n": 6, "checks": [[*c] for c in CHECKS]})),
    "padded.alist": lambda p: p.write_text(alist(True)),
    "ragged.alist": lambda p: p.write_text("My code\n" + alist(False), encoding="utf-16"),
    "sparse.mtx": lambda p: scipy.io.mmwrite(p, scipy.sparse.coo_array(H)),
    "pattern.mtx": lambda p: scipy.io.mmwrite(p, scipy.sparse.coo_array(H), field="pattern"),
    "dense.mtx": lambda p: scipy.io.mmwrite(p, H.astype(float)),
    "bool.npy": lambda p: np.save(p, H.astype(bool)),
    "csr.npz": lambda p: scipy.sparse.save_npz(p, scipy.sparse.csr_array(H)),
    "csc.npz": lambda p: scipy.sparse.save_npz(p, scipy.sparse.csc_matrix(H.astype(float))),
    "coo.npz": lambda p: scipy.sparse.save_npz(p, scipy.sparse.coo_array(H)),
    "floats.txt": lambda p: np.savetxt(p, H, header="H"),
    "run.txt": lambda p: np.savetxt(p, H, fmt="%d", delimiter=""),
    "nested.txt": lambda p: p.write_text(str(H.tolist())),
    "plain.csv": lambda p: np.savetxt(p, H, fmt="%d", delimiter=","),
}


@pytest.mark.parametrize("name", WRITERS)
def test_files_from_other_tools(name, tmp_path):
    WRITERS[name](tmp_path / name)
    assert matrix_of(load_code(tmp_path / name)) == H.tolist()


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
def test_symmetric_matrix_market(form, tmp_path):
    square = np.array([[1, 1, 0], [1, 0, 1], [0, 1, 0]])
    scipy.io.mmwrite(tmp_path / "s.mtx", form(square), symmetry="symmetric")
    assert matrix_of(load_code(tmp_path / "s.mtx")) == square.tolist()
    assert matrix_of(graphcodes.from_matrix(form(square))) == square.tolist()


def test_exports_read_in_other_tools(tmp_path):
    code = graphcodes.from_checks(6, CHECKS)
    for name in ("h.mtx", "h.alist", "h.json"):
        graphcodes.export(code, output=tmp_path / name)
    assert np.array_equal(scipy.io.mmread(tmp_path / "h.mtx").toarray(), H)
    assert (tmp_path / "h.alist").read_text() == alist(True)
    written = json.loads((tmp_path / "h.json").read_text())
    assert [set(map(tuple, check)) for check in written["checks"]] == CHECKS


MTX = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("t.csv", "1,0\n0,1\n1,1\n", "would fit with --transpose"),
        ("t.csv", "1,0,1\n0,1\n", "row 1 .* has 2 cells"),
        ("t.csv", "#REF!,0,1\n0,1,1\n", "holds '#REF!'"),
        ("t.txt", "H = 100101\n011011\n", "row 0"),
        ("t.txt", "1O0101\n011011\n", "row 0"),
        ("t.csv", "1,?,1\n", "must be 0 or 1"),
        ("t.json", '{"n": 2, "checks": [[[2, 0]]]}', "check 0: a node of edge"),
        ("t.json", '{"n": 1000000000, "checks": []}', "from 1 to 4096"),
        ("t.json", '{"n": 2, "checks": [], "version": 3}', "not version 3"),
        ("t.json", '{"n": 2, "n": 3, "checks": []}', "twice"),
        ("t.json", "[" * 100_000, "nested too deeply"),
        ("t.mtx", MTX + "1 3 1\n1 4 1\n", "outside"),
        ("t.mtx", MTX + "1 3 2\n1 1 1\n1 1 1\n", "twice"),
        ("t.mtx", MTX + "1 3 1\n1 1 2\n", "must be 0 or 1"),
        ("t.mtx", MTX + "1 3 1\n1 1 1.0x\n", "line 3, .* '1.0x' is not a number"),
        ("t.mtx", MTX + "1 3 1\n1 1-1\n", "'1-1' is not a number"),
        ("t.mtx", MTX + "1 3 999999999\n1 1 1\n", "promises"),
        ("t.alist", "3 1\n1 1\n1 0 0\n1\n1\n2\n", "different matrices"),
        ("t.mtx", MTX + "1 3 1\n1 18446744073709551617 1\n", "cannot be"),
        ("t.json", '{"n": 2, "checks": [[[true, 0]]]}', "integer"),
        ("t.alist", "3 1\n1 1\n1 0", "ends before"),
        ("t.npz", "text", "not a .npz"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_is_refused_with_its_cause(name, text, cause, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=cause):
        load_code(tmp_path / name)


def test_a_file_past_the_limit_is_refused(tmp_path):
    with open(tmp_path / "big.csv", "wb") as file:
        file.truncate(200 << 20)
    with pytest.raises(InputError, match="limit of 128 MiB"):
        load_code(tmp_path / "big.csv")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", WRITERS)
@given(place=st.integers(0, 10**6), cut=st.integers(0, 4), junk=st.binary(max_size=4))
def test_damage_gives_a_code_or_an_input_error(name, place, cut, junk, tmp_path):
    WRITERS[name](path := tmp_path / name)
    data = path.read_bytes()
    place %= len(data)
    path.write_bytes(data[:place] + junk + data[place + cut :])
    with suppress(InputError):
        assert load_code(path).n >= 1
