"""Running Coq, and telling a false proof from a broken installation.

`coqc` and `coqchk` both exit with 0 on an admitted lemma, so their statuses show too little.
`confirm_claims` restates each theorem in a file of our own, and has Coq print what it rests on.
"""

import hashlib
import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from graphcodes.checkers.running.pools import KILLED, Ended, run_program
from graphcodes.codes.base.clock import report
from graphcodes.codes.base.errors import InputError, Undecided
from graphcodes.proofs.coq.statements import FOLDER, PINS, STATED_IN, copy_sources, source_paths

LIBRARY = "GraphCodes"
RESTATED = "Restated"
TESTED = {"8.16": "MathComp 1.15", "8.20": "MathComp 2.3"}  # Debian 12 and Debian 13
TESTED_WITH = " and ".join(f"Coq {coq} with {mathcomp}" for coq, mathcomp in TESTED.items())
_INSTALL = (
    "The check needs Coq, MathComp and Mczify; on Debian 12 or 13: "
    "apt-get install coq libcoq-mathcomp-field libcoq-mathcomp-zify"
)
_IN_ROCQ = {"coqc": "compile", "coqchk": "check"}  # Rocq 9 may come without the old names
_CLOSED = "Closed under the global context"
_LIBRARY_IMPORT = re.compile(r"^From (?:Coq|mathcomp) Require [\w ]+\.$", re.MULTILINE)


class Rejected(Exception):
    """The sources do not prove the statements."""


class CoqClaim(NamedTuple):
    """`proof` must have the type `statement`. Both are Coq text, with every name in full."""

    name: str
    statement: str
    proof: str


def coq_version() -> str:
    """Raises `InputError` if Coq is missing or does not start."""
    ended = _start("coqc", ["--print-version"])
    version = re.match(r"\d+\.\d+\S*", ended.output.strip())
    if ended.status or not version:
        raise _broken("coqc does not tell its version", ended)
    return version[0]


def run_coqc(folder: Path, source: str, problem: str | None = None) -> str:
    """Compile a file of the folder, and return what Coq printed.

    Raises `Rejected`, with `problem` and Coq's words, if the file is at fault. Raises `InputError`
    if the installation is, and `Undecided` if Coq was stopped.
    """
    ended = _run(folder, "coqc", source)
    if ended.status:
        imports = _LIBRARY_IMPORT.findall((folder / source).read_text(errors="replace"))
        _require_working(imports)
        raise _rejected(problem or f"{source} does not compile", ended)
    return ended.output


def run_coqchk(folder: Path, modules: Sequence[str], libraries: bool = False) -> None:
    """Recheck compiled modules, and with `libraries` all that they import. Raises as `run_coqc`."""
    names = [f"{LIBRARY}.{module}" for module in modules]
    only_ours = [word for name in names for word in ("-norec", name)]
    ended = _run(folder, "coqchk", "-silent", *(names if libraries else only_ours))
    if ended.status:
        _require_working([], coqchk=True)
        raise _rejected("coqchk rejects it", ended)


def confirm_claims(folder: Path, modules: Sequence[str], claims: Sequence[CoqClaim]) -> None:
    """Raise `Rejected` unless the compiled `modules` prove each claim from no axiom."""
    # The modules are not imported, so that no name in a proof can stand in for a statement.
    lines = [f"Require {LIBRARY}.{module}." for module in modules]
    for name, statement, proof in claims:
        lines.append(f"Definition {name} : {statement} := {proof}.")
        lines.append(f'Redirect "{name}" Print Assumptions {name}.')
        (folder / f"{name}.out").unlink(missing_ok=True)
    (folder / f"{RESTATED}.v").write_text("\n".join(lines) + "\n")
    run_coqc(folder, f"{RESTATED}.v", "a theorem is not its statement")
    for claim in claims:
        answer = folder / f"{claim.name}.out"
        if not answer.exists():
            raise InputError(f"Coq is not installed properly: coqc wrote no answer. {_INSTALL}")
        assumed = " ".join(answer.read_text().split())
        if assumed != _CLOSED:
            raise Rejected(f"{claim.name} rests on more than Coq's logic: {assumed:.300}")


