"""Having Coq confirm that exactly the statements were proved, and from no axiom.

`coqc` and `coqchk` both exit with 0 on an admitted lemma, so their statuses show too little. A
file of our own restates each theorem with the statement as its type, and prints what it rests on.
"""

import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from graphcodes.checkers.running.program import KILLED, run_program
from graphcodes.checkers.running.progress import Progress
from graphcodes.codes.errors import InputError, Undecided
from graphcodes.proofs.coq.statements import FOLDER, THEOREMS, copy_sources, source_names

INSTALL = (
    "Coq 8.16 with MathComp 1.15 and Mczify; on Debian 12: "
    "apt-get install coq libcoq-mathcomp-field libcoq-mathcomp-zify"
)
_NAMES = tuple(theorem.name for theorem in THEOREMS)
_LIBRARY = "GraphCodes"
_CLOSED = "Closed under the global context"


class Rejected(Exception):
    """The sources do not prove the statements."""


def coq_version() -> str:
    if not (shutil.which("coqc") and shutil.which("coqchk")):
        raise InputError(f"coqc and coqchk are not on the PATH. The check needs {INSTALL}")
    return run_program(["coqc", "--print-version"]).output.strip().partition(" ")[0]


def check_development(
    progress: Progress,
    libraries: bool = False,
    folder: Path = FOLDER,
    names: Sequence[str] = _NAMES,
) -> None:
    """Raise `Rejected` unless each name is proved. With `libraries`, coqchk rechecks those too."""
    sources = source_names(folder)
    with tempfile.TemporaryDirectory() as scratch:
        copy_sources(Path(scratch), folder)
        Path(scratch, "Restated.v").write_text(_restated(names))
        for done, source in enumerate(sources):
            progress(f"coqc {source}", done, len(sources) + 2)
            _run(scratch, f"{source} does not compile", "coqc", source)

        progress("Print Assumptions", len(sources), len(sources) + 2)
        _run(scratch, "a theorem is not its statement", "coqc", "Restated.v")
        for name in names:
            assumed = " ".join(Path(scratch, f"{name}.out").read_text().split())
            if assumed != _CLOSED:
                raise Rejected(f"{name} rests on more than Coq's logic: {assumed:.300}")

        progress("coqchk", len(sources) + 1, len(sources) + 2)
        modules = [f"{_LIBRARY}.{Path(source).stem}" for source in (*sources, "Restated.v")]
        only_ours = [word for module in modules for word in ("-norec", module)]
        _run(
            scratch,
            "coqchk rejects it",
            "coqchk",
            "-silent",
            *(modules if libraries else only_ours),
        )


def _restated(names: Sequence[str]) -> str:
    """Nothing is imported, so that no name in a proof file can stand in for a statement."""
    return f"Require {_LIBRARY}.Statements {_LIBRARY}.Theorems.\n" + "".join(
        f"Definition {name} : {_LIBRARY}.Statements.{name} := {_LIBRARY}.Theorems.{name}.\n"
        f'Redirect "{name}" Print Assumptions {name}.\n'
        for name in names
    )


def _run(scratch: str, problem: str, program: str, *arguments: str) -> None:
    ended = run_program([program, "-R", ".", _LIBRARY, *arguments], scratch)
    said = " ".join((ended.errors or ended.output).split())
    if ended.status == KILLED or "Out of memory" in said:
        raise Undecided(f"{program} was stopped")
    if ended.status and re.search("Cannot find a physical path.*mathcomp", said):
        raise InputError(f"a library is missing. The check needs {INSTALL}")
    if ended.status:
        raise Rejected(f"{problem}: {said[-400:]}")
