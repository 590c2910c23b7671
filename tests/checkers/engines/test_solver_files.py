import shutil
import subprocess

import pytest
import z3
from pysat.formula import CNF
from pysat.solvers import Solver

import graphcodes
from graphcodes import InputError
from tests import oracle

CASES = [
    ("c3", 7, None, True),
    ("c3", 7, (0, 1, 3), True),
    ("c3", 11, (0, 1, 3), False),
    ("c2", 7, None, False),
    ("c2", 9, (0, 3), True),
    ("c2", 9, (0, 1), False),
]


def run(*command):
    def solve(path):
        if not shutil.which(command[0]):
            pytest.skip(f"{command[0]} is not installed")
        return subprocess.run([*command, path], capture_output=True, text=True).stdout

    return solve


def with_pysat(path):
    with Solver(name="glucose42", bootstrap_with=CNF(from_file=path)) as solver:
        return "SAT\n" + " ".join(map(str, solver.get_model())) if solver.solve() else "UNSAT"


def with_z3(path):
    solver = z3.Solver()
    solver.from_file(str(path))
    return solver.model().sexpr() if solver.check() == z3.sat else "unsat"


@pytest.mark.parametrize(
    ("kind", "solve"),
    [
        ("dimacs", with_pysat),
        ("smt2", with_z3),
        ("dimacs", run("cadical")),
        ("xcnf", run("cryptominisat5")),
        ("smt2", run("cvc5", "--lang=smt2", "--dump-models")),
    ],
)
@pytest.mark.parametrize(("name", "n", "cover", "satisfiable"), CASES)
def test_outside_solvers_reach_our_verdict(kind, solve, name, n, cover, satisfiable, tmp_path):
    graphcodes.export(name, n, output=tmp_path / "f", format=kind, cover=cover)
    (model := tmp_path / "model").write_text(solve(tmp_path / "f"))
    if satisfiable:
        result = graphcodes.check(model, code=name, n=n, expect="refuted", cover=cover)
        checks = oracle.slope_checks(n, [2] * (name == "c3"))
        assert oracle.refutes(checks, result.rho, result.witness.cover, result.witness.edges)
    else:
        with pytest.raises(InputError, match="unsatisfiable"):
            graphcodes.check(model, code=name, n=n, expect="refuted", cover=cover)


@pytest.mark.parametrize(
    ("model", "reason"),
    [("v 1 -2 0", "violates"), ("v -1 -2 0", "zero"), ("v 1 3 6 10 0", "more than 3")],
)
def test_a_false_model_is_no_witness(model, reason, tmp_path):
    (tmp_path / "model").write_text(model)
    result = graphcodes.check(tmp_path / "model", code="c3", n=7, expect="refuted")
    assert not result.valid
    assert reason in result.reason


@pytest.mark.parametrize(("kind", "solve"), [("dimacs", with_pysat), ("smt2", with_z3)])
def test_a_name_cannot_leave_its_comment(kind, solve, tmp_path):
    code = graphcodes.from_checks(3, [], name="x\n0\n(assert false)\r1 0\n-1 0")
    graphcodes.export(code, output=tmp_path / "f", format=kind, cover=[0])
    assert "unsat" not in solve(tmp_path / "f").lower()


def test_comments_map_variables_to_edges_and_nodes(tmp_path):
    graphcodes.export("c2", 3, output=tmp_path / "f.cnf")
    text = (tmp_path / "f.cnf").read_text()
    assert "c variable 5 is edge 2 1\n" in text
    assert "c variable 7 selects node 0\n" in text


def test_models_as_python_prints_them_and_several_in_a_row(tmp_path):
    graphcodes.export("c3", 7, output=tmp_path / "f.cnf", cover=[0, 1, 3])
    graphcodes.export("c3", 7, output=tmp_path / "f.smt2", cover=[0, 1, 3])
    literals = with_pysat(tmp_path / "f.cnf").split()[1:]
    (solver := z3.Solver()).from_file(str(tmp_path / "f.smt2"))
    solver.check()
    several = f"s SATISFIABLE\nv {' '.join(literals)} 0\ns SATISFIABLE\nv 1 -1 0\ns UNSATISFIABLE\n"
    for text in (f"[{', '.join(literals)}]", str(solver.model()), several):
        (tmp_path / "model").write_text(text)
        assert graphcodes.check(
            tmp_path / "model", code="c3", n=7, expect="refuted", cover=[0, 1, 3]
        ).valid
    (tmp_path / "model").write_text("sat\n")
    with pytest.raises(InputError, match="z3 -model"):
        graphcodes.check(tmp_path / "model", code="c3", n=7, expect="refuted")


def test_check_takes_a_model_once_it_is_told_the_formula(cli, spawn, tmp_path):
    cli("export c3 7 --cover 0,1,3 -o f.cnf")
    (tmp_path / "model").write_text(text := with_pysat(tmp_path / "f.cnf"))
    (tmp_path / "false").write_text("v 1 0", encoding="utf-16")
    for line, status, words in (
        ("check model --code c3 --n 7 --cover 0,1,3 --expect refuted", 0, "does not correct"),
        ("check model --code c3 --n 7 --cover 0,1,3", 1, "does not correct"),
        ("check false --code c3 --n 7 --cover 0,1,3", 1, "violates"),
        ("check model", 2, "give the code"),
        ("check model --code c3", 2, "needs n"),
        ("check f.cnf --code c3 --n 7", 2, "formula or proof"),
    ):
        found, output, errors = cli(line)
        assert (found, words in output + errors) == (status, True)
    piped = spawn("check - --code c3 --n 7 --cover 0,1,3 --expect refuted", stdin=subprocess.PIPE)
    assert piped.communicate(text)[0].startswith("VALID")
