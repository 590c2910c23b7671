"""`check`: confirming certificates, folders of clausal proofs, and outside solvers' models."""

import math
import os
import shlex
import shutil
from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Unpack

from graphcodes._commands.command import command, take
from graphcodes._results.code_result import claim_text
from graphcodes._results.evidence import CheckResult
from graphcodes.checkers.avoidable import as_written
from graphcodes.checkers.engines.formula import question
from graphcodes.checkers.engines.solver_files import parse_model
from graphcodes.checkers.readings import require_agreement
from graphcodes.checkers.run import Run
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import Inline, Pool, Processes, Threads, in_time, job_count
from graphcodes.checkers.task import FailureSpec
from graphcodes.checkers.witness import witness_within
from graphcodes.codes.base.clock import report, seconds_left, time_limit
from graphcodes.codes.base.errors import InputError, one_of
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.options import CodeAndFailures
from graphcodes.codes.base.wording import count
from graphcodes.codes.code.code import Code, require_data
from graphcodes.codes.code.provenance import provenance
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.loading.files import read_text
from graphcodes.codes.loading.load import on_nodes
from graphcodes.codes.loading.spec import CodeLike, CodeSpec, optional_spec
from graphcodes.proofs import standalone, standalone_matrix
from graphcodes.proofs.certificates.claims import is_about, verdict_in
from graphcodes.proofs.certificates.confirming import Confirmed, confirm_file
from graphcodes.proofs.clausal import folder_check, outside
from graphcodes.proofs.file_kinds import as_file, is_solver_model

_INLINE_BYTES = 2 << 20  # proofs this small replay before workers would have started


Checked = tuple[CheckResult, Code | None]  # with the code that the user named


@command
def check(
    path: PathLike,
    *,
    code: CodeLike | None = None,
    checker: str | None = None,
    n: int | None = None,
    cover: Iterable[int] | None = None,
    expect: str | None = None,
    **options: Unpack[CodeAndFailures],
) -> CheckResult:
    """Confirm a certificate, a folder that `prove` wrote, or a solver's model, without any engine.

    With `code`, it must prove what `verify` would ask of that code with the same options; or with
    `expect="refuted"`, refute it. Without `code`, any true claim is valid, unless `expect`, `n`,
    `rho`, `failed`, `plus`, `avoidable` or `groups` demand more. A model can only refute. It
    does not say which formula it solves, so give the `code`, `n`, and `cover` or `rho` that
    `export` was given. A file that is none of the three raises `InputError`.

    `checker` is a command, such as cake_lpr, that replays a folder's proofs in place of ours. It
    gets the CNF and the proof as arguments, and must first reject some false proofs. If it gives no
    verdict, or after `timeout` seconds, this raises `Undecided`.
    """
    name, spec = os.fspath(path), optional_spec(code, options)
    failures, jobs = take(FailureSpec, options), job_count(options.get("jobs"))
    expect = "proved" if expect is None and code is not None else expect
    one_of("expect", expect or "proved", ("proved", "refuted"))
    is_folder = os.path.isdir(path)
    is_coq = is_folder and _is_for_coq(Path(path))
    if checker is not None and os.path.exists(path) and (is_coq or not is_folder):
        raise InputError(f"an outside checker is for a folder of clausal proofs, not for {name}")
    with time_limit(options.get("timeout")), as_file(name) as file:
        with reading(path):
            is_model = not is_folder and is_solver_model(file, has_code=code is not None)
        if is_model and spec:
            failures.require_any_nodes("a solver's model")
            result = _checked_model(load_in_time(spec, n), name, file, failures.rho, cover)
            return _if_expected(result, expect)
        if cover is not None:
            raise InputError(f"a cover is for a solver's model, and {name} is none")
        try:
            if is_coq:
                result, built = _checked_in_coq(name, spec)
            elif is_folder:
                result, built = _checked_folder(name, spec, checker, jobs)
            else:
                result, built = _checked_certificate(name, file, spec)
        except standalone.Unreadable as problem:
            raise InputError(f"cannot check {name}: {problem}") from None
        except standalone.Invalid as problem:
            return CheckResult(file=name, reason=str(problem))
        task = failures.task(built) if built and result.valid else None
        asked = task.failures if task else None
        if result.valid and (reason := _other_question(result, n, failures, asked)):
            result = CheckResult(file=name, reason=reason)
        elif task:
            require_agreement(task, Run(jobs=jobs), result)
    return _if_expected(result, expect)


def _if_expected(result: CheckResult, expect: str | None) -> CheckResult:
    if not result.valid or expect in (None, result.verdict):
        return replace(result, expect=expect)
    reason = f"it is no refutation, but shows that {result.statement}"
    if expect == "proved":
        reason = f"it shows that {result.statement}. To confirm a refutation, give --expect refuted"
    return replace(result, valid=False, statement=None, reason=reason, expect=expect)


def _checked_certificate(name: str, file: str, code: CodeSpec | None) -> Checked:
    """The checkers have no checkpoints, so they run where a time limit can end them."""
    with reading(name):
        confirmed = in_time(partial(confirm_file, os.path.abspath(file)))
    return _result(name, confirmed, code)


