"""`show`: pictures of a code's checks and of a witness."""

import os
from dataclasses import replace
from typing import Unpack

from graphcodes._commands.command import command, take
from graphcodes._results.drawing import require_matplotlib, save_figure
from graphcodes._results.evidence import Picture
from graphcodes.checkers.decide import finished
from graphcodes.checkers.run import Run
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.task import FailureSpec
from graphcodes.codes.base.clock import time_limit, under
from graphcodes.codes.base.errors import MAX_WITNESS_NODES, InputError, whole_number
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.options import CodeAndFailures
from graphcodes.codes.base.output import format_of, require_writable
from graphcodes.codes.code.provenance import provenance
from graphcodes.codes.loading.spec import CodeLike, CodeSpec

MAX_FAMILY_CELLS = 50_000  # n^2 for each family of checks


@command
def show(
    code: CodeLike,
    n: int | None = None,
    *,
    output: PathLike | None = None,
    format: str | None = None,
    witness: bool = False,
    **options: Unpack[CodeAndFailures],
) -> Picture:
    """Draw the check families, or with `witness` a codeword that rho failed nodes hide.

    `output` is a .svg, .png or .pdf file, unless `format` says which. Needs the extra `plot`.
    """
    require_matplotlib()
    failures, run = take(FailureSpec, options), take(Run, options)
    if not witness and (run.timeout is not None or failures != FailureSpec()):
        raise InputError("rho, timeout, failed, plus and avoidable are only used to find a witness")
    kind = format_of(output or "picture.png", format, ("svg", "png", "pdf"), {})
    with time_limit(run.timeout) as deadline:
        built = load_in_time(take(CodeSpec, options, source=code), n)
    require_writable(output, provenance(built).source)
    from graphcodes._results.code_figures import families_figure, witness_figure

    if witness:
        whole_number("n in a picture of a witness", built.n, 1, MAX_WITNESS_NODES)
        with under(deadline):
            task = replace(failures.task(built), readings=None)  # a picture gives no verdict
            found = finished(task, run).witness
        if found is None:
            corrected = task.failures.text(built.graph)
            raise InputError(f"there is no witness: the code corrects {corrected}")
        figure = witness_figure(task.code, found)
    else:
        largest = int((MAX_FAMILY_CELLS / (built.default_rho or 1)) ** 0.5)
        whole_number("n in a picture of these checks", built.n, 1, largest)
        whole_number("the edges in a picture of checks", built.num_edges, 1, MAX_FAMILY_CELLS)
        figure = families_figure(built)
    if output is not None:
        save_figure(figure, output, kind)
    path = None if output is None else os.fspath(output)
    return Picture.of(built, path=path, figure=figure)
