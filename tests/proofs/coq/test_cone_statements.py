"""The statements for every field are about our codes, and name only codes that they cover."""

import json
import re
import shutil
from itertools import combinations, product

import pytest

from graphcodes import InternalError, load_code
from graphcodes.checkers.coverage import covering_theorem, require_consistent
from graphcodes.checkers.task import Verdict
from graphcodes.codes.base.errors import NoCode
from graphcodes.codes.constructions.cone import ConeCode
from graphcodes.codes.loading.building import from_base_code
from graphcodes.proofs.coq.running import coq_version, run_coqc
from graphcodes.proofs.coq.statements import FOLDER
from tests import wide_oracle as oracle
from tests.proofs.coq.marks import needs_coq

STATEMENTS = (FOLDER / "ConeStatements.v").read_text()
KINDS = ("undirected", "simple", "directed")

# The checks need only a ring. MathComp's own GF(4) does not compute, so here is one that does.
PRELUDE = """
From mathcomp Require Import all_ssreflect ssralg zmodp.
From GraphCodes Require Import WideStatements ConeStatements.
Set Printing Depth 10000000.
Definition GF4 := (bool * bool)%type.
Definition add (a b : GF4) : GF4 := (a.1 (+) b.1, a.2 (+) b.2).
Definition mul (a b : GF4) : GF4 :=
  (a.1 && b.1 (+) a.2 && b.2, a.1 && b.2 (+) a.2 && b.1 (+) a.2 && b.2).
Ltac cases := by do ?case=> [[] []].
Fact addA : associative add. Proof. cases. Qed.
Fact addC : commutative add. Proof. cases. Qed.
Fact add0 : left_id (false, false) add. Proof. cases. Qed.
Fact addN : left_inverse (false, false) id add. Proof. cases. Qed.
Fact mulA : associative mul. Proof. cases. Qed.
Fact mul1l : left_id (true, false) mul. Proof. cases. Qed.
Fact mul1r : right_id (true, false) mul. Proof. cases. Qed.
Fact mulDl : left_distributive mul add. Proof. cases. Qed.
Fact mulDr : right_distributive mul add. Proof. cases. Qed.
"""
RING_IN_MATHCOMP_1 = """
Canonical GF4_eqType := [eqType of GF4].
Canonical GF4_choiceType := [choiceType of GF4].
Canonical GF4_zmodType := ZmodType GF4 (ZmodMixin addA addC add0 addN).
Canonical GF4_ringType := RingType GF4 (RingMixin mulA mul1l mul1r mulDl mulDr isT).
"""
RING_IN_MATHCOMP_2 = """
From HB Require Import structures.
HB.instance Definition _ := Choice.on GF4.
HB.instance Definition _ := GRing.isZmodule.Build GF4 addA addC add0 addN.
HB.instance Definition _ := GRing.Zmodule_isRing.Build GF4 mulA mul1l mul1r mulDl mulDr isT.
"""


def named_codes(orders, sizes, failures):
    for q, n, R, kind in product(orders, sizes, failures, KINDS):
        names = [f"{word}:{R},{J}" for word in ("cone", "frame") for J in range(min(R, n) + 1)]
        for name in [*names, *[f"product:{R}"] * (n <= q + 1), *[f"field:{R}"] * (R > 1)]:
            if name.startswith("frame") and (kind != "simple" or name.endswith(f",{n}")):
                continue
            try:
                yield load_code(name, n, graph=kind, q=q)
            except NoCode:
                continue


def terms_of(code):
    """n, G, zeros, f and beta, as ConeStatements.v wants them. The zeros are found anew."""
    name, F = covering_theorem(code, code.rho).name, oracle.field(code.q)
    inner = code.cone if name == "frame_simple" else code
    n, beta = inner.n, code.weights.tolist() if name == "frame_simple" else []
    if type(inner).__name__ == "FieldCode":
        G, f = [[1] * n], [inner.points_field.modulus >> k & 1 for k in range(n - 1)]
    else:
        G = inner.base.tolist()
        f = inner.extension.modulus[:-1].tolist() if len(G) < code.rho else []
    zeros = []
    for v in reversed(range(n)):
        zeros += [v] * (F.rank([g[u] for u in [*zeros, v]] for g in G) > len(zeros))
    return n, [[*g, F.dot(g, beta)] for g in G] if beta else G, zeros, f, beta


