"""`theorems`: what is proved for all n, and having Coq confirm it."""

import os
from dataclasses import replace
from typing import Unpack

from graphcodes._commands.command import command
from graphcodes._results.theorems import TheoremsResult
from graphcodes.codes.base.clock import time_limit
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.options import Limits
from graphcodes.codes.base.output import atomic_folder
from graphcodes.proofs.coq.running import Rejected, check_development, coq_version
from graphcodes.proofs.coq.statements import PROJECT, THEOREMS, copy_sources


@command
def theorems(
    *,
    check: bool = False,
    export: PathLike | None = None,
    libraries: bool = False,
    **options: Unpack[Limits],
) -> TheoremsResult:
    """The statements in plain words. `export` writes their Coq sources to a new folder.

    `check` builds the sources in a scratch folder, and confirms that each statement is proved from
    no axiom. With `libraries`, coqchk also goes through MathComp and Coq's own library. Raises
    `Undecided` after `timeout` seconds.

    >>> theorems().theorems[0].name
    'singleton_bound'
    """
    timeout = options.get("timeout")
    if not check and (libraries or timeout is not None):
        raise InputError("libraries and timeout are only used in a check")
    result = TheoremsResult(theorems=THEOREMS)
    with time_limit(timeout):
        if export is not None:
            with atomic_folder(export, PROJECT) as folder:
                copy_sources(folder)
            result = replace(result, exported=os.fspath(export))
        if not check:
            return result
        result = replace(result, coq=coq_version())
        try:
            check_development(libraries)
        except Rejected as problem:
            return replace(result, checked=False, reason=str(problem))
    return replace(result, checked=True)
