"""Templates, against brute force and against fields that are known to be the least."""

import json
from itertools import combinations, permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes import InputError, InternalError, synthesize
from graphcodes.checkers.synthesis import unknowns
from graphcodes.codes.kernels.runtime import loader
from tests.wide_oracle import Field


def toeplitz(order):
    return [[f"a{i - j}" if i >= j else 0 for j in range(order)] for i in range(order)]


def lrc(size):
    return [[1] * size + [0] * size, [0] * size + [1] * size, *[["*"] * 2 * size] * 2]


def instances(template, q):
    keys = [
        [(i, j) if c == "*" else c for j, c in enumerate(row)] for i, row in enumerate(template)
    ]
    free = list({key: None for row in keys for key in row if not isinstance(key, int)})
    for values in product(range(q), repeat=len(free)):
        known = dict(zip(free, values, strict=True))
        yield [[known.get(key, key) for key in row] for row in keys]


def has_matching(template, columns):
    rows = permutations(template, len(columns))
    return any(all(row[j] != 0 for row, j in zip(some, columns, strict=True)) for some in rows)


def corrects(field, matrix, sets, generator=False):
    columns = list(zip(*matrix, strict=True))
    if generator:
        kept = ([c for j, c in enumerate(columns) if j not in lost] for lost in sets)
        return all(field.rank(each) == len(matrix) for each in kept)
    return all(field.rank([columns[j] for j in lost]) == len(lost) for lost in sets)


@st.composite
def small_templates(draw):
    q, height = draw(st.sampled_from([2, 3, 4, 5, 7, 9])), draw(st.integers(2, 3))
    width = draw(st.integers(height + 1, 5))
    cells = draw(st.lists(st.integers(0, q - 1), min_size=height * width, max_size=height * width))
    names = st.sampled_from(["a", "b", "a", "b", 1])
    for place in draw(st.sets(st.integers(0, len(cells) - 1), max_size=8)):
        cells[place] = draw(names)
    for place in draw(
        st.sets(st.integers(0, len(cells) - 1), min_size=1, max_size=1 + 2 * (q < 5))
    ):
        cells[place] = "*"
    return q, [cells[k : k + width] for k in range(0, len(cells), width)]


@settings(max_examples=150)
@given(small_templates(), st.sampled_from(["checks", "generator", "avoidable"]), st.data())
def test_found_and_none_agree_with_brute_force(drawn, kind, data):
    (q, template), is_generator = drawn, kind == "generator"
    field, height, width = Field(q), len(template), len(template[0])
    rho = data.draw(st.integers(1, width - height if is_generator else height))
    sets = list(combinations(range(width), rho))
    if kind == "avoidable":
        sets = [lost for lost in sets if has_matching(template, lost)]

    def is_good(matrix):
        keeps_rank = kind != "avoidable" or field.rank(matrix) == sum(map(any, template))
        return keeps_rank and corrects(field, matrix, sets, is_generator)

    options = {"generator": is_generator, "avoidable": kind == "avoidable", "rho": rho, "q": q}
    try:
        found = synthesize(template=template, graph=f"disks:{width}x1", **options)
    except InputError as error:
        assert kind != "checks" or "labels" in str(error)
        return
    if found.outcome == "found":
        assert found.matrix in instances(template, q)
        assert corrects(field, found.matrix, sets, is_generator)
    elif found.outcome == "none":
        assert not any(map(is_good, instances(template, q)))
    else:
        assert kind == "avoidable" and "layout" in found.reason


@pytest.mark.parametrize(("order", "least"), [(3, 3), (4, 5), (5, 7), (6, 11)])
def test_the_least_prime_of_a_toeplitz_matrix(order, least):
    options = {"graph": f"disks:{order}+{order}", "avoidable": True, "only": "prime"}
    found = synthesize(template=toeplitz(order), least_q=True, **options)
    assert (found.q, set(found.fields.values())) == (least, {"none", "found"})


