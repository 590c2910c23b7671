"""The named constructions against their definitions, and against brute force."""

import hashlib
import json
from itertools import product
from math import comb

import numpy as np
import pytest

import graphcodes
from graphcodes import InputError, load_code
from graphcodes.codes.algebra.linear import matrix_rank, null_space
from graphcodes.codes.constructions import base_codes, known, stored
from graphcodes.codes.constructions.cone import ConeCode, cone_dimension, frame_for
from graphcodes.codes.constructions.names import CONSTRUCTIONS
from graphcodes.codes.fields.extension import Residues, extension
from graphcodes.codes.fields.finite_field import BINARY, finite_field
from graphcodes.codes.loading.building import _too_many_zeros, from_base_code
from tests import oracle
from tests.codes.constructions import transcription as page

KINDS = ("undirected", "simple", "directed")


def rows_of(code):
    return code.parity_check_matrix().tolist()


def bound(kind, n, rho):
    return sum(min(edge) < rho for edge in page.edges_of(kind, n))


def excess_by_brute_force(code, rho):
    """After every failure set has passed, by arithmetic that the product does not use."""
    checks, edges = rows_of(code), code.edges()
    assert page.corrects(code.field, code.n, edges, checks, rho)
    return page.rank(code.field, checks) - bound(code.graph.kind, code.n, rho)


def excess_by_engine(name, n, **model):
    result = graphcodes.verify(name, n, jobs=1, **model)
    assert result.verdict == "proved", (name, n, model)
    return result.rank - bound(model["graph"], n, result.rho)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("q", "n", "R", "J"),
    [
        (2, 7, 3, 0),
        (2, 6, 3, 1),
        (2, 7, 4, 2),
        (3, 6, 3, 1),
        (3, 7, 3, 2),
        (4, 7, 4, 2),
        (9, 5, 2, 2),
    ],
)
def test_the_cone_is_its_definition(kind, q, n, R, J):
    code, field = load_code(f"cone:{R},{J}", n, graph=kind, q=q), finite_field(q)
    base = getattr(code, "base", np.ones((1, n), int)).tolist()
    checks = page.cone(field, kind, n, R, base, extension(field, n - J).modulus.tolist())
    assert rows_of(code) == checks
    for edge, column in enumerate(zip(*checks, strict=True)):
        assert code.entries(edge) == {k: value for k, value in enumerate(column) if value}
    r = R - J
    expected = {"undirected": comb(r, 2), "simple": comb(r + 1, 2), "directed": r * r}[kind]
    assert excess_by_brute_force(code, R) == expected


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_the_rank_of_a_cone_code_is_the_formula_that_the_table_uses(kind, q):
    field = finite_field(q)
    for n, R, J in product(range(2, 8), range(1, 6), range(6)):
        if min(R, n) >= J and base_codes.source_for(q, n, R, J):
            code = load_code(f"cone:{R},{J}", n, graph=kind, q=q)
            rank = matrix_rank(field, code.parity_check_matrix())
            assert code.num_edges - rank == cone_dimension(code.graph, R, J), (n, R, J)


@pytest.mark.parametrize(("n", "R"), [(2, 2), (9, 3), (12, 7), (130, 4)])
def test_the_fast_binary_class_has_the_checks_of_the_cone(n, R):
    fast = load_code(f"field:{R}", n)
    general = ConeCode("general", fast.graph, BINARY, R, np.ones((1, n), np.uint8))
    assert np.array_equal(fast.parity_check_matrix(), general.parity_check_matrix())


@pytest.mark.parametrize(
    ("name", "n"), [("cone:2,0", 7), ("field:3", 20), ("cone:3,2", 6), ("field:2", 2)]
)
@pytest.mark.parametrize("block", [(), (3,)])
def test_sums_along_lines_are_the_directed_checks(name, n, block):
    code = load_code(name, n, graph="directed")
    labels = np.random.default_rng(n).integers(256 if block else 2, size=(n, n, *block), dtype="u1")
    by_edge = labels.reshape(n * n, *block)
    sums = [np.bitwise_xor.reduce(by_edge[row == 1]) for row in code.parity_check_matrix()]
    assert np.array_equal(code.syndrome(labels), sums)


