"""The questions about a code as logical formulas, for SAT and SMT alike.

They are built from `Code.column`, the plain definition, and use no linear algebra.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import Code, checked_rho
from graphcodes.codes.coding.erasure import require_erasable
from graphcodes.codes.errors import InputError, brief, whole_number
from graphcodes.codes.graphs.edges import Cover, Edge, checked_nodes, edge, num_erased

MAX_ONESHOT_NODES = 1024


@dataclass
class Formula:
    """Variables count from 1: first the edges, then the node selectors. -v is "not v"."""

    e: dict[Edge, int]
    selected: dict[int, int] = field(default_factory=dict)
    xors: list[tuple[list[int], bool]] = field(default_factory=list)  # variables, and their sum
    clauses: list[list[int]] = field(default_factory=list)
    at_most: int | None = None  # of the selectors

    @property
    def variables(self) -> int:
        return len(self.e) + len(self.selected)

    def word(self, true: Collection[int]) -> list[Edge]:
        return [pair for pair, variable in self.e.items() if variable in true]


def edges_touching(n: int, cover: Iterable[int]) -> list[Edge]:
    return sorted({edge(w, v) for w in cover for v in range(n)})


def filling(code: Code, unknown: Iterable[Edge], ones: Iterable[Edge] = ()) -> Formula:
    """Every check holds, where the other edges are zero except for `ones`."""
    formula = Formula({pair: variable for variable, pair in enumerate(unknown, start=1)})
    members: dict[int, list[int]] = defaultdict(list)
    for pair, variable in formula.e.items():
        checkpoint()
        for check in code.column(*pair):
            members[check].append(variable)
    odd = code.violated(ones)
    formula.xors = [(members[check], check in odd) for check in sorted(members.keys() | odd)]
    return formula


def differ_from(formula: Formula, word: Collection[Edge]) -> Formula:
    """Add that the unknown edges are not labeled as in `word`."""
    formula.clauses.append([-v if pair in word else v for pair, v in formula.e.items()])
    return formula


def hidden_word(code: Code, cover: Cover) -> Formula:
    """A nonzero codeword lies on the edges that touch `cover`."""
    return differ_from(filling(code, edges_touching(code.n, cover)), ())


def light_word(code: Code, rho: int) -> Formula:
    """A nonzero codeword has a vertex cover of at most rho nodes."""
    require_oneshot(code)
    formula = hidden_word(code, tuple(range(code.n)))
    e = formula.e
    selected = formula.selected = {v: len(e) + 1 + v for v in range(code.n)}
    formula.clauses += [[-e[i, j], *sorted({selected[i], selected[j]})] for i, j in e]
    formula.at_most = rho
    return formula


def checked_question(
    code: Code, rho: int | None, cover: Iterable[int] | None
) -> tuple[int, Cover | None]:
    """A user's rho and cover, either of which may be left out."""
    if cover is None:
        require_oneshot(code)
        return checked_rho(code, rho), None
    nodes = checked_nodes("cover", cover, code.n)
    if rho not in (None, len(nodes)):
        raise InputError(f"the cover has {len(nodes)} nodes, but rho is {brief(rho)}")
    require_erasable(num_erased(code.n, len(nodes)))
    return len(nodes), nodes


def question(
    code: Code, rho: int | None, cover: Iterable[int] | None
) -> tuple[Formula, int, Cover | None]:
    """The formula for a user's cover or, without one, for rho; and both, checked."""
    rho, nodes = checked_question(code, rho, cover)
    return (light_word(code, rho) if nodes is None else hidden_word(code, nodes)), rho, nodes


def require_oneshot(code: Code) -> None:
    whole_number("n for the one-shot formula", code.n, 1, MAX_ONESHOT_NODES)