@pytest.mark.parametrize(("n", "checks", "least"), [(6, 3, 4), (7, 4, 7), (8, 4, 7), (10, 3, 8)])
def test_the_least_field_of_an_mds_code(n, checks, least):
    for width in n, n - checks:
        template, graph = [["*"] * width] * checks, f"disks:{n - checks}+{checks}"
        found = synthesize(template=template, graph=graph, least_q=True)
        assert found.q == least
        checked = found.code.parity_check_matrix().tolist()
        assert corrects(Field(least), checked, list(combinations(range(n), checks)))


def test_a_name_in_two_columns():
    # The determinant 1 - a^2 is zero for every nonzero a of GF(3).
    template = [[1, "a", 1, 0], ["a", 1, 0, 1]]
    outcomes = [synthesize(template=template, graph="disks:2+2", q=q).outcome for q in (3, 5)]
    assert outcomes == ["none", "found"]


def test_azure_is_written_and_verified(cli, tmp_path):
    text = "\ufeffAzure LRC\r\n\r\n" + "".join(";".join(map(str, r)) + "\r\n" for r in lrc(6))
    (tmp_path / "t.csv").write_text(text, "utf-8", newline="")
    question = "--avoidable --group 0..5,12 --group 6..11,13"
    line = f"synthesize --template t.csv --graph disks:12+4 --q 16 {question} -o c{{q}}.json --json"
    status, output, _ = cli(line)
    assert (status, json.loads(output)["q"]) == (0, 16)
    assert "maximally recoverable" in cli(f"verify c16.json {question}")[1]


@pytest.mark.parametrize(
    "options",
    [
        {"graph": "disks:3x2", "edge_order": "disks", "rho": 1, "plus": 1},
        {"graph": "disks:3x2", "edge_order": "stripes", "failed": [[0], [2]]},
        {"graph": "undirected", "edge_order": "upper", "rho": 1},
        {"graph": "disks:6x1", "place": [0, 0, 1, 1, 2, 2], "rho": 1},
    ],
)
def test_other_graphs_and_questions(options):
    template = ["1 1 1 1 1 1", "* * * * * *", "0 * * * * *"]
    found = synthesize(template=template, q=7, generator=False, **options)
    question = {key: options.pop(key) for key in ("rho", "plus", "failed") if key in options}
    code = graphcodes.from_matrix(found.matrix, q=7, generator=False, **options)
    assert graphcodes.verify(code, engine="sat", **question)


def test_a_limit_is_not_an_exclusion():
    options = {"template": lrc(6), "graph": "disks:12+4", "avoidable": True, "tries": 500}
    found = synthesize(q=13, **options)
    assert (found.outcome, found.tries, found._status) == ("unknown", 500, 3)
    found = synthesize(least_q=True, **options)
    assert (found.fields[2], found.fields[13], found.ok) == ("none", "unknown", True)
    assert "may still exist" in str(found)


def test_zeros_that_no_field_mends():
    found = synthesize(template=["* 0", "* *"], graph="disks:2+2", least_q=True)
    assert (found.outcome, "no field" in found.reason) == ("none", True)


def test_a_wrong_search_is_caught(monkeypatch):
    monkeypatch.setattr(unknowns.Search, "run", lambda *_: "found")
    with pytest.raises(InternalError):
        synthesize(template=["1 1", "1 *", "1 *"], graph="disks:2+3", q=5)


