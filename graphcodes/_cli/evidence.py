"""The commands that write, show and confirm evidence."""

import re
from itertools import product
from typing import Any

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import emit, output_name, tell, write
from graphcodes._cli.deciding import each_code, require_a_file_each
from graphcodes._cli.options import Argument, Option, command
from graphcodes._results.result import BAD_INPUT, UNKNOWN, worst
from graphcodes.codes.base.arguments import filled
from graphcodes.codes.base.errors import InputError, Undecided
from graphcodes.codes.base.files import note_input
from graphcodes.codes.loading.user_function import code_named


def _each_by_name(options: dict[str, Any]) -> list[dict[str, Any]]:
    given = {"arguments": options.pop("arguments")} if "arguments" in options else {}
    return each_code(None, given)


@command(
    Argument("files", "FILE...", "Certificates, folders from `prove`, or a solver's models."),
    Option(
        "--code CODE", "Require that it proves this code; a function takes p=5 r=4.", code_named
    ),
    Option("--expect VERDICT", "Require proved (default with --code) or refuted."),
    Option("--n -n N", "Require this number of nodes.", type=int),
    Option("--rho R", "Require this many failed nodes.", type=int),
    *o.FAILURES,
    Option("--cover NODES", "For a model: the cover that `export` was given.", o.nodes),
    Option("--checker COMMAND", "Replay a folder's proofs with this program."),
    *(o.timeout("Give up on a file after S seconds."), o.JOBS, o.JSON, *o.CODE_OPTIONS),
)
def check(files: tuple[str, ...], json: bool = False, **options: Any) -> int:
    """Confirm a certificate, a proof or a model, without any engine.

    graphcodes check c3.json
    graphcodes check c3-proofs --checker cake_lpr
    graphcodes check cadical.out --code c3 --n 7 --cover 0,1,3 --expect refuted
    """
    codes, statuses = _each_by_name(options), []
    for name in files:
        require_a_file_each(name, "certificate", codes)
    for name, chosen in product(files, codes):
        file = filled(name, chosen.get("arguments", {}))
        try:
            statuses.append(emit(graphcodes.check(file, **chosen, **options), json))
        except InputError as error:
            tell(f"error: {error}")
            statuses.append(BAD_INPUT)
        except Undecided as error:
            tell(f"unknown: {file}: {error}")
            statuses.append(UNKNOWN)
    return worst(statuses)


@command(
    *(o.CODE, o.SIZE, o.output("The file to write; - is standard output.", required=True)),
    o.file_format("A formula: dimacs, xcnf, smt2. The matrix: npy, npz, csv, mtx, alist, json."),
    o.RHO,
    Option("--cover NODES", "The formula for one failure set, like 0,1,3.", o.nodes),
    o.FAILED,
    Option("--proof FILE", "Also write a refutation: .lrat or .drat.", output_name),
    Option("--solver NAME", "Take the proof from this solver, like cadical195."),
    *(o.TIMEOUT, o.JSON, *o.CODE_OPTIONS),
)
def export(json: bool = False, **options: Any) -> int:
    """Write a formula for other solvers, or the parity-check matrix.

    graphcodes export c3 13 --format dimacs --cover 0,1,3 -o c3.cnf --proof c3.lrat
    graphcodes export c2 11 -o c2.npy
    """
    codes, statuses = _each_by_name(options), []
    for path in filter(None, (options["output"], options.get("proof"))):
        require_a_file_each(path, "output", codes)
    for chosen in codes:
        statuses.append(emit(result := graphcodes.export(**chosen, **options), json))
        for path in filter(None, (result.path, result.proof)):  # which no later one may replace
            note_input(path)
    return worst(statuses)


@command(
    *(o.CODE, o.SIZE, Option("--output -o FOLDER", "A new folder.", required=True)),
    Option("--format NAME", "lrat (default), drat or coq."),
    *(o.RHO, o.NO_SYMMETRY, o.TIMEOUT, o.JOBS, o.JSON, o.SYMMETRIES, *o.CODE_OPTIONS),
)
def prove(json: bool = False, **options: Any) -> int:
    """Write a proof for other checkers: clausal, or a theorem in Coq.

    graphcodes prove c3 101 -o c3-proofs
    graphcodes prove c2 7 --format drat --no-symmetry -o c2-proofs
    graphcodes prove c3 13 --format coq -o c3-coq
    """
    return emit(graphcodes.prove(**options), json)


@command(
    Argument("manifest", "[MANIFEST]", "A TOML file. Default: the baseline."),
    Option("--junit FILE", "Write a JUnit XML report.", output_name),
    Option("--run-python", "Run the functions that claims name as FILE.py:FUNCTION."),
    *(o.TOTAL_TIMEOUT, o.JOBS, o.JSON),
)
def regress(json: bool = False, **options: Any) -> int:
    """Recompute pinned claims, and fail if one no longer holds.

    graphcodes regress
    graphcodes regress claims.toml --junit report.xml
    """
    result = graphcodes.regress(**options)
    return emit(result, json, result.to_json()["cases"])


@command(
    Option("--check", "Have Coq confirm them; a few minutes."),
    Option("--export FOLDER", "Write the Coq sources to a new folder."),
    Option("--libraries", "With --check, recheck MathComp too; some minutes more."),
    *(o.TOTAL_TIMEOUT, o.JSON),
)
def theorems(json: bool = False, **options: Any) -> int:
    """List the theorems for all n, or check them in Coq.

    graphcodes theorems
    graphcodes theorems --check --export coq-sources
    """
    result = graphcodes.theorems(**options)
    shared = {"checked": result.checked, "coq": result.coq, "reason": result.reason}
    return emit(result, json, (each | shared for each in result.to_json()["theorems"]))


@command(
    *(o.CODE, o.SIZE, o.output(".svg, .png or .pdf.", required=True)),
    o.file_format("svg, png or pdf."),
    Option("--witness", "Draw a codeword that rho failed nodes hide."),
    *(o.RHO, *o.FAILURES, o.TIMEOUT, *o.CODE_OPTIONS),
)
def show(**options: Any) -> int:
    """Draw a code's check families, or a witness against it.

    graphcodes show c3 11 -o checks.svg
    graphcodes show c3 7 --witness -o witness.png
    """
    return emit(graphcodes.show(**options), as_json=False)


def _names(given: tuple[str, ...]) -> str | dict[str, str]:
    """One name alone is the whole text, unless a word without spaces stands before an =."""
    pairs = [re.fullmatch(r"([^=\s]+)=(.*)", text) for text in given]
    if len(given) == 1 and not pairs[0]:
        return given[0]
    if not all(pairs):
        raise InputError("with several names, write each as --name CODE=TEXT")
    return {pair[1]: pair[2] for pair in pairs if pair}


@command(
    *(Argument("results", "FILE", "What `search --out` wrote."), o.OUTPUT),
    o.file_format("html, csv, markdown or latex."),
    Option(
        "--name TEXT",
        "What to call the code. With several, repeat CODE=TEXT.",
        _names,
        multiple=True,
    ),
)
def report(**options: Any) -> int:
    """Turn a results file into one HTML page, or a table.

    graphcodes report c3.jsonl -o c3.html
    graphcodes report c3.jsonl --format latex --name "Construction 2"
    """
    result = graphcodes.report(**options)
    write([f"{result}\n" if result.path else result.text])
    return result._status
