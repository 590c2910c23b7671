"""Coq accepts what `prove --format coq` writes, and neither Coq nor `check` accepts a falsehood."""

import json
import re
import shutil
import subprocess
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
import pytest

import graphcodes
from graphcodes import InputError, from_checks, load_code
from graphcodes.codes.code.code import NodeMap, code_of_rows
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.naming import topology_of
from graphcodes.proofs.coq.running import Rejected, run_coqc
from graphcodes.proofs.verdicts import cost, folder, hints, sources, stored, terms, writing
from tests import oracle
from tests.proofs.coq.marks import needs_coq

SAMPLES = oracle.DATA / "v3" / "coq"


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """The checker, compiled once: the binary part as a referee builds it, and then the rest."""
    made = shutil.copytree(SAMPLES / "c3-19", tmp_path_factory.mktemp("coq") / "build")
    for command in ("coq_makefile -f _CoqProject -o Makefile", "make"):
        subprocess.run(command.split(), cwd=made, check=True, capture_output=True)
    for name in ("WideStatements.v", "Elements.v", "Fields.v", "Wide.v"):
        shutil.copy(SAMPLES / "raid" / name, made)
        run_coqc(made, name)
    return made


@pytest.fixture
def sample(tmp_path):
    return shutil.copytree(SAMPLES / "c3-19", tmp_path / "proof")


def code_of(graph, q, rows, modulus=None, n=None):
    field = finite_field(q, modulus)
    return code_of_rows("mine", topology_of(graph, n), np.array(rows, field.dtype), field)


def edit(file, old, new):
    text = file.read_text("utf-8")
    assert old in text
    file.write_text(text.replace(old, new), "utf-8")


def compile_together(build, folders, more=""):
    """Each folder's two files as a module of one file, since starting Coq is most of the work."""
    header, modules = {}, []
    for k, path in enumerate(folders):
        parts = []
        for name in ("Evidence.v", "Verdict.v"):
            text = (path / name).read_text()
            imports = re.findall(r"^(?:From|Set) .*$", text, re.MULTILINE)
            header |= dict.fromkeys(line.replace(" Evidence.", ".") for line in imports)
            parts.append(re.sub(r"^(?:From|Set) .*$", "", text, flags=re.MULTILINE))
        modules.append(
            f"Module M{k}. Module Evidence. {parts[0]} End Evidence. {parts[1]} End M{k}."
        )
    (build / "Together.v").write_text("\n".join([*header, *modules, more]))
    return run_coqc(build, "Together.v")


@needs_coq
def test_binary_verdicts_and_ranks_are_those_of_the_definition(build, tmp_path):
    random, edges = np.random.default_rng(5), oracle.all_edges(5)
    cases = [(5, oracle.c3_checks(5), 3), (7, oracle.c3_checks(7), 3), (3, [], 0), (3, [[]], 1)]
    cases += [(5, [[e for e in edges if random.integers(2)] for _ in range(12)], 2) for _ in "abcd"]
    one_word = [[list(pair) for pair in pairwise(oracle.all_edges(n))] for n in (4, 8)]
    cases += [(4, one_word[0], 3), (4, one_word[0], 4)]
    cases += [(8, one_word[1], 1)]  # far above the bound
    verdicts = set()
    for k, (n, checks, rho) in enumerate(cases):
        code = from_checks(n, checks)
        result = graphcodes.prove(code, output=tmp_path / str(k), format="coq", rho=rho)
        assert (result.verdict == "proved") == oracle.corrects(n, checks, rho)
        assert result.rank == oracle.column_rank(checks, oracle.all_edges(n))
        verdicts.add(result.verdict)
    assert verdicts == {"proved", "refuted"}
    show = "Eval vm_compute in map (fun c => map (fun e => c (fst e) (snd e)) (edges 5)) M0.code."
    said = compile_together(build, [tmp_path / str(k) for k in range(len(cases))], show)
    expected = [str(e in check).lower() for check in oracle.c3_checks(5) for e in edges]
    assert re.findall("true|false", said) == expected


def vandermonde(p, rows, columns):
    return [[pow(x, i, p) for x in range(columns)] for i in range(rows)]


