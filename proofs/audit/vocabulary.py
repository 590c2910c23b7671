"""The paper's notation, and what a statement or its proof asserts.

Edges and checks are forms, added with ^. They are written here from the paper's definitions
and do not come from `codes/constructions`.

The coefficients of a polynomial are linear forms in the edges.
A form is an integer: bit 0 is the constant 1, and each higher bit is a variable. A polynomial
that appears in a statement is read as "is zero", so an equation is written as the sum of its
two sides.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial, reduce
from operator import xor
from typing import Any, Literal, TypeVar

from graphcodes.codes.graphs.topology import Edge, edge

ONE = 1

# In the free ring, three more bits stand for whole polynomials, and the next three for their
# squares. Edge labels, being bits, are their own squares.
POLYNOMIAL_BIT = 8
Status = Literal["holds", "fails", "vacuous", "not-applicable"]
Inference = Literal["follows", "gap"]
Situation = Literal["pair", "triple", "failure", "identity"]


class Poly:
    """An element of F2[x]/(x^n - 1), or with n = None of the free ring F2[x^i, x^j].

    In the free ring the exponent p*i + q*j is the complex number p + q*1j, which is exact.

    >>> x = lambda k: Poly(5, [(k, ONE)])
    >>> (1 + x(3)) ** 2 == 1 + x(1)
    True
    """

    __slots__ = ("n", "terms")

    def __init__(self, n: int | None, terms: Iterable[tuple[Any, int]] = ()) -> None:
        self.n = n
        self.terms: dict[Any, int] = {}
        for exponent, form in terms:
            exponent = exponent % n if n else exponent
            self.terms[exponent] = self.terms.get(exponent, 0) ^ form

    def __getitem__(self, exponent: int) -> int:
        return self.terms.get(exponent % self.n if self.n else exponent, 0)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and not (self + other).forms()

    def __add__(self, other: "Poly | int") -> "Poly":
        total = Poly(self.n)
        found = total.terms = self.terms.copy()
        for exponent, form in other.terms.items() if isinstance(other, Poly) else [(0, other)]:
            found[exponent] = found.get(exponent, 0) ^ form
        return total

    __radd__ = __add__

    def __mul__(self, other: "Poly") -> "Poly":
        known, varying = (other, self) if other._is_known() else (self, other)
        if not known._is_known():
            raise TypeError("the product of two polynomials in the edges is not linear")
        shifts = [shift for shift, bit in known.terms.items() if bit]
        return Poly(self.n, [(k + s, form) for s in shifts for k, form in varying.terms.items()])

    def __pow__(self, power: int) -> "Poly":
        if power != 2:
            return self if power == 1 else self * self ** (power - 1)
        # Over GF(2), squaring is linear: it doubles each exponent.
        if self.n:
            return Poly(self.n, [(2 * k, form) for k, form in self.terms.items()])
        labels = (1 << POLYNOMIAL_BIT) - 1
        return Poly(None, [(2 * k, f & labels | (f & ~labels) << 3) for k, f in self.terms.items()])

    def at_one(self) -> "Poly":
        """The value at x = 1."""
        return Poly(self.n, [(0, form) for form in self.terms.values()])

    def forms(self) -> list[int]:
        return [form for form in self.terms.values() if form]

    def _is_known(self) -> bool:
        return all(form <= ONE for form in self.terms.values())


class Either:
    """At least one of several groups of equations holds."""

    def __init__(self, *options: Any) -> None:
        self.options = options


Formulas = Callable[["Notation"], Any]  # forms and polynomials, nested in lists; each is zero
Objection = Callable[[int], str | None]  # why something is false at n
Claim = TypeVar("Claim", bound=Callable[..., Any])


def largest(dimensions: Iterable[int | None]) -> int | None:
    """Of those that were computed, or None if none was."""
    return max((each for each in dimensions if each is not None), default=None)


@dataclass(frozen=True)
class Finding:
    """One part at one n. `counterexamples` is keyed by the name of the answer that it explains."""

    part: str
    says: str
    stated: bool  # part of the statement, not only of its proof
    status: Status
    as_printed: Status
    step: Inference | None = None
    step_as_printed: Inference | None = None
    dimension: int | None = None  # of the words spoken of; the largest over all i and j
    premise_dimension: int | None = None  # of what meets the cited premises, on their edges
    all_n: bool = False
    erratum: str | None = None
    counterexamples: dict[str, dict[str, Any]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class _Part:
    part: str
    says: str
    stated: bool
    erratum: str | None = field(default=None, kw_only=True)  # what is printed, if not `says`


@dataclass(frozen=True, eq=False)
class Equations(_Part):
    """`claim` holds for each G of the situation that meets `given`, and follows from `cites`.

    With `knowing`, it says instead that those values determine the values in `claim`. An identity
    holds in the free ring, for all labels that meet `cites`.
    """

    claim: Formulas
    situation: Situation
    cites: Sequence[Formulas] | None = None
    given: Formulas | None = None
    knowing: Formulas | None = None
    printed: Formulas | None = None


@dataclass(frozen=True, eq=False)
class Fact(_Part):
    """Something about n itself. `step` objects if the cited premises do not give it."""

    objection: Objection
    step: Objection | None = None
    printed: Objection | None = None
    vacuous: Callable[[int], bool] = lambda n: False


Part = Equations | Fact


@dataclass(frozen=True)
class Statement:
    """Each method gives a decorator, which makes a function the next of the `parts`.

    A function with an `erratum` gives the misprinted form when it is called with `printed=True`.
    """

    id: str
    says: str
    hypothesis: Objection | None = None
    situation: Situation = "identity"  # of its equations, unless they name another
    parts: list[Part] = field(default_factory=list)

    def states(self, part: str, says: str, **fields: Any) -> Callable[[Claim], Claim]:
        """Equations of the statement itself."""
        return self._adding(Equations, part, says, True, {"situation": self.situation} | fields)

    def derives(self, part: str, says: str, **fields: Any) -> Callable[[Claim], Claim]:
        """Equations that only its proof has."""
        return self._adding(Equations, part, says, False, {"situation": self.situation} | fields)

    def fact(self, part: str, says: str, **fields: Any) -> Callable[[Claim], Claim]:
        """The part "statement" is stated, and any other belongs to the proof."""
        return self._adding(Fact, part, says, part == "statement", fields)

    def _adding(
        self, kind: Callable[..., Part], part: str, says: str, stated: bool, fields: dict[str, Any]
    ) -> Callable[[Claim], Claim]:
        def add(claim: Claim) -> Claim:
            if "erratum" in fields:
                fields.setdefault("printed", partial(claim, printed=True))
            self.parts.append(kind(part, says, stated, claim, **fields))
            return claim

        return add


class NoMeaning(Exception):
    """The statement uses the inverse of 2, and n is even."""


def total(forms: Iterable[int]) -> int:
    return reduce(xor, forms, 0)


def half(n: int, value: int) -> int:
    if n % 2 == 0:
        raise NoMeaning
    return value * (n + 1) // 2 % n


class Notation:
    """A codeword G of C2, or of C3 if j is given, whose nonzero edges touch the nodes 0, i, j.

    With `anywhere`, G is any codeword of C2, and 0 and i are the nodes that have failed.
    """

    def __init__(self, n: int, i: int, j: int | None = None, *, anywhere: bool = False) -> None:
        self.n, self.i = n, i
        self.j: Any = j
        self.nodes = (0, i) if j is None else (0, i, j)
        self.Z = range(n)
        touching = sorted({edge(w, v) for w in self.nodes for v in self.Z})
        self.edges: list[Edge] = (
            [(u, v) for u in self.Z for v in range(u + 1)] if anywhere else touching
        )
        self._form = {pair: 2 << k for k, pair in enumerate(self.edges)}
        self._form |= {(v, u): form for (u, v), form in self._form.items()}
        self._erased = total(self._form[pair] for pair in touching)
        self._memo: dict[Any, Any] = {}

    def e(self, u: Any, v: Any) -> int:
        """The label e_{u,v}, with indices modulo n."""
        return self._form.get((u % self.n, v % self.n), 0)

    def E(self, u: Any, v: Any) -> Poly:
        """The same label as a constant polynomial."""
        return Poly(self.n, [(0, self.e(u, v))])

    def x(self, exponent: Any) -> Poly:
        return Poly(self.n, [(exponent, ONE)])

    def a(self, h: Any) -> Poly:
        """The neighbourhood polynomial of node h, without its loop."""
        return Poly(self.n, [(k, self.e(h, k)) for k in self.Z if k != h])

    def half(self, value: int) -> int:
        return half(self.n, value)

    def known(self, form: int) -> int:
        """The part of a sum that survives the failure."""
        return form & ~self._erased

    def _family(self, values: Callable[[int, int], set[int]]) -> list[int]:
        checks = [0] * self.n
        for u, v in self.edges:
            for value in {value % self.n for value in values(u, v)}:
                checks[value] ^= self._form[u, v]
        return checks

    @cached_property
    def S(self) -> list[int]:
        return self._family(lambda u, v: {u, v} if u != v else set())

    @cached_property
    def D(self) -> list[int]:
        return self._family(lambda u, v: {u + v})

    @cached_property
    def T(self) -> list[int]:
        return self._family(lambda u, v: {u + 2 * v, v + 2 * u} if u != v else set())

    @property
    def checks(self) -> list[int]:
        return self.S + self.D + (self.T if self.j is not None else [])

    def once(self, key: Any, compute: Callable[[], Any]) -> Any:
        """Many statements cite the same few, so each is worked out once for this G."""
        if key not in self._memo:
            self._memo[key] = compute()
        return self._memo[key]


class FreeNotation(Notation):
    """x^i, x^j, the six labels among the nodes 0, i, j, and a_0, a_i, a_j as indeterminates.

    What is zero here is zero for every n, i and j.
    """

    def __init__(self) -> None:
        self.n: Any = None
        self.i: Any = 1
        self.j = 1j
        self.nodes = (0, self.i, self.j)
        self._memo = {}

    def e(self, u: Any, v: Any) -> int:
        high, low = edge(self.nodes.index(u), self.nodes.index(v))
        return 2 << high * (high + 1) // 2 + low

    def a(self, h: Any) -> Poly:
        return Poly(None, [(0, 1 << POLYNOMIAL_BIT + self.nodes.index(h))])
