import sys
from itertools import product

import dratify
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes.proofs.clausal.replay import replay_drat, replay_lrat
from graphcodes.proofs.standalone import Invalid
from tests import oracle


def outside_checker_accepts(cnf, proof):
    return dratify.check_proof(dratify.parse_dimacs(cnf.read_text()), proof).ok


def without_hints(lrat):
    steps = (line.split()[1:] for line in lrat.splitlines() if " d " not in line)
    return "".join(" ".join(words[: words.index("0") + 1]) + "\n" for words in steps)


@pytest.mark.parametrize(
    ("name", "n", "options"),
    [
        ("c3", 13, {"cover": [0, 1, 3]}),
        ("c3", 29, {"cover": [4, 9, 20]}),
        ("c2", 11, {"cover": [2, 7]}),
        ("slopes:2,4", 11, {"cover": [0, 1, 2, 5]}),
        ("c3", 11, {"cover": [0, 1, 3], "solver": "cadical195"}),
        ("c2", 5, {"cover": [0], "solver": "glucose42"}),
        ("c2", 7, {}),
    ],
)
def test_an_outside_checker_accepts_the_proof(name, n, options, tmp_path):
    cnf, proof = tmp_path / "f.cnf", tmp_path / "f.drat"
    graphcodes.export(name, n, output=cnf, proof=proof, **options)
    assert outside_checker_accepts(cnf, proof.read_text())


