"""Evidence for codes on every graph and over every field, from the product to the checkers."""

import json
import shutil
import subprocess
import sys
from random import Random

import dratify
import numpy as np
import pytest

import graphcodes
from graphcodes.codes.code.code import code_of_rows
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.naming import topology_of
from graphcodes.proofs import standalone, standalone_matrix
from graphcodes.proofs.certificates import writing as matrix_certificate
from tests import oracle
from tests.checkers.engines.test_solver_files import with_pysat, with_z3
from tests.proofs import claims

V3 = oracle.DATA / "v3"
EVEN = [field for field in claims.FIELDS if field[0] % 2 == 0]


def built(code):
    field, graph = finite_field(code["q"], code["modulus"]), topology_of(code["graph"], code["n"])
    return code_of_rows("drawn", graph, np.array(code["matrix"], dtype=field.dtype), field)


def drawn_codes(count, fields=claims.FIELDS, verdict=None):
    chance = Random(count)
    while count:
        if verdict in (None, claims.truth(code := claims.random_code(chance, fields))[0]):
            yield code
            count -= 1


def test_every_verdict_gets_a_certificate_that_checks(tmp_path):
    for code in drawn_codes(60):
        graphcodes.verify(built(code), rho=code["rho"], certificate=tmp_path / "c.json")
        result = oracle.confirmed(
            tmp_path / "c.json", built(code), claims.truth(code)[0], rho=code["rho"]
        )
        assert (result.verdict, result.rank) == claims.truth(code)
        assert (result.q, result.modulus) == (code["q"], code["modulus"])
        version = json.loads((tmp_path / "c.json").read_text())["version"]
        assert (version == 3) == ((code["graph"], code["q"]) != ("undirected", 2))


@pytest.mark.parametrize(
    "change",
    [
        {"modulus": 13},
        {"q": 16, "modulus": 19},
        {"graph": [[0, 0], [1, 1], [2, 1]]},
        {"matrix": [[1, 1, 1], [1, 2, 4]]},
    ],
)
def test_a_certificate_about_another_graph_field_or_matrix(change, tmp_path):
    code = {"n": 3, "graph": "disks:3x1", "q": 8, "modulus": 11, "matrix": [[1, 1, 1], [1, 2, 3]]}
    graphcodes.verify(built(code), rho=2, certificate=(path := tmp_path / "c.json"))
    assert "it is about" in graphcodes.check(path, code=built(code | change)).reason
    assert graphcodes.check(path, rho=1).reason == "it is about rho = 2, not 1"
    assert graphcodes.check(path, n=4).reason == "it is about n = 3, not 4"


def invariant_code(chance, fields=claims.FIELDS):
    """A small code whose rows are closed under a random permutation of the nodes, with scalars."""
    code = claims.random_code(chance, fields)
    n, q = code["n"], code["q"]
    nodes, graph = chance.sample(range(n), n), topology_of(code["graph"], n)
    if (edges := graph.permuted(np.array(nodes))) is None:
        return invariant_code(chance, fields)
    scalars = [chance.randrange(1, q) for _ in edges]
    (_, times), rows = claims.arithmetic(q, code["modulus"]), code["matrix"][: chance.randint(1, 2)]
    for row in rows:
        if (moved := [times[s][row[e]] for s, e in zip(scalars, edges, strict=True)]) not in rows:
            rows.append(moved)
    if claims.truth(code | {"matrix": rows})[1] == len(edges):
        return invariant_code(chance, fields)
    return code | {"matrix": rows}, [{"nodes": nodes, "scalars": scalars}]


def test_named_symmetries_are_used_and_none_hides_a_failing_set(tmp_path):
    chance, path, used = Random(0), tmp_path / "c.json", 0
    for code, symmetries in (invariant_code(chance) for _ in range(40)):
        ours = built(code).with_symmetries(symmetries)
        graphcodes.verify(ours, rho=code["rho"], certificate=path)
        result = oracle.confirmed(path, ours, claims.truth(code)[0], rho=code["rho"])
        certificate = json.loads(path.read_text())
        assert (result.verdict, result.rank) == claims.truth(code)
        if certificate["version"] == 3 and certificate.get("generators"):
            used += any(generator["scalars"] for generator in certificate["generators"])
            for edge in range(ours.num_edges):  # an edge in no check is a codeword by itself
                matrix = [[*row[:edge], 0, *row[edge + 1 :]] for row in code["matrix"]]
                forged = certificate | {"matrix": matrix}
                verdict, forged["rank"] = claims.truth(forged)
                if verdict == "refuted":
                    with pytest.raises(standalone_matrix.Invalid):
                        standalone_matrix.check(forged)
    assert used > 5


def test_a_folder_has_one_proof_for_each_orbit_of_a_named_symmetry(tmp_path):
    """The hexacode. A set holds one of its pairs of disks, or else has an even or an odd sum."""
    matrix = [[0, 0, 1, 1, 1, 1], [1, 1, 1, 1, 0, 0], [2, 3, 2, 3, 2, 3]]
    code = built({"n": 6, "graph": "disks:6x1", "q": 4, "modulus": 7, "matrix": matrix})
    symmetries = ["(0 2)(1 3)", "(0 2 4)(1 3 5)", "(0 1)(2 3)"]
    assert graphcodes.prove(code, rho=3, output=tmp_path, jobs=1, symmetries=symmetries).proofs == 3
    assert graphcodes.check(tmp_path, code=code, rho=3).valid


