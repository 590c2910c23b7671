"""`audit`: the paper's statements and the steps of their proofs, at given n."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass

from graphcodes._result import Details, Result, edge_text, node_set, some
from graphcodes.checkers.running.pools import Inline, Processes, job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.codes.clock import time_limit
from graphcodes.codes.errors import Undecided
from graphcodes.codes.sizes import Sizes, parse_sizes
from graphcodes.proofs.audit.parts import Finding
from graphcodes.proofs.audit.run import Ruling, require_size, rule, uses_symmetry


@dataclass(frozen=True)
class AuditResult(Result):
    """The rulings on all statements, in the order of the proofs, at each n.

    `result[n, "lemma-8"]` is one ruling.
    """

    rulings: tuple[Ruling, ...]
    symmetry: bool
    reason: str | None = None  # the limit that left some n out

    def __getitem__(self, key: tuple[int, str]) -> Ruling:
        return {(ruling.n, ruling.id): ruling for ruling in self.rulings}[key]

    def _sizes(self) -> list[int]:
        return list(dict.fromkeys(ruling.n for ruling in self.rulings))

    def _headline(self) -> str:
        sizes = self._sizes()
        where = f"n = {sizes[0]}" if len(sizes) == 1 else f"{len(sizes)} values of n"
        return f"Audit of arXiv:1812.00485 at {where}, for all i and j"

    def _details(self) -> Details:
        sizes, details = self._sizes(), []
        if len(sizes) == 1:
            details.append(("", f"{'status':<16}{'as printed':<16}{'step':<9}words, premises"))
            details += [(ruling.id, _columns(ruling)) for ruling in self.rulings]
            details += _errata(self.rulings)
        for n in sizes:
            details += _verdicts(
                [ruling for ruling in self.rulings if ruling.n == n], len(sizes) > 1
            )
        if any(uses_symmetry(n, self.symmetry) for n in sizes):
            details.append(("symmetry", "one (i, j) stood for all its multiples (ai, aj)"))
        return details


def _columns(ruling: Ruling) -> str:
    premises = [part.premise_dimension for part in ruling.parts if part.stated]
    sizes = ruling.dimension, max((d for d in premises if d is not None), default=None)
    note = ", ".join("-" if size is None else f"dim {size}" for size in sizes)
    note = "proved for all n" if ruling.all_n and ruling.status == "holds" else note
    return f"{ruling.status:<16}{ruling.as_printed:<16}{ruling.step or '-':<9}{note}"


def _evidence(part: Finding, *keys: str) -> str:
    for found in (part.counterexamples[key] for key in keys if key in part.counterexamples):
        if "reason" in found:
            return str(found["reason"])
        return f"nodes {node_set(found['nodes'])}, edges {edge_text(found['edges']) or 'none'}"
    return ""


def _parts(rulings: list[Ruling] | tuple[Ruling, ...]) -> Iterator[tuple[str, Finding]]:
    """Each part once, though several proofs may rest on it."""
    seen = set()
    for ruling in rulings:
        for part in ruling.parts:
            if (part.part, part.says) not in seen:
                seen.add((part.part, part.says))
                yield ruling.id + (f", {part.part}" if part.part != "statement" else ""), part


def _errata(rulings: tuple[Ruling, ...]) -> Details:
    details = []
    for name, part in _parts(rulings):
        if part.erratum:
            details.append(("erratum", f"{name}: {part.says}; {part.erratum}"))
            if "status" not in part.counterexamples:
                if evidence := _evidence(part, "as_printed"):
                    details.append(("", f"counterexample as printed: {evidence}"))
                elif evidence := _evidence(part, "step_as_printed"):
                    details.append(("", f"meets the premises, not the printed form: {evidence}"))
    return details


def _verdicts(rulings: list[Ruling], brief: bool) -> Details:
    """For each of the two main theorems: where its proof breaks at this n, if it does."""
    n, ids, details = rulings[0].n, [ruling.id for ruling in rulings], []
    for first, last in (("claim-1", "theorem-3"), ("claim-8", "theorem-5")):
        proof = rulings[ids.index(first) : ids.index(last) + 1]
        theorem = rulings[ids.index("theorem-2")] if last == "theorem-3" else proof[-1]
        breaks = [
            (name, part)
            for name, part in _parts(proof)
            if part.status in ("fails", "not-applicable") or part.step == "gap"
        ]
        text = f"{theorem.id} {theorem.status}"
        text += f", outside its hypotheses: {theorem.outside}" if theorem.outside else ""
        details.append((f"n = {n}", text + ("" if breaks else "; every step follows")))
        # Later parts that fail only because an earlier one did are no news.
        causes = breaks[:1] + [(name, part) for name, part in breaks[1:] if _is_cause(part)]
        for k, (name, part) in enumerate(causes[:1] if brief else causes):
            evidence = _evidence(part, "status", "step") or "it has no meaning at this n"
            details.append(
                ("", f"{'then' if k else 'first break'}: {name} ({part.says}): {evidence}")
            )
    return details


def _is_cause(part: Finding) -> bool:
    return part.step == "gap" or (part.status == "fails" and part.step is None and not part.stated)


def audit(
    n: Sizes,
    *,
    symmetry: bool = True,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
) -> AuditResult:
    """Judge every numbered statement of the paper, and whether it follows from what it cites.

    With `symmetry`, from n = 14 on, one pair (i, j) stands for all its multiples. After `timeout`
    seconds the result has the n that were finished; with none, this raises `Undecided`.

    >>> result = audit([7, 11])
    >>> result[7, "lemma-8"].status, result[11, "lemma-8"].status, result[11, "lemma-8"].step
    ('fails', 'vacuous', 'follows')
    """
    sizes, workers = parse_sizes(n), job_count(jobs)
    require_size(min(sizes))
    require_size(max(sizes))
    apart = timeout is not None or (len(sizes) > 1 and workers > 1)
    pool = Processes(workers) if apart else Inline()
    # The largest first balances the workers; under a limit, the smallest first finishes most.
    order = sorted(sizes, reverse=timeout is None)
    found, reason = {}, None
    progress("audit", 0, len(sizes))
    try:
        with time_limit(timeout), closing(pool.unordered(rule, symmetry, order)) as results:
            for _, rulings in results:
                found[rulings[0].n] = rulings
                progress("audit", len(found), len(sizes))
    except Undecided as error:
        if timeout is None or not found:
            raise
        reason = f"{error}; not audited: n = {some([k for k in sizes if k not in found], 20)}"
    done = tuple(ruling for size in sizes for ruling in found.get(size, ()))
    return AuditResult(done, symmetry, reason)
