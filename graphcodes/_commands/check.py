"""`check`: confirming certificates, folders of clausal proofs, and outside solvers' models."""

import math
import os
import shlex
import shutil
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Unpack

from graphcodes._render.describe import claim_text, witness_details
from graphcodes._render.result import CodeResult, Details, Facts, about
from graphcodes.checkers.engines.formula import question
from graphcodes.checkers.engines.solver_files import parse_model
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import Inline, Pool, Processes, Threads, in_time, job_count
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.witness import Witness, witness_within
from graphcodes.codes.base.clock import Progress, seconds_left, silent, time_limit
from graphcodes.codes.base.errors import InputError, one_of
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.outcome import OK, REFUTED
from graphcodes.codes.base.wording import count
from graphcodes.codes.code.code import Code, require_data
from graphcodes.codes.fields.finite_field import BINARY, finite_field
from graphcodes.codes.formats.text_files import read_text
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.naming import GraphLike, topology_of
from graphcodes.codes.graphs.topology import Cover
from graphcodes.codes.loading.asking import Asked, FailedSets, as_written, asked
from graphcodes.codes.loading.load import (
    CodeLike,
    is_family,
    name_of,
    on_nodes,
    with_model,
)
from graphcodes.codes.loading.model import Modulus
from graphcodes.codes.loading.reading_choices import MatrixOptions, require_no_choices
from graphcodes.proofs import standalone, standalone_matrix
from graphcodes.proofs.certificates.confirming import (
    CheckedCode,
    Confirmed,
    confirm_file,
    counts_in,
)
from graphcodes.proofs.certificates.writing import failures_in, is_about
from graphcodes.proofs.clausal import folder_check, outside
from graphcodes.proofs.file_kinds import as_file, is_solver_model

_INLINE_BYTES = 2 << 20  # proofs this small replay before workers would have started


@dataclass(frozen=True, repr=False)
class CheckResult(CodeResult):
    """If `valid`, the `statement` that was confirmed and its parts; otherwise the `reason`."""

    file: str
    valid: bool
    statement: str | None = None
    n: int | None = None
    rho: int | None = None
    verdict: str | None = None
    rank: int | None = None
    witness: Witness | None = None
    reason: str | None = None
    failed: tuple[Cover, ...] | None = None
    plus: int = 0
    avoidable: bool = False
    sets: int | None = None
    unavoidable: int | None = None
    failing: int | None = None
    expect: str | None = None  # the verdict that was demanded

    @property
    def _ask_instead(self) -> str | None:
        if self.valid and self.verdict == "refuted" and not self.expect:
            return 'result.valid, or say what you expect: expect="proved" or "refuted"'
        return None

    @property
    def _status(self) -> int:
        return OK if self.valid else REFUTED

    def _headline(self) -> str:
        return (
            f"{'VALID' if self.valid else 'INVALID'} {self.file}: {self.statement or self.reason}"
        )

    def _details(self) -> Details:
        return witness_details(self.witness, self._facts)


Checked = tuple[CheckResult, Code | None]  # with the code that the user named


