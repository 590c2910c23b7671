"""The commands that put a code to work."""

import os
from typing import Annotated, Any

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import bar, emit, tell, tell_reading, write, write_json
from graphcodes._cli.deciding import each_size
from graphcodes._cli.parameters import Argument, Option
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.outcome import OK, REFUTED, worst
from graphcodes.codes.base.output import require_writable


def _file_of(code: str, n: int | None = None) -> str | None:
    from graphcodes.codes.loading.load import file_of

    return file_of(code, n)


def _deliver(
    word: "graphcodes.Codeword",
    output: str | None,
    as_json: bool,
    message: str | None = None,
    data: str | None = None,
) -> None:
    from graphcodes.codes.formats.word_file import NO_TEXT

    carried = None
    if data:
        carried = word.data()
    elif message:
        carried = word.message()
    is_printed = output is None and not (as_json or data)
    if (is_printed and not word._is_text()) or (as_json and word.matrix.dtype.kind not in "biuf"):
        raise InputError(f"{NO_TEXT}; give -o")
    word._save(output, carried, data or message)
    if as_json:
        emit(word, as_json)
    else:
        _report(word, output, data)


def _report(word: "graphcodes.Codeword", output: str | None, data: str | None) -> None:
    """Say what was written. A word that went to no file is printed."""
    from graphcodes.codes.formats.word_file import word_lines

    graph, field = word._code.graph, word._code.field
    tell_reading(word, word.code)
    if word.explanations:
        tell(f"corrupted {graph.nouns.node}s: {word._located()}")
    if data:
        tell(f"wrote the data, which passes its checksum, to {data}")
    elif output is None:
        write(word_lines(word.matrix, graph, field))
    else:
        tell(f"wrote {word._headline()}, to {output}")
        if word.failed and word.matrix.ndim > len(graph.shape) and not word._is_packed():
            tell("no checksum was found in it, so a wrong label or a wrong code may go unnoticed")


def encode(
    code: o.Code,
    n: o.Size = None,
    message: Annotated[
        str | None, Option(metavar="FILE", help="The message: its labels as text, or .npy.")
    ] = None,
    data: Annotated[
        str | None,
        Option(metavar="FILE", help="Encode this file's bytes; - is standard input."),
    ] = None,
    random: Annotated[bool, Option("--random", help="Encode a random message.")] = False,
    seed: o.Seed = None,
    shards: Annotated[
        str | None, Option(metavar="FOLDER", help="Write --data here, as a file for each edge.")
    ] = None,
    rho: o.Rho = None,
    timeout: Annotated[
        float | None, Option(metavar="S", help="Give up on verifying the code after S seconds.")
    ] = None,
    output: o.OptionalOutput = None,
    json: o.Json = False,
) -> int:
    """Encode a file as shards, or a message as a labeling matrix.

    graphcodes encode field:3 12 --data photo.jpg --shards photo
    graphcodes encode c2 11 --random --seed 1 -o word.csv
    graphcodes encode c3 13 --message bits.txt -o word.npy
    """
    if [random, message is not None, data is not None].count(True) != 1:
        raise InputError("give exactly one of --message FILE, --data FILE and --random")
    if shards is not None and output is not None:
        raise InputError("give --shards FOLDER or -o FILE, not both")
    if data is not None and shards is None and output is None and not json:
        raise InputError("--data needs --shards FOLDER, or for one word a .npy file; give -o")
    require_writable(output, _file_of(code, n), message, None if data == "-" else data)
    made = graphcodes.encode(
        code,
        n,
        message=message,
        data=data,
        seed=seed,
        shards=shards,
        rho=rho,
        timeout=timeout,
        progress=bar,
    )
    if shards is not None:
        return emit(made, json)
    _deliver(made, output, json)
    return OK


