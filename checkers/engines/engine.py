"""What an engine is: it says what it refuses, what it costs, and how it runs."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from graphcodes.checkers.running.pools import Inline, Pool, Threads
from graphcodes.checkers.symmetry.affine import AffineGroup
from graphcodes.checkers.symmetry.orbits import Group, Orbit, estimated_orbits, orbits
from graphcodes.codes.algebra.layouts import Groups, is_excused, layout_of
from graphcodes.codes.code.code import Code, NodeMap
from graphcodes.codes.graphs.failures import Failures, Loss
from graphcodes.codes.graphs.graph import small_cover
from graphcodes.codes.graphs.topology import Cover, Edge
from graphcodes.codes.parity.checks import Word

BY_OVERLOADS = "the sets that overload their groups"
_THREAD_SECONDS = 0.001  # a shorter job ends before its threads would have started
Steps = Generator["Step", None, None]


class Approach(NamedTuple):
    """Which way an engine takes, if it has several."""

    group_order: int  # how many symmetries its orbits come from
    way: str
    lists_sets: bool  # or else settles them all at once


class Step(NamedTuple):
    """Failure sets that were settled, the sets that stood for them, and how many do not pass.

    The first step with one that fails names it, with a word that it hides. Unless the failures are
    counted, that set and all after it are not among `sets`.
    """

    sets: int
    orbits: int
    word: Word | None = None
    loss: Loss | None = None
    failing: int = 0
    unavoidable: int = 0
    approach: Approach | None = None  # that of the steps which follow


class Question(NamedTuple):
    """Does the code correct these failures? Each map in `group` was checked to preserve both."""

    code: Code
    failures: Failures
    group: Group
    maps: Sequence[NodeMap] = ()  # that generate the group
    takes_every_set: bool = False  # even where the form of the code settles them all at once
    jobs: int = 1
    cluster: Pool | None = None
    may_be_mds: bool = True  # until its minors were tried

    def pool(self, compiled: bool, seconds: float = math.inf) -> Pool:
        """For the rank engine. Only a kernel releases the GIL, and so gains from threads."""
        is_threaded = compiled and seconds > _THREAD_SECONDS
        return self.cluster or (Threads(self.jobs) if is_threaded else Inline())

    @property
    def rho(self) -> int:
        return self.failures.rho

    def covers(self) -> Iterator[Orbit]:
        """The sets of nodes to test, each with the number of those that it stands for."""
        if self.failures.named is None:
            return orbits(self.group, self.rho)
        return (Orbit(cover, 1) for cover in self.failures.named)

    def estimated_covers(self) -> int:
        if self.failures.named is None:
            return min(estimated_orbits(self.group, self.rho), 10**100)
        return len(self.failures.named)

    def without_group(self) -> "Question":
        return self._replace(group=AffineGroup(self.code.n), maps=())

    def for_workers(self) -> "Question":
        """A large group would be slow to send to them."""
        return self.without_group()._replace(cluster=None)

    def judged(self, loss: Loss, weight: int, hides_word: bool) -> Step:
        """The step for one failure set that stands for `weight` of them."""
        if not hides_word:
            return Step(weight, 1)
        if is_excused(self.code, self.failures, loss):
            return Step(weight, 1, unavoidable=weight)
        return (
            Step(weight, 1, None, loss, weight) if self.failures.count else Step(0, 0, None, loss)
        )


def disjoint_groups(question: Question) -> Groups | None:
    """If their overloads answer the question."""
    code, failures = question.code, question.failures
    if not failures.groups or failures.count or question.takes_every_set:
        return None
    layout = layout_of(code, failures.groups)
    assert isinstance(layout, Groups)
    return layout if layout.are_disjoint and failures.are_edges(code.graph) else None


def all_avoidable(layout: Groups, question: Question) -> Step:
    """The step for all failure sets, once no overload hides a word."""
    code, failures = question.code, question.failures
    sets, size = failures.sets(code.graph), failures.rho + failures.plus
    each = math.comb(size, failures.plus)
    avoidable = each * layout.count([], range(code.num_edges), size)
    return Step(sets, sets, unavoidable=sets - avoidable)


def total_of(steps: Iterable[Step], goes_on: bool) -> Step:
    """Several steps as one, with the first loss among them."""
    sets = tested = failing = unavoidable = 0
    loss = None
    for step in steps:
        sets, tested, loss = sets + step.sets, tested + step.orbits, loss or step.loss
        failing, unavoidable = failing + step.failing, unavoidable + step.unavoidable
        if loss and not goes_on:
            break
    return Step(sets, tested, None, loss, failing, unavoidable)


@dataclass(frozen=True)
class Engine(ABC):
    """The fields of an engine are the options that it takes, such as `encoding` or `solver`."""

    name: ClassVar[str]

    @property
    def by_orbit(self) -> bool:
        """Whether it tests one failure set per orbit. If not, no symmetry is looked for."""
        return True

    def refusal(self, code: Code) -> str | None:
        """Why it cannot take this code at all."""
        return None

    def refusal_of(self, failures: Failures) -> str | None:
        """Why it cannot take these failures."""
        if self.by_orbit or failures.is_plain:
            return None
        return "it can only decide about any rho nodes, and cannot count"

    def seconds(self, question: Question) -> float:
        """A rough cost on one core, if no set fails."""
        return 0.0

    def fails_early(self, question: Question) -> bool:
        """Whether a quick look finds a set that fails, so that the job is short after all."""
        return False

    def prepare(self, question: Question) -> None:
        """Load early what the steps will need, where computing the rank can use it too."""
        return

    def smallest_cover(self, n: int, edges: Collection[Edge], most: int) -> Cover | None:
        """For its witnesses."""
        return small_cover(edges, most)

    def lighter_words(
        self, step: Question, weight: int
    ) -> tuple[str, Generator[Word, None, None]] | None:
        """The name of a search, and its codewords below this weight, down to a lightest of all.

        None if `step` is the better way to get on towards the distance. The search may give up,
        by raising `OverBudget`.
        """
        return None

    @abstractmethod
    def steps(self, question: Question) -> Steps:
        """Go through the failure sets in a fixed order. Raise `Undecided` at a limit."""

    def __str__(self) -> str:
        return self.name
