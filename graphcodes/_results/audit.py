"""The result of `audit`, and its rulings in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from graphcodes._results.result import OK, UNKNOWN, Details, Result
from graphcodes.codes.base.wording import edge_text, node_set
from graphcodes.proofs.audit.run import Ruling, uses_symmetry
from graphcodes.proofs.audit.vocabulary import Finding, largest

# Each main theorem: its name, the statement that it is, and the first and last of its proof.
_THEOREMS = (
    ("Theorem 2", "theorem-2", "claim-1", "theorem-3"),
    ("Theorem 5", "theorem-5", "claim-8", "theorem-5"),
)
_OUTCOMES = {
    "holds": "holds",
    "fails": "fails",
    "vacuous": "holds, but only of the zero code",
    "not-applicable": "has no meaning",
}
LEGEND: Details = [
    (
        "legend",
        "holds, fails: of the words that the statement speaks of, once misprints are corrected",
    ),
    ("", "vacuous: true, but only the zero word is such a word; that is what the theorem shows"),
    ("", "follows, gap: whether the premises that its proof cites are enough; - if it cites none"),
    ("", "words: the dimension of those words; premises: that of the labelings that meet them"),
]


@dataclass(frozen=True, kw_only=True, repr=False)
class AuditResult(Result):
    """The rulings on all statements, in the order of the proofs, at each n.

    `result[n, "lemma-8"]` is one ruling.
    """

    rulings: tuple[Ruling, ...]
    symmetry: bool
    reason: str | None = None  # the limit that left some n out
    _detail: bool = field(default=False, compare=False)

    def __getitem__(self, key: tuple[int, str]) -> Ruling:
        return {(ruling.n, ruling.id): ruling for ruling in self.rulings}[key]

    def _by_size(self) -> dict[int, list[Ruling]]:
        return {n: list(group) for n, group in groupby(self.rulings, lambda ruling: ruling.n)}

    @property
    def _status(self) -> int:
        return UNKNOWN if self.reason else OK

    @property
    def _ask_instead(self) -> str:
        return 'the status of a ruling, or result.ok for "it finished"'

    def _headline(self) -> str:
        by_size = self._by_size()
        if len(by_size) > 1:
            return f"Audit of arXiv:1812.00485 at {len(by_size)} values of n"
        [(n, rulings)] = by_size.items()
        steps = "" if has_break(rulings) else ", and each step of their proofs follows"
        return f"arXiv:1812.00485 at n = {n}: {theorem_outcomes(rulings)}{steps}"

    def _details(self) -> Details:
        by_size, details = self._by_size(), []
        for rulings in by_size.values():
            details += proof_details(rulings, len(by_size) > 1, self._detail)
        if any("M_n" in line for _, line in details):
            details.append(("M_n(x)", "is 1 + x + ... + x^(n-1)"))
        details += [
            ("misprints", misprint_summary(self.rulings)),
            (
                "for all n",
                "graphcodes theorems has both in Coq; docs/field-code.md has the short proof",
            ),
        ]
        if any(uses_symmetry(n, self.symmetry) for n in by_size):
            details.append(
                ("symmetry", "one pair of nodes (i, j) stood for all its multiples (ai, aj)")
            )
        if not self._detail:
            return [*details, ("more", "--detail lists each statement, later break and misprint")]
        for n, rulings in by_size.items():
            details += [("", ""), (f"n = {n}", ""), *statement_table(rulings)]
        first = next(iter(by_size.values()))
        return [*details, ("", ""), *LEGEND, ("", ""), *misprint_details(first)]


def theorem_outcomes(rulings: Sequence[Ruling]) -> str:
    status = {ruling.id: ruling.status for ruling in rulings}
    if status["theorem-2"] == status["theorem-5"] == "holds":
        return "Theorems 2 and 5 hold"
    if status["theorem-2"] == status["theorem-5"] == "fails":
        return "Theorems 2 and 5 fail"
    joint = "; " if "vacuous" in (status["theorem-2"], status["theorem-5"]) else " and "
    return joint.join(f"{name} {_OUTCOMES[status[key]]}" for name, key, *_ in _THEOREMS)


def has_break(rulings: Sequence[Ruling]) -> bool:
    return any(_breaks(rulings, first, last) for *_, first, last in _THEOREMS)


def _breaks(rulings: Sequence[Ruling], first: str, last: str) -> list[tuple[str, Finding]]:
    ids = [ruling.id for ruling in rulings]
    parts = _parts(rulings[ids.index(first) : ids.index(last) + 1])
    return [
        (name, p) for name, p in parts if p.status in ("fails", "not-applicable") or p.step == "gap"
    ]


def proof_details(rulings: Sequence[Ruling], names_n: bool, lists_all: bool) -> Details:
    """For each of the two main theorems: where its proof first breaks at this n, if it does."""
    details, is_broken = [], has_break(rulings)
    for title, key, first, last in _THEOREMS:
        theorem, breaks = next(r for r in rulings if r.id == key), _breaks(rulings, first, last)
        text = _OUTCOMES[theorem.status]
        if theorem.outside:
            text += f", outside its hypotheses: {theorem.outside}"
        if not (names_n or theorem.outside or is_broken):
            continue  # the first line has said all
        if not breaks:
            text += "; every step of its proof follows from what it cites"
        details.append((f"n = {theorem.n}", f"{title} {text}") if names_n else (title, text))
        if breaks:
            details += _first_break(*breaks[0])
        # Later parts that fail only because an earlier one did are no news.
        for name, part in breaks[1:] if lists_all else ():
            if _is_cause(part):
                details.append(("", f"then: {name} ({part.says}): {_objection(part)}"))
    return details


def _first_break(name: str, part: Finding) -> Details:
    place = name[0].upper() + name[1:].replace("-", " ", 1)  # lemma-7 is Lemma 7
    if part.status == "not-applicable":
        return [("", f"first break: {place}, which has no meaning at this n")]
    lines = f"first break: {place}", f"  it needs   {part.says}", f"  but        {_objection(part)}"
    return [("", line) for line in lines]


def _objection(part: Finding) -> str:
    return _evidence(part, "status", "step") or "it has no meaning at this n"


def _is_cause(part: Finding) -> bool:
    return part.step == "gap" or (part.status == "fails" and part.step is None and not part.stated)


def misprint_summary(rulings: Sequence[Ruling]) -> str:
    places = sum(bool(part.erratum) for _, part in _parts(rulings))
    return (
        f"{places} in the paper. They do no harm: with them corrected both theorems stand, except "
        "that Theorem 2 needs n to be odd"
    )


def statement_table(rulings: Sequence[Ruling]) -> Details:
    def row(*cells: object) -> str:
        texts = ("-" if cell is None else str(cell) for cell in cells)
        return "".join(map(str.ljust, texts, (16, 16, 9, 7, 0)))

    details = [("statement", row("status", "as printed", "step", "words", "premises"))]
    for ruling in rulings:
        premises = largest(part.premise_dimension for part in ruling.parts if part.stated)
        note = "  (an identity, for all n)" if ruling.all_n and ruling.status == "holds" else ""
        cells = ruling.status, ruling.as_printed, ruling.step, ruling.dimension, premises
        details.append((ruling.id, row(*cells) + note))
    return details


def _evidence(part: Finding, *keys: str) -> str:
    for found in (part.counterexamples[key] for key in keys if key in part.counterexamples):
        if "reason" in found:
            return str(found["reason"])
        return f"nodes {node_set(found['nodes'])}, edges {edge_text(found['edges']) or 'none'}"
    return ""


def _parts(rulings: Sequence[Ruling]) -> Iterator[tuple[str, Finding]]:
    """Each part once, though several proofs may rest on it."""
    seen = set()
    for ruling in rulings:
        for part in ruling.parts:
            if (part.part, part.says) not in seen:
                seen.add((part.part, part.says))
                yield ruling.id + (f", {part.part}" if part.part != "statement" else ""), part


def misprint_details(rulings: Sequence[Ruling]) -> Details:
    details = []
    for name, part in _parts(rulings):
        if part.erratum:
            details.append(("misprint", f"{name}: {part.says}; {part.erratum}"))
            if "status" not in part.counterexamples:
                if evidence := _evidence(part, "as_printed"):
                    details.append(("", f"counterexample as printed: {evidence}"))
                elif evidence := _evidence(part, "step_as_printed"):
                    details.append(("", f"meets the premises, not the printed form: {evidence}"))
    return details
