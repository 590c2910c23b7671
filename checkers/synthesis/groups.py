"""Small permutation groups with all their elements listed, and their actions on other sets."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import chain, combinations, product
from math import gcd
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.fields.finite_field import FiniteField, finite_field

Permutation = tuple[int, ...]
Action = NDArray[np.int16]  # row g says where the element number g takes each point

# Small transitive groups, by their generators, onto which a group may map.
_QUOTIENTS: tuple[list[Permutation], ...] = (
    *([tuple((v + 1) % s for v in range(s))] for s in (2, 3, 4, 5, 7)),
    [(1, 2, 0), (0, 2, 1)],
)
MAX_GROUP_ORDER = 40_000


class ListedGroup:
    """`action` lists the elements, breadth first from the identity, which is number 0."""

    def __init__(self, generators: Sequence[Permutation]) -> None:
        moves = np.array(generators, dtype=np.int16)
        elements = [np.arange(moves.shape[1], dtype=np.int16)]
        numbers, products = {elements[0].tobytes(): 0}, []
        for element in elements:  # which grows
            checkpoint()
            for image in moves[:, element]:
                number = numbers.setdefault(image.tobytes(), len(elements))
                products.append(number)
                if number == len(elements):
                    elements.append(image)
        self.action: Action = np.array(elements)
        self._products = np.array(products).reshape(len(elements), -1)  # of each with a generator
        self.generators: list[int] = self._products[0].tolist()

    def __len__(self) -> int:
        return len(self.action)

    @cached_property
    def small_actions(self) -> list[Action]:
        """Transitive actions on two to seven points, one for each kernel."""
        found: dict[bytes, Action] = {}
        for generators in _QUOTIENTS:
            target = _listed(tuple(generators)).action
            for images in self._homomorphisms(target):
                if len(set(target[images, 0].tolist())) == target.shape[1]:
                    found.setdefault((images == 0).tobytes(), target[images])
        return list(found.values())

    def _homomorphisms(self, target: Action) -> Ints:
        """Each as the images of all elements. All images of the generators are tried."""
        numbers = {element.tobytes(): k for k, element in enumerate(target)}
        table = np.array([[numbers[a[b].tobytes()] for b in target] for a in target], dtype=np.int8)
        choices = np.array(list(product(range(len(target)), repeat=len(self.generators))))
        first = np.unique(self._products, return_index=True)[1]
        parents, generators = np.divmod(first, len(self.generators))
        # The relations among the first elements rule out most choices cheaply.
        for known in (min(100, len(self)), len(self)):
            images = np.zeros((known, len(choices)), dtype=np.int8)
            if len(choices) > 1:  # or else only the trivial one is left, whose images are all 0
                for element in range(1, known):
                    factor = choices[:, generators[element]]
                    images[element] = table[factor, images[parents[element]]]
            holds = np.ones(len(choices), dtype=bool)
            for k, products in enumerate(self._products[:known].T):
                inside = products < known
                expected = table[choices[:, k], images[inside]]
                holds &= (expected == images[products[inside]]).all(axis=0)
            choices = choices[holds]
        return images.T[holds]

    def fixed(self) -> Action:
        return np.zeros((len(self), 1), dtype=np.int16)


_listed = lru_cache(maxsize=72)(ListedGroup)


def paired(left: Action, right: Action) -> Action:
    """The action on pairs (x, y), numbered with y changing fastest."""
    pairs = left[:, :, None] * np.int16(right.shape[1]) + right[:, None, :]
    return pairs.reshape(len(left), -1)


def side_by_side(actions: Sequence[Action]) -> Action:
    starts = np.cumsum([0, *(action.shape[1] for action in actions)], dtype=np.int16)
    return np.hstack([action + start for action, start in zip(actions, starts, strict=False)])


class Core(NamedTuple):
    """A group by its generators on the points of a ring or a line."""

    name: str
    generators: tuple[Permutation, ...]
    order: int

    def listed(self) -> ListedGroup:
        return _listed(self.generators)


def cores(points: int) -> Iterator[Core]:
    """Those on this many points."""
    checkpoint()
    found = [*_affine(points), *_semilinear(points), *_projective(points - 1)]
    for copies in (2, 3, 5, 7):
        if points % copies == 0:
            found += [_with_turns(core, copies) for core in _semilinear(points // copies)]
    return (core for core in found if core.order <= MAX_GROUP_ORDER)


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
    powers = {a: frozenset(pow(a, k, m) for k in range(len(units))) for a in units}
    least = sorted({powers[a]: a for a in reversed(units)}.values())  # for each cyclic group
    seen = set()
    for chosen in chain(combinations(least, 1), combinations(least, 2)):
        checkpoint()
        multipliers = frozenset(x * y % m for x in powers[chosen[0]] for y in powers[chosen[-1]])
        if multipliers not in seen:
            seen.add(multipliers)
            maps = [(1, 1), *((a, 0) for a in chosen if a != 1)]
            generators = tuple(tuple((a * v + b) % m for v in range(m)) for a, b in maps)
            name = f"Z_{m} with the multipliers <{', '.join(map(str, chosen))}>"
            yield Core(name, generators, m * len(multipliers))


def _field(q: int) -> FiniteField | None:
    """GF(q), with x^m equal to the least element for which x generates all nonzero ones."""
    try:
        conway = finite_field(q)
    except InputError:
        return None
    if conway.m == 1:
        return conway
    for element in range(1, q):
        with suppress(InputError):  # the modulus is reducible
            field = finite_field(q, q + int(conway.negative(element)))
            if field.primitive == field.p:
                return field
    return conway


def _translation(field: FiniteField) -> Permutation:
    return tuple(field.add(np.arange(field.q), 1).tolist())


def _monomial(field: FiniteField, shift: int, exponent: int) -> Permutation:
    """v -> x^shift * v^exponent, with 0 fixed."""
    powers = field.power(np.arange(1, field.q), exponent)
    return 0, *field.multiply(field.power(field.primitive, shift), powers).tolist()


def _divisors(number: int) -> list[int]:
    return [d for d in range(1, number + 1) if number % d == 0]


def _semilinear(q: int) -> Iterator[Core]:
    """v -> a*v^s + b over GF(q), for q no prime: all subgroups with every translation."""
    if not (field := _field(q)) or field.m == 1:
        return
    for step, j in product(_divisors(q - 1), _divisors(field.m)):
        s = field.p**j
        if any(step * (field.p**d - 1) % (q - 1) == 0 for d in _divisors(field.m)[:-1]):
            continue  # the multipliers lie in a subfield, so they would not move 1 to a basis
        for shift in (c for c in range(step) if c * (q - 1) // (s - 1) % step == 0):
            maps = [_translation(field), _monomial(field, step, 1)]
            name = f"GF({q}) with the multiplier x^{step}"
            if j < field.m:
                maps.append(_monomial(field, shift, s))
                name += f" and v -> x^{shift} v^{s}"
            yield Core(name, tuple(maps), q * (q - 1) // step * field.m // j)


def _projective(q: int) -> Iterator[Core]:
    """PSL(2, q) and PGL(2, q) on the line, whose point q is infinity; also with Frobenius."""
    if q < 3 or not (field := _field(q)):
        return
    flip = list(_monomial(field, int(field.logarithms[field.p - 1]), -1))
    flip = [q, *flip[1:], 0]  # v -> -1/v
    for step, j in product(_divisors(gcd(2, q - 1)), _divisors(field.m)):
        maps = [_translation(field), _monomial(field, step, 1)]
        name = f"PGL(2, {q})" if step == 1 else f"PSL(2, {q})"
        if j < field.m:
            maps.append(_monomial(field, 0, field.p**j))
            name += f" with v -> v^{field.p**j}"
        order = q * (q * q - 1) // step * field.m // j
        yield Core(name, (*((*m, q) for m in maps), tuple(flip)), order)
