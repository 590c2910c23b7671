"""What is asked of a code, and the answer."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from graphcodes.checkers.subject import UNREAD, Subject
from graphcodes.checkers.witness import Witness
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.primes import classify
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.topology import Cover

Status = Literal["proved", "refuted", "unknown"]
QUESTION_KEYS = "failed", "plus", "avoidable", "sets", "unavoidable", "failing"
Key = tuple[str, str, int, tuple[Any, ...]]


def fields_of(failures: Failures) -> dict[str, Any]:
    """Those of a `Verdict` that repeat the question."""
    sets = {"rho": failures.rho, "failed": failures.named}
    return sets | {"plus": failures.plus, "avoidable": failures.avoidable}


@dataclass(frozen=True)
class Task:
    """Does the code correct these failures? The other fields say what else is to be found."""

    code: Code
    failures: Failures
    rank: bool = True
    distance_if: tuple[Status, ...] = ()  # the verdicts at which the distance is wanted
    failing_orbits: bool = False

    def open_verdict(self, **known: Any) -> "Verdict":
        """The verdict `unknown`, from which all others are made."""
        return Verdict.of(self.code, **fields_of(self.failures), **known)


@dataclass(frozen=True)
class EngineRun:
    """What one engine found. `covered` failure sets, in `orbits` orbits, are known correctable."""

    engine: str
    method: str
    verdict: Status
    witness: Witness | None = None
    covered: int = 0
    orbits: int | None = None
    reason: str | None = None  # why the verdict is unknown, or the count unfinished
    group_order: int | None = None  # of the symmetries that it used
    failing: int | None = None  # these two only if it went through all sets
    unavoidable: int | None = None
    way: str | None = None  # which the rank engine chose
    lists_sets: bool = False  # whether it goes through them, singly or by orbit


class FailingOrbit(NamedTuple):
    cover: Cover
    size: int  # failure sets in the orbit
    dimension: int  # of the codewords hidden on each


@dataclass(frozen=True, kw_only=True, repr=False)
class Verdict(Subject):
    """`rho`, `failed`, `plus` and `avoidable` repeat the question, which is about so many `sets`.

    Of those, `unavoidable` are unavoidable and `failing` others fail. `bound` is the Singleton
    bound. Whatever was not asked for is None, and so is what the limit named in `reason` left open.
    """

    rho: int = UNREAD
    failed: tuple[Cover, ...] | None = None
    plus: int = 0
    avoidable: bool = False
    verdict: Status = "unknown"
    witness: Witness | None = None
    reason: str | None = None
    engine: str = "rank"
    rank: int | None = None
    bound: int | None = None
    sets: int | None = None
    unavoidable: int | None = None
    failing: int | None = None
    distance: int | None = None
    failing_orbits: tuple[FailingOrbit, ...] | None = None
    fingerprint: str = ""  # of the code, where the verdict is to be stored
    raised: bool = False  # there was no code, since the user's function raised an exception
    # A stored verdict has none of these.
    at_least: int | None = field(default=None, compare=False)  # bounds on the distance
    at_most: int | None = field(default=None, compare=False)
    lightest: Witness | None = field(default=None, compare=False)  # whose weight is `at_most`
    runs: tuple[EngineRun, ...] = field(default=(), compare=False)
    skipped: dict[str, str] = field(default_factory=dict, compare=False)  # engines, and why
    rejected_symmetries: tuple[str, ...] = field(default=(), compare=False)

    @property
    def failures(self) -> Failures:
        return Failures(self.rho or 0, self.failed, self.plus, self.avoidable)

    @property
    def key(self) -> Key:
        """Equal just for verdicts on the same task, if they have their `fingerprint`."""
        return self.code, self.fingerprint, self._parameter, self.failures.key

    @property
    def excess(self) -> int | None:
        """The rank less the Singleton bound."""
        return None if self.rank is None or self.bound is None else self.rank - self.bound

    @property
    def dimension(self) -> int | None:
        return None if self.rank is None else self.edges - self.rank

    @property
    def n_class(self) -> str:
        """`composite`, `primitive` or `non-primitive`."""
        return classify(self._parameter)