def _require_working(imports: Sequence[str], coqchk: bool = False) -> None:
    """Raise `InputError` unless Coq can load these libraries and prove that 1 + 1 = 2."""
    proof = "Lemma probe : 1 + 1 = 2. Proof. vm_compute. reflexivity. Qed."
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "Probe.v").write_text("\n".join([proof, *imports, ""]))
        ended = _run(Path(scratch), "coqc", "Probe.v")
        if coqchk and not ended.status:
            ended = _run(Path(scratch), "coqchk", "-silent", "-norec", f"{LIBRARY}.Probe")
    if ended.status:
        raise _broken("it fails on a file that only loads its libraries", ended)


def _run(folder: Path, program: str, *arguments: str) -> Ended:
    ended = _start(program, ["-R", ".", LIBRARY, *arguments], folder)
    if ended.status == KILLED or "Out of memory" in ended.errors:
        raise Undecided(f"{program} was stopped")
    return ended


def _start(program: str, arguments: Sequence[str], folder: Path | None = None) -> Ended:
    if shutil.which(program):
        return run_program([program, *arguments], folder)
    if shutil.which("rocq"):
        return run_program(["rocq", _IN_ROCQ[program], *arguments], folder)
    raise InputError(f"{program} is not on the PATH, nor is rocq. {_INSTALL}")


def _last_words(ended: Ended) -> str:
    said = (ended.errors or ended.output).strip()
    if said.startswith("Traceback"):  # from `run_program`, which could not start the program
        said = said.splitlines()[-1]
    return " ".join(said.split())[-400:] or "no message"


def _broken(symptom: str, ended: Ended) -> InputError:
    said = _last_words(ended)
    return InputError(f"Coq is not installed properly: {symptom} ({said}). {_INSTALL}")


def _rejected(problem: str, ended: Ended) -> Rejected:
    message, version = f"{problem}: {_last_words(ended)}", coq_version()
    if ".".join(version.split(".")[:2]) not in TESTED:
        message += f" (Coq {version} is untested, and may be the cause)"
    return Rejected(message)


def require_pinned(folder: Path, *sources: str) -> None:
    """Raise `Rejected` unless these files of statements are the ones that our words describe."""
    for source in sources:
        path = folder / source
        if not path.is_file():
            raise Rejected(f"{source} is missing")
        text = path.read_bytes().replace(b"\r\n", b"\n")  # Git may have changed the line ends
        if hashlib.sha256(text).hexdigest() != PINS[source]:
            raise Rejected(f"{source} is not the file of statements that ships with graphcodes")


def check_development(libraries: bool = False, folder: Path = FOLDER) -> None:
    """Raise `Rejected` unless each theorem is proved. With `libraries`, coqchk rechecks those."""
    sources = [path.name for path in source_paths(folder)]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        copy_sources(scratch, folder)
        require_pinned(scratch, *PINS)
        claims = [
            CoqClaim(theorem, f"{LIBRARY}.{module}.{theorem}", f"{LIBRARY}.Theorems.{theorem}")
            for theorem, module in STATED_IN.items()
        ]
        check_sources(scratch, sources, claims, libraries)


def check_sources(
    folder: Path,
    sources: Sequence[str],
    claims: Sequence[CoqClaim],
    libraries: bool = False,
) -> None:
    """Compile the sources in their order, confirm the claims, and have coqchk recheck it all."""
    modules, steps = [Path(source).stem for source in sources], len(sources) + 2
    for done, source in enumerate(sources):
        report(f"coqc {source}", done, steps)
        run_coqc(folder, source)
    report("Print Assumptions", steps - 2, steps)
    confirm_claims(folder, modules, claims)
    report("coqchk", steps - 1, steps)
    run_coqchk(folder, [*modules, RESTATED], libraries)
