"""The commands that write and confirm evidence."""

from typing import Annotated

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import bar, emit, tell
from graphcodes._cli.parameters import Argument, Option
from graphcodes.codes.base.errors import InputError, Undecided
from graphcodes.codes.base.outcome import BAD_INPUT, UNKNOWN, worst


def check(
    files: Annotated[
        list[str],
        Argument(metavar="FILE", help="Certificates, folders from `prove`, or a solver's models."),
    ],
    code: Annotated[
        str | None, Option("--code", metavar="CODE", help="Require that it proves this code.")
    ] = None,
    expect: Annotated[
        str | None,
        Option(metavar="VERDICT", help="Require proved (default with --code) or refuted."),
    ] = None,
    n: Annotated[
        int | None, Option("--n", "-n", metavar="N", help="Require this number of nodes.")
    ] = None,
    rho: Annotated[int | None, Option(metavar="R", help="Require this many failed nodes.")] = None,
    failed: o.Failed = None,
    plus: o.Plus = 0,
    avoidable: o.Avoidable = False,
    cover: Annotated[
        str | None, Option(metavar="NODES", help="For a model: the cover that `export` was given.")
    ] = None,
    checker: Annotated[
        str | None, Option(metavar="COMMAND", help="Replay a folder's proofs with this program.")
    ] = None,
    timeout: Annotated[
        float | None, Option(metavar="S", help="Give up on a file after S seconds.")
    ] = None,
    jobs: o.Jobs = None,
    json: o.Json = False,
) -> int:
    """Confirm a certificate, a proof or a model, without any engine.

    graphcodes check c3.json
    graphcodes check c3-proofs --checker cake_lpr
    graphcodes check cadical.out --code c3 --n 7 --cover 0,1,3 --expect refuted
    """
    nodes, statuses = o.node_list("--cover", cover), []
    for file in files:
        try:
            result = graphcodes.check(
                file,
                code=code,
                expect=expect,
                n=n,
                rho=rho,
                failed=failed,
                plus=plus,
                avoidable=avoidable,
                cover=nodes,
                checker=checker,
                timeout=timeout,
                jobs=jobs,
                progress=bar,
            )
        except InputError as error:
            tell(f"error: {error}")
            statuses.append(BAD_INPUT)
        except Undecided as error:
            tell(f"unknown: {file}: {error}")
            statuses.append(UNKNOWN)
        else:
            statuses.append(emit(result, json))
    return worst(statuses)


def export(
    code: o.Code,
    output: o.Output,
    n: o.Size = None,
    format: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="A formula: dimacs, xcnf, smt2. The matrix: npy, npz, csv, mtx, alist, json. "
            "Default: by suffix.",
        ),
    ] = None,
    rho: o.Rho = None,
    cover: o.Cover = None,
    failed: o.Failed = None,
    plus: o.Plus = 0,
    avoidable: o.Avoidable = False,
    count: o.Count = False,
    proof: Annotated[
        str | None, o.output_file(help="Also write a refutation: .lrat or .drat.")
    ] = None,
    solver: Annotated[
        str | None, Option(metavar="NAME", help="Take the proof from this solver, like cadical195.")
    ] = None,
    timeout: o.Timeout = None,
    json: o.Json = False,
) -> int:
    """Write a formula for other solvers, or the parity-check matrix.

    graphcodes export c3 13 --format dimacs --cover 0,1,3 -o c3.cnf --proof c3.lrat
    graphcodes export c2 11 -o c2.npy
    """
    result = graphcodes.export(
        code,
        n,
        output=output,
        format=format,
        rho=rho,
        failed=failed,
        plus=plus,
        avoidable=avoidable,
        count=count,
        cover=o.node_list("--cover", cover),
        proof=proof,
        solver=solver,
        timeout=timeout,
        progress=bar,
    )
    return emit(result, json)


def prove(
    code: o.Code,
    output: Annotated[str, Option("--output", "-o", metavar="FOLDER", help="A new folder.")],
    n: o.Size = None,
    format: Annotated[str, Option(metavar="NAME", help="lrat, drat or coq.")] = "lrat",
    rho: o.Rho = None,
    failed: o.Failed = None,
    plus: o.Plus = 0,
    avoidable: o.Avoidable = False,
    count: o.Count = False,
    no_symmetry: o.NoSymmetry = False,
    timeout: o.Timeout = None,
    jobs: o.Jobs = None,
    json: o.Json = False,
) -> int:
    """Write a proof for other checkers: clausal, or a theorem in Coq.

    graphcodes prove c3 101 -o c3-proofs
    graphcodes prove c2 7 --format drat --no-symmetry -o c2-proofs
    graphcodes prove c3 13 --format coq -o c3-coq
    """
    result = graphcodes.prove(
        code,
        n,
        output=output,
        format=format,
        rho=rho,
        failed=failed,
        plus=plus,
        avoidable=avoidable,
        count=count,
        symmetry=not no_symmetry,
        timeout=timeout,
        jobs=jobs,
        progress=bar,
    )
    return emit(result, json)


def regress(
    manifest: Annotated[
        str | None, Argument(metavar="MANIFEST", help="A TOML file. Default: the baseline.")
    ] = None,
    junit: Annotated[str | None, o.output_file(help="Write a JUnit XML report.")] = None,
    timeout: o.TotalTimeout = None,
    jobs: o.Jobs = None,
    json: o.Json = False,
) -> int:
    """Recompute pinned claims, and fail if one no longer holds.

    graphcodes regress
    graphcodes regress claims.toml --junit report.xml
    """
    result = graphcodes.regress(manifest, junit=junit, timeout=timeout, jobs=jobs, progress=bar)
    return emit(result, json, result.to_json()["cases"])


def theorems(
    check: Annotated[bool, Option("--check", help="Have Coq confirm them; a few minutes.")] = False,
    export: Annotated[
        str | None, Option(metavar="FOLDER", help="Write the Coq sources to a new folder.")
    ] = None,
    libraries: Annotated[
        bool, Option("--libraries", help="With --check, recheck MathComp too; some minutes more.")
    ] = False,
    timeout: o.TotalTimeout = None,
    json: o.Json = False,
) -> int:
    """List the theorems for all n, or check them in Coq.

    graphcodes theorems
    graphcodes theorems --check --export coq-sources
    """
    result = graphcodes.theorems(
        check=check, export=export, libraries=libraries, timeout=timeout, progress=bar
    )
    shared = {"checked": result.checked, "coq": result.coq, "reason": result.reason}
    return emit(result, json, (each | shared for each in result.to_json()["theorems"]))
