"""`check`: confirming certificates, folders of clausal proofs, and outside solvers' models."""

import math
import os
import re
import shlex
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from graphcodes._results.check import CheckResult
from graphcodes._results.result import Facts, about, count
from graphcodes.checkers.engines.formula import question
from graphcodes.checkers.engines.solver_models import parse_model
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import Inline, Pool, Processes, Threads, in_time, job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.witness import witness_within
from graphcodes.codes.clock import in_thread, seconds_left, time_limit
from graphcodes.codes.code import Code
from graphcodes.codes.errors import InputError
from graphcodes.codes.fields.finite_field import BINARY, finite_field
from graphcodes.codes.formats.files import PathLike, read_text, reading
from graphcodes.codes.formats.load import CodeLike, is_family, load_code, with_model
from graphcodes.codes.formats.streams import is_stream
from graphcodes.codes.graphs.naming import GraphLike, topology_of
from graphcodes.codes.model import Modulus
from graphcodes.proofs import standalone, standalone_matrix
from graphcodes.proofs.certificate import is_about
from graphcodes.proofs.clausal import folder_check, outside
from graphcodes.proofs.clausal.proof_files import LFS_POINTER, what_it_is
from graphcodes.proofs.confirming import CheckedCode, Confirmed, confirm_file

_INLINE_BYTES = 2 << 20  # proofs this small replay before workers would have started

_SOLVER_SUFFIXES = (".cnf", ".xcnf", ".drat", ".lrat", ".frat")
_FORMULA = re.compile(rb"^(p cnf |\(set-logic |\(assert )", re.MULTILINE)
_BINARY_PROOF = re.compile(rb"[ado][^\0]{1,99}\0")
_SOLVER_OUTPUT = re.compile(rb"\s*([csv]\s|[;(]|(?i:(un)?sat)|\[?-?\d+[ ,]|[\[{]?\W?[ew]_\d)")
_MODEL_LINE = re.compile(rb"^v -?\d|\be_\d+_\d+", re.MULTILINE)  # after a solver's own messages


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
) -> CheckResult:
    """Confirm a certificate, a folder that `prove` wrote, or a solver's model, without any engine.

    If you give `code`, `n` or `rho`, a certificate or a folder must also be about those. A model
    does not say which formula it solves, so give the `code`, `n`, and `cover` or `rho` that
    `export` was given. A file that is none of the three raises `InputError`.

    `checker` is a command, such as cake_lpr, that replays a folder's proofs in place of ours. It
    gets the CNF and the proof as arguments, and must first reject some false proofs. If it gives no
    verdict, or after `timeout` seconds, this raises `Undecided`.
    """
    name, resources = os.fspath(path), Resources(job_count(jobs), None, progress)
    if code is not None:
        code = with_model(code, graph, q, modulus)
    elif any(option is not None for option in (graph, q, modulus)):
        raise InputError("graph, q and modulus say what `code` is, so they need a code")
    command = None if checker is None else _command(checker)
    folder = Path(path) if os.path.isdir(path) else None
    if command and not folder and os.path.exists(path):
        raise InputError(f"an outside checker is for a folder of proofs, and {name} is a file")
    try:
        with time_limit(timeout), _as_file(name) as file:
            with reading(path):
                is_model = not folder and _is_model(file, has_code=code is not None)
            if is_model and code is not None:
                return _checked_model(load_in_time(code, n), name, file, rho, cover)
            if cover is not None:
                raise InputError(f"a cover is for a solver's model, and {name} is none")
            with reading(path):
                # The checkers have no checkpoints, so they run where a time limit can end them.
                if folder:
                    confirmed, kind = in_time(partial(folder_check.check_index, folder))
                else:
                    confirmed = in_time(partial(confirm_file, os.path.abspath(file)))
            result = _result(name, confirmed, code, n, rho)
            if not folder:
                return result
            with reading(path):
                _replay(folder, confirmed, kind, command, resources)
    except standalone.Unreadable as problem:
        raise InputError(f"cannot check {name}: {problem}") from None
    except standalone.Invalid as problem:
        return CheckResult(name, False, reason=str(problem))
    proofs = count(len(confirmed.covers), f"{kind.upper()} proof")
    replayed = f"{proofs} replayed by {checker or 'graphcodes'}"
    return replace(result, statement=f"{result.statement}; {replayed}")


