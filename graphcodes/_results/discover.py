"""What `discover` returns, and its wording."""

from dataclasses import dataclass

from graphcodes._results.describe import alternative_details
from graphcodes._results.result import Details, Result, count
from graphcodes.codes.graphs.kinds import Undirected


@dataclass(frozen=True)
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

    def _headline(self) -> str:
        start = f"n = {self.n}, rho = {self.rho}:"
        if self.code is None or self.rank is None:
            tried = count(self.candidates, "candidate")
            return f"{start} none of {tried}" + (f" so far; {self.reason}" if self.reason else "")
        margins = (
            f"Singleton {self.rank - self.singleton:+}, rho*n {self.rank - self.rank_metric:+}"
        )
        note = "; vacuously, as the zero code" * (self.rank == Undirected(self.n).num_edges)
        return f"{start} {self.code}, rank {self.rank} ({margins}){note}"

    def _details(self) -> Details:
        return alternative_details(self.alternative, self.n, self.rho)
