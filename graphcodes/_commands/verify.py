"""`verify`: does a code correct every failure of rho nodes, or other failures?"""

import os
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Unpack

from graphcodes._render.describe import (
    alternative_details,
    alternative_to,
    counts_text,
    engine_details,
    failing_text,
    hypothesis_details,
    pointers,
    rank_details,
    witness_details,
)
from graphcodes._render.result import CodeResult, Details, about
from graphcodes.checkers.decide import Decider, Decision
from graphcodes.checkers.engines.choice import engines_for
from graphcodes.checkers.engines.run import EngineRun, Verdict
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.rank import RowSpace
from graphcodes.codes.base.clock import Progress, silent, time_limit
from graphcodes.codes.base.errors import Undecided, reason_for
from graphcodes.codes.base.files import PathLike, one_command
from graphcodes.codes.base.outcome import VERDICT_STATUS
from graphcodes.codes.base.output import require_writable
from graphcodes.codes.base.wording import count, plural
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.graphs.topology import Cover
from graphcodes.codes.loading.asking import FailedSets, asked
from graphcodes.codes.loading.load import CodeLike, name_of, slopes_of, with_model, with_symmetries
from graphcodes.codes.loading.model import Modulus
from graphcodes.codes.loading.reading_choices import MatrixOptions
from graphcodes.proofs.coverage import Coverage, covering_theorem, require_consistent
from graphcodes.proofs.predictions import Prediction, prediction, why_refuted


@dataclass(frozen=True, repr=False)
class VerifyResult(CodeResult):
    """`covered` failure sets, in `orbits` orbits, were shown correctable.

    `rank` is None only if time ran out before it was known, and `n` if that was before the code
    was read. `reason` says which limit was hit. `theorem` is the theorem for all n that covers
    the question. Where a built-in code is refuted, `alternative` names one that works.

    `failed`, `plus` and `avoidable` repeat the question, which is about so many `sets`. Of those,
    `unavoidable` are unavoidable and `failing` others fail; each is None unless it was asked for.
    """

    code: str
    n: int | None
    rho: int | None
    verdict: Verdict
    rank: int | None
    engine: str
    witness: Witness | None = None
    excess: int | None = None
    vacuous: bool = False
    covered: int = 0
    orbits: int | None = None
    group_order: int | None = None
    runs: tuple[EngineRun, ...] = ()
    skipped: dict[str, str] = field(default_factory=dict)
    paper: Prediction | None = None
    certificate: str | None = None
    reason: str | None = None
    theorem: Coverage | None = None
    alternative: str | None = None
    rejected_symmetries: tuple[str, ...] = ()
    failed: tuple[Cover, ...] | None = None
    plus: int = 0
    avoidable: bool = False
    sets: int | None = None
    unavoidable: int | None = None
    failing: int | None = None

    @property
    def _failures(self) -> Failures:
        return Failures(self.rho or 0, self.failed, self.plus, self.avoidable)

    @property
    def _status(self) -> int:
        return VERDICT_STATUS[self.verdict]

    def _headline(self) -> str:
        if self.n is None or self.rho is None:
            return f"UNKNOWN: {self.code}: {self.reason}"
        subject, failures = self._subject(self.code, self.n), self._failures
        question = failures.text(self._graph)
        if self.verdict == "unknown":
            return f"UNKNOWN: whether {subject} corrects {question}: {self.reason}"
        is_proved = self.verdict == "proved"
        claim = f"{subject} {'corrects' if is_proved else 'does not correct'} {question}"
        if not failures.is_any_nodes:
            vacuously = ", vacuously" if is_proved and (self.vacuous or not self.covered) else ""
            if self.unavoidable is not None:
                claim += f"; {counts_text(self.sets or 0, None, self.unavoidable)}"
            if is_proved and not self.covered:
                claim += ", so it survives none, nor does any matrix with its zeros"
            return f"{self.verdict.upper()}{vacuously}: {claim}"
        if not is_proved:
            return f"REFUTED: {claim}, so d <= {self.rho}"
        if self.vacuous:
            return f"PROVED, vacuously: {subject} is the zero code, which has no distance"
        return f"PROVED: {claim}, so d >= {self.rho + 1}"

    def _details(self) -> Details:
        if self.n is None or self.rho is None:
            return []
        rho = self.rho if self._failures.is_any_nodes else None
        details = rank_details(self._facts, rho, self.rank, self.excess, self.paper)
        if self.paper and self.verdict == "refuted":
            details.insert(0, ("why", why_refuted(self.paper, self.n)))
        else:
            details += hypothesis_details(self.n, self.paper)
        if self.theorem:
            details.append(("theorem", self.theorem.sentence))
        if self.verdict != "refuted":
            details.append(("covered", self._covered()))
        elif self.reason:
            details.append(("counted", f"not to the end: {self.reason}"))
        failing = next((run.failing for run in self.runs if run.failing is not None), None)
        if self.sets and failing is not None:
            # Where some are unavoidable, the first line has said of how many.
            text = counts_text if self.unavoidable is None else failing_text
            details.append(("counted", text(self.sets, failing, self.unavoidable)))
        details += [("symmetry", why) for why in self.rejected_symmetries]
        details += engine_details(self.runs, self.skipped)
        details += witness_details(self.witness, self._facts)
        if self.paper and self.verdict == "refuted":
            details += pointers(self.n, self.rho, self.paper)
        details += alternative_details(self.alternative, self.n, self.rho)
        if self.certificate:
            details.append(("certificate", self.certificate))
        return details

    def _covered(self) -> str:
        if self.sets is not None and self.sets < 10**24:
            whole = f"{self.sets:,}"
        else:
            whole = f"C({self.n}, {self.rho})" if self._failures.is_any_nodes else "all"
        part = whole if self.covered == self.sets else f"{self.covered:,}"
        text = f"{part} of {whole} {plural('failure set', self.sets or 0)}"
        if self.orbits is None or not self.runs[0].lists_sets:
            return text
        if self.group_order == 1:
            return f"{text}, one by one"
        by = f"{self.orbits:,} of them and" if self.plus else f"{count(self.orbits, 'orbit')} of"
        return f"{text}, by {by} a checked group of {self.group_order:,} symmetries"


