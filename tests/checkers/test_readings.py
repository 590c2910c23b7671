"""No verdict on a guess: where the readings of a file disagree, the user is asked."""

import json
from itertools import combinations

import galois
import networkx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphcodes
from graphcodes import AmbiguousReading, InputError, from_checks, from_matrix, verify
from graphcodes.codes.fields.patterns import moduli_shown
from graphcodes.codes.loading.writing import MATRIX_FORMATS
from tests import wide_oracle as wide

BYTES = galois.GF(256, compile="python-calculate")
MTX = "%%MatrixMarket matrix coordinate integer general\n"
# Modulo 0x11B, 2 * 128 = 27, so that the first two columns are proportional.
AES = "1 2 1\n128 27 1"
ON_DISKS = "--graph disks:3+2 --q 256"
CHECKS = "--graph disks:4x1 --q 7 --rho 2 --parity-check"


def text_of(matrix):
    return "\n".join(" ".join(str(int(entry)) for entry in row) for row in matrix)


def cauchy(k, m, field=BYTES):
    return (field(np.arange(k, k + m))[:, None] + field(np.arange(k))) ** -1


def in_upper_order(matrix, n):
    lower = [(i, j) for i in range(n) for j in range(i + 1)]
    return matrix[:, [lower.index((j, i)) for i in range(n) for j in range(i, n)]]


C2 = graphcodes.load_code("c2", 7).parity_check_matrix()

# The text, the options, what they leave out, and the verdict with that. The default has the other.
TRAPS = {
    "modulus": (AES, ON_DISKS, "--modulus 0x11B", 1),
    "modulus by a pattern": (
        text_of(cauchy(9, 3, galois.GF(256, irreducible_poly=0x187, compile="python-calculate"))),
        "--graph disks:9+3 --q 256",
        "--modulus 0x187",
        0,
    ),
    "hexadecimal": ("1 2 1\n8 10 1", ON_DISKS, "--entries hex", 1),  # 2 * 8 = 0x10
    "powers": ("0 0 0\n0 1 2", ON_DISKS, "--entries powers", 0),
    "sparse powers": (
        MTX + "% Field: GF(8)\n2 2 4\n1 1 1\n1 2 2\n2 1 2\n2 2 4",
        "--graph disks:2+2",
        "--entries decimal",
        1,
    ),
    "parity rows": (
        "1 1 1 1\n0 1 2 3",
        "--graph disks:4x1 --q 7 --rho 2",
        "--graph disks:4+2",
        1,
    ),
    "generator": ("1 1 1 1 1 1", "--rho 1 --graph undirected", "--generator", 0),
    "a generator that ends in an identity": (
        "1 1 0 1 0 0 0\n0 1 1 0 1 0 0\n1 1 1 0 0 1 0\n1 0 1 0 0 0 1",
        "--graph disks:7x1 --rho 3",
        "--generator",
        1,
    ),
    "the shifts of a cyclic code": (
        text_of(np.roll([1, 1, 0, 1, 0, 0, 0], k) for k in range(7)),
        "--graph disks:7x1 --rho 3",
        "--generator",
        1,
    ),
    "a generator with rank to spare": (
        text_of(galois.BCH(15, 5, systematic=False).G),
        "--graph disks:15x1 --rho 6",
        "--generator",
        0,
    ),
    "powers in JSON": ('{"matrix": [[3, 5, 20], [4, 6, 9]]}', ON_DISKS, "--entries powers", 1),
    "a header above powers": (
        "0 1 2 3\n0 0 0 0\n0 2 6 6",
        "--graph disks:4x1 --q 256 --rho 2 --parity-check --entries powers",
        "--shape 2x4",
        1,
    ),
    "the first modulus of GF(9)": (
        "3 7 8 6 4 5\n8 3 7 5 6 4\n7 8 3 4 5 6",
        "--graph disks:6+3 --q 9",
        "--modulus 10",
        0,
    ),
    "order": (text_of(in_upper_order(C2, 7)), "--rho 2", "--edge-order upper", 0),
    "stripes": (
        "1 1 1 0 0 0\n0 0 0 1 1 1",
        "--graph disks:3x2 --rho 1 --parity-check",
        "--edge-order stripes",
        0,
    ),
    "disks": ("1 1 1 1 1 1", "--rho 1 --parity-check", "--graph disks:6x1", 0),
    "a header": ("0 1 2 3\n1 1 1 1", CHECKS, "--shape 1x4", 1),
    "a header in hexadecimal": (
        "d0 d1 d2\n1 1 1",
        "--graph disks:3x1 --q 256 --rho 2 --parity-check --entries hex",
        "--shape 1x3",
        1,
    ),
    "a row in hexadecimal": (
        "ff fe 8e\n1 1 1",
        "--graph disks:3x1 --q 256 --rho 2 --parity-check",
        "--entries hex",
        0,
    ),
    "a total": (
        "1 1 1 1\n1 1 2 3\n2 2 3 4",
        "--graph disks:4x1 --q 8 --failed 1,2,3 --parity-check",
        "--shape 2x4",
        1,
    ),
    "two matrices": ("1 1 1 1\n\n1 2 3 4", CHECKS, "--shape 1x4", 1),
    "a flat array": ("u8 p[] = {1, 1,\n1, 2,\n2, 3};", ON_DISKS, "--shape 2x3", 1),
    "arcs": (
        '{"n": 2, "checks": [[[0, 0]], [[0, 1], [1, 0]]]}',
        "--failed 0",
        "--graph directed",
        1,
    ),
    "no loops": (
        '{"n": 3, "checks": [[[0, 1], [1, 2]], [[1, 2], [0, 2]]]}',
        "--rho 1",
        "--graph simple",
        0,
    ),
}