def matrix_in_coq(code):
    (n, G, zeros, f, beta), q = terms_of(code), code.q
    field = "GF4" if q == 4 else f"'F_{q}"
    element = "(odd a, 1 < a)" if q == 4 else "inZp a"
    number = "a.1 + 2 * a.2" if q == 4 else "nat_of_ord a"

    def listed(items):
        return f"[:: {'; '.join(map(str, items))}]" if items else "[::]"

    def vector(numbers):
        return f"(map (fun a => {element} : {field}) {listed(numbers)})"

    base = f"({listed([vector(g) for g in G])} : seq (seq {field}))"
    cone = f"{q} {n} {code.rho} {base} {listed(zeros)} {vector(f)}"
    checks = {
        "product_undirected": f"product_checks {n} {base}",
        "frame_simple": f"frame_checks {cone} {vector(beta)}",
    }.get(covering_theorem(code, code.rho).name, f"{code.graph.kind}_checks {cone}")
    matrix = f"matrix_of ({code.graph.kind} {code.n}) ({checks})"
    return f"map (map (fun a : {field} => {number})) ({matrix})"


def evaluated(statements, terms, folder, imports=""):
    """The value of each term, which is a list of lists of numbers."""
    ring = RING_IN_MATHCOMP_1 if coq_version().startswith("8.16") else RING_IN_MATHCOMP_2
    shutil.copy(FOLDER / "WideStatements.v", folder)
    (folder / "ConeStatements.v").write_text(statements)
    script = "".join(f"Eval vm_compute in {term}.\n" for term in terms)
    (folder / "Tie.v").write_text(PRELUDE + ring + imports + script)
    *_, printed = [
        run_coqc(folder, f"{name}.v") for name in ("WideStatements", "ConeStatements", "Tie")
    ]
    values = re.findall(r"= (\[.*?)\s+: seq", printed, flags=re.DOTALL)
    return [json.loads(value.replace("::", "").replace(";", ",")) for value in values]


@needs_coq
def test_coq_computes_the_checks_of_mds(tmp_path):
    shutil.copy(FOLDER / "MdsStatements.v", tmp_path)
    shutil.copy(FOLDER / "WideStatements.v", tmp_path)
    for name in "WideStatements.v", "MdsStatements.v":
        run_coqc(tmp_path, name)
    points = "fun e => if e < 5 then Some (inZp e : 'F_5) else None"
    checks = f"MdsStatements.reed_solomon 6 4 ({points}) (fun _ => 1%R)"
    term = f"map (map (@nat_of_ord _)) ({checks})"
    found = evaluated(STATEMENTS, [term], tmp_path, "From GraphCodes Require MdsStatements.\n")
    assert found == [load_code("mds:2", graph="disks:3x2", q=5).parity_check_matrix().tolist()]


@needs_coq
def test_coq_computes_the_products_graphs_and_check_matrices(tmp_path):
    codes = [
        *named_codes([2], [3, 6], [3]),
        *named_codes([3, 4], [4], [2]),
        *named_codes([5], [5], [2]),
    ]
    codes += [code for code in named_codes([3, 4], [5], [3]) if not code.name.endswith(",0")]
    codes.append(from_base_code([[1, 0, 1, 1, 2, 2], [0, 1, 1, 2, 0, 1]], rho=3, q=3))
    codes = [code for code in codes if covering_theorem(code, code.rho)]
    assert len({covering_theorem(code, code.rho).name for code in codes}) == 6
    graphs = {"array:2x3": "array 2 3", "disks:3x2": "disks 3 2"}
    ends = [f"[seq [:: e.1; e.2] | e <- edges ({term})]" for term in graphs.values()]
    found = evaluated(STATEMENTS, [*ends, *map(matrix_in_coq, codes)], tmp_path)
    for graph in graphs:
        edges = load_code("mds:1", graph=graph, q=7).edges()
        assert found.pop(0) == [list(edge[:2]) for edge in edges]
    for code, matrix in zip(codes, found, strict=True):
        assert matrix == code.parity_check_matrix().tolist(), code


