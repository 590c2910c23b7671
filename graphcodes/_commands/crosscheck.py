"""`crosscheck`: the decoders against solver-produced solutions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Unpack

from graphcodes._render.result import CodeResult, Details, about
from graphcodes.checkers.crosscheck import Comparison, DecodeFunction, compare, reference_decoders
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.base.clock import Progress, silent, time_limit
from graphcodes.codes.base.errors import Undecided, whole_number
from graphcodes.codes.base.outcome import FAULT, OK, UNKNOWN
from graphcodes.codes.base.wording import count, node_set, some
from graphcodes.codes.code.code import checked_rho, require_data
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.graphs.topology import Cover, nouns_of
from graphcodes.codes.loading.load import CodeLike, name_of, with_model
from graphcodes.codes.loading.model import Modulus
from graphcodes.codes.loading.reading_choices import MatrixOptions


@dataclass(frozen=True, repr=False)
class CrosscheckResult(CodeResult):
    """`sets` of the `total_sets` sets of at most rho nodes were tried against the solvers.

    `basis` is the number of basis words that met every set, in the exhaustive form, and
    `located` that of the corrupted words that were examined. If a limit ended the work early,
    `reason` names it and `agree` is false.
    """

    code: str
    n: int | None
    rho: int | None
    seed: int
    agree: bool
    decoders: tuple[str, ...]
    words: int
    sets: int
    total_sets: int
    basis: int | None
    ambiguous: tuple[Cover, ...]
    mismatches: tuple[str, ...]
    reason: str | None
    located: int | None = None

    @property
    def _status(self) -> int:
        if self.mismatches:
            return FAULT
        return OK if self.agree else UNKNOWN

    @property
    def _ask_instead(self) -> str:
        return "result.agree, or call verify"

    def _headline(self) -> str:
        if self.mismatches:
            outcome = "DISAGREE"
        else:
            outcome = "AGREE" if self.agree else "UNKNOWN"
        subject = self.code if self.n is None else self._subject(self.code, self.n)
        why = f": {self.reason}" if self.reason else ""
        return f"{outcome}: decoders and solvers on {subject}{why}"

    def _details(self) -> Details:
        if self.rho is None or not self.decoders:
            return []
        tried = (
            "all" if self.sets == self.total_sets else f"a random sample of {self.sets:,} of the"
        )
        most = count(self.rho, nouns_of(self._graph).node)
        details = [
            ("decoders", ", ".join(self.decoders)),
            ("codewords", f"{self.words} different ones from SAT and SMT, seed {self.seed}"),
            ("failures", f"{tried} {self.total_sets:,} sets of at most {most}"),
            ("ambiguous", some([node_set(cover) for cover in self.ambiguous], 12) or "none"),
        ]
        if self.basis is not None:
            details.append(("exhaustive", f"a basis of {count(self.basis, 'word')} on every set"))
        if self.located is not None:
            words = count(self.located, "word")
            details.append(("located", f"{words} with corrupted {nouns_of(self._graph).node}s"))
        shown = self.mismatches[:10]
        details += [("mismatch", text) for text in shown]
        if len(self.mismatches) > len(shown):
            details.append(("", f"... ({len(self.mismatches):,} in all)"))
        return details


def crosscheck(
    code: CodeLike,
    n: int | None = None,
    *,
    rho: int | None = None,
    samples: int = 2,
    seed: int = 0,
    sets: int | None = None,
    exhaustive: bool = False,
    decoders: Mapping[str, DecodeFunction] | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
    locate: bool = False,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    **matrix_options: Unpack[MatrixOptions],
) -> CrosscheckResult:
    """Erase nodes from `samples` codewords of each solver; decoders and solvers must agree.

    At most `sets` failure sets are tried. `decoders` adds your own, by name: each is called with
    the code, the matrix and the failed nodes, and behaves like `Decoder.decode`. With `locate`,
    nodes are also corrupted, and `decode` must locate the same ones as a solver.

    >>> result = crosscheck("c2", 4, samples=1)
    >>> result.agree, result.ambiguous
    (True, ((0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)))
    """
    code = with_model(code, graph, q, modulus, matrix_options)
    samples, seed = whole_number("samples", samples, 1, 10_000), whole_number("seed", seed, 0)
    sets = None if sets is None else whole_number("sets", sets, 1, 100_000)
    resources = Resources(job_count(jobs), None, progress)
    with time_limit(timeout):
        try:
            built = load_in_time(code, n)
        except Undecided as error:
            nothing = Comparison((), 0, 0, 0, None, (), (), str(error))
            return CrosscheckResult(name_of(code), n, rho, seed, False, **vars(nothing))
        require_data(built)
        rho = checked_rho(built, rho)
        tested = {**reference_decoders(built, rho), **(decoders or {})}
        found = compare(built, rho, tested, samples, seed, sets, exhaustive, resources, locate)
    agree = not found.mismatches and not found.reason
    return CrosscheckResult(built.name, built.n, rho, seed, agree, **vars(found), **about(built))