def _result(
    name: str, confirmed: Confirmed, code: CodeLike | None, n: int | None, rho: int | None
) -> CheckResult:
    """Raises `Invalid` unless the confirmed claim is about what the user named."""
    theirs, how = confirmed.code, None
    for what, asked, found in ("n", n, theirs.n), ("rho", rho, confirmed.rho):
        standalone.require(asked in (None, found), f"it is about {what} = {found}, not {asked}")
    if code is not None:
        built = load_in_time(code, theirs.n if is_family(code) else None)
        ours, how = built.name, built.reading
        if not built.has_default_model or isinstance(theirs, standalone_matrix.Code):
            ours += f" over {built.field.description} on {built.graph.description}"
        standalone.require(is_about(confirmed, built), f"it is about {theirs.name}, not {ours}")
    claim = confirmed.statement(), theirs.n, confirmed.rho, confirmed.verdict, confirmed.rank
    return CheckResult(name, True, *claim, reading=how, _facts=_facts(theirs))


def _facts(code: CheckedCode) -> Facts | None:
    """For the keys graph, q and modulus. The claim names them already, so no line is added."""
    if not isinstance(code, standalone_matrix.Code):
        return Facts(topology_of(None, code.n), BINARY, [])
    field = finite_field(code.field.q, code.field.modulus)
    try:
        return Facts(topology_of(code.graph, code.n), field, [])
    except InputError:  # the checker takes a few graphs that we do not, such as one without edges
        return None


def _command(checker: str) -> list[str]:
    try:
        words = [checker] if shutil.which(checker) else shlex.split(checker)
    except ValueError:
        words = []
    if not words or not shutil.which(words[0]):
        raise InputError(f"the checker {checker!r} is not a program that can be run")
    return words


@contextmanager
def _as_file(name: str) -> Iterator[str]:
    """A pipe can be read only once, and only by this process, so it is copied."""
    if not is_stream(name):
        yield name
        return

    def content() -> bytes:
        with reading(name), open(os.dup(0) if name == "-" else name, "rb") as stream:
            return stream.read(standalone.MAX_BYTES + 1)

    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, "stream")).write_bytes(in_thread(content))
        yield str(copy)


def _is_model(name: str, has_code: bool) -> bool:
    """Otherwise it is taken for a certificate. Files of a known other kind are refused."""
    with open(name, "rb") as file:
        start = file.read(1 << 16)
    if start.startswith((b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"PK\x03\x04")):
        raise InputError("this is a compressed file; unpack it")
    if start.startswith(LFS_POINTER) or not start.strip():
        raise InputError(f"this is no certificate: {what_it_is(start)}")
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")  # if it has a BOM or is UTF-16
    if ours := re.match(rb'\{\s*"format":\s*"graphcodes-(code|search|proofs)"', text):
        what = {b"code": "a code", b"search": "a result file", b"proofs": "the index of a folder"}
        raise InputError(f"this is {what[ours[1]]}; `check` takes a certificate or a whole folder")
    if Path(name).suffix in _SOLVER_SUFFIXES or _FORMULA.search(text) or _BINARY_PROOF.match(start):
        raise InputError(
            "this is a solver's formula or proof, which says nothing of a code by itself. "
            "`check` takes a certificate, a whole folder from `prove`, or a solver's model"
        )
    is_model = bool(_SOLVER_OUTPUT.match(text))
    if is_model and not has_code:
        raise InputError(
            "this is a solver's output. To check it as a model, give the code (--code), and the "
            "n (--n) and the --cover or --rho that `export` was given"
        )
    return is_model or (has_code and bool(_MODEL_LINE.search(text)))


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


def check_model(
    code: CodeLike,
    n: int | None = None,
    *,
    model: PathLike,
    rho: int | None = None,
    cover: Iterable[int] | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
) -> CheckResult:
    """Read an outside solver's model of an export, and check it as a witness by the definition.

    Give the `rho` or `cover` that `export` was given. `check` does the same for such a file.
    """
    built = load_code(with_model(code, graph, q, modulus), n)
    return _checked_model(built, os.fspath(model), model, rho, cover)


def _checked_model(
    code: Code, name: str, file: PathLike, rho: int | None, cover: Iterable[int] | None
) -> CheckResult:
    formula, rho, _ = question(code, rho, cover)
    with reading(name):
        word = parse_model(read_text(file), formula)
    witness = witness_within(code, word, rho)
    if isinstance(witness, str):
        return CheckResult(name, False, reason=f"the model is no witness: {witness}", **about(code))
    statement = f"{code.name} at n = {code.n} does not correct every failure of {rho} nodes"
    return CheckResult(name, True, statement, code.n, rho, "refuted", None, witness, **about(code))