def check(
    path: PathLike,
    *,
    code: CodeLike | None = None,
    checker: str | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
    n: int | None = None,
    rho: int | None = None,
    cover: Iterable[int] | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    failed: FailedSets = None,
    plus: int = 0,
    avoidable: bool = False,
    expect: str | None = None,
    **matrix_options: Unpack[MatrixOptions],
) -> CheckResult:
    """Confirm a certificate, a folder that `prove` wrote, or a solver's model, without any engine.

    With `code`, it must prove what `verify` would ask of that code with the same options; or with
    `expect="refuted"`, refute it. Without `code`, any true claim is valid, unless `expect`, `n`,
    `rho`, `failed`, `plus` or `avoidable` demand more. A model can only refute. It
    does not say which formula it solves, so give the `code`, `n`, and `cover` or `rho` that
    `export` was given. A file that is none of the three raises `InputError`.

    `checker` is a command, such as cake_lpr, that replays a folder's proofs in place of ours. It
    gets the CNF and the proof as arguments, and must first reject some false proofs. If it gives no
    verdict, or after `timeout` seconds, this raises `Undecided`.
    """
    name, resources = os.fspath(path), Resources(job_count(jobs), None, progress)
    if code is not None:
        code = with_model(code, graph, q, modulus, matrix_options)
    elif any(option is not None for option in (graph, q, modulus)):
        raise InputError("graph, q and modulus say what `code` is, so they need a code")
    else:
        require_no_choices(matrix_options, "so they need a code")
    failures = asked(failed, plus, avoidable)
    expect = "proved" if expect is None and code is not None else expect
    one_of("expect", expect or "proved", ("proved", "refuted"))
    is_folder = os.path.isdir(path)
    is_coq = is_folder and _is_for_coq(Path(path))
    if checker is not None and os.path.exists(path) and (is_coq or not is_folder):
        raise InputError(f"an outside checker is for a folder of clausal proofs, not for {name}")
    with time_limit(timeout), as_file(name) as file:
        with reading(path):
            is_model = not is_folder and is_solver_model(file, has_code=code is not None)
        if is_model and code is not None:
            failures.require_any_nodes("a solver's model")
            return _if_expected(
                _checked_model(load_in_time(code, n), name, file, rho, cover), expect
            )
        if cover is not None:
            raise InputError(f"a cover is for a solver's model, and {name} is none")
        try:
            if is_coq:
                result, built = _checked_in_coq(name, code, progress)
            elif is_folder:
                result, built = _checked_folder(name, code, checker, resources)
            else:
                result, built = _checked_certificate(name, file, code)
        except standalone.Unreadable as problem:
            raise InputError(f"cannot check {name}: {problem}") from None
        except standalone.Invalid as problem:
            return CheckResult(name, False, reason=str(problem))
        if built and result.valid:
            rho = failures.of(built, rho)[1].rho
    return _if_expected(_if_about(result, n, rho, failures), expect)


def _if_expected(result: CheckResult, expect: str | None) -> CheckResult:
    if not result.valid or expect in (None, result.verdict):
        return replace(result, expect=expect, _about=result._facts)
    reason = f"it is no refutation, but shows that {result.statement}"
    if expect == "proved":
        reason = f"it shows that {result.statement}. To confirm a refutation, give --expect refuted"
    return replace(
        result, valid=False, statement=None, reason=reason, expect=expect, _about=result._facts
    )


def _checked_certificate(name: str, file: str, code: CodeLike | None) -> Checked:
    """The checkers have no checkpoints, so they run where a time limit can end them."""
    with reading(name):
        confirmed = in_time(partial(confirm_file, os.path.abspath(file)))
    return _result(name, confirmed, code)


def _if_about(result: CheckResult, n: int | None, rho: int | None, failures: Asked) -> CheckResult:
    """A valid proof of another question than the one asked is invalid."""
    for what, wanted, found in ("n", n, result.n), ("rho", rho, result.rho):
        if result.valid and wanted not in (None, found):
            reason = f"it is about {what} = {found}, not {wanted}"
            return CheckResult(result.file, False, reason=reason)
    if result.valid and (rho is not None or failures != Asked()):
        theirs = Failures(result.rho or 0, result.failed, result.plus, result.avoidable)
        ours = Failures(theirs.rho, failures.failed, failures.plus, failures.avoidable)
        if theirs.key != ours.key:
            reason = f"it is about {theirs.text(result._graph)}, not {ours.text(result._graph)}"
            return CheckResult(result.file, False, reason=reason)
    return result


def _is_for_coq(folder: Path) -> bool:
    return any((folder / name).exists() for name in ("Verdict.v", "Evidence.v", "_CoqProject"))


