"""Asking another program to replay a proof, after seeing that it can say no."""

import os
import re
import tempfile
from pathlib import Path

from graphcodes.checkers.running.pools import KILLED, Ended, run_program
from graphcodes.codes.base.errors import InputError, Undecided
from graphcodes.proofs.standalone import Invalid

# The lines of cake_lpr, drat-trim, lrat-trim and lrat-check. Some exit with 0 whatever they find.
_ACCEPTED = re.compile(r"^[sc] VERIFIED( UNSAT)?\s*$", re.MULTILINE)
_REJECTED = re.compile(
    r"NOT VERIFIED|Checking failed|Parsing failed|c FAILED|empty clause not derived"
)

# Setting both variables true satisfies this formula, so every proof against it is false.
_SATISFIABLE = "p cnf 2 3\n1 2 0\n1 -2 0\n-1 2 0\n"
_FALSE_PROOFS = {
    "lrat": (
        "99999 0 0\n",  # the empty clause from nothing
        "4 0 1 2 3 0\n",  # from hints that are not units
        "4 1 0 1 2 0\n",  # a true step, and no end
        "4 -2 0 0\n5 0 4 1 3 0\n",  # a false step, and a true end
    ),
    "drat": ("0\n", "1 0\n", "-2 0\n0\n"),
}


def require_sceptical(checker: list[str], kind: str) -> None:
    """The checker must accept none of the false proofs, and must object to one."""
    with tempfile.TemporaryDirectory() as folder:
        cnf, proof = Path(folder, "false.cnf"), Path(folder, f"false.{kind}")
        cnf.write_text(_SATISFIABLE)
        answers = []
        for text in _FALSE_PROOFS[kind]:
            proof.write_text(text)
            answer = run_program([*checker, str(cnf), str(proof)])
            answers.append(answer)
            if _accepts(answer):
                raise InputError(
                    f"{checker[0]} cannot be believed: it accepts the false {kind.upper()} proof "
                    f"{text.strip()!r} against a satisfiable formula"
                )
    if not any(_objection(answer) or 0 < answer.status < KILLED for answer in answers):
        raise Undecided(f"{checker[0]} gave no verdict on a false proof: {_last_line(answers[0])}")


def ask(checker: list[str], cnf: Path, proof: Path) -> None:
    answer = run_program([*checker, os.path.abspath(cnf), os.path.abspath(proof)])
    if objection := _objection(answer):
        raise Invalid(f"{checker[0]} rejects this {proof.suffix[1:].upper()} proof: {objection}")
    if not _accepts(answer):
        raise Undecided(f"{checker[0]} gave no verdict on {proof.name}: {_last_line(answer)}")


def _accepts(answer: Ended) -> bool:
    clean = answer.status != KILLED and not _objection(answer)
    return clean and bool(_ACCEPTED.search(answer.output))


def _objection(answer: Ended) -> str | None:
    lines = f"{answer.output}\n{answer.errors}".splitlines()
    return next((line.strip()[:200] for line in lines if _REJECTED.search(line)), None)


def _last_line(answer: Ended) -> str:
    return (answer.output + answer.errors).strip().rpartition("\n")[2][:200] or "no output"
