"""Small permutation groups with all their elements listed, and their actions on other sets."""

from collections.abc import Sequence
from functools import cache, cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint

Permutation = tuple[int, ...]
Action = NDArray[np.int16]  # row g says where the element number g takes each point

# Small transitive groups, by their generators, onto which a group may map.
_QUOTIENTS: tuple[list[Permutation], ...] = (
    *([tuple((v + 1) % s for v in range(s))] for s in (2, 3, 4, 5, 7)),
    [(1, 2, 0), (0, 2, 1)],
)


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
            target = _listed(tuple(generators))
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


@cache
def _listed(generators: tuple[Permutation, ...]) -> Action:
    return ListedGroup(generators).action


def paired(left: Action, right: Action) -> Action:
    """The action on pairs (x, y), numbered with y changing fastest."""
    pairs = left[:, :, None] * np.int16(right.shape[1]) + right[:, None, :]
    return pairs.reshape(len(left), -1)


def side_by_side(actions: Sequence[Action]) -> Action:
    starts = np.cumsum([0, *(action.shape[1] for action in actions)], dtype=np.int16)
    return np.hstack([action + start for action, start in zip(actions, starts, strict=False)])
