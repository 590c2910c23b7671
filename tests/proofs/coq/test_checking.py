"""The check of the proofs can say no, and blames the proofs only when they are at fault."""

import re
import shutil
from contextlib import nullcontext

import pytest

from graphcodes import InputError
from graphcodes.proofs.coq.running import (
    CoqClaim,
    Rejected,
    check_development,
    check_sources,
    require_pinned,
    run_coqc,
    run_coqchk,
)
from graphcodes.proofs.coq.statements import FOLDER, PINS, copy_sources
from tests.proofs.coq.marks import needs_coq

PROOF = "Theorem claim : Statements.claim. Proof. exact step. Qed."
STEP = "Lemma step : forall n : nat, n = n. Proof. reflexivity. Qed."
WEAK = "Theorem claim : Statements.claim. Proof. reflexivity. Qed."


@needs_coq
@pytest.mark.parametrize(
    ("theorems", "cause"),
    [
        (f"{STEP} {PROOF}", None),
        (f"Lemma step : forall n : nat, n = n. Admitted. {PROOF}", "rests on more"),
        (f"Axiom step : forall n : nat, n = n. {PROOF}", "rests on more"),
        (f"Unset Guard Checking. Fixpoint step (n : nat) : n = n := step n. {PROOF}", "rests on"),
        ("Theorem claim : 0 = 0. Proof. reflexivity. Qed.", "not its statement"),
        (f"Module Statements. Definition claim := 0 = 0. End Statements. {WEAK}", "not its stat"),
        (STEP, "not its statement"),
        (PROOF, "does not compile"),
    ],
)
def test_only_a_whole_proof_of_the_very_statement_passes(theorems, cause, tmp_path):
    claim = CoqClaim("claim", "GraphCodes.Statements.claim", "GraphCodes.Theorems.claim")
    (tmp_path / "Statements.v").write_text("Definition claim : Prop := forall n : nat, n = n.")
    (tmp_path / "Theorems.v").write_text(f"Require GraphCodes.Statements. {theorems}")
    with pytest.raises(Rejected, match=cause) if cause else nullcontext():
        assert check_sources(tmp_path, ["Statements.v", "Theorems.v"], [claim]) is None


@pytest.mark.parametrize(
    ("source", "old", "new"),
    [
        ("Statements.v", r"(?s)(Definition \w+ : Prop :=).*?\.\n", r"\1 True.\n"),
        ("WideStatements.v", "<= rho", "< rho"),
        ("ConeStatements.v", "size G <= R <= n", "n < R <= n"),
    ],
)
def test_other_statements_are_rejected_before_any_proof_is_read(source, old, new, tmp_path):
    copy_sources(tmp_path)
    (tmp_path / source).write_text(re.sub(old, new, (FOLDER / source).read_text()))
    with pytest.raises(Rejected, match=f"^{source} is not the file of statements"):
        check_development(folder=tmp_path)


def test_the_pins_hold_for_the_files_that_ship_with_either_line_end(tmp_path):
    require_pinned(FOLDER, *PINS)
    for source in PINS:
        (tmp_path / source).write_bytes((FOLDER / source).read_bytes().replace(b"\n", b"\r\n"))
    require_pinned(tmp_path, *PINS)
    (tmp_path / "Statements.v").unlink()
    with pytest.raises(Rejected, match=r"Statements\.v is missing"):
        require_pinned(tmp_path, *PINS)


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Put a shell script on the PATH in place of one of Coq's programs."""
    folder = tmp_path / "bin"
    folder.mkdir()
    monkeypatch.setenv("PATH", str(folder), prepend=":")

    def write(program, script, shell="/bin/sh"):
        (folder / program).write_text(f"#!{shell}\n{script}\n")
        (folder / program).chmod(0o755)

    return write


def telling(version):
    return f'[ "$1" = --print-version ] && echo {version} 4.13.1 && exit 0\n'


@pytest.mark.parametrize(
    ("script", "shell"),
    [
        ("echo 'error while loading shared libraries: libgmp.so' >&2; exit 127", "/bin/sh"),
        ("", "/no/such/ocamlrun"),
        ("exit 0", "/bin/sh"),
        (telling("8.16.1") + "echo 'Error: Cannot find Prelude.vo' >&2; exit 1", "/bin/sh"),
        (telling("8.16.1") + "exit 0", "/bin/sh"),
    ],
)
@pytest.mark.posix
def test_a_broken_coq_is_bad_input(script, shell, install, cli, tmp_path, monkeypatch):
    install("coqc", script, shell)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))  # so that no working coqc stands behind it
    status, output, errors = cli("theorems --check")
    assert (status, output) == (2, "")
    assert "not installed properly" in " ".join(errors.split())
    assert "Traceback" not in errors


@needs_coq
def test_a_missing_library_and_a_broken_coqchk_are_the_installations_fault(install, tmp_path):
    (tmp_path / "A.v").write_text("From mathcomp Require Import not_installed.\n")
    with pytest.raises(InputError, match="not_installed"):
        run_coqc(tmp_path, "A.v")
    (tmp_path / "B.v").write_text("Definition b := 0.\n")
    run_coqc(tmp_path, "B.v")
    (tmp_path / "B.vo").write_bytes((tmp_path / "B.vo").read_bytes()[:-40])
    with pytest.raises(Rejected, match="coqchk rejects it"):
        run_coqchk(tmp_path, ["B"])
    install("coqchk", "exit 1")
    with pytest.raises(InputError, match="not installed properly"):
        run_coqchk(tmp_path, ["B"])


@needs_coq
@pytest.mark.parametrize(("version", "untested"), [("9.1.0", True), ("8.20.1", False)])
def test_a_failure_names_an_untested_version(version, untested, install, cli):
    failing = 'case "$*" in *Statements.v) echo Error: No such goal. >&2; exit 1;; esac\n'
    install("coqc", f'{telling(version)}{failing}exec {shutil.which("coqc")} "$@"')
    status, output, _ = cli("theorems --check")
    said = " ".join(output.split())
    assert (status, "NOT CHECKED" in said, "MathComp 2.3" in said) == (1, True, True)
    assert (f"Coq {version} is untested" in said) == untested


@needs_coq
def test_rocq_stands_in_where_the_old_names_are_missing(install, tmp_path, monkeypatch):
    compiler, checker = shutil.which("coqc"), shutil.which("coqchk")
    cases = f'compile) shift; exec {compiler} "$@";; check) shift; exec {checker} "$@";;'
    install("rocq", f'case "$1" in {cases} esac; exit 1')
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    (tmp_path / "A.v").write_text("Definition a := 0.\n")
    (tmp_path / "B.v").write_text("Definition b : nat := true.\n")
    run_coqc(tmp_path, "A.v")
    run_coqchk(tmp_path, ["A"])
    with pytest.raises(Rejected, match=r"B\.v does not compile"):
        run_coqc(tmp_path, "B.v")
