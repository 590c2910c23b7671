"""`discover`: a code from the slope families that corrects rho failures."""

from dataclasses import dataclass

from graphcodes._render.describe import alternative_details
from graphcodes._render.result import Details, Result
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.searches.discover import DEFAULT_CANDIDATES, best_slopes, checked_failures
from graphcodes.codes.base.clock import time_limit
from graphcodes.codes.base.errors import whole_number
from graphcodes.codes.base.limits import MAX_NODES
from graphcodes.codes.base.outcome import OK, REFUTED, UNKNOWN
from graphcodes.codes.base.progress import Progress, silent
from graphcodes.codes.base.wording import count
from graphcodes.codes.constructions.names import working_code
from graphcodes.codes.graphs.kinds import Undirected


@dataclass(frozen=True, repr=False)
class DiscoverResult(Result):
    """`code` was proved and has redundancy `rank`; it is None if no candidate was proved.

    `singleton` is the lower bound and `rank_metric` the redundancy rho*n of symmetric rank-metric
    codes. `reason` names the limit that ended the search, if one did.
    """

    n: int
    rho: int
    code: str | None
    rank: int | None
    singleton: int
    rank_metric: int
    candidates: int
    reason: str | None
    alternative: str | None = None  # without a `code`, a built-in code that works

    @property
    def _status(self) -> int:
        if self.code:
            return OK
        return UNKNOWN if self.reason else REFUTED

    def _headline(self) -> str:
        start = f"n = {self.n}, rho = {self.rho}:"
        if self.code is None or self.rank is None:
            tried = count(self.candidates, "candidate")
            return f"{start} none of {tried}" + (f" so far; {self.reason}" if self.reason else "")
        margins = (
            f"Singleton {self.rank - self.singleton:+}, rho*n {self.rank - self.rank_metric:+}"
        )
        is_zero = self.rank == Undirected(self.n).num_edges
        note = "; vacuously, as the zero code" if is_zero else ""
        return f"{start} {self.code}, rank {self.rank} ({margins}){note}"

    def _details(self) -> Details:
        return alternative_details(self.alternative, self.n, self.rho)


def discover(
    n: int,
    *,
    rho: int,
    candidates: int = DEFAULT_CANDIDATES,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
) -> DiscoverResult:
    """Try C2 with rho - 2 further slopes, each with or without loops, at most `candidates` times.

    >>> found = discover(17, rho=3)
    >>> found.code, found.rank - found.singleton
    ('slopes:3', 1)
    """
    n = whole_number("n", n, 2, MAX_NODES)
    rho = checked_failures(n, rho)
    most = whole_number("candidates", candidates, 1, 10**12)
    with time_limit(timeout):
        best = best_slopes(n, rho, most, Resources(job_count(jobs), None, progress))
    other = None if best.code else working_code(n, rho)
    bound = Undirected(n).singleton_bound(rho)
    return DiscoverResult(
        n, rho, best.code, best.rank, bound, rho * n, best.tried, best.reason, other
    )