@pytest.mark.parametrize(("text", "options", "meant", "status"), TRAPS.values(), ids=TRAPS)
def test_a_reading_with_another_verdict_is_offered(text, options, meant, status, cli, tmp_path):
    (tmp_path / "code").write_text(text)
    found, output, errors = cli(f"verify code {options}")
    assert (found, output) == (2, "")
    offers = [line.split(None, 1) for line in errors.splitlines()[1:]]
    assert any(meant in more and word == ("proved", "refuted")[status] for word, more in offers)
    for word, more in offers:
        if more.startswith("--"):
            assert cli(f"verify code {options} {more}")[1].startswith(word.upper())


@given(st.data(), st.sampled_from(["undirected", "simple", "disks:3x2", "disks:6x1", None]))
def test_each_offer_leads_to_its_verdict(data, graph):
    q, height = data.draw(st.sampled_from([2, 3, 256])), data.draw(st.integers(1, 5))
    rows = np.random.default_rng(data.draw(st.integers(0, 999))).integers(q, size=(height, 6))
    options = {"graph": graph, "q": q, "generator": data.draw(st.sampled_from([None, False, True]))}
    rho = data.draw(st.integers(1, 2))
    try:
        verify(from_matrix(rows, **options), rho=rho)
    except AmbiguousReading as error:
        for verdict, more in error.readings:
            assert verify(from_matrix(rows, **options | more), rho=rho).verdict == verdict
    except InputError as error:
        assert "depend on each other" in str(error)


@pytest.mark.parametrize(
    "line",
    [
        "verify {} --certificate out",
        "verify {} --engine sat",
        "verify {} --failed 0,1",
        "distance {}",
        "search {} -o out",
        "prove {} -o out",
        "encode {} --data data --shards out",
    ],
)
def test_nothing_is_said_or_written_on_a_guess(line, cli, tmp_path):
    (tmp_path / "p.txt").write_text(AES)
    (tmp_path / "data").write_text("some data")
    status, output, errors = cli(line.format(f"p.txt {ON_DISKS}"))
    assert (status, "--modulus 0x11B" in errors, "PROVED" in output.upper()) == (2, True, False)
    out = tmp_path / "out"
    assert not out.exists() or "proved" not in out.read_text()
    assert cli(line.format(f"p.txt {ON_DISKS} --modulus 0x11D --entries decimal"))[0] == 0


def test_what_gives_no_verdict_takes_the_default(cli, tmp_path):
    (tmp_path / "p.txt").write_text(AES)
    for line in "rank {}", "export {} -o h.json", "show {} -o h.svg":
        assert cli(line.format(f"p.txt {ON_DISKS}"))[::2] == (0, "")


def test_a_claim_is_told_the_line_to_add(cli, tmp_path):
    (tmp_path / "p.txt").write_text(AES)
    claim = '[[claim]]\ncode = "p.txt"\ngraph = "disks:3+2"\nq = 256\nverdict = "refuted"\n'
    (tmp_path / "m.toml").write_text(claim)
    status, _, errors = cli("regress m.toml")
    [line] = (x.split(None, 1)[1] for x in errors.splitlines() if x.startswith("  refuted"))
    (tmp_path / "m.toml").write_text(claim + line)
    assert (status, cli("regress m.toml")[0]) == (2, 0)


def test_nor_does_a_certificate_settle_it(cli, tmp_path):
    (tmp_path / "p.txt").write_text(AES)
    cli(f"verify p.txt {ON_DISKS} --modulus 0x11D --certificate c.json")
    assert [cli(f"check c.json --code p.txt {ON_DISKS}{x}")[0] for x in ("", " --modulus 285")] == [
        2,
        0,
    ]
    claim = '[[claim]]\ncode = "p.txt"\ngraph = "disks:3+2"\nq = 256\ncertificate = "c.json"'
    (tmp_path / "m.toml").write_text(claim)
    assert cli("regress m.toml")[0] == 2