@needs_coq
def test_a_changed_statement_no_longer_matches(tmp_path):
    code = load_code("field:2", 5, graph="simple", q=3)
    (found,) = evaluated(
        STATEMENTS.replace("l * q ^ t", "l * q ^ (t + 1)"), [matrix_in_coq(code)], tmp_path
    )
    ours = code.parity_check_matrix().tolist()
    assert (found[:5] == ours[:5], found == ours) == (True, False)


def is_irreducible(F, f):
    """For x^d + f, by trial division."""

    def divides(low):
        rest = [*f, 1]
        while len(rest) > len(low):
            factor = F.times(F.p - 1, rest.pop())
            rest[-len(low) :] = map(F.add, rest[-len(low) :], (F.times(factor, c) for c in low))
        return not any(rest)

    degrees = range(1, len(f) // 2 + 1)
    return bool(f) and not any(
        divides(low) for d in degrees for low in product(range(F.q), repeat=d)
    )


@pytest.mark.parametrize("q", [2, 3, 4, 9])
def test_a_named_theorem_has_its_hypotheses_met_and_its_verdict_is_true(q):
    F, covered = oracle.field(q), 0
    assert not is_irreducible(F, [F.p - 1, 0])
    for code in named_codes([q], [2, 3, 5], [1, 2, 3, 4]):
        if not (theorem := covering_theorem(code, min(code.rho, code.n))):
            continue
        (n, G, zeros, f, beta), R = terms_of(code), code.rho
        assert (theorem.verdict, len(zeros) == len(G) <= R <= code.n, all(beta)) == (
            "proved",
            True,
            True,
        )
        for nodes in combinations(range(code.n), R):
            assert F.rank([g[v] for v in nodes] for g in G) == len(G), code
        assert len(G) == R or (len(f) == n - len(G) and is_irreducible(F, f)), code
        graph = oracle.pairs_of(code.graph.kind, code.n)
        assert not oracle.failing_sets(*graph, q, code.parity_check_matrix().tolist(), R), code
        assert code.n == R or covering_theorem(code, R + 1) is None
        covered += 1
    assert covered > 100


@pytest.mark.parametrize(
    ("name", "graph", "q", "theorem"),
    [
        ("field:3", "undirected", 2, "field_corrects"),
        ("field:3", "undirected", 4, "cone_undirected"),
        ("field:3", "simple", 2, "cone_simple"),
        ("cone:3,2", "directed", 2, "cone_directed"),
        ("product:3", "undirected", 5, "product_undirected"),
        ("product:3", "simple", 5, "cone_simple"),
        ("frame:3,1", "simple", 2, "frame_simple"),
        ("field:6", "simple", 2, None),
        ("mds:3", "undirected", 16, "reed_solomon_corrects"),
    ],
)
def test_a_verdict_names_the_theorem_for_its_graph_and_field(name, graph, q, theorem, cli):
    result = json.loads(cli(f"verify {name} 5 --rho 3 --graph {graph} --q {q} --json")[1])
    assert result["verdict"] == "proved"
    assert result["theorem"] == (theorem and {"name": theorem, "verdict": "proved"})


def test_no_theorem_covers_a_subclass():
    code = load_code("cone:3,2", 5, q=3)
    other = type("Other", (ConeCode,), {})("other", code.graph, code.field, 3, code.base)
    assert covering_theorem(other, 3) is None


@pytest.mark.parametrize("graph", [*KINDS, "array:2x3", "disks:5x2"])
def test_the_singleton_bound_is_that_of_the_codes_own_graph(graph):
    code = load_code("mds:2", 5 if graph in KINDS else None, graph=graph, q=25)
    code = code.replaced(guarantee=lambda: None)
    bound = oracle.singleton_bound(*oracle.pairs_of(graph, 5), 2)
    assert covering_theorem(code, 2, bound) is None
    assert covering_theorem(code, 2, bound - 1).name == "singleton_any_graph"
    require_consistent(code, Verdict(rho=2, verdict="proved", rank=bound))
    with pytest.raises(InternalError, match="Singleton"):
        require_consistent(code, Verdict(rho=2, verdict="proved", rank=bound - 1))
