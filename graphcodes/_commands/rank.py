"""`rank`: the exact rank of a code's checks."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Unpack

from graphcodes._render.describe import rank_details
from graphcodes._render.result import CodeResult, Details, about
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.codes.algebra.rank import RowSpace, row_space
from graphcodes.codes.base.clock import time_limit
from graphcodes.codes.code.code import Code, checked_rho
from graphcodes.codes.coding.encoder import Encoder
from graphcodes.codes.graphs.graph import Graph
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.loading.load import CodeLike, slopes_of, with_model
from graphcodes.codes.loading.model import Modulus
from graphcodes.codes.loading.reading_choices import MatrixOptions
from graphcodes.proofs.predictions import prediction


@dataclass(frozen=True, repr=False)
class RankResult(CodeResult):
    """`excess` is the rank less the Singleton bound for `rho`, if there is a rho."""

    code: str
    n: int
    rank: int
    dimension: int
    checks: int
    rho: int | None
    excess: int | None
    _code: Code = field(compare=False)
    _space: RowSpace = field(compare=False)

    def dependencies(self) -> list[list[int]] | list[dict[int, int]]:
        """A basis of the sets of checks, by number, that sum to zero.

        Over a larger field than GF(2), each is a dict that gives the checks their coefficients.
        """
        return self._space.dependencies() if self.q == 2 else self._space.relations()

    def basis(self) -> Iterator[Graph]:
        """A basis of the code: `dimension` words, made one at a time."""
        return Encoder(self._code).basis()

    @property
    def _ask_instead(self) -> str:
        return "result.rank, or call verify"

    def _headline(self) -> str:
        return f"{self._subject(self.code, self.n)}: {self.checks} checks of rank {self.rank}"

    def _details(self) -> Details:
        return rank_details(
            self._facts, self.rho, self.rank, self.excess, prediction(slopes_of(self._code), self.n)
        )


def rank(
    code: CodeLike,
    n: int | None = None,
    *,
    rho: int | None = None,
    timeout: float | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    **matrix_options: Unpack[MatrixOptions],
) -> RankResult:
    """The rank over GF(q) of the parity-check matrix, which is the code's redundancy.

    Raises `Undecided` after `timeout` seconds.

    >>> result = rank("c2", 5)
    >>> result.rank, result.dimension, result.excess, result.dependencies()
    (9, 6, 0, [[0, 1, 2, 3, 4]])
    """
    with time_limit(timeout):
        built = load_in_time(with_model(code, graph, q, modulus, matrix_options), n)
        if rho is not None or built.default_rho is not None:
            rho = checked_rho(built, rho)
        space = row_space(built)
        excess = built.graph.excess(space.rank, rho)
    dimension = built.num_edges - space.rank
    return RankResult(
        built.name,
        built.n,
        space.rank,
        dimension,
        built.num_checks,
        rho,
        excess,
        built,
        space,
        **about(built, space.rank),
    )
