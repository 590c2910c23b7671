"""What is asked of a code, and the answer."""

import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, Literal, NamedTuple

import numpy as np

from graphcodes.checkers.avoidable import as_written, require_layout
from graphcodes.checkers.subject import UNREAD, Subject
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.layouts import Groups, layout_of
from graphcodes.codes.base.arguments import PLACEHOLDER, Point
from graphcodes.codes.base.errors import InputError, brief, whole_number
from graphcodes.codes.base.wording import count
from graphcodes.codes.code.code import Code, checked_rho, require_data
from graphcodes.codes.code.provenance import Readings, name_for, provenance
from graphcodes.codes.fields.primes import classify
from graphcodes.codes.graphs.failures import MAX_PLUS, Failures, Sets
from graphcodes.codes.graphs.topology import Cover, checked_nodes

Status = Literal["proved", "refuted", "unknown"]
QUESTION_KEYS = (
    *("failed", "plus", "avoidable", "groups", "maximal", "local_checks", "h", "place"),
    *("sets", "unavoidable", "failing"),
)
Key = tuple[str, str, Point, tuple[Any, ...]]
# One set of nodes; the name of a file of sets; or a list of either. A set may be text: "0,3,5".
FailedSets = Any


def fields_of(failures: Failures) -> dict[str, Any]:
    """Those of a `Verdict` that repeat the question."""
    return {"rho": failures.rho} | failures.to_json()


@dataclass(frozen=True)
class Task:
    """Does the code correct these failures? The other fields say what else is to be found."""

    code: Code
    failures: Failures
    rank: bool = True
    distance_if: tuple[Status, ...] = ()  # the verdicts at which the distance is wanted
    failing_orbits: bool = False
    readings: Readings | None = None  # of the code, which must all give the same verdict
    other_failures: tuple[tuple[str, Failures], ...] = ()  # the same for a file of sets
    spec: "FailureSpec | None" = None  # by which another reading is asked the same

    def open_verdict(self, **known: Any) -> "Verdict":
        """The verdict `unknown`, from which all others are made."""
        if self.failures.groups:
            layout = layout_of(self.code, self.failures.groups)
            assert isinstance(layout, Groups)
            known |= {"local_checks": layout.sizes, "h": layout.h}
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
    """The fields from `rho` to `maximal` repeat the question, which is about so many `sets`.

    Of those, `unavoidable` are unavoidable and `failing` others fail. The groups have so many
    `local_checks`, and the code `h` more. `bound` is the Singleton bound.

    Whatever was not asked for is None, and so is what the limit named in `reason` left open.
    """

    rho: int = UNREAD
    failed: tuple[Cover, ...] | None = None
    plus: int = 0
    avoidable: bool = False
    groups: Sets | None = None
    maximal: bool = False
    local_checks: tuple[int, ...] | None = None
    h: int | None = None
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
        layout = self.avoidable, False, self.groups, self.maximal
        return Failures(self.rho or 0, self.failed, self.plus, *layout)

    @property
    def key(self) -> Key:
        """Equal just for verdicts on the same task, if they have their `fingerprint`."""
        return self.code, self.fingerprint, self._point, self.failures.key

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


