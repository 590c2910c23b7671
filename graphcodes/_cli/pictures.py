"""The commands that draw."""

import re
from typing import Annotated

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import bar, emit, write
from graphcodes._cli.parameters import Argument, Option
from graphcodes.codes.base.errors import InputError


def show(
    code: o.Code,
    output: Annotated[str, o.output_file("--output", "-o", help=".svg, .png or .pdf.")],
    n: o.Size = None,
    format: Annotated[
        str | None, Option(metavar="NAME", help="svg, png or pdf. Default: by suffix.")
    ] = None,
    witness: Annotated[
        bool, Option("--witness", help="Draw a codeword that rho failed nodes hide.")
    ] = False,
    rho: o.Rho = None,
    failed: o.Failed = None,
    plus: o.Plus = 0,
    avoidable: o.Avoidable = False,
    timeout: o.Timeout = None,
) -> int:
    """Draw a code's check families, or a witness against it.

    graphcodes show c3 11 -o checks.svg
    graphcodes show c3 7 --witness -o witness.png
    """
    picture = graphcodes.show(
        code,
        n,
        output=output,
        format=format,
        witness=witness,
        rho=rho,
        failed=failed,
        plus=plus,
        avoidable=avoidable,
        timeout=timeout,
        progress=bar,
    )
    return emit(picture, as_json=False)


def report(
    results: Annotated[str, Argument(metavar="FILE", help="What `search --out` wrote.")],
    output: o.OptionalOutput = None,
    format: Annotated[
        str | None, Option(metavar="NAME", help="html, csv, markdown or latex. Default: by suffix.")
    ] = None,
    name: Annotated[
        list[str] | None,
        Option(metavar="TEXT", help="What to call the code. With several, repeat CODE=TEXT."),
    ] = None,
) -> int:
    """Turn a results file into one HTML page, or a table.

    graphcodes report c3.jsonl -o c3.html
    graphcodes report c3.jsonl --format latex --name "Construction 2"
    """
    result = graphcodes.report(results, output=output, format=format, name=_names(name or []))
    if output is None:
        write([result.text])
    else:
        emit(result, as_json=False)
    return result._status


def _names(given: list[str]) -> str | dict[str, str]:
    """One name alone is the whole text, unless a word without spaces stands before an =."""
    pairs = [re.fullmatch(r"([^=\s]+)=(.*)", text) for text in given]
    if len(given) == 1 and not pairs[0]:
        return given[0]
    if not all(pairs):
        raise InputError("with several names, write each as --name CODE=TEXT")
    return {pair[1]: pair[2] for pair in pairs if pair}