def test_what_was_said_is_not_asked_again(cli, tmp_path):
    (tmp_path / "h").write_text("1 1 1 1 1 1\n0 1 0 1 0 0\n0 1 0 0 1 0")
    line = "--rho 1 --parity-check --edge-order lower"
    assert ["simple" in cli(f"verify h {n} {line}")[2] for n in ("", 3)] == [True, False]
    (tmp_path / "h").write_text("# graph: disks:4x1\n1 1 1 1\n0 1 2 3")
    assert cli("verify h --q 7 --rho 2")[0] == 0


@pytest.mark.parametrize(
    "remark", ["entries: binary", "graph: complete", "modulo 2", "primitive polynomial: x^3+x+1"]
)
def test_a_harmless_comment(remark, tmp_path):
    (tmp_path / "h").write_text(f"# {remark}\n{text_of(C2)}")
    assert verify(tmp_path / "h", rho=2)


def test_a_header_of_numbers_that_cannot_be_a_row(tmp_path):
    rows = np.array(cauchy(10, 4))
    for matrix in rows, np.hstack([rows, np.eye(4)]):
        (tmp_path / "h").write_text(text_of([range(matrix.shape[1]), *matrix]))
        assert verify(tmp_path / "h", graph="disks:10+4", q=256)


def test_in_python_and_in_workers(tmp_path):
    rows = np.array([[1, 2, 1], [128, 27, 1]])
    code = from_matrix(rows, graph="disks:3+2", q=256)
    for ask in verify, graphcodes.distance, graphcodes.search:
        with pytest.raises(
            AmbiguousReading, match=r"(?s)from_matrix.*(refuted|d < 3) +modulus=0x11B"
        ):
            ask(code)
    small = from_matrix([[1, 0, 1, 0, 0, 1], [0, 1, 0, 1, 0, 0], [0, 1, 0, 0, 1, 0]])
    with pytest.raises(AmbiguousReading):
        graphcodes.protect(np.ones((1, 1)), rho=1, code=small)
    for n in 7, 11:
        np.save(
            tmp_path / f"h{n}.npy",
            in_upper_order(graphcodes.load_code("c2", n).parity_check_matrix(), n),
        )
    with pytest.raises(AmbiguousReading, match='edge_order="upper"'):
        graphcodes.search(tmp_path / "h{n}.npy", [7, 11], rho=2, jobs=2)


def test_an_edge_that_is_named_twice():
    """As a set, the check fixes the loop at 0. As a sum, it does not."""
    with pytest.raises(AmbiguousReading, match=r"check 0 names the edge \(0, 0\) twice"):
        verify(from_checks(2, [[(0, 0), (0, 0)]], graph="disks:2x1"), failed=[0])
    assert not verify(from_checks(2, [[(0, 0), (0, 0)]], graph="disks:2x1"), failed=[1])


@pytest.mark.parametrize(
    "remark", ["unlike our code over GF(3)", "q = 5, once", "a ternary code", "over Z_4, roughly"]
)
def test_prose_never_changes_the_field(remark, cli, tmp_path):
    """Its rank is 2 over GF(2), and 3 over every field of odd order."""
    (tmp_path / "h").write_text(f"# {remark}\n1 1 0 1\n0 1 1 0\n1 0 1 1")
    line = "verify h --graph disks:4x1 --parity-check --failed 0,1,2"
    status, _, errors = cli(line)
    assert (status, "--q" in errors) == (2, True)
    assert [cli(f"{line} --q {q}")[0] for q in (2, 3)] == [1, 0]


@pytest.mark.parametrize("title", ["G =", "a basis", "the generator of", "upper triangle", "hex"])
def test_nor_anything_else(title, tmp_path):
    (tmp_path / "G.txt").write_text(f"{title}\n{text_of(C2)}")
    assert np.array_equal(graphcodes.load_code(tmp_path / "G.txt").parity_check_matrix(), C2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("w1 w3 w2\n1 1 0", "out of order"),
        (json.dumps({"prim": 283, "matrix": [[1, 1, 0]]}), "unknown"),
    ],
)
def test_what_may_mean_more_than_is_understood_is_refused(text, cause, tmp_path):
    (tmp_path / "h").write_text(text)
    with pytest.raises(InputError, match=cause):
        graphcodes.load_code(tmp_path / "h")


