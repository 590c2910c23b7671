"""`check`: confirming certificates, folders of clausal proofs, and outside solvers' models."""

import math
import os
import re
import shlex
import shutil
from collections.abc import Iterable
from contextlib import closing
from functools import partial
from pathlib import Path

from graphcodes._results.check import CheckResult
from graphcodes._results.result import count
from graphcodes.checkers.engines.formula import question
from graphcodes.checkers.engines.solver_models import parse_model
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import Inline, Pool, Processes, Threads, in_time, job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.witness import witness_within
from graphcodes.codes.clock import in_thread, seconds_left, time_limit
from graphcodes.codes.errors import InputError
from graphcodes.codes.formats.files import PathLike, read_text, reading
from graphcodes.codes.formats.load import CodeLike, is_family, load_code
from graphcodes.codes.formats.streams import is_stream
from graphcodes.proofs import standalone
from graphcodes.proofs.certificate import is_about
from graphcodes.proofs.clausal import folder_check, outside

_INLINE_BYTES = 2 << 20  # proofs this small replay before workers would have started


def check(
    path: PathLike,
    *,
    code: CodeLike | None = None,
    checker: str | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
) -> CheckResult:
    """Confirm a certificate, or a folder that `prove` wrote, without any engine.

    With `code`, it must also be about that code. `checker` is a command, such as cake_lpr, that
    replays a folder's proofs in place of ours; it gets the CNF and the proof as arguments.
    It must first reject some false proofs. If it gives no verdict, or after `timeout` seconds,
    this raises `Undecided`.
    """
    name, workers = os.fspath(path), job_count(jobs)
    command = None if checker is None else _command(checker)
    folder = Path(path) if os.path.isdir(path) else None
    if command and not folder and os.path.exists(path):
        raise InputError(f"an outside checker is for a folder of proofs, and {name} is a file")
    how = None
    try:
        with time_limit(timeout):
            with reading(path):
                confirmed, kind = _read_and_check(name, folder)
            if code is not None:
                built = load_in_time(code, confirmed.code.n if is_family(code) else None)
                about = is_about(confirmed, built)
                standalone.require(about, f"it is about {confirmed.code.name}, not {built.name}")
                how = built.reading
            statement = confirmed.statement()
            if folder:
                with reading(path):
                    _replay(folder, confirmed, kind, command, Resources(workers, None, progress))
                proofs = count(len(confirmed.covers), f"{kind.upper()} proof")
                statement += f"; {proofs} replayed by {checker or 'graphcodes'}"
    except standalone.Unreadable as problem:
        raise InputError(f"cannot check {name}: {problem}") from None
    except standalone.Invalid as problem:
        return CheckResult(name, False, reason=str(problem))
    n, rho = confirmed.code.n, confirmed.rho
    return CheckResult(
        name, True, statement, n, rho, confirmed.verdict, confirmed.rank, reading=how
    )


def _command(checker: str) -> list[str]:
    try:
        words = [checker] if shutil.which(checker) else shlex.split(checker)
    except ValueError:
        words = []
    if not words or not shutil.which(words[0]):
        raise InputError(f"the checker {checker!r} is not a program that can be run")
    return words


def _read_and_check(name: str, folder: Path | None) -> tuple[standalone.Confirmed, str]:
    """The checker has no checkpoints, so it runs where a time limit can end it."""
    if folder:
        return in_time(partial(folder_check.check_index, folder))
    if is_stream(name):  # only this process can read it
        return in_time(partial(standalone.check, in_thread(partial(standalone.load, name)))), ""
    _require_certificate(name)
    return in_time(partial(standalone.check_file, os.path.abspath(name))), ""


def _require_certificate(name: str) -> None:
    """Evidence of another kind may be good, so it is refused and not called invalid."""
    with open(name, "rb") as file:
        start = file.read(4096)
    solver_text = rb"\s*([cpsvoad] |[;(]|(un)?sat\b|(-?\d+ )+0\b|\d+ d )|[ado][^\0]{0,99}\0"
    if re.match(solver_text, start) or Path(name).suffix in (".cnf", ".drat", ".lrat", ".frat"):
        raise InputError(
            "this is a solver's formula, proof or model. `check` takes a certificate or a whole "
            "folder from `prove`, and `check-model` takes a model"
        )
    if start.startswith((b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"PK\x03\x04")):
        raise InputError("this is a compressed file; unpack it")
    if ours := re.match(rb'\{\s*"format":\s*"graphcodes-(code|search|proofs)"', start):
        what = {b"code": "a code", b"search": "a result file", b"proofs": "the index of a folder"}
        raise InputError(f"this is {what[ours[1]]}; `check` takes a certificate or a whole folder")


def _replay(
    folder: Path,
    confirmed: standalone.Confirmed,
    kind: str,
    command: list[str] | None,
    resources: Resources,
) -> None:
    small = sum(file.stat().st_size for file in folder.glob(f"*.{kind}")) < _INLINE_BYTES
    pool: Pool = Inline() if small and seconds_left() == math.inf else Processes(resources.jobs)
    if command:
        outside.require_sceptical(command, kind)
        pool = Threads(resources.jobs)
    shared = folder, confirmed.code, kind, partial(outside.ask, command) if command else None
    with closing(pool.ordered(folder_check.check_cover, shared, confirmed.covers)) as replays:
        for done, _ in enumerate(replays, start=1):
            resources.progress("proofs", done, len(confirmed.covers))


def check_model(
    code: CodeLike,
    n: int | None = None,
    *,
    model: PathLike,
    rho: int | None = None,
    cover: Iterable[int] | None = None,
) -> CheckResult:
    """Read an outside solver's model of an export, and check it as a witness by the definition.

    Give the `rho` or `cover` that `export` was given.
    """
    built = load_code(code, n)
    formula, rho, _ = question(built, rho, cover)
    with reading(model):
        edges = parse_model(read_text(model), formula)
    witness = witness_within(built, edges, rho)
    if isinstance(witness, str):
        return CheckResult(
            os.fspath(model),
            False,
            reason=f"the model is no witness: {witness}",
            reading=built.reading,
        )
    statement = f"{built.name} at n = {built.n} does not correct every failure of {rho} nodes"
    return CheckResult(
        os.fspath(model),
        True,
        statement,
        built.n,
        rho,
        "refuted",
        None,
        witness,
        reading=built.reading,
    )
