"""`audit`: the paper's statements and the steps of their proofs, at given n."""

from contextlib import closing
from functools import partial

from graphcodes._results.audit import AuditResult
from graphcodes._results.result import some
from graphcodes.checkers.running.pools import Inline, Processes, job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.codes.clock import time_limit
from graphcodes.codes.errors import Undecided
from graphcodes.codes.sizes import Sizes, parse_sizes
from graphcodes.proofs.audit.run import require_size, rule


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
