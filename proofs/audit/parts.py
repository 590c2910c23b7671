"""The three kinds of thing that a statement or its proof asserts, and the finding on one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from graphcodes.proofs.audit.vocabulary import Notation

Status = Literal["holds", "fails", "vacuous", "not-applicable"]
Inference = Literal["follows", "gap"]
Situation = Literal["pair", "triple", "failure"]


class Either:
    """At least one of several groups of equations holds."""

    def __init__(self, *options: Any) -> None:
        self.options = options


Formulas = Callable[[Notation], Any]  # forms and polynomials, nested in lists; each is zero
Objection = Callable[[int], str | None]  # why something is false at n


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


@dataclass(frozen=True, kw_only=True, eq=False)
class _Part:
    stated: bool = True
    erratum: str | None = None  # what is printed, where it differs from `says`


@dataclass(frozen=True, eq=False)
class Equations(_Part):
    """`claim` holds for each G of the situation that meets `given`, and follows from `cites`.

    With `knowing`, it says instead that those values determine the values in `claim`.
    """

    part: str
    says: str
    situation: Situation
    claim: Formulas
    cites: Sequence[Formulas] | None = None
    given: Formulas | None = None
    knowing: Formulas | None = None
    printed: Formulas | None = None


@dataclass(frozen=True, eq=False)
class Identity(_Part):
    """`claim` holds in the free ring, for all labels that meet `cites`."""

    part: str
    says: str
    claim: Formulas
    cites: Sequence[Formulas] | None = None


@dataclass(frozen=True, eq=False)
class Fact(_Part):
    """Something about n itself. `step` objects if the cited premises do not give it."""

    part: str
    says: str
    objection: Objection
    step: Objection | None = None
    printed: Objection | None = None
    vacuous: Callable[[int], bool] = lambda n: False


Part = Equations | Identity | Fact


@dataclass(frozen=True)
class Statement:
    id: str
    says: str
    hypothesis: Objection | None
    parts: tuple[Part, ...]
