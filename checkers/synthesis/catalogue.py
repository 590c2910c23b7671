"""The groups that the search prescribes: affine, semilinear and projective ones."""

from collections.abc import Iterator
from functools import reduce
from itertools import chain, combinations, product
from math import gcd
from typing import NamedTuple

from graphcodes.checkers.synthesis.groups import Permutation
from graphcodes.codes.algebra.arithmetic import least_factor

MAX_ORDER = 40_000


class Core(NamedTuple):
    """A group by its generators on the points of a ring or a line."""

    name: str
    generators: tuple[Permutation, ...]
    order: int


def cores(points: int) -> Iterator[Core]:
    """Those on this many points."""
    found = [*_affine(points), *_semilinear(points), *_projective(points - 1)]
    for copies in (2, 3, 5, 7):
        fields = _semilinear(points // copies) if points % copies == 0 else ()
        found += [_with_turns(core, copies) for core in fields]
    return (core for core in found if core.order <= MAX_ORDER)


def _with_turns(core: Core, copies: int) -> Core:
    """On several copies of its points, which one more map takes in a circle."""
    size = len(core.generators[0])
    points = range(size * copies)
    moves = [tuple(v - v % size + g[v % size] for v in points) for g in core.generators]
    turn = tuple((v + size) % len(points) for v in points)
    return Core(f"{core.name}, times Z_{copies}", (*moves, turn), core.order * copies)


def _affine(m: int) -> Iterator[Core]:
    """v -> a*v + b modulo m, with a in a group of units that has at most two generators."""
    units = [a for a in range(1, max(2, m)) if gcd(a, m) == 1]
    powers = {a: {pow(a, k, m) for k in range(len(units))} for a in units}
    seen = set()
    for chosen in chain(combinations(units, 1), combinations(units, 2)):
        multipliers = frozenset(x * y % m for x in powers[chosen[0]] for y in powers[chosen[-1]])
        if multipliers not in seen:
            seen.add(multipliers)
            maps = [(1, 1), *((a, 0) for a in chosen if a != 1)]
            generators = tuple(tuple((a * v + b) % m for v in range(m)) for a, b in maps)
            name = f"Z_{m} with the multipliers <{', '.join(map(str, chosen))}>"
            yield Core(name, generators, m * len(multipliers))


class _Field:
    """GF(p^e). An element is its coefficients in base p, and `powers` are those of x."""

    def __init__(self, p: int, e: int) -> None:
        self.p, self.e, self.q = p, e, p**e
        self.powers = next(filter(None, map(self._powers_of_x, range(1, self.q))))
        self.logs = {element: k for k, element in enumerate(self.powers)}

    def _powers_of_x(self, tail: int) -> list[int] | None:
        """Where x^e is `tail`, if x then generates all nonzero elements."""
        powers = [1]
        for _ in range(self.q - 1):
            top, rest = divmod(powers[-1] * self.p, self.q)
            powers.append(reduce(self.add, [tail] * top, rest))
        return powers[:-1] if powers[-1] == 1 and len(set(powers)) == self.q - 1 else None

    def add(self, a: int, b: int) -> int:
        places = (self.p**k for k in range(self.e))
        return sum((a // place + b // place) % self.p * place for place in places)

    def translation(self) -> Permutation:
        return tuple(self.add(v, 1) for v in range(self.q))

    def monomial(self, shift: int, exponent: int) -> Permutation:
        """v -> x^shift * v^exponent, with 0 fixed."""
        logs = ((shift + exponent * self.logs[v]) % (self.q - 1) for v in range(1, self.q))
        return 0, *(self.powers[k] for k in logs)


def _field(q: int) -> _Field | None:
    p = least_factor(q)
    return (
        next((_Field(p, e) for e in range(1, q.bit_length()) if p**e == q), None) if q > 1 else None
    )


def _divisors(number: int) -> list[int]:
    return [d for d in range(1, number + 1) if number % d == 0]


def _semilinear(q: int) -> Iterator[Core]:
    """v -> a*v^s + b over GF(q), for q no prime: all subgroups with every translation."""
    if not (field := _field(q)) or field.e == 1:
        return
    for step, j in product(_divisors(q - 1), _divisors(field.e)):
        s = field.p**j
        if any(step * (field.p**d - 1) % (q - 1) == 0 for d in _divisors(field.e)[:-1]):
            continue  # the multipliers lie in a subfield, so they would not move 1 to a basis
        for shift in (c for c in range(step) if c * (q - 1) // (s - 1) % step == 0):
            twists = (field.monomial(shift, s),) * (j < field.e)
            name = f"GF({q}) with the multiplier x^{step}" + f" and v -> x^{shift} v^{s}" * len(
                twists
            )
            order = q * (q - 1) // step * field.e // j
            yield Core(name, (field.translation(), field.monomial(step, 1), *twists), order)


def _projective(q: int) -> Iterator[Core]:
    """PSL(2, q) and PGL(2, q) on the line, whose point q is infinity; also with Frobenius."""
    if q < 3 or not (field := _field(q)):
        return
    flip = list(field.monomial(field.logs[field.p - 1], -1))
    flip = [q, *flip[1:], 0]  # v -> -1/v
    for step, j in product(_divisors(gcd(2, q - 1)), _divisors(field.e)):
        maps = [field.translation(), field.monomial(step, 1)]
        maps += [field.monomial(0, field.p**j)] * (j < field.e)
        name = f"P{'GS'[step - 1]}L(2, {q})" + f" with v -> v^{field.p**j}" * (j < field.e)
        order = q * (q * q - 1) // step * field.e // j
        yield Core(name, (*((*m, q) for m in maps), tuple(flip)), order)