@dataclass(frozen=True)
class FailureSpec:
    """A user's options, as far as they can be checked without the code."""

    rho: int | None = None
    failed: FailedSets = None
    plus: int = 0
    avoidable: bool = False
    count: bool = False
    groups: Any = None
    readings: tuple[tuple[str, Sets], ...] = ()  # of `failed`, each with advice

    def __post_init__(self) -> None:
        object.__setattr__(self, "plus", whole_number("plus", self.plus, 0, MAX_PLUS))
        if self.failed is not None and not self.readings:
            object.__setattr__(self, "readings", _readings("failed", self.failed))
            object.__setattr__(self, "failed", self.readings[0][1])
        if self.groups is not None:
            if not self.avoidable:
                raise InputError("groups say which failures are avoidable, so give avoidable too")
            if not self._group_pattern:
                object.__setattr__(self, "groups", _readings("groups", self.groups)[0][1])

    @property
    def _group_pattern(self) -> str | None:
        """A file of groups for each code of a family."""
        is_one = isinstance(self.groups, list | tuple) and len(self.groups) == 1
        name = self.groups[0] if is_one else self.groups
        is_pattern = isinstance(name, str | os.PathLike) and PLACEHOLDER.search(os.fspath(name))
        return os.fspath(name) if is_pattern and not os.path.exists(name) else None

    def task(self, code: Code) -> Task:
        """Its code has the checks that the question is about."""
        require_data(code)
        if self._group_pattern:
            groups = _readings("groups", name_for(self._group_pattern, code))[0][1]
            return replace(self, groups=groups).task(code)
        failures, others = self._failures(code, self.failed), []
        for advice, sets in self.readings[1:]:
            with suppress(InputError):
                others.append((advice, self._failures(code, sets)))
        if self.avoidable:
            code = code if self.groups else as_written(code)
            require_layout(code, failures)
        rivals = ((self.readings[0][0], failures), *others) if others else ()
        readings = provenance(code).readings
        return Task(code, failures, readings=readings, other_failures=rivals, spec=self)

    def _failures(self, code: Code, sets: Sets | None) -> Failures:
        named, rho = None, self.rho
        if sets is not None:
            code.graph.require_own_numbers("failed")
            name, noun = f"failed, {code.graph.size_text()},", code.graph.nouns.node
            named = tuple(dict.fromkeys(checked_nodes(name, s, code.n, noun) for s in sets))
            if rho is not None and {len(cover) for cover in named} != {rho}:
                raise InputError(
                    f"failed names the sets of {noun}s, and not each has {count(rho, noun)}; leave "
                    "out rho"
                )
            rho = max(map(len, named))
        groups = self.groups and tuple(dict.fromkeys(_edges_of(code, g) for g in self.groups))
        failures = Failures(1, named, self.plus, bool(self.avoidable), bool(self.count), groups)
        if groups and rho is None and not self.plus:
            rho, plus = (code.rank, 0) if failures.are_edges(code.graph) else (0, code.rank)
            return replace(failures, rho=rho, plus=plus, maximal=True)
        failures = replace(failures, rho=checked_rho(code, rho))
        failures.require_edges(code.graph)
        return failures

    @property
    def is_any_nodes(self) -> bool:
        return self.failed is None and not self.plus and not self.avoidable

    def require_any_nodes(self, subject: str) -> None:
        if not self.is_any_nodes:
            raise InputError(
                f"{subject} can only be about any rho nodes, so it takes none of failed, plus and "
                "avoidable. verify answers those, also with a certificate"
            )


def _edges_of(code: Code, group: Iterable[int]) -> tuple[int, ...]:
    """A group counts the columns as the user's matrix has them."""
    own = provenance(code).columns
    columns = checked_nodes("a group", group, code.num_edges if own is None else len(own), "column")
    return columns if own is None else tuple(sorted(own[list(columns)].tolist()))


def _readings(name: str, failed: FailedSets) -> tuple[tuple[str, Sets], ...]:
    is_one = isinstance(failed, str | os.PathLike) or not isinstance(failed, Iterable)
    items = [failed] if is_one else list(failed)
    if items and all(hasattr(item, "__index__") and not np.ndim(item) for item in items):
        items = [items]
    parts = [_readings_of(name, item) for item in items]
    usual = [sets for (_, sets), *_ in parts]
    found = [(max(each[0][0] for each in parts) if parts else "", usual)]
    for k, (_, *others) in enumerate(parts):
        found += [(advice, [*usual[:k], sets, *usual[k + 1 :]]) for advice, sets in others]
    return tuple((advice, _checked(name, [*chain(*lists)], failed)) for advice, lists in found)


def _checked(name: str, sets: list[Any], failed: FailedSets) -> Sets:
    if not all(isinstance(each, Iterable) and not isinstance(each, str) for each in sets):
        raise InputError(f"{name} must be a set of numbers or a list of such, not {brief(failed)}")
    found = tuple(
        tuple(whole_number(f"each number in {name}", v, 0) for v in each) for each in sets
    )
    if not found or not all(found):
        raise InputError(f"{name} must name at least one set, and none may be empty")
    return found


def _readings_of(name: str, item: Any) -> list[tuple[str, list[Any]]]:
    if not isinstance(item, str | os.PathLike):
        return [("", [item])]
    from graphcodes.codes.loading.node_lists import nodes_in, read_failure_sets  # slow to import

    if isinstance(item, str) and (nodes := nodes_in(item)) is not None:
        return [("", [nodes])]
    if not os.path.exists(item):
        raise InputError(
            f"{name} must be numbers like 0,3,5, or a file that exists, not {os.fspath(item)!r}"
        )
    return read_failure_sets(item)