def _other_question(
    result: CheckResult, n: int | None, wanted: FailureSpec, ours: Failures | None
) -> str | None:
    """A valid proof of another question than the one asked is invalid. `ours` needs the code."""
    rho = ours.rho if ours and not ours.maximal else wanted.rho
    for what, given, found in ("n", n, result.n), ("rho", rho, result.rho):
        if given not in (None, found):
            return f"it is about {what} = {found}, not {given}"
    theirs = result.failures
    if ours is None and wanted != FailureSpec():
        is_maximal = bool(wanted.groups) and rho is None and not (wanted.plus or wanted.failed)
        plus, layout = theirs.plus if is_maximal else wanted.plus, (wanted.groups, is_maximal)
        ours = Failures(result.rho, wanted.failed, plus, wanted.avoidable, False, *layout)
    if ours and theirs.key != ours.key:
        return f"it is about {theirs.text(result._graph)}, not {ours.text(result._graph)}"
    return None


def _is_for_coq(folder: Path) -> bool:
    return any((folder / name).exists() for name in ("Verdict.v", "Evidence.v", "_CoqProject"))


def _checked_in_coq(name: str, code: CodeSpec | None) -> Checked:
    from graphcodes.proofs.coq.running import Rejected  # both are slow to import
    from graphcodes.proofs.verdicts.folder import check_folder

    try:
        statement, built = check_folder(Path(name), code)
    except Rejected as problem:
        return CheckResult(file=name, reason=str(problem)), None
    rho, verdict, rank = statement.rho, statement.verdict, statement.rank
    said = f"{built.name} {built.graph.size_text(rank)} "
    said += claim_text(rank, verdict, rho, built.graph)
    said += "; proved in Coq from no axiom"
    result = CheckResult.of(
        built, file=name, valid=True, statement=said, rho=rho, verdict=verdict, rank=rank
    )
    return result, None if code is None else built


def _checked_folder(name: str, code: CodeSpec | None, checker: str | None, jobs: int) -> Checked:
    command = None if checker is None else _command(checker)
    with reading(name):
        confirmed, kind = in_time(partial(folder_check.check_index, Path(name)))
    result, built = _result(name, confirmed, code)
    with reading(name):
        _replay(Path(name), confirmed, kind, command, jobs)
    proofs = count(len(confirmed.covers), f"{kind.upper()} proof")
    replayed = f"{proofs} replayed by {checker or 'graphcodes'}"
    return replace(result, statement=f"{result.statement}; {replayed}"), built


def _result(name: str, confirmed: Confirmed, code: CodeSpec | None) -> Checked:
    """Raises `Invalid` unless the confirmed claim is about the code that the user named."""
    theirs, verdict = confirmed.code, verdict_in(confirmed)
    result = CheckResult(**vars(verdict), file=name, valid=True, statement=confirmed.statement())
    if code is None:
        return result, None
    n, is_matrix = theirs.n if code.is_family else None, isinstance(theirs, standalone_matrix.Code)
    try:
        built = load_in_time(code, n)
    except InputError as error:
        advice = f". {name} is about {theirs.name}; --code needs the same --graph and --q"
        raise InputError(f"{error}{advice if is_matrix else ''}") from None
    built = on_nodes(as_written(built) if verdict.avoidable and not verdict.groups else built, n)
    ours, facts = built.name, provenance(built)
    if is_matrix or not built.has_default_model:
        ours += f" over {built.field.description} on {built.graph.description}"
    standalone.require(is_about(confirmed, built), f"it is about {theirs.name}, not {ours}")
    return replace(result, reading=facts.reading, unused=facts.unused, _named=code.name), built


def _command(checker: str) -> list[str]:
    line = checker.replace("\\", "\\\\") if os.name == "nt" else checker  # there \ is no escape
    try:
        words = [checker] if shutil.which(checker) else shlex.split(line)
    except ValueError:
        words = []
    if not words or not shutil.which(words[0]):
        raise InputError(f"the checker {checker!r} is not a program that can be run")
    return words


def _replay(
    folder: Path, confirmed: Confirmed, kind: str, command: list[str] | None, jobs: int
) -> None:
    small = sum(file.stat().st_size for file in folder.glob(f"*.{kind}")) < _INLINE_BYTES
    pool: Pool = Inline() if small and seconds_left() == math.inf else Processes(jobs)
    if command:
        outside.require_sceptical(command, kind)
        pool = Threads(jobs)
    shared = folder, confirmed.code, kind, partial(outside.ask, command) if command else None
    with closing(pool.ordered(folder_check.check_cover, shared, confirmed.covers)) as replays:
        for done, _ in enumerate(replays, start=1):
            report("proofs", done, len(confirmed.covers))


def _checked_model(
    code: Code, name: str, file: PathLike, rho: int | None, cover: Iterable[int] | None
) -> CheckResult:
    require_data(code)
    formula, rho, _ = question(code, rho, cover)
    with reading(name):
        word = parse_model(read_text(file), formula)
    witness = witness_within(code, word, Failures(rho))
    if isinstance(witness, str):
        return CheckResult.of(code, file=name, reason=f"the model is no witness: {witness}")
    failures = Failures(rho).text(code.graph)
    statement = f"{code.name} {code.graph.size_text()} does not correct {failures}"
    return CheckResult.of(
        code,
        file=name,
        valid=True,
        statement=statement,
        rho=rho,
        verdict="refuted",
        witness=witness,
    )