@pytest.mark.parametrize("q", [3, 4, 5])
def test_triple_codes_are_optimal_up_to_2q_plus_2(q):
    assert excess_by_engine("cone:3,2", 2 * q + 2, graph="undirected", q=q) == 0
    with pytest.raises(InputError, match=f"has n = {2 * q + 2}, not {2 * q + 3}"):
        load_code("cone:3,2", 2 * q + 3, q=q)


@pytest.mark.parametrize(
    ("q", "n", "R", "J"),
    [
        (2, 6, 2, 1),
        (2, 7, 2, 1),
        (3, 6, 2, 1),
        (2, 8, 3, 1),
        (2, 8, 5, 4),
        (3, 8, 3, 2),
        (4, 7, 3, 0),
    ],
)
def test_the_frame_has_the_excess_of_the_undirected_cone(q, n, R, J):
    code = load_code(f"frame:{R},{J}", n, graph="simple", q=q)
    assert excess_by_brute_force(code, R) == comb(R - J, 2)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "q"), [*product(KINDS, [2, 3, 4])])
def test_two_failures_have_an_optimal_code_at_every_n(kind, q):
    assert {excess_by_engine("optimal:2", n, graph=kind, q=q) for n in range(2, 13)} == {0}


@pytest.mark.parametrize(("kind", "q"), [*product(KINDS, [4, 5])])
def test_the_product_code(kind, q):
    code = load_code("product:2", q + 1, graph=kind, q=q)
    assert rows_of(code) == page.product(code.field, kind, q + 1, 2)
    assert excess_by_brute_force(code, 2) == 0
    cone = load_code("cone:2,2", q + 1, graph=kind, q=q)
    is_same = page.rank(code.field, rows_of(code) + rows_of(cone)) == bound(kind, q + 1, 2)
    assert is_same == (kind != "undirected")


@pytest.mark.parametrize(
    ("name", "n", "kind", "q"),
    [
        *(("product:3", n, kind, q) for kind in KINDS for n, q in ((6, 5), (7, 7), (9, 8))),
        *(("optimal:3", 15, "undirected", 2), ("optimal:3", 12, "undirected", 4)),
        *(("optimal:3", 11, "simple", 2), ("loops:optimal:3", 10, "undirected", 2)),
    ],
)
def test_the_symmetries_that_a_construction_names_take_words_to_words(name, n, kind, q):
    code = load_code(name, n, graph=kind, q=q)
    field, checks, edges = code.field, code.parity_check_matrix(), code.edges()
    words = null_space(field, checks)
    assert code.symmetries
    for nodes, scalars in code.symmetries:
        images = [(nodes[i], nodes[j]) for i, j in edges]
        places = [edges.index(edge if edge in edges else edge[::-1]) for edge in images]
        moved = field.multiply(words, 1 if scalars is None else scalars)
        assert not field.matmul(checks[:, places], moved.T).any()


@pytest.mark.parametrize(
    ("graph", "n", "q", "erased"),
    [("undirected", 4, 9, 7), ("disks:6x1", 6, 5, 2), ([(0, 1), (1, 2), (2, 3), (3, 3)], 4, 4, 4)],
)
def test_the_mds_code(graph, n, q, erased):
    code = load_code("mds:2", n, graph=graph, q=q)
    assert rows_of(code) == page.reed_solomon(code.field, code.num_edges, erased)
    assert page.corrects(code.field, n, code.edges(), rows_of(code), 2)


@pytest.mark.parametrize(("rows", "columns", "q"), [(4, 4, 2), (3, 5, 3), (4, 3, 4)])
def test_the_gabidulin_code(rows, columns, q):
    code, side = load_code("gabidulin:2", graph=f"array:{rows}x{columns}", q=q), max(rows, columns)
    modulus = extension(code.field, side).modulus.tolist()
    assert rows_of(code) == page.gabidulin(code.field, rows, columns, 2, modulus)
    assert page.corrects(code.field, code.n, code.edges(), rows_of(code), 2)
    assert code.num_checks == 2 * side