@needs_coq
def test_every_kind_of_graph_and_field(build, tmp_path, monkeypatch):
    monkeypatch.setattr(terms, "_LONGEST_LIST", 4)  # so that lists are written in pieces
    listed = [(0, 1), (1, 0), (0, 1), (2, 2), (3, 1)]
    # Any r columns of a Vandermonde matrix with r rows are independent, and no more are.
    cases = [
        (code_of("undirected", 11, vandermonde(11, 7, 10), n=4), 2, "proved", 7),
        (code_of("simple", 11, vandermonde(11, 7, 10), n=5), 2, "proved", 7),
        (code_of("simple", 11, vandermonde(11, 6, 10), n=5), 2, "refuted", 6),
        (code_of("directed", 65521, vandermonde(65521, 5, 9), n=3), 1, "proved", 5),
        (code_of("array:2x3", 7, vandermonde(7, 2, 6)), 1, "refuted", 2),
        (code_of("disks:3x2", 7, vandermonde(7, 4, 6) * 2), 2, "proved", 4),
        (code_of(listed, 5, vandermonde(5, 4, 5)), 1, "proved", 4),
        (code_of(listed, 5, vandermonde(5, 3, 5)), 1, "refuted", 3),
        (code_of("disks:3x1", 2, [[1, 1, 0], [0, 1, 1]]), 2, "proved", 2),
        # The determinant is x + 1 - x^3, which is zero for one modulus of GF(8) only.
        (code_of("disks:3x1", 8, [[1, 2, 0], [4, 3, 1]], 0b1011), 2, "refuted", 2),
        (code_of("disks:3x1", 8, [[1, 2, 0], [4, 3, 1]], 0b1101), 2, "proved", 2),
        # Here it is 2 - x^2, which is zero modulo x^2 + 1 over GF(3).
        (code_of("disks:3x1", 9, [[1, 3, 0], [3, 2, 1]], 10), 2, "refuted", 2),
        (code_of("disks:3x1", 9, [[1, 3, 0], [3, 2, 1]], 17), 2, "proved", 2),
        (code_of("disks:3x1", 65536, [[1, 1, 1], [65535, 256, 7]]), 2, "proved", 2),
    ]
    for k, (code, rho, verdict, rank) in enumerate(cases):
        result = graphcodes.prove(code, output=tmp_path / str(k), format="coq", rho=rho)
        assert (result.verdict, result.rank) == (verdict, rank)
        assert folder.is_about(folder.read_folder(tmp_path / str(k))[0], code)
    compile_together(build, [tmp_path / str(k) for k in range(len(cases))])


def write_by_orbit(path, code, rho, node_map, sets):
    """A folder that claims "proved" from this map and these sets, whether or not that is so."""
    matrix = code.parity_check_matrix()
    rank = hints.rank_hints(code.field, matrix)
    statement = sources.VerdictStatement(
        code.graph, code.field, matrix, rho, "proved", len(rank.basis)
    )
    proof = hints.symmetric_hints(code, matrix, rank, [node_map], sets)
    writing.write_files(path, statement, rank.terms() | proof)
    return path


@needs_coq
def test_a_symmetry_must_hold_and_its_orbits_must_reach_every_set(build, tmp_path):
    # The columns are c (1, 3^v) over GF(7). Turning the disks preserves the code only with scalars.
    weights, turn, pairs = [1, 2, 5, 4, 4, 3], [1, 2, 3, 4, 5, 0], [(0, 1), (0, 2), (0, 3)]
    code = code_of("disks:6x1", 7, [weights, [c * 3**v % 7 for v, c in enumerate(weights)]])
    scalars = [weights[v] * pow(weights[turn[v]], -1, 7) % 7 for v in range(6)]
    compile_together(
        build, [write_by_orbit(tmp_path / "a", code, 2, NodeMap(turn, scalars), pairs)]
    )
    for name, node_map, sets in [
        ("b", NodeMap(turn), pairs),
        ("c", NodeMap(turn, scalars), pairs[:2]),
    ]:
        with pytest.raises(Rejected, match="true = true"):
            compile_together(build, [write_by_orbit(tmp_path / name, code, 2, node_map, sets)])


@needs_coq
@pytest.mark.parametrize("change", [{"rho": 3}, {"rank": 8}, {"rank": 10}, {"verdict": "refuted"}])
def test_a_false_claim_does_not_compile(build, tmp_path, change):
    code = load_code("c2", 5)
    matrix = code.parity_check_matrix()
    rank = hints.rank_hints(code.field, matrix)
    claim = replace(
        sources.VerdictStatement(code.graph, code.field, matrix, 2, "proved", 9), **change
    )
    if claim.verdict == "proved":
        proof = hints.proof_hints(rank.basis)
    else:  # a codeword, but on three nodes
        witness = graphcodes.verify("c2", 5, rho=3).witness
        proof = hints.refutation_hints(code, replace(witness, cover=(0, 1)))
    writing.write_files(tmp_path / "false", claim, rank.terms() | proof)
    with pytest.raises(Rejected, match=r"Verdict\.v does not compile.*true = true"):
        folder.check_folder(tmp_path / "false", build=build)


