"""What follows from linear premises over GF(2), and a counterexample to what does not."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache, reduce
from operator import or_
from typing import Any

from graphcodes.codes.algebra.gf2.dense import Span
from graphcodes.codes.base.errors import InternalError, Undecided
from graphcodes.proofs.audit.ring import ONE

_FEW = 24  # up to this dimension, testing a form on a basis beats reducing it


class Solutions:
    """The assignments, to the variables in the mask `variables`, that make each premise zero.

    An assignment is an integer like a form, with the bit ONE set.
    """

    def __init__(self, premises: Iterable[int], variables: int) -> None:
        self._span, self._variables = Span(premises), variables | ONE

    @property
    def dimension(self) -> int | None:
        """None if the premises contradict each other."""
        return None if ONE in self._span else self._variables.bit_count() - 1 - len(self._span)

    def has_nonzero(self) -> bool:
        return bool(self.dimension) or (self.dimension == 0 and self._points[0] != ONE)

    @cached_property
    def _points(self) -> list[int]:
        """One solution, then the differences that lead to all the others."""
        return list(self._span.orthogonal(self._variables))

    def counterexample(self, options: Sequence[Sequence[int]]) -> int | None:
        """A solution in which no option has all its forms zero."""
        if (dimension := self.dimension) is None:
            return None
        if len(options) > 1:
            return self._ask_solver(options)
        if dimension <= _FEW:
            forms = set(options[0])
            broken = (f for p in self._points for f in forms if (f & p).bit_count() & 1)
        else:
            broken = (form for form in options[0] if form not in self._span)
        if (form := next(broken, None)) is None:
            return None
        span = self._span.copy()
        span.add(form ^ ONE)
        return next(span.orthogonal(self._variables))

    def _ask_solver(self, options: Sequence[Sequence[int]]) -> int | None:
        """Alternatives are not linear. Z3 gets them in the coordinates of the solutions."""

        def coordinates(form: int) -> int:
            return sum(((form & p).bit_count() & 1) << k for k, p in enumerate(self._points))

        reduced = tuple(tuple(Span(map(coordinates, forms)).rows.values()) for forms in options)
        if not all(reduced) or (choice := _break_all(reduced)) is None:
            return None
        point = 0
        for k, difference in enumerate(self._points):
            if choice >> k & 1:
                point ^= difference
        if not all(any((form & point).bit_count() & 1 for form in forms) for forms in options):
            raise InternalError("Z3 gave a false counterexample")
        return point


def support(*lists: Iterable[int]) -> int:
    """The variables that occur in some forms."""
    return reduce(or_, (reduce(or_, forms, 0) for forms in lists), 0)


@lru_cache(maxsize=4096)
def _break_all(options: tuple[tuple[int, ...], ...]) -> int | None:
    """An assignment that makes some form of each option 1."""
    import z3

    bits = range(support(*options).bit_length())
    value = [z3.BoolVal(True), *(z3.Bool(f"t{k}") for k in bits[1:])]
    solver = z3.SolverFor("QF_FD")
    for forms in options:
        solver.add(z3.Or([reduce(z3.Xor, (value[k] for k in bits if f >> k & 1)) for f in forms]))
    if not satisfiable(solver):
        return None
    model = solver.model()
    return sum(z3.is_true(model.eval(value[k], model_completion=True)) << k for k in bits)


def satisfiable(solver: Any) -> bool:
    if (answer := str(solver.check())) not in ("sat", "unsat"):
        raise Undecided(f"Z3 gave up: {solver.reason_unknown()}")
    return answer == "sat"
