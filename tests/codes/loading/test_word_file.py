import io

import numpy as np
import pytest

from graphcodes import InputError
from graphcodes.codes.fields.finite_field import BINARY, finite_field
from graphcodes.codes.graphs.kinds import Array, Undirected
from graphcodes.codes.graphs.labeling import checked_labeling
from graphcodes.codes.loading.word_file import WordFile, read_message

ROWS = ["1,0,?,1", "0,0,?,1", "?,?,?,?", "1,1,?,0"]
MATRIX = [[1, 0, 0, 1], [0, 0, 0, 1], [0, 0, 0, 0], [1, 1, 0, 0]]
CLEAN = "\n".join(ROWS) + "\n"


def read_graph(path, failed=()):
    file = WordFile(path)
    received = file.received(Undirected(file.rows(BINARY)), BINARY, failed)
    nodes = list(received.failed)
    received.matrix[nodes] = received.matrix[:, nodes] = 0
    checked_labeling(received.matrix)
    return received


def labeled(header, labels):
    return header + "\n" + "".join(f"{a},{row}\n" for a, row in zip(labels, ROWS, strict=True))


def saved(save, array):
    data = io.BytesIO()
    save(data, array)
    return data.getvalue()


WITH_NAN = np.genfromtxt(ROWS, delimiter=",")
FORMS = {
    "clean": CLEAN,
    **{f"separator {s!r}": CLEAN.replace(",", s) for s in (";", "\t", " ", ", ", "  ", "", " | ")},
    **{e: CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "savetxt": saved(np.savetxt, WITH_NAN),
    "npy": saved(np.save, WITH_NAN),
    "decimal comma": CLEAN.replace(",", ";").replace("0", "0,00").replace("1", "1,00"),
    "quoted": "".join('"' + row.replace(",", '","') + '"\n' for row in ROWS),
    "triangle": "1\n0,0\n?,?,?\n1,1,?,0\n",
    "triangle from a sheet": "1,,,\n0,0,,\n?,?,?,\n1,1,?,0\n",
    "triangle with zeros": "1,0,0,0\n0,0,0,0\n?,?,?,0\n1,1,?,0\n",
    "comments": "# a word\n\n" + CLEAN.replace("\n", " # row\n\n,,,\n"),
    "title": "Größe 1 of the run\n".encode("cp1252") + CLEAN.encode(),
    "header": "0,1,2,3\n" + CLEAN,
    "named header": "Word\nv0,v1,v2,v3\n" + CLEAN,
    "pandas": labeled(",0,1,2,3", "0123"),
    "from one": labeled("node,1,2,3,4", "1234"),
    "letters": labeled(",a,b,c,d", "abcd"),
    "fenced": f"```\n{CLEAN}```\n",
}


def put(tmp_path, content):
    path = tmp_path / "word"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_like_the_clean_one(form, tmp_path):
    matrix, failed, edges = read_graph(put(tmp_path, FORMS[form]))
    assert (matrix.tolist(), failed, edges) == (MATRIX, (2,), [])


def test_single_erased_edges_and_failed_nodes_add_up(tmp_path):
    assert read_graph(put(tmp_path, "?,0,1\n0,0,0\n1,0,0\n")).edges == [(0, 0)]
    matrix, failed, edges = read_graph(put(tmp_path, "?,1,0\n1,1,1\n1,0,1\n"), failed=[2])
    assert (matrix.tolist(), failed, edges) == ([[0, 1, 0], [1, 1, 0], [0, 0, 0]], (2,), [(0, 0)])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("0,1,0\n0,0,0\n0,0,0\n", "row 0, column 1 differs from row 1, column 0"),
        ("0,0,0\n1,0,0\n0,0,0\n", "not symmetric"),
        ("0,?,0\n0,0,0\n0,0,0\n", "not symmetric"),
        ("0,0,0\n0,0,2\n0,2,0\n", "row 1, column 2 .* holds '2'"),
        ("0,x,0\n0,0,0\n0,0,0\n", "row 0, column 1 .* holds 'x'"),
        ("#DIV/0!,0,0\n0,0,0\n0,0,0\n", "row 0, column 0 .* holds '#DIV/0!'"),
        ("0,0,#N/A\n0,0,0\n0,0,0\n", "row 0, column 2 .* holds '#N/A'"),
        ("0,0,0\n0,,0\n0,0,0\n", "row 1, column 1 .* is empty"),
        ("0,0,0\n0,0\n0,0,0\n", "row 1 .* has 2 cells"),
        ("v1,v0,v2,v3\n" + CLEAN, "count up"),
        ("", "no rows"),
        (b"\x89PNG\0\0", "not a text file"),
        (FORMS["npy"][:-9], "whole .npy"),
        (saved(np.save, np.array([{}], dtype=object)), "whole .npy"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(content, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        read_graph(put(tmp_path, content))


@pytest.mark.parametrize(
    "content", ["011010", "0 1 1\n0 1 0", "bit\n0\n1\n1\n0\n1\n0", "0;1;1;0;1;0"]
)
def test_messages(content, tmp_path):
    assert read_message(put(tmp_path, content)).tolist() == [0, 1, 1, 0, 1, 0]


@pytest.mark.parametrize(
    "content",
    [
        "1,0,?,1\n0,0,?,1\n0,0,?,?\n0,0,0,0\n",
        "1,0,?,1\n0,?,1\n?,?\n0\n",
        "1,0,?,1\n,0,?,1\n,,?,?\n,,,0\n",
        ",0,1,2,3\n0,1.0,0.0,,1.0\n1,0.0,0.0,,1.0\n2,,,,\n3,1.0,1.0,,0.0\n",
        repr(WITH_NAN),
    ],
)
def test_upper_triangles_and_empty_nodes(content, tmp_path):
    matrix, failed, edges = read_graph(put(tmp_path, content))
    assert (matrix.tolist(), failed, edges) == (MATRIX, (2,), [])


def test_labels_from_one_never_meet_failed_in_silence(tmp_path):
    with pytest.raises(InputError, match="labels its nodes from 1"):
        read_graph(put(tmp_path, FORMS["from one"]), failed=[1])


def test_an_edge_list_and_a_header_of_zero_are_named(tmp_path):
    with pytest.raises(InputError, match="list of edges"):
        read_graph(put(tmp_path, "0 0\n0 2\n0 3\n1 1\n2 3\n"))
    with pytest.raises(InputError, match="4 were found; line 1 may be a header"):
        read_message(put(tmp_path, "0\n1\n0\n1\n"), 3)
    assert read_message(put(tmp_path, ",0\n0,1\n1,0\n2,1\n"), 3).tolist() == [1, 0, 1]


@pytest.mark.parametrize("header", ["", "0,1,2,3\n"])
@pytest.mark.parametrize("lost", [(0,), (2,), (3,), (2, 3)])
def test_a_node_of_nan_needs_no_labels(header, lost, tmp_path):
    kept = [[u not in lost and v not in lost for v in range(4)] for u in range(4)]
    text = "".join(",".join("1.0" * cell for cell in row) + "\n" for row in kept)
    matrix, failed, _ = read_graph(put(tmp_path, header + text))
    assert (matrix.tolist(), failed) == (kept, lost)


def test_an_empty_last_node_could_be_padding(tmp_path):
    with pytest.raises(InputError, match=r"row and column 2 .* are empty"):
        read_graph(put(tmp_path, "1,0,\n0,1,\n,,\n"))


def test_a_first_row_of_two_floats_is_no_header(tmp_path):
    assert read_message(put(tmp_path, "0,1.0\n1,0.0\n2,1.0\n")).tolist() == [1, 0, 1]
    assert read_graph(put(tmp_path, "0.0 1.0\n1.0 0.0\n")).matrix.tolist() == [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    "labels", [[[0, 1, 2], [1, 4, 4], [2, 0, 3]], [[2, 2], [3, 1], [0, 4]], [[1], [2], [3]]]
)
def test_labels_of_a_larger_field_are_no_header_size_or_index(labels, tmp_path):
    file = WordFile(put(tmp_path, "".join(",".join(map(str, row)) + "\n" for row in labels)))
    assert file.received(Array(*np.shape(labels)), finite_field(5)).matrix.tolist() == labels


@pytest.mark.parametrize("above", ["", "# word\n", "0,1\n"])
def test_a_first_row_of_zero_and_one_is_no_header(above, cli, tmp_path):
    (tmp_path / "w.csv").write_text(above + "0,1\n1,0\n1,1\n")
    assert cli("decode optimal:1 w.csv --graph disks:3x2 --failed 2")[:2] == (0, "0,1\n1,0\n1,1\n")


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("01\n18\n28\n?\n", "--graph disks:4x1 --q 256", "write 0x01"),
        ("0001\n0010\n0011\n?\n", "--graph disks:4x1 --q 16", "holds '0001'"),
        ("0\t1\n1\t0\n\t\n0\t0\n", "--graph disks:3x2 --failed 1", "could be a header"),
        ("0,1\n1,0\n0,0\n,\n", "--graph disks:3x2 --failed 2 --q 4", "could be a header"),
        ('0\n1.0\n""\n3.0\n', "--graph disks:3x1 --failed 1 --q 4", "could be a header"),
        ("0\n1\n\n3\n", "--graph disks:3x1 --failed 1 --q 4", "could be a header"),
        ("my word\n0,1\n1,0\n,\n0,0\n", "--graph disks:3x2 --failed 1", "could be a header"),
        ("0,1\n1,0\n0,0\n\n", "--graph disks:3x2 --failed 2", "could be a header"),
        ("1\t\n\t0\n", "", "is empty"),
    ],
)
def test_a_word_that_could_be_another_is_refused(content, options, cause, cli, tmp_path):
    (tmp_path / "w.txt").write_text(content)
    status, _, errors = cli(f"decode optimal:1 w.txt {options}")
    assert (status, cause in errors) == (2, True), errors


def test_a_padded_message_is_not_decimal(tmp_path):
    with pytest.raises(InputError, match="holds '01'"):
        read_message(put(tmp_path, "01,10,20\n"), 3, finite_field(256))
