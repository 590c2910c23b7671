"""What a result keeps of the code that it is about."""

from dataclasses import dataclass, field
from typing import Any, Self

from graphcodes.codes.base.arguments import Arguments, Point
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.provenance import provenance
from graphcodes.codes.graphs.topology import Split, Topology

UNREAD: Any = None  # what is not known, since time ran out before the code was read


@dataclass(frozen=True, kw_only=True, repr=False)
class Subject:
    """`graph` is the name of the code's graph, and its labels lie in GF(`q`) with this `modulus`.

    `argument` is that of the function which gave the code, where it is not n, and `arguments` are
    those that it was given by name. If the code came from a file,
    `reading` says how that was read, and `unused` quotes the text that had no part in it.
    """

    code: str = ""
    n: int = UNREAD
    graph: str = UNREAD
    edges: int = UNREAD
    q: int = UNREAD
    modulus: int | None = None
    argument: int | None = None
    arguments: Arguments | None = None
    place: tuple[int, ...] | None = None
    reading: str | None = field(default=None, compare=False)
    unused: tuple[str, ...] = field(default=(), compare=False)
    # A stored verdict has none of these, but for a graph that has a name.
    _graph: Topology | None = field(default=None, compare=False)
    _split: Split | None = field(default=None, compare=False)
    _remark: str | None = field(default=None, compare=False)
    _is_own: bool = field(default=False, compare=False)  # the user's, and no construction

    @classmethod
    def of(cls, code: Code, /, **more: Any) -> Self:
        facts = provenance(code)
        return cls(
            code=code.name,
            n=code.n,
            graph=code.graph.name,
            edges=code.num_edges,
            q=code.q,
            modulus=code.modulus,
            argument=facts.argument,
            arguments=facts.arguments,
            place=code.graph.places,
            reading=facts.reading,
            unused=facts.unused,
            _graph=code.graph,
            _split=code.split,
            _remark=facts.remark,
            _is_own=code.origin == "user",
            **more,
        )

    @property
    def _parameter(self) -> int:
        """The number by which it was chosen from its family, or the first of several."""
        return next(iter(self.arguments.values())) if self.arguments else self.argument or self.n

    @property
    def _by_name(self) -> Arguments:
        return self.arguments or Arguments()

    @property
    def _point(self) -> Point:
        return self.arguments or self._parameter

    @property
    def _has_default_model(self) -> bool:
        return (self.graph, self.q) == ("undirected", 2)
