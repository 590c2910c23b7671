"""`audit`: the paper's statements and the steps of their proofs, at given n."""

from contextlib import closing
from typing import Unpack

from graphcodes._commands.command import command
from graphcodes._results.audit import AuditResult
from graphcodes.checkers.running.pools import Inline, Processes, job_count
from graphcodes.codes.base.clock import report, time_limit
from graphcodes.codes.base.errors import Undecided
from graphcodes.codes.base.options import Limits
from graphcodes.codes.base.wording import some
from graphcodes.codes.loading.sizes import Sizes, parse_sizes
from graphcodes.proofs.audit.run import require_size, rule


@command
def audit(
    n: Sizes, *, symmetry: bool = True, detail: bool = False, **options: Unpack[Limits]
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
    sizes, workers = parse_sizes(n), job_count(options.get("jobs"))
    timeout = options.get("timeout")
    require_size(min(sizes))
    require_size(max(sizes))
    apart = timeout is not None or (len(sizes) > 1 and workers > 1)
    pool = Processes(workers) if apart else Inline(reports=len(sizes) == 1)
    # The largest first balances the workers; under a limit, the smallest first finishes most.
    order = sorted(sizes, reverse=timeout is None)
    found, reason = {}, None
    report("audit", 0, len(sizes))
    try:
        with time_limit(timeout), closing(pool.unordered(rule, symmetry, order)) as results:
            for _, rulings in results:
                found[rulings[0].n] = rulings
                report("audit", len(found), len(sizes))
    except Undecided as error:
        if timeout is None or not found:
            raise
        reason = f"{error}; not audited: n = {some([k for k in sizes if k not in found], 20)}"
    done = tuple(ruling for size in sizes for ruling in found.get(size, ()))
    return AuditResult(rulings=done, symmetry=symmetry, reason=reason, _detail=detail)
