"""The commands that put a code to work."""

import os
from pathlib import Path
from typing import Annotated

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import FAULT, OK, REFUTED, UNKNOWN, bar, emit, tell, worst, write
from graphcodes._cli.deciding import each_size
from graphcodes._cli.parameters import Argument, Option
from graphcodes._results.result import edge_text
from graphcodes.codes.errors import InputError, whole_number
from graphcodes.codes.formats.files import reading, too_large_to_read
from graphcodes.codes.formats.output import require_writable
from graphcodes.codes.limits import MAX_ARRAY_BYTES


def _file_of(code: str, n: int | None = None) -> str | None:
    from graphcodes.codes.formats.load import file_of

    return file_of(code, n)


def _deliver(
    word: "graphcodes.Codeword",
    output: str | None,
    as_json: bool,
    message: str | None = None,
    data: str | None = None,
) -> None:
    from graphcodes.codes.formats.graph_file import graph_lines, write_word

    for path in (output, message, data):
        require_writable(path, word._code.source)
    carried = word.data() if data else word.message() if message else None
    if output is None and not (as_json or data) and word.matrix.ndim > 2:
        raise InputError("a word with blocks of bytes on its edges needs a .npy file; give -o")
    write_word(word.matrix, output, carried, data or message)
    if output and not output.lower().endswith(".npy") and (notice := too_large_to_read(output)):
        tell(notice)
    if word.reading and not as_json:
        tell(f"read {word.code} as {word.reading}")
    if as_json:
        emit(word, as_json)
    elif data:
        tell(f"wrote the data, which passes its checksum, to {data}")
    elif output is None:
        write(graph_lines(word.matrix))
    else:
        tell(f"wrote {word._headline()}, to {output}")


def encode(
    code: o.Code,
    n: o.Size = None,
    message: Annotated[
        str | None, Option(metavar="FILE", help="The message: text of 0 and 1, or .npy.")
    ] = None,
    data: Annotated[
        str | None,
        Option(metavar="FILE", help="Encode this file's bytes, of any length; needs -o FILE.npy."),
    ] = None,
    random: Annotated[bool, Option("--random", help="Encode a random message.")] = False,
    seed: o.Seed = None,
    output: o.OptionalOutput = None,
    json: o.Json = False,
) -> int:
    """Encode a message as a graph, and print its labeling matrix.

    graphcodes encode c2 11 --random --seed 1 -o word.csv
    graphcodes encode c3 13 --message bits.txt -o word.npy
    graphcodes encode c3 13 --data photo.jpg -o word.npy
    """
    if [random, message is not None, data is not None].count(True) != 1:
        raise InputError("give exactly one of --message FILE, --data FILE and --random")
    require_writable(output, _file_of(code, n), message, data)
    content: str | bytes | None = message
    if data is not None:
        with reading(data):
            whole_number("its size in bytes", os.path.getsize(data), 0, MAX_ARRAY_BYTES)
            content = Path(data).read_bytes()
    _deliver(graphcodes.encode(code, n, message=content, seed=seed), output, json)
    return OK


def decode(
    code: o.Code,
    file: Annotated[str, Argument(metavar="FILE", help="A labeling matrix; ? is erased.")],
    failed: Annotated[
        str | None,
        Option(metavar="NODES", help="Failed nodes, like 2,5, counted from 0.", listed=True),
    ] = None,
    method: Annotated[
        str, Option(metavar="NAME", help="auto, paper, algebraic or general.")
    ] = "auto",
    message: Annotated[
        str | None, o.output_file("--message-out", help="Also write the message here.")
    ] = None,
    data: Annotated[
        str | None,
        o.output_file("--data-out", help="Write what `encode --data` took, if it is whole."),
    ] = None,
    output: o.OptionalOutput = None,
    json: o.Json = False,
) -> int:
    """Restore the erased edges of a graph, and print its labeling matrix.

    graphcodes decode c2 word.csv --failed 2,5
    graphcodes decode c3 damaged.csv -o word.csv
    graphcodes decode field:3 word.npy --failed 2,5,9 --data-out photo.jpg
    """
    if message and data:
        raise InputError("give --message-out or --data-out, not both")
    require_writable(output, _file_of(code), message, data)  # the graph may be restored in place
    require_writable(message or data, _file_of(code), file)
    nodes = o.node_list("--failed", failed) or ()
    try:
        word = graphcodes.decode(code, file, failed=nodes, method=method)
        _deliver(word, output, json, message, data)
    except graphcodes.DecodeError as error:
        tell(f"cannot decode {file}: {error}")
        if isinstance(error, graphcodes.AmbiguousErasure):
            differs = (error.first != error.second).reshape(*error.first.shape[:2], -1).any(axis=2)
            edges = graphcodes.Graph.from_matrix(differs).edges
            tell(f"two codewords that fit differ on the edges {edge_text(edges)}")
            tell(f"more was lost than {code} can restore")
        elif isinstance(error, graphcodes.InconsistentWord):
            tell(f"a label is wrong, a failed node was not named, or the word is not of {code}")
        return REFUTED
    return OK


def crosscheck(
    code: o.Code,
    n: o.Sizes = None,
    rho: o.Rho = None,
    samples: Annotated[int, Option(metavar="K", help="Codewords from each solver.")] = 2,
    seed: o.Seed = 0,
    sets: Annotated[
        int | None, Option(metavar="M", help="Try at most M failure sets. Default: by size.")
    ] = None,
    exhaustive: Annotated[
        bool, Option("--exhaustive", help="Also decode a basis under every failure set.")
    ] = False,
    timeout: o.Timeout = None,
    jobs: o.Jobs = None,
    json: o.Json = False,
) -> int:
    """Check the decoders against solutions from SAT and SMT solvers.

    graphcodes crosscheck c2 11 --exhaustive
    graphcodes crosscheck c3 7 --samples 4 --seed 1
    """
    statuses = []
    for size in each_size(code, n, rho):
        result = graphcodes.crosscheck(
            code,
            size,
            rho=rho,
            samples=samples,
            seed=seed or 0,
            sets=sets,
            exhaustive=exhaustive,
            timeout=timeout,
            jobs=jobs,
            progress=bar,
        )
        emit(result, json)
        statuses.append(OK if result.agree else FAULT if result.mismatches else UNKNOWN)
    return worst(statuses)
