"""`theorems`: what is proved for all n, and having Coq confirm it."""

import os
from dataclasses import dataclass, replace

from graphcodes._render.result import Details, Result
from graphcodes.codes.base.clock import Progress, silent, time_limit
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.outcome import OK, REFUTED
from graphcodes.codes.base.output import atomic_folder
from graphcodes.codes.base.wording import count
from graphcodes.proofs.coq.running import TESTED_WITH, Rejected, check_development, coq_version
from graphcodes.proofs.coq.statements import PINS, PROJECT, THEOREMS, Theorem, copy_sources


@dataclass(frozen=True, repr=False)
class TheoremsResult(Result):
    """`checked` is None unless Coq, of the version `coq`, was run. If it is false, see `reason`."""

    theorems: tuple[Theorem, ...]
    checked: bool | None = None
    coq: str | None = None
    exported: str | None = None
    reason: str | None = None

    @property
    def _status(self) -> int:
        return REFUTED if self.checked is False else OK

    def _headline(self) -> str:
        theorems = count(len(self.theorems), "theorem")
        if self.checked is None:
            return f"{theorems} for all n, with proofs in Coq; --check has Coq confirm them"
        if self.checked:
            return f"CHECKED: Coq {self.coq} accepts {theorems} for all n, each from no axiom"
        return f"NOT CHECKED: Coq {self.coq}: {self.reason}"

    def _details(self) -> Details:
        details = [(each.name, each.says) for each in self.theorems if self.checked is not False]
        if self.checked is False:
            details.append(("tested with", TESTED_WITH))
        if self.exported:
            details.append(("sources", f"{self.exported}; the files to read are {', '.join(PINS)}"))
        return details


def theorems(
    *,
    check: bool = False,
    export: PathLike | None = None,
    libraries: bool = False,
    timeout: float | None = None,
    progress: Progress = silent,
) -> TheoremsResult:
    """The statements in plain words. `export` writes their Coq sources to a new folder.

    `check` builds the sources in a scratch folder, and confirms that each statement is proved from
    no axiom. With `libraries`, coqchk also goes through MathComp and Coq's own library. Raises
    `Undecided` after `timeout` seconds.

    >>> theorems().theorems[0].name
    'singleton_bound'
    """
    if not check and (libraries or timeout is not None):
        raise InputError("libraries and timeout are only used in a check")
    result = TheoremsResult(THEOREMS)
    with time_limit(timeout):
        if export is not None:
            with atomic_folder(export, PROJECT) as folder:
                copy_sources(folder)
            result = replace(result, exported=os.fspath(export))
        if not check:
            return result
        result = replace(result, coq=coq_version())
        try:
            check_development(progress, libraries)
        except Rejected as problem:
            return replace(result, checked=False, reason=str(problem))
    return replace(result, checked=True)
