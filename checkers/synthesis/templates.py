"""From a template and a question to a verified code, field by field."""

from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.decide import finished
from graphcodes.checkers.run import Run
from graphcodes.checkers.synthesis.blocks import Blocks, Edges, failure_sets
from graphcodes.checkers.synthesis.unknowns import Outcome, Search
from graphcodes.checkers.task import FailureSpec, Task, Verdict
from graphcodes.codes.algebra.layouts import Groups, layout_of
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import MAX_ORDER, InputError, InternalError, Undecided
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, finite_field
from graphcodes.codes.loading.template import Template

_INSTANCES = 4


class Design(NamedTuple):
    outcome: Outcome
    tries: int = 0
    values: Symbols | None = None  # of the template's constants and unknowns
    code: Code | None = None
    verdict: Verdict | None = None


def generic_task(template: Template, failures: FailureSpec, field: FiniteField) -> Task:
    """On random values from a large extension of the field, which show the template's layout."""
    large = finite_field(max(field.q**k for k in range(1, 17) if field.q**k <= MAX_ORDER))
    constants = _embedded(template.elements(field), field, large)
    chance, tasks, errors = np.random.default_rng(0), [], []
    for _ in range(_INSTANCES):
        free = chance.integers(1, large.q, len(template.unknowns), large.dtype)
        try:
            tasks.append(failures.task(template.code(large, np.concatenate([constants, free]))))
        except InputError as error:
            errors.append(error)
    if not tasks:
        raise errors[0]
    return max(tasks, key=lambda task: (task.code.rank, task.open_verdict().h or 0))


def _embedded(elements: list[int], field: FiniteField, large: FiniteField) -> Symbols:
    """x goes to a root of the modulus."""
    if max(elements) < field.p:
        return np.array(elements, large.dtype)
    powers = large.power(np.arange(large.q)[:, None], np.arange(field.m + 1))
    modulus = [(field.modulus or 0) // field.p**k % field.p for k in range(field.m + 1)]
    root = np.flatnonzero(large.sum(large.multiply(powers, modulus), axis=1) == 0)[0]
    return large.sum(large.multiply(field.digits(elements), powers[root, :-1]), axis=1)


@dataclass
class Problem:
    """The `task` is generic. No values correct the `hopeless` set, since it has too many zeros."""

    template: Template
    task: Task

    def __post_init__(self) -> None:
        failures, template = self.task.failures, self.template
        self.cells, is_generator = template.by_edges()
        if is_generator and self.task.code.dimension < len(self.cells):
            raise InputError(
                f"the words of {template.name} depend on each other; remove spare ones"
            )
        self._require_role()
        self.sets: list[Edges] = []
        self.hopeless: Edges | None = None
        self._known = np.arange(len(template.constants) + len(template.unknowns))
        if not is_generator and not failures.avoidable:
            self._choose_basis(next(failure_sets(self.task)))
        blocks = Blocks(self.cells)
        require = blocks.require_rows if is_generator else blocks.require_columns
        keeps_rank = failures.avoidable or template.spec.split
        if is_generator or (keeps_rank and self.task.code.rank == len(self.cells)):
            blocks.require_rows(())
            if failures.groups and not is_generator:
                self._require_local_checks(blocks)
        for edges in failure_sets(self.task):
            if require(edges):
                self.sets.append(edges)
            elif failures.groups or not failures.avoidable:
                self.hopeless = edges
                break
        self.blocks: tuple[Ints, Ints] = blocks.packed()

    def _require_role(self) -> None:
        """Rows are checks, unless as words they would come as near to the Singleton bound."""
        spec, code, failures = self.template.spec, self.task.code, self.task.failures
        if spec.split is None and spec.generator is None:
            erased = code.graph.most_erased(failures.rho) + failures.plus
            as_checks, as_words = code.rank - erased, code.dimension - erased
            # A code survives any half of its disks if its dual does.
            is_half = code.graph.kind == "disks" and 2 * failures.rho == code.n
            is_self_dual = is_half and not (failures.plus or failures.named or failures.groups)
            if as_words == as_checks and is_self_dual:
                return
            if as_checks < 0 <= as_words or 0 <= as_words <= as_checks:
                raise InputError(
                    f"{self.template.name} may hold words. Give --generator or --parity-check"
                )

    def _require_local_checks(self, blocks: Blocks) -> None:
        """The d rows within a group correct any d of its columns, and no others join them."""
        layout = layout_of(self.task.code, self.task.failures.groups)
        assert isinstance(layout, Groups)
        for group, d in zip(layout.groups, layout.sizes, strict=True):
            reaches_out = np.delete(self.cells, group, axis=1).any(axis=1)
            if len(local := np.flatnonzero(~reaches_out).tolist()) == d:
                blocks.require_rows(group, np.flatnonzero(reaches_out).tolist())
                for edges in combinations(group, d):
                    blocks.require_columns(edges, sum(1 << row for row in local))

    def _choose_basis(self, edges: Edges) -> None:
        """If every cell is free, row operations make unit vectors of any independent columns."""
        height, width = self.cells.shape
        if len(self.template.unknowns) == height * width and len(edges) <= min(height, width - 1):
            self._known[self.cells[:, edges]] = np.eye(height, len(edges), dtype=int)
            self.cells = self._known[self.cells]

    def solved(self, field: FiniteField, run: Run, seed: int, tries: float, work: float) -> Design:
        if self.hopeless is not None:
            return Design("none")
        constants, values = self.template.elements(field), np.zeros(len(self._known), field.dtype)
        values[: len(constants)] = constants
        search = Search(field, self.cells, self.blocks, values, len(constants))
        if (outcome := search.run(seed, tries, work)) != "found":
            return Design(outcome, search.tries)
        values = search.values[self._known]
        code = self.template.code(field, values)
        return Design("found", search.tries, values, code, self._verified(code, values, run))

    def _verified(self, code: Code, values: Symbols, run: Run) -> Verdict:
        """Nothing of the search is believed, and a new zero or local check excuses no set."""
        assert self.task.spec
        try:
            task = self.task.spec.task(code)
            verdict = finished(task, replace(run, symmetry=False))
        except InputError as error:
            raise Undecided(f"the values that were found spoil the layout: {error}") from None
        generic = self.task.open_verdict()
        if (verdict.local_checks, verdict.h) != (generic.local_checks, generic.h):
            raise Undecided("the values that were found spoil the layout: it has other checks")
        failures, is_right = task.failures, verdict.verdict == "proved"
        if failures.avoidable and (failures.groups or not values[1:].all()):
            is_right &= all(map(layout_of(task.code, failures.groups).is_avoidable, self.sets))
        if not is_right:
            raise InternalError("the search gave a code that the rank engine does not confirm")
        return verdict