@needs_coq
def test_the_frozen_samples_are_still_proved(build, cli, monkeypatch):
    monkeypatch.setattr(folder, "check_folder", partial(folder.check_folder, build=build))
    status, output, _ = cli("check --json", SAMPLES / "c3-19")
    said = json.loads(output)
    assert (status, said["verdict"], said["n"], said["rho"], said["rank"]) == (
        0,
        "proved",
        19,
        3,
        55,
    )
    assert said["statement"].startswith("c3 at n = 19 has rank 55 and corrects every failure of 3")
    assert "Build_symmetry" in (SAMPLES / "c3-19" / "Evidence.v").read_text()
    raid, code = folder.check_folder(SAMPLES / "raid", build=build)
    assert (raid.verdict, raid.rho, raid.rank, code.q) == ("refuted", 3, 2, 256)
    assert raid.matrix.tolist() == [[1, 1, 1, 1, 1, 0], [1, 2, 4, 8, 0, 1]]
    assert (code.name, code.graph.name) == ("the code in Verdict.v", "disks:6x1")


THEOREM = "Theorem verdict"
AXIOM = "Axiom cheat : forall P : Prop, P.\n"
SHADOW = "Definition corrects (_ : nat) (_ : list check) (_ : nat) := True.\n"


@pytest.mark.parametrize(
    ("name", "old", "new", "reason"),
    [
        ("Statements.v", "g i j = false.", "True.", "Statements.v is not the file that ships"),
        ("Rows.v", "++ 1 ::", "++ 0 ::", "Rows.v is not the file that ships"),
        ("Soundness.v", "Section Claims.", AXIOM + "Section Claims.", "Soundness.v is not"),
        ("Verdict.v", THEOREM, AXIOM + THEOREM, "it has 'Axiom cheat"),
        ("Verdict.v", THEOREM, SHADOW + THEOREM, "it has 'Definition corrects"),
        ("Verdict.v", THEOREM, f"Notation corrects n c r := True.\n{THEOREM}", "it has 'Notation"),
        ("Verdict.v", THEOREM, f"Unset Guard Checking.\n{THEOREM}", "it has 'Unset"),
        ("Verdict.v", THEOREM, f'(* " *) {THEOREM}', "not as `prove` writes it"),
        ("Verdict.v", THEOREM, f"(* (*) {THEOREM}", "not as `prove` writes it"),
        ("Verdict.v", "digits [01", "digits [0\N{ARABIC-INDIC DIGIT ONE}", "the matrix is missing"),
        ("Verdict.v", "Qed.", "Admitted.", "it has 'Admitted"),
        ("Verdict.v", "N.odd", "N.even", "it has '=> N.even|it has 'N.even"),
        ("Verdict.v", "has_rank 19", "has_rank 20", "should have 19"),
        ("Verdict.v", "(* 0 *) digits [01", "digits [00", "names the code 'c3', but"),
        ("Verdict.v", "(* 0 *) digits [01", "digits [03", "row 0 is not a list of elements"),
        ("Verdict.v", "(* 0 *) digits [01", "digits [001", "row 0 has 191 entries"),
        ("Verdict.v", "(* 0 *)", "ones [5; 2];", "must increase"),
        ("Verdict.v", "(* 0 *)", "ones [999999999];", "stay below 190"),
        ("Verdict.v", "(* 0 *)", "[" * 5000, "nested too deeply"),
        ("Evidence.v", "Definition sets", AXIOM + "Definition sets", "it has 'Axiom cheat"),
        ("Evidence.v", "list N := ", "list N := cheat ", "it has 'cheat"),
        ("_CoqProject", "GraphCodes", "GraphCodes -arg -type-in-type", "other files or flags"),
        ("_CoqProject", "Verdict.v", "Other.v", "other files or flags"),
        ("folder.json", '"c3"', '"field:3"', "names the code 'field:3', but"),
        ("folder.json", '"c3"', '"evil.py:run"', "names the code 'evil.py:run', but"),
        ("folder.json", '"code"', '"rho"', "holds more than"),
    ],
    ids=lambda value: value[:20],
)
def test_an_edited_folder_is_invalid(sample, name, old, new, reason):
    edit(sample / name, old, new)
    result = graphcodes.check(sample)
    assert not result.valid and result.statement is None
    assert re.search(reason, result.reason), result.reason


@pytest.mark.parametrize("name", ["Extra.v", "Coq/Statements.v", "Makefile.local"])
def test_a_further_source_is_invalid(sample, cli, name):
    (sample / name).parent.mkdir(exist_ok=True)
    (sample / name).write_text(AXIOM)
    status, output, _ = cli("check", sample)
    assert status == 1 and f"{name} is no file" in " ".join(output.split())


