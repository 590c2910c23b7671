"""What an engine is: it says what it refuses, what it costs, and how it runs."""

from abc import ABC, abstractmethod
from collections.abc import Generator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.symmetry.orbits import Group
from graphcodes.checkers.witness import Witness
from graphcodes.codes.code.code import Code
from graphcodes.codes.parity.checks import Word

Steps = Generator["Step", None, None]


class Step(NamedTuple):
    """Failure sets that passed, and the orbits that they make; then perhaps a hidden word."""

    sets: int
    orbits: int
    word: Word | None = None


class Question(NamedTuple):
    """Does the code correct rho failures? Every map in `group` was checked to preserve it."""

    code: Code
    rho: int
    group: Group


@dataclass(frozen=True)
class Engine(ABC):
    """The fields of an engine are the options that it takes, such as `encoding` or `solver`."""

    name: ClassVar[str]

    @property
    def by_orbit(self) -> bool:
        """Whether it tests one failure set per orbit. If not, no symmetry is looked for."""
        return True

    def group_order(self, question: Question) -> int | None:
        """How many symmetries its orbits come from."""
        return question.group.order if self.by_orbit else None

    def refusal(self, code: Code) -> str | None:
        """Why it cannot take this code at all."""
        return None

    def too_slow(self, question: Question, seconds: float) -> bool:
        """Whether it is expected to need longer than this."""
        return False

    def prepare(self, question: Question, resources: Resources) -> None:
        """Load early what the steps will need, where computing the rank can use it too."""
        return

    def lightest_word(self, code: Code, known: Witness, budget: int) -> Word | None:
        """A nonzero codeword of least weight, if that costs less than `budget` erased edges."""
        return None

    @abstractmethod
    def steps(self, question: Question, resources: Resources) -> Steps:
        """Go through the failure sets in a fixed order. Raise `Undecided` at a limit."""

    def __str__(self) -> str:
        return self.name