@pytest.mark.slow
def test_the_kernel_and_plain_python_agree(monkeypatch):
    def results():
        options = {"template": toeplitz(6), "graph": "disks:6+6", "avoidable": True}
        return [synthesize(q=q, **options).to_json() for q in (7, 8, 9, 11, 16, 27, 65521)]

    assert loader.wait_for("unknowns.kernel")
    compiled = results()
    monkeypatch.setattr(loader, "repays", lambda *_: False)
    assert results() == compiled


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("1 1\n1 2", "--q 5", "needs an unknown"),
        ("1 x\n1 *", "--q 4", "x could be an unknown or an element"),
        ("1 ff\n1 *", "--q 256", "ff could be"),
        ("1 alpha\n1 *", "--least-q", "alpha could be"),
        ("1 a^2\n1 a", "--q 4", "must be *, a name"),
        ("1 a\n1 *", "--q 16 --entries hex", "could be an element"),
        ("1 7\n1 *", "--q 5", "has the entry 7"),
        ("1 2\n1 *", "--least-q", "another element in each field"),
        ("1,,*\n1,,*", "--q 5", "empty cell"),
        ("* 1 1\n1 *", "--q 5", "row 2 has 2 entries"),
        ("d0 d1\n1 *\n* *", "--q 5", "3 x 2"),
        ("1 *\n1 *", "", "--q, or --least-q"),
        ("1 *\n1 *", "--q 5 --least-q", "name no q"),
        ("# q = 7\n1 *\n1 *", "--q 5", "contradicts"),
        ("1 *\n1 *", "--q 5 --redundancy 2", "not for a template"),
        ("1 NaN\n1 NaN", "--q 5", "must be *, a name"),
        ("True *\nFalse *", "--q 5", "must be *, a name"),
        ("[1 *; 1 *]'", "--q 5", "row 3 has 1 entries"),
        ("1 1\na a'", "--q 5", "must be *, a name"),
        ("a b\na\u00b2 b\u00b2", "--q 5", "must be *, a name"),
        ("a[1] a[2]\nb[1] b[2]", "--q 5", "bracket within an entry"),
        ("1 0 * *\n0 1 0 0", "--q 5 --failed 1", "or --generator"),
        ("d0 d1 d2\n1 1 1\n1 a b", "--q 5 --graph disks:3x1 --rho 2", "could be labels"),
        ("1 2 3\n1 a b", "--q 5 --graph disks:3x1 --rho 2", "could be labels"),
        ("G = [1 1 1 1 1; 1 a b c d]", "--q 7 --graph disks:5x1 --rho 3", "may hold words"),
        ("D D D P P\n1 1 1 1 0\n1 a b 0 1", "--q 5 --graph disks:3+2", "could be labels"),
        ("0 1 2 P Q\n1 1 1 1 0\n1 a b 0 1", "--q 5 --graph disks:5x1 --rho 2", "could be labels"),
        ("1 1 1 1 0\nd0 d1 d2 d3 p0", "--q 5 --graph disks:5x1 --rho 1", "could be labels"),
        ("G = [1 1 1 0; 1 a b 0]", "--q 5 --graph disks:4x1 --rho 1", "may hold words"),
        ("A = [1 1\n 1 a]\nB = [1 b\n 1 c]", "--q 7 --graph disks:2+4", "several matrices"),
        ("[[1 1; 1 a] [1 b; 1 c]]", "--q 7 --graph disks:2+4", "several matrices"),
        ("[[1 1\n 1 a] [1 b\n 1 c]]", "--q 7 --graph disks:2+4", "several matrices"),
        ("A = [[1,a]]\nB = [[1,b]]", "--q 7", "several matrices"),
        ("\\begin{pmatrix} 1 & a \\end{pmatrix}\n" * 2, "--q 7", "several matrices"),
        (
            "0 0 1 1 1 1\n1 * 0 1 1 1\n1 1 * 0 1 1",
            "--q 5 --graph disks:6x1 --avoidable --group 0..3",
            "may hold words",
        ),
        ("#DIV/0!,1,1,1\n1,a,b,c", "--q 7 --graph disks:4x1 --rho 2", "spreadsheet's error"),
        ("about 1,1,1,1\n1,a,b,c", "--q 7 --graph disks:4x1 --rho 2", "row 1 has 5"),
        ("1 w\n1 u", "--least-q --only even", "w could be"),
        ("1 1 1 1\na a b b", "--q 5 --graph disks:2x2 --rho 1", "disks or stripes"),
        ("1 a 0\n1 a 0", "--q 5 --graph disks:3x1 --rho 1 --generator --shape 2x3", "depend"),
        ("0,1,2\n1,*,*", "--q 5 --graph disks:3x1 --rho 1", "--shape 2x3"),
        ("d0 d1 d2\n1 * *", "--q 5 --graph disks:2+1", "could be labels"),
        ("d0 d1 d2\n1 * *", "--q 5 --graph disks:3x1 --rho 1", "could be labels"),
        ("1 0 *\n0 1 *", "--q 5 --graph disks:3x1 --rho 1", "--generator or --parity-check"),
        ("1 1 0 0\n0 0 1 1\n* * * *", "--q 5 --graph disks:2x2 --rho 1", "disks or stripes"),
        (("* " * 30 + "\n") * 30, "--q 256 --graph disks:30+30", "too large to start"),
    ],
)
def test_bad_input(cli, tmp_path, text, options, cause):
    (tmp_path / "t.txt").write_text(text)
    status, _, errors = cli(f"synthesize --template t.txt --graph disks:2+2 {options}")
    assert (status, cause in errors) == (2, True), errors


