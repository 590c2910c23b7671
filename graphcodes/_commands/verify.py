"""`verify`: does a code correct every failure of rho nodes?"""

import os
from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any

from graphcodes._results.describe import alternative_to
from graphcodes._results.result import about
from graphcodes._results.verify import VerifyResult
from graphcodes.checkers.decide import Decider, Decision
from graphcodes.checkers.engines.choice import engines_for
from graphcodes.checkers.engines.run import EngineRun
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.clock import time_limit
from graphcodes.codes.code import checked_rho
from graphcodes.codes.errors import Undecided, reason_for
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.load import CodeLike, name_of, slopes_of, with_model, with_symmetries
from graphcodes.codes.formats.output import require_writable
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.model import Modulus
from graphcodes.proofs.coverage import covering_theorem, require_consistent
from graphcodes.proofs.theorems import prediction


def verify(
    code: CodeLike,
    n: int | None = None,
    *,
    rho: int | None = None,
    engine: str = "rank",
    encoding: str = "split",
    solver: str | None = None,
    symmetry: bool = True,
    timeout: float | None = None,
    jobs: int | None = None,
    certificate: PathLike | None = None,
    scheduler: str | None = None,
    symmetries: Iterable[Any] | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    progress: Progress = silent,
) -> VerifyResult:
    """Decide whether the erased columns are independent for every set of rho nodes.

    `engine` is rank, sat, smt, enumerate or all. If `timeout` seconds pass first, or before the
    certificate that was asked for is complete, the verdict is `unknown`. In the certificate's name,
    `{n}` and `{rho}` are filled in. `symmetries` are permutations of the nodes that keep the code,
    as for `Code.with_symmetries`; `graph`, `q` and `modulus` are as for `load_code`.

    >>> verify("c3", 11).verdict
    'proved'
    >>> verify("c2", 9).witness.cover
    (0, 3)
    """
    code = with_symmetries(with_model(code, graph, q, modulus), symmetries)
    engines, workers = engines_for(engine, encoding, solver), job_count(jobs)
    with time_limit(timeout), ExitStack() as stack:
        try:
            built = load_in_time(code, n)
        except Undecided as error:
            return VerifyResult(name_of(code), n, rho, "unknown", None, engine, reason=str(error))
        rho = checked_rho(built, rho)
        if certificate is not None:
            certificate = os.fspath(certificate).replace("{n}", str(built.n))
            certificate = certificate.replace("{rho}", str(rho))
        require_writable(certificate, built.source)

        rejected: tuple[str, ...] = ()
        rank, written, decision = None, None, Decision("unknown")
        try:
            cluster = None
            if scheduler is not None:
                from graphcodes.checkers.running.cluster import connect  # slow to import

                cluster = stack.enter_context(connect(scheduler, progress))
            decider = Decider(built, engines, symmetry, Resources(workers, cluster, progress))
            progress(f"checks and symmetry, n = {built.n}", 0, 1)
            space = decider.row_space(rho)
            rank, rejected = space.rank, decider.symmetry.rejected
            if certificate is not None:
                from graphcodes.proofs import certificate as writer  # slow to import

                by_orbit = writer.lists_orbits(built, rho, decider.checked_symmetry)
                writer.require_room(built, rho, decider.checked_symmetry, by_orbit)
            decision = decider.decide(rho)
            require_consistent(built, rho, decision.verdict, rank)
            if certificate is not None and decision.verdict != "unknown":
                evidence = decision.witness or (decider.checked_symmetry if by_orbit else None)
                writer.write_certificate(certificate, built, rho, space, evidence, progress)
                written = os.fspath(certificate)
        except (Undecided, MemoryError) as error:
            reason = reason_for(error) + " while writing the certificate" * bool(decision.runs)
            decision = Decision("unknown", None, decision.runs, decision.skipped, reason)

    first = decision.runs[0] if decision.runs else EngineRun(engine, engine, "unknown")
    return VerifyResult(
        code=built.name,
        n=built.n,
        rho=rho,
        verdict=decision.verdict,
        rank=rank,
        engine=engine,
        witness=decision.witness,
        excess=built.graph.excess(rank, rho),
        vacuous=rank == built.num_edges,
        covered=first.covered,
        orbits=first.orbits,
        group_order=first.group_order,
        runs=decision.runs,
        skipped=decision.skipped,
        paper=prediction(slopes_of(built), built.n),
        certificate=written,
        reason=decision.reason,
        theorem=covering_theorem(built, rho, rank),
        alternative=alternative_to(built, rho) if decision.witness else None,
        rejected_symmetries=rejected,
        **about(built),
    )
