"""What a subclass of `Code` must give, and what it does not inherit."""

import pickle

import numpy as np
import pytest

import graphcodes
from graphcodes import Code, from_checks, load_code
from graphcodes.codes.code.formula_code import GridCode
from graphcodes.codes.constructions.names import CONSTRUCTIONS
from graphcodes.codes.constructions.slopes import SlopeCode
from graphcodes.codes.fields.finite_field import BINARY
from graphcodes.codes.graphs.kinds import Undirected
from tests import oracle

CONTRACT = {
    "entries": lambda self, edge: dict.fromkeys(self.graph.edge(edge), 1),
    "symbols": lambda self, edges: (
        sum(end[..., None] == np.arange(self.n) for end in self.graph.ends(edges))
        .astype(bool)
        .astype(np.uint8)
    ),
    "definition": lambda self: {"stars": self.n},
}


def stars(methods):
    """Check v holds all edges at the node v, with its loop."""
    sizes = {"name": "stars", "graph": Undirected(5), "num_checks": 5, "width": 5}
    return type("Stars", (Code,), {"field": BINARY} | sizes | methods)()


def test_the_contract_is_all_that_the_engines_need():
    code, edges = stars(CONTRACT), oracle.all_edges(5)
    checks = [{edge for edge in edges if v in edge} for v in range(5)]
    matrix = np.array([[edge in check for edge in edges] for check in checks])
    numbers = np.arange(len(edges))
    assert np.array_equal(code.parity_check_matrix(), matrix)
    assert np.array_equal(code.packed(numbers), np.packbits(matrix.T, axis=1, bitorder="little"))
    assert [set(column) - {5} for column in code.table(numbers).T] == list(map(set, edges))
    for rho in (1, 2):
        verdict = "proved" if oracle.corrects(5, checks, rho) else "refuted"
        for engine in ("rank", "enumerate"):
            assert graphcodes.verify(code, rho=rho, engine=engine).verdict == verdict


@pytest.mark.parametrize("missing", CONTRACT)
def test_a_subclass_that_does_not_meet_the_contract_is_refused(missing):
    with pytest.raises(TypeError, match=missing):
        stars({name: method for name, method in CONTRACT.items() if name != missing})


def test_a_grid_code_needs_its_formula():
    methods = {name: CONTRACT[name] for name in ("entries", "definition")}
    with pytest.raises(TypeError, match="checks_of"):
        type("Grid", (GridCode,), methods)()


def test_no_theorem_passes_to_a_subclass():
    class Changed(SlopeCode):
        pass

    assert graphcodes.verify(SlopeCode(7)).theorem.name == "c2_corrects_iff"
    assert graphcodes.verify(Changed(7)).theorem is None


def example(row, kind):
    name = {
        "slopes:A,B,...": "slopes:2,3",
        "near:R+S": "near:5+1",
        "loops:NAME": "loops:cone:2,2",
        "triangles:NAME/NAME": "triangles:field:2/field:2",
    }.get(row.form, row.form.replace("R", "2").replace("J", "1"))
    n, graph = {"array": (None, "array:3x4"), "disks": (None, "disks:5x2")}.get(kind, (7, kind))
    return load_code(name, n, graph=graph, q=2 if row.bits_only else 64)


KINDS = "undirected", "simple", "directed", "array", "disks"
each_construction = pytest.mark.parametrize(
    ("row", "kind"),
    [
        pytest.param(row, kind, id=f"{row.form}-{kind}")
        for row in CONSTRUCTIONS
        for kind in row.graphs or KINDS
        if row.form != "near:R+S" or kind == "undirected"  # no such code is stored for others
    ],
)


@each_construction
def test_each_construction_states_its_origin(row, kind):
    assert example(row, kind).origin == "construction"


@each_construction
def test_each_construction_can_be_sent_to_a_child_process(row, kind):
    """The solvers and the proof writers get a pickle, with whatever the code has cached by then."""
    code = example(row, kind)
    graphcodes.verify(code)
    matrix = code.parity_check_matrix()
    sent = pickle.loads(pickle.dumps(code))
    assert sent.fingerprint() == code.fingerprint()
    assert np.array_equal(sent.parity_check_matrix(), matrix)


def test_a_users_code_is_theirs_whatever_its_name_and_rho():
    code = from_checks(7, [[(0, 0)]], "c3").replaced(default_rho=3)
    result = graphcodes.verify(code)
    assert (code.origin, result.verdict, result.alternative) == ("user", "refuted", None)
    assert graphcodes.verify("c3", 7).alternative == "field:3"
    assert load_code("c3", 7).dual().origin == "user"


@pytest.mark.parametrize("name", ["name", "field", "default_rho", "symmetries", "rank", "q"])
def test_a_code_never_changes(name):
    for code in load_code("c3", 7), from_checks(3, [[(0, 0)]]):
        with pytest.raises(AttributeError, match="never changes"):
            setattr(code, name, 3)
        with pytest.raises(AttributeError, match="never changes"):
            delattr(code, name)
