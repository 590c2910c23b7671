"""A folder that proves a verdict in Coq: which files it has, and having Coq confirm them."""

import json
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.running.loading import load_in_time
from graphcodes.codes.base.clock import report
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import reading
from graphcodes.codes.code.code import Code, code_of_rows
from graphcodes.codes.constructions.names import family_named
from graphcodes.codes.loading.load import on_nodes
from graphcodes.codes.loading.spec import CodeSpec
from graphcodes.proofs.clausal.replay import LFS_POINTER
from graphcodes.proofs.coq.running import (
    LIBRARY,
    Rejected,
    confirm_claims,
    coq_version,
    require_pinned,
    run_coqc,
)
from graphcodes.proofs.coq.statements import FOLDER, PINS
from graphcodes.proofs.verdicts.sources import (
    EVIDENCE,
    VERDICT,
    VerdictStatement,
    read_verdict,
    require_only_data,
)

FORMAT, VERSION = "graphcodes-coq", 1
INDEX, PROJECT = "folder.json", "_CoqProject"
MAX_FILE_BYTES = 256 << 20

_CHECKER = ("Rows.v", "Checker.v", "Algebra.v", "Soundness.v")
_BINARY = ("Statements.v", *_CHECKER, "Binary.v")
_WIDE = ("WideStatements.v", *_CHECKER, "Elements.v", "Fields.v", "Wide.v")


class ProvedInCoq(NamedTuple):
    statement: VerdictStatement
    code: Code  # with exactly the statement's matrix


def library(statement: VerdictStatement) -> dict[str, Path]:
    """The files that are the same in every folder of its kind, each after those that it needs."""
    statements, *checker = _WIDE if statement.is_wide else _BINARY
    here = Path(__file__).parent
    return {statements: FOLDER / statements} | {name: here / name for name in checker}


def project(statement: VerdictStatement) -> str:
    return "\n".join([f"-R . {LIBRARY}", *library(statement), EVIDENCE, VERDICT, ""])


def is_about(statement: VerdictStatement, code: Code) -> bool:
    """Whether the code has the same graph, field and checks, in the same order."""
    theirs = statement.graph, statement.field, len(statement.matrix)
    return theirs == (code.graph, code.field, code.num_checks) and np.array_equal(
        statement.matrix, code.parity_check_matrix()
    )


def built_in(statement: VerdictStatement, name: str) -> Code | None:
    """The built-in code of this name, if it is the statement's. No file is ever loaded."""
    try:
        family = family_named(name)
        code = family(statement.graph, statement.field) if family else None
    except InputError:
        return None
    return code if code and is_about(statement, code) else None


def read_folder(folder: Path) -> tuple[VerdictStatement, Code, dict[str, str]]:
    """The claim, its code, and the two files of data. Raises `Rejected` if anything was altered."""
    if (folder / "Theorems.v").exists() and not (folder / VERDICT).exists():
        raise InputError("it holds the theorems for all n, which `theorems --check` checks")
    name = _read_index(folder)
    sources = {file: _text(folder / file) for file in (EVIDENCE, VERDICT)}
    statement = read_verdict(sources[VERDICT])
    require_only_data(sources[EVIDENCE], statement.verdict)
    for file, shipped in library(statement).items():
        if _text(folder / file) != _text(shipped):
            raise Rejected(f"{file} is not the file that ships with graphcodes")
    require_pinned(FOLDER, *(file for file in library(statement) if file in PINS))
    if _text(folder / PROJECT).split() != project(statement).split():
        raise Rejected(f"{PROJECT} has other files or flags than `prove` writes")
    _require_no_other(folder, [*library(statement), *sources])
    if name is None:
        unnamed = f"the code in {VERDICT}"
        code = code_of_rows(unnamed, statement.graph, statement.matrix, statement.field)
    elif named := built_in(statement, name):
        code = named
    else:
        raise Rejected(f"{INDEX} names the code {name!r:.60}, but {VERDICT} has another matrix")
    return statement, code, sources


def _text(file: Path) -> str:
    if not file.is_file():
        raise Rejected(f"{file.name} is missing")
    if file.stat().st_size > MAX_FILE_BYTES:
        raise InputError(f"{file.name} passes the limit of {MAX_FILE_BYTES >> 20} MiB")
    # Git or an editor may have changed the line ends, or added a byte order mark.
    content = file.read_bytes().removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")
    if content.startswith(LFS_POINTER):
        raise InputError(f"{file.name} is only a Git LFS pointer; fetch it with `git lfs pull`")
    if b"\0" in content:
        raise InputError(f"{file.name} is UTF-16 or no text at all; Coq reads only UTF-8")
    return content.decode(errors="replace")


def _read_index(folder: Path) -> str | None:
    try:
        index = json.loads(_text(folder / INDEX))
    except (json.JSONDecodeError, RecursionError):
        raise Rejected(f"{INDEX} is not JSON") from None
    if not isinstance(index, dict) or index.get("format") != FORMAT:
        raise Rejected(f"{INDEX} does not have the format {FORMAT}")
    if type(index.get("version")) is not int:
        raise Rejected(f"the version in {INDEX} is missing or no whole number")
    if index["version"] != VERSION:
        raise InputError(
            f"it has version {index['version']!r:.20} of its format, and this release "
            f"reads version {VERSION}; upgrade graphcodes"
        )
    if set(index) - {"format", "version", "code"} or not isinstance(index.get("code"), str | None):
        raise Rejected(f"{INDEX} holds more than a format, a version and a name")
    return str(index["code"]) if index.get("code") is not None else None


def _require_no_other(folder: Path, sources: Iterable[str]) -> None:
    """Our build would not see such files, but a reader or their `make` might."""
    ours = {folder / name for name in sources}
    for pattern in ("*.v", "*.local", "*.local-late"):
        for file in folder.rglob(pattern):
            if file not in ours and not file.name.startswith("."):
                name = file.relative_to(folder).as_posix()
                raise Rejected(f"{name} is no file that `prove` writes")


def check_folder(
    folder: Path,
    code: CodeSpec | None = None,
    build: Path | None = None,
) -> ProvedInCoq:
    """Have Coq prove the folder's two theorems from no axiom, or raise `Rejected`.

    With `code`, they must be about that code. Nothing is built in the folder, and nothing that was
    built there is used. Calls that share a folder `build` compile the checker only once.
    """
    with reading(folder):
        statement, about, sources = read_folder(folder)
    if code is not None:
        about = _meant(statement, code)
    coq_version()
    with tempfile.TemporaryDirectory() as scratch:
        _prove(statement, sources, build or Path(scratch))
    return ProvedInCoq(statement, about)


def _meant(statement: VerdictStatement, code: CodeSpec) -> Code:
    n = statement.graph.n if code.is_family else None
    built = on_nodes(load_in_time(code, n), n)
    if not is_about(statement, built):
        raise Rejected(f"it is not about {built.name}: the graph, the field or the matrix differs")
    return built


def _prove(statement: VerdictStatement, sources: dict[str, str], build: Path) -> None:
    shipped = library(statement)
    steps = len(shipped) + len(sources) + 1
    for done, name in enumerate([*shipped, *sources]):
        report(f"coqc {name}", done, steps)
        if name in sources:
            (build / name).write_text(sources[name], encoding="utf-8")
        elif (build / name).with_suffix(".vo").exists():
            continue
        else:
            shutil.copyfile(shipped[name], build / name)
        run_coqc(build, name)
    report("Print Assumptions", steps - 1, steps)
    confirm_claims(build, ["Verdict"], [statement.claim()])