@pytest.mark.parametrize(
    "text",
    [
        "[[1, a_1, 2], [*, 3, a_1]]",
        'rows = [["1", "a_1", "2"],\n        ["*", "3", "a_1"]]',
        "[[1, a_1,\n  2],\n [*, 3,\n  a_1]]",
        "Matrix([[1, a_1, 2], [*, 3, a_1]])",
        "P = [1 a_1 2; * 3 a_1];",
        "RAID 6 rows [draft]\nP = [1 a_1 2\n * 3 a_1]",
        "int p[2][3] = {\n  {1, a_1, 2},\n  {*, 3, a_1},\n};",
        "H = \\begin{pmatrix} 1 & a_{1} & 2 \\\\ \\ast & 3 & a_{1} \\end{pmatrix}",
        "```\n[1 a_1 2]\n[* 3 a_1]\n```",
    ],
)
def test_prints_read_like_the_table(tmp_path, text):
    (tmp_path / "t").write_text(text)
    options = {"graph": "disks:3+2", "q": 7}
    clean = synthesize(template=["1 a_1 2", "* 3 a_1"], **options)
    assert synthesize(template=tmp_path / "t", **options).matrix == clean.matrix is not None


def test_a_row_in_python_is_never_split_at_a_bracket():
    with pytest.raises(InputError, match="an entry must be"):
        synthesize(template=["1 a_{1}", "1 b_{1}"], graph="disks:3x1", q=7, rho=2)


def test_rows_in_python():
    assert synthesize(template=["1 1 | 1", "1 a | b"], graph="disks:3+2", q=5).outcome == "found"
    with pytest.raises(InputError, match="a list of rows"):
        synthesize(template=[1, "a", "b"], graph="disks:3+1", q=5)


def test_a_declaration_is_not_called_unused(cli, tmp_path):
    (tmp_path / "t.txt").write_text("q = 5\n1 1 1 1\n1 a b c\n")
    status, output, _ = cli("synthesize --template t.txt --graph disks:4+2")
    assert (status, "GF(5)" in output, "not used" in output) == (0, True, False)


def test_unknown_local_checks_keep_the_layout():
    # Two checks that correct any two of three columns, of which one is all ones, need q >= 3.
    template = ["1 1 1 0 0 0", "0 0 0 1 1 1", "* * * 0 0 0", "* * * * * *"]
    options = {"graph": "disks:6x1", "avoidable": True, "groups": [[0, 1, 2], [3, 4, 5]]}
    found = synthesize(template=template, least_q=True, **options)
    assert found.fields == {2: "none", 3: "found"}


@pytest.mark.parametrize("rho", [1, 2, 3])
def test_global_checks_do_not_become_local(rho):
    template = ["* * * * 0 0 0 0", "0 0 0 0 * * * *", "* " * 8, "* " * 8]
    question = {"avoidable": True, "groups": [[0, 1, 2, 3], [4, 5, 6, 7]], "rho": rho}
    found = synthesize(template=template, graph="disks:8x1", q=256, generator=False, **question)
    again = graphcodes.verify(found.code, **question)
    assert (again.verdict, again.local_checks, again.h) == ("proved", (1, 1), 2)


def test_the_template_is_never_overwritten(cli, tmp_path):
    (tmp_path / "t.csv").write_text("1,*\n")
    assert cli("synthesize --template t.csv --graph disks:2+1 --q 3 -o t.csv")[0] == 2
    assert (tmp_path / "t.csv").read_text() == "1,*\n"
