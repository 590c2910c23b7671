"""`prove`: a folder of clausal proofs, or a theorem in Coq."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Unpack

from graphcodes._commands.export import ExportResult, filled_in
from graphcodes._render.describe import (
    alternative_to,
    claim_text,
    witness_details,
)
from graphcodes._render.result import Details, about
from graphcodes.checkers.decide import Decider
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.clock import Progress, silent, time_limit
from graphcodes.codes.base.errors import one_of
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.output import (
    require_new_folder,
)
from graphcodes.codes.base.wording import duration
from graphcodes.codes.code.code import Code, checked_rho, require_data
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.loading.asking import FailedSets, asked
from graphcodes.codes.loading.load import CodeLike, with_model, with_symmetries
from graphcodes.codes.loading.model import Modulus
from graphcodes.codes.loading.reading_choices import MatrixOptions
from graphcodes.proofs.certificates.writing import require_room
from graphcodes.proofs.clausal.derive import require_provable
from graphcodes.proofs.clausal.folder import require_few_orbits, write_folder
from graphcodes.proofs.clausal.folder_check import KINDS


@dataclass(frozen=True, repr=False)
class CoqResult(ExportResult):
    """The folder `path` states this `verdict` and `rank`. Coq needs about `seconds` to check it."""

    verdict: str = "proved"
    rank: int = 0
    seconds: int = 0

    def _headline(self) -> str:
        claim = claim_text(self.rank, self.verdict, self.rho or 0, self._graph)
        return f"wrote a Coq proof to {self.path} that {self._subject(self.code, self.n)} {claim}"

    def _details(self) -> Details:
        check = f"Coq will need about {duration(self.seconds)}"
        return [*witness_details(self.witness, self._facts), ("check", check)]


def prove(
    code: CodeLike,
    n: int | None = None,
    *,
    output: PathLike,
    format: str = "lrat",
    rho: int | None = None,
    symmetry: bool = True,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    symmetries: Iterable[Any] | None = None,
    failed: FailedSets = None,
    plus: int = 0,
    avoidable: bool = False,
    count: bool = False,
    **matrix_options: Unpack[MatrixOptions],
) -> ExportResult:
    """Write a new folder with a proof that the code corrects rho failures.

    With the format lrat or drat, the folder has a CNF and a clausal proof for each orbit of failure
    sets, and the certificate that those orbits cover every set. This needs q = 2^m. If the code is
    refuted, nothing is written and the result has the witness.

    With the format coq, the folder proves the verdict and the rank as Coq theorems. It is written
    for every field, and for a refuted code too.

    `symmetries` names permutations of the nodes, as for `verify`, so that fewer proofs are needed.
    Raises `Undecided` after `timeout` seconds. The other questions of `verify` are refused.
    """
    asked(failed, plus, avoidable, count).require_any_nodes("a proof folder")
    code = with_symmetries(with_model(code, graph, q, modulus, matrix_options), symmetries)
    one_of("format", format, (*KINDS, "coq"))
    resources = Resources(job_count(jobs), None, progress)
    with time_limit(timeout):
        built = load_in_time(code, n)
        require_data(built)
        rho = checked_rho(built, rho)
        output = filled_in(output, built)
        require_new_folder(output)
        if format == "coq":
            return _prove_in_coq(built, rho, output, symmetry, resources)
        require_provable(built, built.graph.erased_range(rho)[0])
        result = ExportResult(built.name, built.n, format, None, rho, **about(built))
        decider = Decider(built, None, symmetry, resources)
        require_few_orbits(decider.symmetry, rho)
        require_room(built, rho, decider.symmetry, by_orbit=True)
        if witness := decider.settle(rho):
            reason = _hiding(built, witness)
            return replace(
                result, witness=witness, reason=reason, alternative=alternative_to(built, rho)
            )
        proofs = write_folder(output, built, rho, decider.symmetry, format, resources)
    return replace(result, path=os.fspath(output), proofs=proofs)


def _prove_in_coq(
    code: Code, rho: int, output: PathLike, symmetry: bool, resources: Resources
) -> CoqResult:
    from graphcodes.proofs.verdicts.writing import write_coq_folder  # slow to import

    statement, witness, seconds = write_coq_folder(output, code, rho, symmetry, resources)
    return CoqResult(
        code.name,
        code.n,
        "coq",
        os.fspath(output),
        statement.rho,
        proofs=1,
        witness=witness,
        reason=_hiding(code, witness) if witness else None,
        verdict=statement.verdict,
        rank=statement.rank,
        seconds=round(seconds),
        **about(code, statement.rank),
    )


def _hiding(code: Code, witness: Witness) -> str:
    return f"the {code.graph.nouns.node}s {list(witness.cover)} hide a codeword"