@pytest.mark.parametrize("suffix", ["csv", "alist"])
@pytest.mark.parametrize(("name", "n"), [("c2", 7), ("c2", 9), ("c3", 7), ("c3", 11)])
def test_the_codes_of_the_paper_need_no_option(name, n, suffix, tmp_path):
    graphcodes.export(name, n, output=(path := tmp_path / f"h.{suffix}"))
    for rho in 1, 2, 3:
        assert verify(path, rho=rho).verdict == verify(name, n, rho=rho).verdict
    assert graphcodes.distance(path).distance == graphcodes.distance(name, n).distance


@pytest.mark.parametrize(
    ("rows", "is_safe"),
    [
        (cauchy(4, 3), True),
        (cauchy(10, 4), True),
        (cauchy(128, 32) * (BYTES(128) + BYTES(np.arange(128))), True),  # cm256's
        (BYTES(2) ** np.outer(range(2), range(4)), True),
        (BYTES(2) ** np.outer(range(2), range(30)), True),
        (BYTES(2) ** np.outer(range(5), range(6)), False),
    ],
    ids=range(6),
)
def test_the_matrices_of_libraries_need_no_option(rows, is_safe, tmp_path):
    (m, k), rows = rows.shape, np.array(rows)
    generator = np.vstack([np.eye(k), rows])
    for matrix in rows, np.hstack([rows, np.eye(m)]), generator, generator.T:
        (tmp_path / "m.txt").write_text(text_of(matrix))
        assert verify(tmp_path / "m.txt", graph=f"disks:{k}+{m}", q=256).ok == is_safe


@pytest.mark.parametrize("format", MATRIX_FORMATS)
@pytest.mark.parametrize(
    "code", ["c3 5", "mds:2 --graph disks:5x1 --q 256", "mds:1 --graph disks:3x2 --q 4"]
)
def test_an_exported_file_is_read_as_it_says(code, format, cli):
    output = cli(f"export {code} -o h.{format}")[1]
    options = output.partition("  give ")[2].partition(", which")[0]
    for rho in 1, 2, 3:
        assert (
            cli(f"verify h.{format} {options} --rho {rho}")[0]
            == cli(f"verify {code} --rho {rho}")[0]
        )


def test_the_columns_by_stripes():
    rows = np.random.default_rng(0).integers(7, size=(4, 12))
    code = from_matrix(rows, graph="disks:4x3", q=7, edge_order="stripes", generator=False)
    for failed in combinations(range(4), 1):
        is_safe = wide.field(7).rank(rows[:, failed[0] :: 4].tolist()) == 3
        assert verify(code, failed=failed).ok == is_safe
    assert code.parity_check_matrix()[:, 3:6].tolist() == rows[:, 1::4].tolist()
    parity = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 2, 0, 0], [0, 0, 1, 2]]
    by_stripes = np.array(parity)[[0, 2, 1, 3]]
    assert verify(
        from_matrix(by_stripes, graph="disks:2+2x2", q=7, edge_order="stripes", generator=False)
    )


def test_a_pattern_shows_its_modulus_and_no_other():
    for modulus in 0x11B, 0x14D:
        field = galois.GF(256, irreducible_poly=modulus, compile="python-calculate")
        for rows in cauchy(8, 3, field), field(3) ** np.outer(range(3), range(20)):
            assert list(moduli_shown(np.array(rows), 256)) == [modulus]
    assert not moduli_shown(np.random.default_rng(0).integers(1, 256, (4, 20)), 256)


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("0\n1\n2", 2),  # as one set, it is fatal
        ("{0}\n{1}\n{2}", 0),
        ("3\n4", 0),
        (",0\n0,0\n1,3\n2,5", 2),
        ("lost (rack A)\n0\n3\n5", 2),
        ("0,1,2\n3,4\n", 2),  # the first line may be a header
        (",0,1\n0,3,4\n1,2,5", 0),
        ("first,second\n0,1", 0),
        ("[\n [\n  0,\n  1\n ]\n]", 0),
        ("0,1\n,3,4", 2),
    ],
)
def test_a_file_of_failure_sets(text, status, cli, tmp_path):
    (tmp_path / "sets").write_text(text)
    assert cli("verify mds:2 --graph disks:6x1 --q 8 --failed sets")[0] == status


def test_the_numbers_of_nodes_are_never_shifted(cli, tmp_path):
    (tmp_path / "path.col").write_text("p edge 3 2\ne 1 2\ne 2 3")
    (tmp_path / "h").write_text("1 0")
    status, _, errors = cli("verify h --graph path.col --failed 1")
    assert (status, "renumbered" in errors) == (2, True)
    code = from_matrix([[1, 0]], graph=networkx.path_graph([1, 2, 3]), generator=False)
    with pytest.raises(InputError, match="renumbered"):
        verify(code, failed=[1])
    assert not verify(code, rho=1)
