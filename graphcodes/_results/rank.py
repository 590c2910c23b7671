"""What `rank` returns, and its wording."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from graphcodes._results.describe import rank_details
from graphcodes._results.result import CodeResult, Details
from graphcodes.codes.algebra.rank import RowSpace
from graphcodes.codes.code import Code
from graphcodes.codes.coding.encoder import Encoder
from graphcodes.codes.formats.load import slopes_of
from graphcodes.codes.graphs.edges import Edge
from graphcodes.codes.graphs.graph import Graph
from graphcodes.proofs.theorems import prediction


@dataclass(frozen=True)
class RankResult(CodeResult):
    """`excess` is the rank less the Singleton bound for `rho`, if there is a rho."""

    code: str
    n: int
    rank: int
    dimension: int
    checks: int
    rho: int | None
    excess: int | None
    _code: Code = field(repr=False, compare=False)
    _space: RowSpace = field(repr=False, compare=False)

    def dependencies(self) -> list[list[int]] | list[dict[int, int]]:
        """A basis of the sets of checks, by number, that sum to zero.

        Over a larger field than GF(2), each is a dict that gives the checks their coefficients.
        """
        return self._space.dependencies() if self.q == 2 else self._space.relations()

    def independent_edges(self) -> list[Edge]:
        """`rank` edges whose columns are a basis of the column space."""
        return self._code.graph.edge_list(self._space.columns)

    def basis(self) -> Iterator[Graph]:
        """A basis of the code: `dimension` words, made one at a time."""
        return Encoder(self._code).basis()

    def _headline(self) -> str:
        return f"{self.code} at n = {self.n}: {self.checks} checks of rank {self.rank}"

    def _details(self) -> Details:
        return rank_details(
            self._facts, self.rho, self.rank, prediction(slopes_of(self._code), self.n)
        )