@one_command()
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
    failed: FailedSets = None,
    plus: int = 0,
    avoidable: bool = False,
    count: bool = False,
    **matrix_options: Unpack[MatrixOptions],
) -> VerifyResult:
    """Decide whether the erased columns are independent for every set of rho nodes.

    `failed` names the sets of nodes instead: one, a list of them, or a file with one on each line.
    With `plus`, any so many of the edges that the nodes leave fail too. With `avoidable`, only the
    sets count that some matrix with the same zeros would correct. `count` counts those that fail.

    `engine` is rank, sat, smt, enumerate or all. If `timeout` seconds pass first, or before the
    certificate that was asked for is complete, the verdict is `unknown`. In the certificate's name,
    `{n}` and `{rho}` are filled in. `symmetries` are permutations of the nodes that keep the code,
    as for `Code.with_symmetries`. `graph`, `q` and `modulus` are as for `load_code`, and so are the
    `matrix_options` for a file: `generator`, `transpose`, `entries`, `edge_order` and `loops`.

    >>> verify("c3", 11).ok, verify("c3", 7).verdict
    (True, 'refuted')
    >>> verify("c2", 9).witness.cover
    (0, 3)
    >>> verify("c2", 9, failed=[0, 1]).verdict, verify("c2", 9, count=True).failing
    ('proved', 9)
    """
    code = with_symmetries(with_model(code, graph, q, modulus, matrix_options), symmetries)
    engines, workers = engines_for(engine, encoding, solver), job_count(jobs)
    question = asked(failed, plus, avoidable, count)
    with time_limit(timeout), ExitStack() as stack:
        try:
            built, failures = question.of(load_in_time(code, n), rho)
        except Undecided as error:
            unread = VerifyResult(name_of(code), n, rho, "unknown", None, engine, reason=str(error))
            return replace(unread, failed=question.failed, plus=plus, avoidable=question.avoidable)
        rho = failures.rho
        if certificate is not None:
            certificate = os.fspath(certificate).replace("{n}", str(built.argument or built.n))
            certificate = certificate.replace("{rho}", str(rho))
        require_writable(certificate, built.source, *question.files)

        rejected: tuple[str, ...] = ()
        rank, written, decision = None, None, Decision("unknown")
        try:
            cluster = None
            if scheduler is not None:
                from graphcodes.checkers.running.cluster import connect  # slow to import

                cluster = stack.enter_context(connect(scheduler, progress))
            decider = Decider(built, engines, symmetry, Resources(workers, cluster, progress))
            progress(f"checks and symmetry, n = {built.n}", 0, 1)
            space = decider.row_space(failures)
            rank, rejected = space.rank, decider.symmetry_of(failures).rejected
            write = certificate and _certifier(certificate, decider, failures, space, progress)
            decision = decider.decide(failures)
            if failures.is_any_nodes:
                require_consistent(built, rho, decision.verdict, rank)
            if write and decision.verdict != "unknown":
                write(decision)
                written = certificate
        except (Undecided, MemoryError) as error:
            reason = reason_for(error)
            if decision.runs:
                reason += " while writing the certificate"
            decision = Decision("unknown", None, decision.runs, decision.skipped, reason)
        is_usual = failures.is_any_nodes
        excess = built.graph.excess(rank, rho) if is_usual else None  # a search, on a listed graph

    first = decision.runs[0] if decision.runs else EngineRun(engine, engine, "unknown")
    return VerifyResult(
        code=built.name,
        n=built.n,
        rho=rho,
        verdict=decision.verdict,
        rank=rank,
        engine=engine,
        witness=decision.witness,
        excess=excess,
        vacuous=rank == built.num_edges,
        covered=first.covered,
        orbits=first.orbits,
        group_order=first.group_order,
        runs=decision.runs,
        skipped=decision.skipped,
        paper=prediction(slopes_of(built), built.n) if is_usual else None,
        certificate=written,
        reason=decision.reason,
        theorem=covering_theorem(built, rho, rank) if is_usual else None,
        alternative=alternative_to(built, rho) if decision.witness and is_usual else None,
        rejected_symmetries=rejected,
        failed=failures.named,
        plus=failures.plus,
        avoidable=failures.avoidable,
        **decision.counts(failures, built.graph),
        **about(built, rank),
    )


def _certifier(
    path: str, decider: Decider, failures: Failures, space: RowSpace, progress: Progress
) -> Callable[[Decision], None]:
    """What writes the certificate of a decision. One that would not fit is refused now."""
    from graphcodes.proofs.certificates import writing as writer  # slow to import

    code, rho = decider.code, failures.rho
    if decider.uses_symmetry and (found := writer.reed_solomon_for(code, failures)):
        return partial(writer.write_reed_solomon, path, code, failures, found)
    if not failures.is_plain:
        writer.require_room_for(code, failures)
        return partial(writer.write_question, path, code, failures, space.rank)
    by_orbit = writer.lists_orbits(code, rho, decider.checked_symmetry)
    writer.require_room(code, rho, decider.checked_symmetry, by_orbit)

    def write(decision: Decision) -> None:
        evidence = decision.witness or (decider.checked_symmetry if by_orbit else None)
        writer.write_certificate(path, code, rho, space, evidence, progress)

    return write
