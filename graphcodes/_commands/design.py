"""`synthesize` with a template."""

import math
import os
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from graphcodes._commands.command import take
from graphcodes._results.synthesis import TemplateResult
from graphcodes.checkers.run import Run
from graphcodes.checkers.synthesis.templates import Design, Problem, generic_task
from graphcodes.checkers.task import FailureSpec
from graphcodes.codes.base.clock import report, time_limit
from graphcodes.codes.base.errors import InputError, Undecided, one_of, reason_for
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.output import format_of, name_with_suffix, require_writable, staged
from graphcodes.codes.code.provenance import name_for
from graphcodes.codes.constructions.base_codes import orders_from
from graphcodes.codes.fields.finite_field import FiniteField, finite_field
from graphcodes.codes.loading.spec import CodeSpec
from graphcodes.codes.loading.template import LARGE_PRIME, Template, read_template
from graphcodes.codes.loading.writing import MATRIX_FORMATS, options_to_read, write_code

_WORK_FOR_A_FIELD = 10**9  # in cells of blocks, unless the user sets a limit


def design(
    source: Any,
    least_q: bool,
    only: str | None,
    output: PathLike | None,
    seed: int,
    tries: int | None,
    options: dict[str, Any],
) -> TemplateResult:
    template, run = read_template(source, take(CodeSpec, options)), take(Run, options)
    failures, fields = take(FailureSpec, options), _fields(template, least_q, only)
    kind = format_of(name_with_suffix(output, "code.json"), None, MATRIX_FORMATS, {})
    require_writable(output)
    template.require_clear_order()
    _require_role(template.spec, failures)
    work = _WORK_FOR_A_FIELD if least_q and not (tries or run.timeout) else math.inf

    @cache
    def problem_over(field: FiniteField) -> Problem:
        return Problem(template, generic_task(template, failures, field))

    outcomes: dict[int, str] = {}
    total, problem = 0, None
    for field in fields:
        report(f"template, {field.name}", 0, 1)
        found, reason = Design("unknown"), "the search reached its limit"
        try:
            with time_limit(run.timeout):
                # Only the local checks of groups can depend on the characteristic.
                common = finite_field(field.p if failures.groups else LARGE_PRIME)
                problem = problem_over(common if least_q else field)
                found = problem.solved(field, run, seed, tries or math.inf, work)
        except (Undecided, MemoryError) as error:
            reason = reason_for(error)
        outcomes[field.q], total = found.outcome, total + found.tries
        if found.code or problem is None or problem.hopeless is not None:
            break
    result = TemplateResult.about(template, field, problem, found)
    is_open = not found.code and "unknown" in outcomes.values()
    result = replace(result, fields=outcomes if least_q else {}, tries=total, seed=seed)
    if is_open:
        return replace(result, outcome="unknown", reason=reason)
    if found.code is None or output is None:
        return result
    require_writable(path := name_for(output, found.code, q=field.q, rho=result.rho or 0))
    with staged(path) as [draft]:
        write_code(draft, found.code, kind)
    return replace(result, path=os.fspath(path), options=options_to_read(found.code, kind) or None)


def _require_role(spec: CodeSpec, failures: FailureSpec) -> None:
    """A code and its dual agree on the usual question, but need not on others."""
    if (split := spec.split) and split.data == split.parity and spec.generator is None:
        is_usual = replace(failures, avoidable=False) in (FailureSpec(), FailureSpec(split.parity))
        if not is_usual or spec.place is not None:
            raise InputError(
                f"on {split}, give --parity-check for checks or parity rows, or --generator"
            )


def _fields(template: Template, least_q: bool, only: str | None) -> Iterator[FiniteField]:
    spec = template.spec
    if not least_q:
        if only is not None:
            raise InputError("only (--only) chooses among the fields of least_q (--least-q)")
        if spec.q is None:
            raise InputError("a template needs the size of the field: give --q, or --least-q")
        template.require_clear_names(spec.field)
        return iter([spec.field])
    if (spec.q, spec.modulus) != (None, None):
        raise InputError("least_q (--least-q) tries every field, so name no q and no modulus")
    if others := template.constants[3:]:
        raise InputError(
            f"{template.name} has the entry {others[0]}, which is another element in each field. "
            "With --least-q, write only 0, 1, -1 and unknowns"
        )
    one_of("only", only or "prime", ("prime", "odd", "even"))
    if only != "prime":
        template.require_clear_names(finite_field(256))
    kinds = ((q, "odd" if q % 2 else "even") for q in orders_from(2))
    fields = (finite_field(q) for q, parity in kinds if only in (None, "prime", parity))
    return (field for field in fields if only != "prime" or field.m == 1)
