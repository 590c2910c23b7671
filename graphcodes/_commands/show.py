"""`show`: pictures of a code's checks and of a witness."""

import os
from base64 import b64encode
from dataclasses import dataclass
from html import escape
from typing import Any, Unpack

from graphcodes._render.drawing import figure_bytes, require_matplotlib, save_figure
from graphcodes._render.result import CodeResult, about
from graphcodes.checkers.decide import Decider
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.base.clock import Progress, silent, time_limit, under
from graphcodes.codes.base.errors import MAX_WITNESS_NODES, InputError, whole_number
from graphcodes.codes.base.files import PathLike, one_command
from graphcodes.codes.base.output import require_writable
from graphcodes.codes.formats.text_files import format_of
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.loading.asking import Asked, FailedSets, asked
from graphcodes.codes.loading.load import CodeLike, with_model
from graphcodes.codes.loading.model import Modulus
from graphcodes.codes.loading.reading_choices import MatrixOptions

MAX_FAMILY_CELLS = 50_000  # n^2 for each family of checks


@dataclass(frozen=True, repr=False)
class Picture(CodeResult):
    """A matplotlib `figure`, which was also written to `path` if there is one."""

    code: str
    n: int
    path: str | None
    figure: Any

    def to_json(self) -> dict[str, Any]:
        reading = {"reading": self.reading, "unused": list(self.unused)}
        return {"code": self.code, "n": self.n, "path": self.path, **reading}

    @property
    def _ask_instead(self) -> str:
        return "the result of verify"

    def _headline(self) -> str:
        picture = f"a picture of {self._subject(self.code, self.n)}"
        return f"wrote {picture} to {self.path}" if self.path else picture

    def _repr_html_(self) -> str:
        data = b64encode(figure_bytes(self.figure, "png", dpi=90)).decode()
        return f'<img alt="{escape(self._headline())}" src="data:image/png;base64,{data}">'


@one_command()
def show(
    code: CodeLike,
    n: int | None = None,
    *,
    output: PathLike | None = None,
    format: str | None = None,
    witness: bool = False,
    rho: int | None = None,
    timeout: float | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    progress: Progress = silent,
    failed: FailedSets = None,
    plus: int = 0,
    avoidable: bool = False,
    **matrix_options: Unpack[MatrixOptions],
) -> Picture:
    """Draw the check families, or with `witness` a codeword that rho failed nodes hide.

    `output` is a .svg, .png or .pdf file, unless `format` says which. Needs the extra `plot`.
    `failed`, `plus` and `avoidable` are as for `verify`.
    """
    require_matplotlib()
    question = asked(failed, plus, avoidable)
    if not witness and (rho is not None or timeout is not None or question != Asked()):
        raise InputError("rho, timeout, failed, plus and avoidable are only used to find a witness")
    kind = format_of(output or "picture.png", format, ("svg", "png", "pdf"), {})
    with time_limit(timeout) as deadline:
        built = load_in_time(with_model(code, graph, q, modulus, matrix_options), n)
    require_writable(output, built.source, *question.files)
    from graphcodes._render.checks_figure import families_figure
    from graphcodes._render.witness_figure import witness_figure

    if witness:
        whole_number("n in a picture of a witness", built.n, 1, MAX_WITNESS_NODES)
        with under(deadline):
            built, failures = question.of(built, rho)
            resources = Resources(job_count(None), None, progress)
            found = Decider(built, resources=resources).settle(failures)
        if found is None:
            raise InputError(f"there is no witness: the code corrects {failures.text(built.graph)}")
        figure = witness_figure(built, found)
    else:
        largest = int((MAX_FAMILY_CELLS / (built.default_rho or 1)) ** 0.5)
        whole_number("n in a picture of these checks", built.n, 1, largest)
        whole_number("the edges in a picture of checks", built.num_edges, 1, MAX_FAMILY_CELLS)
        figure = families_figure(built)
    if output is not None:
        save_figure(figure, output, kind)
    path = None if output is None else os.fspath(output)
    return Picture(built.name, built.n, path, figure, **about(built))
