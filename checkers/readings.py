"""No verdict depends on what the user has not said, unless the numbers themselves show it.

The question is put to each rival of the default reading. docs/formats/codes.md has the rules.
"""

from collections.abc import Iterator
from contextlib import suppress
from contextvars import copy_context
from dataclasses import replace
from itertools import combinations
from math import log
from typing import Any

from graphcodes.checkers.run import Run, run_engines
from graphcodes.checkers.symmetry.finding import find_symmetry
from graphcodes.checkers.task import FailureSpec, Task, Verdict
from graphcodes.codes.algebra.layouts import Groups, layout_of
from graphcodes.codes.algebra.reed_solomon import as_reed_solomon
from graphcodes.codes.base.clock import OverBudget, report, reporting
from graphcodes.codes.base.errors import InputError, Undecided
from graphcodes.codes.base.options import AmbiguousReading
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.provenance import SCRAMBLING, Reading
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.topology import Topology

_EXPECTED_FAILURES = 10  # of a random matrix, from which on a proof is no accident
_LEAST_SYMMETRIC = 5  # nodes, from which on a cycle of them is no accident
_SECONDS, _TIMES = 10, 4  # a rival may take this long, and so many times the default's work


def require_agreement(task: Task, run: Run, verdict: Verdict) -> None:
    """Raises `AmbiguousReading`, or at a limit `Undecided`."""
    if not (task.other_failures or task.readings):
        return
    run = Run(jobs=run.jobs, cluster=run.cluster)
    answers = [(_answer(Task(task.code, f), run, _SECONDS), a) for a, f in task.other_failures]
    _require_same("the file of failure sets", answers, "")
    if not task.readings or not (task.failures.rho or task.failures.plus or task.distance_if):
        return
    questions, answer = [task.failures], str(verdict.verdict)
    if "proved" in task.distance_if and verdict.distance:
        questions = [Failures(verdict.distance - 1), Failures(verdict.distance)]
        answer = "proved, refuted"
    elif "proved" in task.distance_if:
        return
    done = 1.0  # the share of the sets that the default went through
    if answer == "refuted" and not task.failures.count:
        done = max((each.covered for each in verdict.runs), default=0) / (verdict.sets or 1)
    seconds = 0.0
    own, rivals = _rivals(task, questions[0], verdict, is_proved=answer != "refuted")
    answers = [(answer, own)]
    for options, code in rivals:
        seconds = seconds or _SECONDS + _TIMES * done * run.seconds(Task(task.code, questions[0]))
        with suppress(InputError):  # the question does not fit this reading
            found = [_answer(_task(code, each, task.spec), run, seconds) for each in questions]
            answers.append((", ".join(found), options))
    if len(questions) > 1:
        d = verdict.distance
        names = {"proved, refuted": f"d = {d}", "proved, proved": f"d > {d}"}
        answers = [(names.get(a, f"d < {d}" if a[0] == "r" else "unknown"), o) for a, o in answers]
    _require_same(task.code.name, answers, task.readings.maker)


def _require_same(subject: str, answers: list[tuple[str, Any]], maker: str) -> None:
    if len({answer for answer, _ in answers}) > 1:
        raise AmbiguousReading(subject, _shortened(answers), maker)


def _shortened(answers: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
    """Without the options on which no answer depends. The first reading is the default."""
    lines = [(a, {"": o, "shape": o} if isinstance(o, str) else o) for a, o in answers]
    for key in reversed({key: None for _, options in lines for key in options if key}):
        fewer = [(answer, {k: v for k, v in o.items() if k != key}) for answer, o in lines]
        usual = lines[0][1].get(key)
        kept = [x for x, (_, o) in zip(fewer, lines, strict=True) if o.get(key, usual) == usual]
        pairs = [(one, other) for (a, one), (b, other) in combinations(kept, 2) if a != b]
        if all(line in kept for line in fewer) and all(map(_differ, pairs)):
            lines = kept
    return [(a, o.get("", o)) for k, (a, o) in enumerate(lines) if (a, o) not in lines[:k]]


def _differ(pair: tuple[dict[str, Any], dict[str, Any]]) -> bool:
    one, other = pair
    return any(one[key] != other[key] for key in one.keys() & other.keys())


def _task(code: Code, failures: Failures, spec: FailureSpec | None) -> Task:
    rho = None if failures.named or failures.maximal else failures.rho
    return replace(spec or FailureSpec(), rho=rho).task(code)


def _rivals(
    task: Task, failures: Failures, verdict: Verdict, is_proved: bool
) -> tuple[Any, Iterator[tuple[Any, Code]]]:
    """The options of the default reading, and the other readings that the numbers leave open."""
    code, readings = task.code, task.readings
    assert readings
    rank = code.rank if verdict.rank is None else verdict.rank
    excess = _excess(code.graph, rank, failures)
    sets = failures.rough_sets(code.graph) - (verdict.unavoidable or 0)
    if isinstance(layout := failures.groups and layout_of(code, failures.groups), Groups):
        sets = min(sets, layout.num_overloads[-1])  # many sets fail or pass together
    luck = log(max(1, sets)) - excess * log(code.q) - log(code.q - 1)
    is_shown = is_proved and code.graph.is_homogeneous and luck >= log(_EXPECTED_FAILURES)
    settled = set(SCRAMBLING) if is_shown else readings.settled()
    is_mds = min(rank, code.num_edges - rank) >= 3 and as_reed_solomon(code) is not None
    settled |= SCRAMBLING - {"graph"} if is_mds else set()
    own, *others = readings.all(rank, settled)

    def open_rivals() -> Iterator[tuple[Any, Code]]:
        for reading in others:
            is_far = reading.size and _is_far(_excess(*reading.size, failures), excess, reading)
            if is_mds and "graph" in reading.points:  # whose place is on disks
                is_far = False
            if not is_far and not reading.points & settled:
                with suppress(InputError):
                    if not _loses_symmetry(code, rival := reading.build(), reading):
                        yield reading.options, rival

    return own.options, open_rivals()


def _excess(graph: Topology, rank: int, failures: Failures) -> int:
    return rank - graph.most_erased(min(failures.rho, graph.n)) - failures.plus


def _is_far(excess: int, default: int, reading: Reading) -> bool:
    """From the Singleton bound. Few ask about more failures than their rank could allow."""
    if "unusual" in reading.points:
        return not 0 <= excess < abs(default)
    return abs(excess) > 2 * abs(default) + 1 and not default < 0 <= excess


def _loses_symmetry(code: Code, rival: Code, reading: Reading) -> bool:
    """A wrong order of the columns does not give a code a symmetry for each of its nodes."""
    if code.n < _LEAST_SYMMETRIC or not reading.points & {"order", "graph"}:
        return False
    return find_symmetry(code).group.order >= code.n > find_symmetry(rival).group.order


def _answer(task: Task, run: Run, most_seconds: float) -> str:
    """Its verdict, which is `unknown` if that takes more work than so many estimated seconds."""
    seconds, outer = run.seconds(task), copy_context()

    def watch(label: str, done: int, total: int) -> None:
        if total:
            outer.run(report, f"another reading: {label}", done, total)
        if total and seconds * (done / total) > most_seconds:
            raise OverBudget

    with suppress(OverBudget), reporting(watch):
        if (verdict := run_engines(task, run, task.open_verdict())).verdict == "unknown":
            raise Undecided(f"{verdict.reason} while trying another reading")
        if verdict.unavoidable is not None and verdict.unavoidable == verdict.sets:
            raise InputError("each of these failures is unavoidable")
        return verdict.verdict
    return "unknown"