def _checked_in_coq(name: str, code: CodeLike | None, progress: Progress) -> Checked:
    from graphcodes.proofs.coq.running import Rejected  # both are slow to import
    from graphcodes.proofs.verdicts.folder import check_folder

    try:
        statement, built = check_folder(Path(name), code, progress)
    except Rejected as problem:
        return CheckResult(name, False, reason=str(problem)), None
    rho, verdict, rank = statement.rho, statement.verdict, statement.rank
    said = f"{built.name} {built.graph.size_text(rank)} "
    said += claim_text(rank, verdict, rho, built.graph)
    said += "; proved in Coq from no axiom"
    result = CheckResult(name, True, said, built.n, rho, verdict, rank, **about(built))
    return result, None if code is None else built


def _checked_folder(
    name: str, code: CodeLike | None, checker: str | None, resources: Resources
) -> Checked:
    command = None if checker is None else _command(checker)
    with reading(name):
        confirmed, kind = in_time(partial(folder_check.check_index, Path(name)))
    result, built = _result(name, confirmed, code)
    with reading(name):
        _replay(Path(name), confirmed, kind, command, resources)
    proofs = count(len(confirmed.covers), f"{kind.upper()} proof")
    replayed = f"{proofs} replayed by {checker or 'graphcodes'}"
    return replace(result, statement=f"{result.statement}; {replayed}", _about=result._facts), built


def _result(name: str, confirmed: Confirmed, code: CodeLike | None) -> Checked:
    """Raises `Invalid` unless the confirmed claim is about the code that the user named."""
    theirs, how, failures = confirmed.code, None, failures_in(confirmed)
    unused: tuple[str, ...] = ()
    built = None
    if code is not None:
        n = theirs.n if is_family(code) else None
        try:
            built = load_in_time(code, n)
        except InputError as error:
            if not isinstance(theirs, standalone_matrix.Code):
                raise
            raise InputError(
                f"{error}. {name} is about {theirs.name}; --code needs the same --graph and --q"
            ) from None
        built = as_written(built) if failures.avoidable else built
        ours, how, unused = on_nodes(built, n).name, built.reading, built.unused
        if not built.has_default_model or isinstance(theirs, standalone_matrix.Code):
            ours += f" over {built.field.description} on {built.graph.description}"
        standalone.require(is_about(confirmed, built), f"it is about {theirs.name}, not {ours}")
    claim = confirmed.statement(), theirs.n, confirmed.rho, confirmed.verdict, confirmed.rank
    lines = [] if code is None else [("code", f"its checks are those of {name_of(code)}")]
    counts = counts_in(confirmed)
    return CheckResult(
        name,
        True,
        *claim,
        failed=failures.named,
        plus=failures.plus,
        avoidable=failures.avoidable,
        sets=counts.get("sets"),
        unavoidable=counts.get("unavoidable") if failures.avoidable else None,
        failing=counts.get("failing"),
        reading=how,
        _about=_facts(theirs, lines, unused),
    ), built


def _facts(code: CheckedCode, lines: Details, unused: tuple[str, ...]) -> Facts | None:
    """For the keys graph, q and modulus, which the claim names already."""
    if not isinstance(code, standalone_matrix.Code):
        return Facts(topology_of(None, code.n), BINARY, lines, unused)
    field = finite_field(code.field.q, code.field.modulus)
    try:
        return Facts(topology_of(code.graph, code.n), field, lines, unused)
    except InputError:  # the checker takes a few graphs that we do not, such as one without edges
        return None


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
    folder: Path,
    confirmed: Confirmed,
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


def _checked_model(
    code: Code, name: str, file: PathLike, rho: int | None, cover: Iterable[int] | None
) -> CheckResult:
    require_data(code)
    formula, rho, _ = question(code, rho, cover)
    with reading(name):
        word = parse_model(read_text(file), formula)
    witness = witness_within(code, word, rho)
    if isinstance(witness, str):
        return CheckResult(name, False, reason=f"the model is no witness: {witness}", **about(code))
    failures = Failures(rho).text(code.graph)
    statement = f"{code.name} {code.graph.size_text()} does not correct {failures}"
    return CheckResult(name, True, statement, code.n, rho, "refuted", None, witness, **about(code))
