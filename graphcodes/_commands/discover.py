"""`discover`: a code from the slope families that corrects rho failures."""

from graphcodes._results.discover import DiscoverResult
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.searches.discover import DEFAULT_CANDIDATES, best_code, checked_failures
from graphcodes.codes.clock import time_limit
from graphcodes.codes.constructions.names import working_code
from graphcodes.codes.errors import whole_number
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.codes.limits import MAX_NODES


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
        best = best_code(n, rho, most, Resources(job_count(jobs), None, progress))
    other = None if best.code else working_code(n, rho)
    bound = Undirected(n).singleton_bound(rho)
    return DiscoverResult(
        n, rho, best.code, best.rank, bound, rho * n, best.tried, best.reason, other
    )