@pytest.mark.parametrize(("disks", "size", "q", "rho"), [(9, 3, 2, 3), (10, 2, 3, 2), (9, 1, 2, 1)])
def test_the_optimal_code_on_disks(disks, size, q, rho):
    code = load_code(f"optimal:{rho}", graph=f"disks:{disks}x{size}", q=q)
    assert page.corrects(code.field, disks, code.edges(), rows_of(code), rho)
    assert code.num_checks == rho * size


@pytest.mark.parametrize("kind", ["undirected", "directed"])
def test_evenodd_like_is_optimal_at_the_primes_and_fails_elsewhere(kind):
    for n in range(3, 14):
        code = load_code("evenodd-like", n, graph=kind)
        assert rows_of(code) == page.evenodd_like(kind, n)
        assert code.num_checks == bound(kind, n, 2)
        assert (graphcodes.verify(code, jobs=1).verdict == "proved") == (n in (3, 4, 5, 7, 11, 13))


@pytest.mark.parametrize(
    ("name", "kind", "excess"),
    [
        ("loops:frame:2,1", "undirected", 0),
        ("loops:field:2", "undirected", 1),
        ("triangles:c2/frame:2,1", "directed", 0),
        ("triangles:loops:frame:2,1/field:2", "directed", 1),
    ],
)
def test_the_reductions_keep_the_excess(name, kind, excess):
    code = load_code(name, 5, graph=kind)
    assert (code.name, excess_by_brute_force(code, 2)) == (name, excess)