def test_far_more_rows_than_edges_need_no_dependencies(tmp_path):
    chance = np.random.default_rng(0)
    rows = chance.integers(2, size=(5000, 12)) @ chance.integers(2, size=(12, 15)) % 2
    graphcodes.verify(graphcodes.from_matrix(rows), rho=1, certificate=tmp_path / "c.json")
    assert "dependencies" not in json.loads((tmp_path / "c.json").read_text())
    assert graphcodes.check(tmp_path / "c.json").rank == oracle.rank(
        int("".join(map(str, row)), 2) for row in rows
    )


def test_what_the_checker_would_refuse_is_not_written(tmp_path, monkeypatch):
    code = built({"n": 3, "graph": "disks:3x1", "q": 3, "modulus": None, "matrix": [[1, 1, 1]]})
    monkeypatch.setattr(matrix_certificate, "_MAX_COVERS", 0)
    monkeypatch.setattr(standalone_matrix, "MAX_WORK", 0)
    with pytest.raises(graphcodes.InputError, match="too large for a certificate"):
        graphcodes.verify(code, rho=1, certificate=tmp_path / "c.json")
    assert graphcodes.verify(code, rho=2, certificate=tmp_path / "c.json").verdict == "refuted"


def test_the_checker_stands_alone_and_the_other_names_it(tmp_path, capsys):
    copied = shutil.copy(standalone_matrix.__file__, tmp_path / "c.py")
    good = V3 / "matrix-certificate.json"
    (tmp_path / "bad.json").write_text(json.dumps(json.loads(good.read_text()) | {"rank": 1}))
    for path, status, word in (good, 0, b"VALID"), (tmp_path / "bad.json", 1, b"INVALID"):
        done = subprocess.run([sys.executable, "-IS", copied, path], capture_output=True)
        assert (done.returncode, done.stdout.split()[0]) == (status, word)
    assert standalone.main([str(good)]) == 2
    assert "standalone_matrix.py" in capsys.readouterr().err


@pytest.mark.parametrize("kind", ["lrat", "drat"])
def test_any_code_of_even_q_gets_a_folder_that_checks(kind, tmp_path):
    for number, code in enumerate(drawn_codes(12, EVEN, "proved")):
        folder = tmp_path / str(number)
        graphcodes.prove(built(code), rho=code["rho"], output=folder, format=kind, jobs=1)
        assert graphcodes.check(folder, code=built(code), rho=code["rho"], jobs=1).valid


def test_the_formulas_are_tied_to_the_certificate(tmp_path):
    """Both codes are proved, so only the formulas tell that the proofs are about the other."""
    folder = shutil.copytree(V3 / "proofs", tmp_path / "p")
    certificate = json.loads((folder / "certificate.json").read_text())
    certificate["matrix"][0] = [2 if entry else 0 for entry in certificate["matrix"][0]]
    (folder / "certificate.json").write_text(json.dumps(certificate))
    assert graphcodes.check(folder / "certificate.json").valid
    assert "not the formula" in graphcodes.check(folder).reason


def test_odd_fields_get_a_solvers_proof_and_no_folder(tmp_path):
    code = built({"n": 2, "graph": "disks:2x1", "q": 3, "modulus": None, "matrix": [[1, 2]]})
    with pytest.raises(graphcodes.InputError, match=r"need q = 2\^m"):
        graphcodes.prove(code, rho=1, output=tmp_path / "p")
    graphcodes.export(code, cover=[1], output=tmp_path / "f.cnf", proof=tmp_path / "f.drat")
    formula = dratify.parse_dimacs((tmp_path / "f.cnf").read_text())
    assert dratify.check_proof(formula, (tmp_path / "f.drat").read_text()).ok


@pytest.mark.parametrize(("kind", "solve"), [("dimacs", with_pysat), ("smt2", with_z3)])
def test_outside_solvers_reach_the_true_verdict(kind, solve, tmp_path):
    model, verdicts = tmp_path / "model.txt", set()
    for code in (code for code in drawn_codes(30) if code["q"] ** len(code["matrix"][0]) < 10**6):
        graphcodes.export(built(code), rho=code["rho"], output=tmp_path / "f", format=kind)
        model.write_text(solve(tmp_path / "f"))
        verdicts.add(verdict := claims.truth(code)[0])
        if verdict == "refuted":
            assert graphcodes.check(model, code=built(code), rho=code["rho"]).verdict == "refuted"
        else:
            with pytest.raises(graphcodes.InputError, match="unsatisfiable"):
                graphcodes.check(model, code=built(code), rho=code["rho"])
    assert len(verdicts) == 2


@pytest.mark.parametrize("kind", ["npy", "npz", "csv", "mtx", "alist", "json"])
def test_an_exported_matrix_reads_back_with_the_options_that_are_printed(kind, cli):
    code = built(
        {"n": 3, "graph": "simple", "q": 8, "modulus": 13, "matrix": [[1, 1, 1], [1, 2, 7]]}
    )
    graphcodes.verify(code, rho=1, certificate="c.json")
    options = graphcodes.export(code, output=f"h.{kind}").options
    assert cli(f"check c.json --rho 1 --code h.{kind} {options or ''}")[0] == 0
    assert (cli(f"check c.json --rho 1 --code h.{kind}")[0] == 0) == (options is None)


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("matrix-certificate.json", "proved"),
        ("matrix-refutation.json", "refuted"),
        ("proofs", "proved"),
    ],
)
def test_stored_evidence_of_the_third_version(name, verdict):
    assert graphcodes.check(V3 / name).verdict == verdict
