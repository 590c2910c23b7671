"""`audit`: the paper's statements and the steps of their proofs, at given n."""

from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

from graphcodes._render import audit_text as text
from graphcodes._render.result import Details, Result
from graphcodes.checkers.running.pools import Inline, Processes, job_count
from graphcodes.codes.base.clock import Progress, silent, time_limit
from graphcodes.codes.base.errors import Undecided
from graphcodes.codes.base.outcome import OK, UNKNOWN
from graphcodes.codes.base.wording import some
from graphcodes.codes.loading.sizes import Sizes, parse_sizes
from graphcodes.proofs.audit.run import Ruling, require_size, rule, uses_symmetry


@dataclass(frozen=True, repr=False)
class AuditResult(Result):
    """The rulings on all statements, in the order of the proofs, at each n.

    `result[n, "lemma-8"]` is one ruling.
    """

    rulings: tuple[Ruling, ...]
    symmetry: bool
    reason: str | None = None  # the limit that left some n out
    _detail: bool = field(default=False, compare=False)

    def __getitem__(self, key: tuple[int, str]) -> Ruling:
        return {(ruling.n, ruling.id): ruling for ruling in self.rulings}[key]

    def _by_size(self) -> dict[int, list[Ruling]]:
        return {n: list(group) for n, group in groupby(self.rulings, lambda ruling: ruling.n)}

    @property
    def _status(self) -> int:
        return UNKNOWN if self.reason else OK

    @property
    def _ask_instead(self) -> str:
        return 'the status of a ruling, or result.ok for "it finished"'

    def _headline(self) -> str:
        by_size = self._by_size()
        if len(by_size) > 1:
            return f"Audit of arXiv:1812.00485 at {len(by_size)} values of n"
        [(n, rulings)] = by_size.items()
        steps = "" if text.has_break(rulings) else ", and each step of their proofs follows"
        return f"arXiv:1812.00485 at n = {n}: {text.theorem_outcomes(rulings)}{steps}"

    def _details(self) -> Details:
        by_size, details = self._by_size(), []
        for rulings in by_size.values():
            details += text.proof_details(rulings, len(by_size) > 1, self._detail)
        if any("M_n" in line for _, line in details):
            details.append(("M_n(x)", "is 1 + x + ... + x^(n-1)"))
        details += [
            ("misprints", text.misprint_summary(self.rulings)),
            (
                "for all n",
                "graphcodes theorems has both in Coq; docs/field-code.md has the short proof",
            ),
        ]
        if any(uses_symmetry(n, self.symmetry) for n in by_size):
            details.append(
                ("symmetry", "one pair of nodes (i, j) stood for all its multiples (ai, aj)")
            )
        if not self._detail:
            return [*details, ("more", "--detail lists each statement, later break and misprint")]
        for n, rulings in by_size.items():
            details += [("", ""), (f"n = {n}", ""), *text.statement_table(rulings)]
        first = next(iter(by_size.values()))
        return [*details, ("", ""), *text.LEGEND, ("", ""), *text.misprint_details(first)]


def audit(
    n: Sizes,
    *,
    symmetry: bool = True,
    detail: bool = False,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
) -> AuditResult:
    """Judge every numbered statement of the paper, and whether it follows from what it cites.

    With `detail`, the text has a row for each statement. With `symmetry`, from n = 14 on, one
    pair (i, j) stands for all its multiples.

    After `timeout` seconds the result has the n that were finished; with none, this raises
    `Undecided`.

    >>> result = audit([7, 11])
    >>> result[7, "lemma-8"].status, result[11, "lemma-8"].status, result[11, "lemma-8"].step
    ('fails', 'vacuous', 'follows')
    """
    sizes, workers = parse_sizes(n), job_count(jobs)
    require_size(min(sizes))
    require_size(max(sizes))
    apart = timeout is not None or (len(sizes) > 1 and workers > 1)
    pool = Processes(workers) if apart else Inline()
    # The largest first balances the workers; under a limit, the smallest first finishes most.
    order = sorted(sizes, reverse=timeout is None)
    work = rule if apart or len(sizes) > 1 else partial(rule, progress=progress)
    found, reason = {}, None
    progress("audit", 0, len(sizes))
    try:
        with time_limit(timeout), closing(pool.unordered(work, symmetry, order)) as results:
            for _, rulings in results:
                found[rulings[0].n] = rulings
                progress("audit", len(found), len(sizes))
    except Undecided as error:
        if timeout is None or not found:
            raise
        reason = f"{error}; not audited: n = {some([k for k in sizes if k not in found], 20)}"
    done = tuple(ruling for size in sizes for ruling in found.get(size, ()))
    return AuditResult(done, symmetry, reason, detail)