def decode(
    code: Annotated[
        str, Argument(metavar="CODE|FOLDER", help="The word's code, or a folder of shards.")
    ],
    file: Annotated[
        str | None,
        Argument(metavar="FILE", help="A labeling matrix; ? is erased. Left out with a folder."),
    ] = None,
    more: Annotated[
        list[str] | None,
        Argument(
            metavar="FOLDER", help="More folders of the same shards, such as one on each disk."
        ),
    ] = None,
    failed: Annotated[
        str | None,
        Option(metavar="NODES", help="Failed nodes, like 2,5, counted from 0.", listed=True),
    ] = None,
    locate: Annotated[
        bool, Option("--locate", help="Also find and restore nodes that hold wrong labels.")
    ] = False,
    method: Annotated[
        str, Option(metavar="NAME", help="auto, paper, algebraic or general.")
    ] = "auto",
    message: Annotated[
        str | None, o.output_file("--message-out", help="Also write the message here.")
    ] = None,
    data: Annotated[
        str | None,
        o.output_file("--data-out", help="Write what `encode --data` took. For a folder, as -o."),
    ] = None,
    repair: Annotated[bool, Option("--repair", help="Rewrite the folder's bad shards.")] = False,
    check: Annotated[
        bool, Option("--check", help="Only say which shards are bad; status 1 if any is.")
    ] = False,
    digest: Annotated[
        str | None, Option(metavar="D", help="Which data is meant, if there are shards of several.")
    ] = None,
    into: Annotated[
        list[str] | None,
        Option(metavar="FOLDER", help="Where a repair puts a lost node's shards. May be repeated."),
    ] = None,
    force: Annotated[bool, Option("--force", help="Replace a file with other content.")] = False,
    output: o.OptionalOutput = None,
    json: o.Json = False,
) -> int:
    """Restore a file from its shards, or a word with erased edges.

    graphcodes decode photo -o photo.jpg
    graphcodes decode disk1/photo disk2/photo disk3/photo --repair
    graphcodes decode c2 word.csv --failed 2,5
    graphcodes decode c3 damaged.csv --locate -o word.csv
    """
    nodes = o.node_list("--failed", failed) or ()
    names = [code, *([] if file is None else [file]), *(more or ())]
    if _are_folders(names):
        if output and data:
            raise InputError("for a folder, -o and --data-out are the same; give one")
        data = data or output
        if message or method != "auto" or check == bool(data or repair):
            raise InputError("for a folder, give --data-out FILE, --repair or both, or --check")
        options = {"failed": nodes, "locate": locate, "data_out": data, "repair": repair}
        return _decode_folders(
            names, json, **options, digest=digest, into=into or None, force=force
        )
    if file is None:
        raise InputError(f"{code} is no folder of shards; a CODE needs a FILE to decode")
    if more:
        files = [name for name in map(str, names) if os.path.isfile(name)]
        other = files[0] if files else code
        raise InputError(f"{other} is no folder; give folders of shards, or a CODE and one FILE")
    if os.path.isdir(file):
        raise InputError(f"{file} is a folder: shards name their own code, so leave it out")
    if repair or check or digest or into:
        raise InputError("--repair, --check, --digest and --into are for a folder of shards")
    if message and data:
        raise InputError("give --message-out or --data-out, not both")
    require_writable(output, _file_of(code), file, message, data)
    require_writable(message or data, _file_of(code), file)
    try:
        word = graphcodes.decode(
            code, file, failed=nodes, method=method, locate=locate, force=force
        )
        _deliver(word, output, json, message, data)
    except InputError:
        raise
    except graphcodes.DecodeError as error:
        _explain(error, code, file)
        return REFUTED
    return OK


def _explain(error: Exception, code: str, file: str) -> None:
    tell(f"cannot decode {file}: {error}")
    if isinstance(error, graphcodes.AmbiguousErasure):
        tell(f"two codewords that fit differ in the labels of {error._where}")
        tell(f"more was lost than {code} can restore")
    elif isinstance(error, graphcodes.InconsistentWord):
        tell(f"a label is wrong, a failed node was not named, or the word is not of {code}")


def _are_folders(names: list[str]) -> bool:
    """Some may be gone, as a failed disk is. A folder may also have the name of a code."""
    from graphcodes.codes.constructions.names import family_named

    if not isinstance(names[0], str):  # it has options for a code, or it is a function
        return len(names) == 1 and os.path.isdir(str(names[0]))
    are_there = [os.path.isdir(name) for name in names]
    if all(are_there):
        return True
    is_word = any(os.path.exists(name) and not os.path.isdir(name) for name in names)
    has_code = len(names) == 2 and family_named(names[0]) is not None
    return any(are_there) and not (is_word or has_code)


def _decode_folders(folders: list[str], as_json: bool, **options: Any) -> int:
    try:
        found = graphcodes.decode(folders, progress=bar, **options)
    except graphcodes.DecodeError as error:
        return _lost(folders, error, as_json)
    return emit(found, as_json)


def _lost(folders: list[str], error: Exception, as_json: bool) -> int:
    from graphcodes._commands.shards import fault_lines

    faults = getattr(error, "faults", [])
    tell(f"cannot decode {' '.join(folders)}: {error}")
    if as_json:
        write_json([{"folder": folders[0], "error": str(error), "faults": [*map(vars, faults)]}])
    else:
        for problem, text in fault_lines(faults):
            tell(f"  {problem:<9}  {text}")
    return REFUTED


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
    locate: Annotated[
        bool, Option("--locate", help="Also corrupt nodes, and compare how they are located.")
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
            locate=locate,
            timeout=timeout,
            jobs=jobs,
            progress=bar,
        )
        statuses.append(emit(result, json))
    return worst(statuses)
