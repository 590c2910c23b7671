"""The part of `prove` and `check` that is about Coq folders."""

import os
from pathlib import Path

from graphcodes._results.check import CheckResult
from graphcodes._results.coq_verdict import CoqResult, confirmed_result, written_result
from graphcodes.checkers.running.progress import Progress
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.code import Code
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.load import CodeLike
from graphcodes.proofs.coq.running import Rejected
from graphcodes.proofs.verdicts.folder import check_folder
from graphcodes.proofs.verdicts.writing import write_folder


def prove_in_coq(
    code: Code, rho: int, output: PathLike, symmetry: bool, resources: Resources
) -> CoqResult:
    written = write_folder(output, code, rho, symmetry, resources)
    return written_result(code, os.fspath(output), written)


def check_in_coq(path: PathLike, code: CodeLike | None, progress: Progress) -> CheckResult:
    try:
        return confirmed_result(os.fspath(path), check_folder(Path(path), code, progress))
    except Rejected as problem:
        return CheckResult(os.fspath(path), False, reason=str(problem))