def test_an_outside_checker_rejects_a_damaged_proof(tmp_path):
    cnf, proof = tmp_path / "f.cnf", tmp_path / "f.lrat"
    graphcodes.export("c3", 19, output=cnf, proof=proof, cover=[0, 1, 3])
    lines = without_hints(proof.read_text()).splitlines(keepends=True)
    assert outside_checker_accepts(cnf, "".join(lines))
    assert not outside_checker_accepts(cnf, "".join(lines[: len(lines) // 4] + lines[-1:]))


@settings(max_examples=25)
@given(oracle.small_codes(most=5), st.integers(0, 3), st.sampled_from(["lrat", "drat"]))
def test_any_code_gets_a_folder_that_checks(tmp_path_factory, drawn, rho, kind):
    n, checks = drawn
    assume(rho <= n and oracle.corrects(n, checks, rho))
    folder = tmp_path_factory.mktemp("proofs")
    graphcodes.prove(graphcodes.from_checks(n, checks), rho=rho, output=folder, format=kind)
    assert graphcodes.check(folder).valid


def test_a_refuted_code_gets_no_proof(cli, tmp_path):
    assert cli("prove c3 7 -o folder")[0] == 1
    assert cli("export c3 7 --cover 0,1,3 -o f.cnf --proof f.lrat")[0] == 1
    assert cli("export c3 7 -o f.cnf --proof f.drat")[0] == 1
    assert [path.name for path in tmp_path.iterdir()] == ["f.cnf"]


def test_without_symmetry_every_set_has_a_proof(tmp_path):
    assert graphcodes.prove("c2", 5, output=tmp_path, symmetry=False).proofs == 10
    assert len(list(tmp_path.glob("*.lrat"))) == 10
    assert graphcodes.check(tmp_path).valid


def edit(path, change):
    path.write_text(change(path.read_text()))


@pytest.mark.parametrize("kind", ["lrat", "drat"])
@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda cnf, proof: proof.unlink(), "missing"),
        (
            lambda cnf, proof: edit(proof, lambda t: t[: t.index("\n", len(t) // 2)]),
            "without the empty",
        ),
        (lambda cnf, proof: edit(proof, lambda t: t.splitlines()[-1]), "no clause|does not follow"),
        (lambda cnf, proof: edit(proof, lambda t: "x\n" + t), "integers"),
        (lambda cnf, proof: edit(cnf, lambda t: t + "0\n"), "not the formula"),
        (lambda cnf, proof: edit(cnf, lambda t: t.replace(" -", " ", 1)), "not the formula"),
        (
            lambda cnf, proof: cnf.write_text(cnf.with_stem("cover-0-1-2").read_text()),
            "not the formula",
        ),
        (
            lambda cnf, proof: edit(
                cnf.with_name("certificate.json"), lambda t: t.replace('"rho": 3', '"rho": 2')
            ),
            "a cover",
        ),
    ],
)
def test_a_damaged_folder_is_invalid(kind, damage, cause, tmp_path):
    graphcodes.prove("c3", 11, output=tmp_path, format=kind)
    damage(tmp_path / "cover-0-1-3.cnf", tmp_path / f"cover-0-1-3.{kind}")
    result = graphcodes.check(tmp_path)
    assert not result.valid
    assert any(words in result.reason for words in cause.split("|"))


def test_a_checker_that_the_user_names(tmp_path):
    (script := tmp_path / "outside.py").write_text(
        "import sys, dratify\n"
        "cnf, proof = (open(path).read() for path in sys.argv[1:])\n"
        "ok = dratify.check_proof(dratify.parse_dimacs(cnf), proof).ok\n"
        "print('s VERIFIED' if ok else 's NOT VERIFIED')\n"
    )
    graphcodes.prove("c3", 11, output=(folder := tmp_path / "proofs"), format="drat")
    assert graphcodes.check(folder, checker=f"{sys.executable} {script}").valid
    with pytest.raises(graphcodes.Undecided, match="no verdict"):
        graphcodes.check(folder, checker=f"{sys.executable} -c pass")
    (folder / "cover-0-1-3.drat").write_text("0\n")
    assert not graphcodes.check(folder, checker=f"{sys.executable} {script}").valid


CLAUSES = st.lists(st.sampled_from([1, -1, 2, -2, 3, -3, 4, -4]), max_size=3)


@pytest.mark.slow
@settings(max_examples=200)
@given(st.lists(CLAUSES.filter(bool), max_size=6), st.data())
def test_no_proof_refutes_a_satisfiable_formula(formula, data):
    """Grow a proof from random steps that the checker accepts; it must never reach the end."""
    models = ({a, 2 * b, 3 * c, 4 * d} for a, b, c, d in product((1, -1), repeat=4))
    assume(any(all(model & set(clause) for clause in formula) for model in models))
    for replay in replay_drat, replay_lrat:
        lines = []
        for _ in range(12):
            number, clause = len(formula) + len(lines) + 1, data.draw(CLAUSES)
            hints = data.draw(st.lists(st.integers(-number, number).filter(bool), max_size=4))
            if data.draw(st.integers(0, 5)) == 0:
                words = ["d", *clause, 0] if replay is replay_drat else [number, "d", *hints, 0]
            else:
                words = [*clause, 0] if replay is replay_drat else [number, *clause, 0, *hints, 0]
            line = " ".join(map(str, words)).encode()
            with pytest.raises(Invalid) as caught:
                replay(formula, [*lines, line])
            if "without the empty" in str(caught.value):
                lines.append(line)


def test_a_new_variable_cannot_be_defined_both_ways():
    with pytest.raises(Invalid, match="step 3"):
        replay_lrat([[1]], [b"2 5 0 0", b"3 -5 0 0", b"4 0 2 3 0"])
    with pytest.raises(Invalid, match="line 3"):
        replay_drat([[1]], [b"5 0", b"d 5 0", b"-5 0", b"0"])


@pytest.mark.parametrize(
    ("source", "status", "words"),
    [
        ("print('c VERIFIED')", 2, "cannot be believed"),
        (
            "print('c VERIFIED' if proof.endswith(' 0 0\\n') else 'c FAILED')",
            2,
            "cannot be believed",
        ),
        ("len(proof) > 99 and print('s VERIFIED')", 3, "no verdict on a false proof"),
        ("sys.exit('c empty clause not derived at end of proof')", 1, "rejects this LRAT"),
        ("print('s VERIFIED UNSAT' if len(proof) > 99 else 'c Checking failed')", 0, "VALID"),
    ],
)
def test_a_checker_is_believed_only_after_it_said_no(source, status, words, cli, tmp_path):
    (tmp_path / "mock.py").write_text(f"import sys\nproof = open(sys.argv[2]).read()\n{source}")
    cli("prove c2 5 -o proofs")
    found, output, errors = cli("check proofs --checker", f"{sys.executable} mock.py")
    assert (found, words in output + errors) == (status, True)


def binary_drat(text):
    data = bytearray()
    for words in map(str.split, text.splitlines()):
        data += b"d" if words[0] == "d" else b"a"
        for literal in map(int, words[words[0] == "d" :]):
            number = 2 * abs(literal) + (literal < 0)
            while number > 127:
                data.append(number & 127 | 128)
                number >>= 7
            data.append(number)
    return bytes(data)


def test_binary_drat_is_replayed_and_other_forms_are_not_called_invalid(cli, tmp_path):
    cli("prove c3 11 --format drat -o p")
    cli("export c3 11 --cover 0,1,3 -o f.cnf --proof f.lrat")
    text = (proof := tmp_path / "p" / "cover-0-1-3.drat").read_text()
    for content, status, words in (
        (binary_drat(text), 0, "VALID"),
        (binary_drat(text[text.index("\n", len(text) // 2) + 1 :]), 1, "does not follow"),
        (b"o 1 2 4 0\na 9 0\n", 2, "FRAT"),
        ((tmp_path / "f.lrat").read_bytes(), 2, "is LRAT"),
    ):
        proof.write_bytes(content)
        found, output, errors = cli("check p")
        assert (found, words in output + errors) == (status, True)
    assert cli("check f.cnf f.lrat p/folder.json")[:2] == (2, "")