@pytest.mark.parametrize(
    ("name", "model", "cause"),
    [
        ("c3", {"graph": "directed"}, "undirected graph only"),
        ("slopes:2", {"q": 3}, "bits only"),
        ("evenodd-like", {"graph": "simple"}, "undirected or directed graph only"),
        ("gabidulin:2", {}, "--graph array:RxC"),
        ("mds:2", {"q": 16}, "needs q >= 27, such as --q 32 .or 27, if"),
        ("product:2", {"q": 5}, "needs q >= 6, such as --q 8"),
        ("cone:2,3", {}, "J in cone:2,J .* from 0 to 2"),
        ("cone:3", {}, "written cone:R,J"),
        ("frame:3,2", {"graph": "simple"}, "Take a smaller J, or --q 4"),
        ("optimal:2", {"graph": "disks:7x2"}, r"takes q\^2 >= 6"),
        ("near:4+2", {}, "no code near:4.2 is known"),
        ("loops:code.json", {}, "built-in name"),
        ("loops:" * 2000 + "c2", {}, "built-in name"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_name_that_does_not_apply_says_why(name, model, cause):
    with pytest.raises(InputError, match=cause):
        load_code(name, 7, **model)


@pytest.mark.parametrize(("q", "degree"), [(2, 6), (3, 4), (4, 4), (3, 6)])
def test_the_test_of_irreducibility_counts_as_gauss_does(q, degree):
    field = finite_field(q)
    tails = (np.array(tail, np.uint8) for tail in product(range(q), repeat=degree))
    expected = {4: q**4 - q**2, 6: q**6 - q**3 - q**2 + q}[degree] // degree
    assert sum(Residues(field, degree, tail).is_field() for tail in tails) == expected


@pytest.mark.parametrize("q", [2, 3, 4, 7])
def test_every_frame_extends_its_base_to_a_base(q):
    field, seen = finite_field(q), 0
    for n, R, J in product(range(5, 25), range(2, 7), range(1, 5)):
        if J <= R <= n and (frame := frame_for(field, n, R, J)):
            whole = np.column_stack([frame.base, field.matmul(frame.base, frame.weights)])
            assert frame.weights.all()
            assert not _too_many_zeros(field, whole, R), (n, R, J)
            seen += J == 1
    assert seen == 99  # with J = 1 there always is one


def test_a_missing_optimal_code_names_the_best_and_a_field_that_would_do():
    with pytest.raises(
        InputError, match=r"best there is triangles:field:3/frame:3,1, .* \(or 11, if"
    ):
        load_code("optimal:3", 21, graph="directed")


def test_products_of_dense_elements():
    for q in (5, 9):
        K = extension(finite_field(q), 24)
        a, b = np.random.default_rng(q).integers(1, q, size=(2, 24), dtype=np.uint8)
        assert K.times(a, b).tolist() == page.K(K.field, K.modulus.tolist()).times(
            a.tolist(), b.tolist()
        )


def test_every_stored_base_code_has_its_distance():
    for entry in base_codes.stored_bases():
        field, n = finite_field(entry["q"]), entry["length"]
        R, J = entry.get("R", 4), entry.get("J", 3)
        base = base_codes._stored(entry).generator(field, n, J)
        assert base.shape == (J, n)
        if field.q <= 64:
            assert not _too_many_zeros(field, base, R), entry


@pytest.mark.parametrize(
    ("q", "modulus", "n", "R", "J"),
    [
        (2, None, 16, 9, 5),
        (2, None, 14, 7, 3),
        (3, None, 9, 8, 8),
        (8, 0b1101, 15, 4, 3),
        (9, 10, 16, 5, 4),
    ],
)
def test_a_base_code_by_all_its_words(q, modulus, n, R, J):
    field = finite_field(q, modulus)
    base = base_codes.source_for(q, n, R, J).generator(field, n, J)
    words = field.matmul(np.array(list(product(range(q), repeat=J)))[1:], base)
    assert np.count_nonzero(words, axis=1).min() >= n - R + 1


def test_a_users_base_code_is_checked():
    hexacode = [[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]]
    assert excess_by_brute_force(from_base_code(hexacode, 3, graph="simple", q=4), 3) == 0
    for base, rho, q, cause in (
        (hexacode, 3, 3, "word of weight 3"),
        ([[1, 1, 1, 1, 1], [0, 1, 2, 3, 3], [0, 1, 4, 9, 9]], 3, 65521, "word of weight 2"),
        ([[1, 1, 1], [1, 1, 1]], 2, 2, "rank 1"),
        ([[1, 1, 1], [1, 1]], 2, 2, "rows of one length"),
        (hexacode, 2, 4, "from 1 to 2"),
        (hexacode, 3, 2, "coefficient in GF.2"),
    ):
        with pytest.raises(InputError, match=cause):
            from_base_code(base, rho, q=q)


def test_a_code_that_is_stored_later_changes_no_name(monkeypatch):
    """Over GF(16) the name is a cone code, and a binary code for n = 20 would also serve."""
    before = load_code("optimal:3", 20, q=16).fingerprint()
    lines = stored.found_codes() | {(3, 20, 0): {"edition": 2}}
    monkeypatch.setattr(known, "found_codes", lambda kind: lines if kind == "undirected" else {})
    assert known.best_code(load_code("c2", 20).graph, BINARY, 3).name == "optimal:3"
    assert load_code("optimal:3", 20, q=16).fingerprint() == before


FROZEN = json.loads((oracle.DATA / "v3" / "named-codes.json").read_text())


def identity(question):
    """A code's fingerprint, and a digest of its whole matrix."""
    name, n, graph, q = question.split()
    code = load_code(name, int(n), graph=graph, q=int(q))
    matrix = code.parity_check_matrix().astype("<u2").tobytes()
    return f"{code.fingerprint()} {hashlib.sha256(matrix).hexdigest()[:16]}"


def test_no_name_ever_changes_its_checks():
    assert {question: identity(question) for question in FROZEN["codes"]} == FROZEN["codes"]
    frozen = {question.split()[0].partition(":")[0] for question in FROZEN["codes"]}
    assert frozen == {row.form.partition(":")[0] for row in CONSTRUCTIONS}


def test_base_codes_are_only_added_at_the_end():
    lines = base_codes.STORED.read_text().splitlines()[: FROZEN["base lines"]]
    assert hashlib.sha256("".join(lines).encode()).hexdigest() == FROZEN["base digest"]