def test_a_missing_file_or_another_code_is_invalid(sample):
    assert "not about c2" in graphcodes.check(sample, code="c2").reason
    checks = oracle.toggled(oracle.c3_checks(19), 3, (0, 0))
    assert "not about" in graphcodes.check(sample, code=from_checks(19, checks)).reason
    assert folder.is_about(folder.read_folder(sample)[0], from_checks(19, oracle.c3_checks(19)))
    (sample / "Verdict.v").unlink()
    assert graphcodes.check(sample).reason == "Verdict.v is missing"


def test_a_reducible_modulus_is_invalid(tmp_path):
    raid = shutil.copytree(SAMPLES / "raid", tmp_path / "raid")
    edit(raid / "Verdict.v", " 285 ", " 257 ")
    assert "irreducible" in graphcodes.check(raid).reason


def test_harmless_changes_are_read_and_unreadable_ones_refused(sample):
    edit(sample / "Verdict.v", THEOREM, f"(* Zoë's note (a short one). *)\n\n{THEOREM}")
    for file in sample.iterdir():
        file.write_bytes(b"\xef\xbb\xbf" + file.read_bytes().replace(b"\n", b"\r\n"))
    for name in ("README.md", "Makefile", "Verdict.vo"):
        (sample / name).write_text("not used")
    assert folder.read_folder(sample)[0].rank == 55
    (sample / "Evidence.v").write_text("version https://git-lfs.github.com/spec/v1\n")
    with pytest.raises(InputError, match="Git LFS pointer"):
        graphcodes.check(sample)
    edit(sample / "folder.json", '"version": 1', '"version": 2')
    with pytest.raises(InputError, match="version 2 of its format"):
        graphcodes.check(sample)


@needs_coq
@pytest.mark.parametrize(
    ("verdict", "reason"),
    [
        (f"{AXIOM}{THEOREM} : corrects 5 code 3. apply cheat. Qed.", "rests on more than"),
        (f"{SHADOW}{THEOREM} : corrects 5 code 3. exact I. Qed.", "is not its statement"),
        (None, "is not its statement"),
    ],
)
def test_coq_confirms_the_printed_claim_whatever_python_read(build, tmp_path, verdict, reason):
    graphcodes.prove("c2", 5, output=tmp_path / "proof", format="coq")
    statement, _, texts = folder.read_folder(tmp_path / "proof")
    if verdict:
        proof = re.compile(rf"{THEOREM}.*?Qed\.", re.DOTALL)
        texts["Verdict.v"] = proof.sub(verdict, texts["Verdict.v"], count=1)
    with pytest.raises(Rejected, match=reason):
        folder._prove(replace(statement, rho=3), texts, build)


def test_a_missing_coq_is_no_verdict(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert cli("prove c2 5 --format coq -o proof")[0] == 0
    status, output, errors = cli("check proof")
    assert (status, output) == (2, "") and "coqc is not on the PATH" in errors


def test_too_long_a_proof_is_refused_with_an_estimate(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "_QUICK_SECONDS", 0.05)
    for line in ("c3 1019", "slopes:2,4 101 --no-symmetry"):
        status, _, errors = cli(f"prove {line} --format coq -o proof")
        assert status == 2 and re.search(r"about \d+ (hours|days)", " ".join(errors.split()))
    assert not list(tmp_path.iterdir())


def test_a_refutation_is_written_where_a_proof_would_be_too_long(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(cost, "_SET_BYTES", 1 << 30)
    status, _, errors = cli("prove c3 5 --format coq -o proof")
    assert status == 2 and "10.0 GiB of memory" in " ".join(errors.split())
    assert cli("prove c3 7 --format coq -o proof")[0] == 1
    assert "verdict : ~ corrects 7 code 3." in (tmp_path / "proof" / "Verdict.v").read_text()


@needs_coq
def test_a_stored_code_is_proved_with_its_own_group(build):
    assert (
        stored.prove_stored(load_code("optimal:3", 24), 3, 0, build)
        == "rank 69, corrects 3 failures"
    )
    assert "Build_symmetry" in (build / "Evidence.v").read_text()
    with pytest.raises(Rejected, match="with rank 12"):
        stored.prove_stored(load_code("optimal:3", 5), 3, 1, build)


@pytest.mark.parametrize("largest", [1, 9, 65535])
@pytest.mark.parametrize("density", [0.01, 1])
def test_long_rows_read_back(largest, density):
    random = np.random.default_rng(largest)
    row = random.integers(largest + 1, size=4500) * (random.random(4500) < density)
    read = terms.read_term(terms.row_term(row), len(row))
    assert read + [0] * (len(row) - len(read)) == row.tolist()
