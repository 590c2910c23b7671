"""The commands that put a code to work."""

import os
from typing import Any

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import emit, output_name, tell, tell_reading, write, write_json
from graphcodes._cli.options import Argument, Option, command
from graphcodes._results.result import OK, REFUTED
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.options import CodeOptions
from graphcodes.codes.base.output import require_writable
from graphcodes.codes.loading.user_function import code_named


def _deliver(
    word: "graphcodes.Codeword",
    output: str | None,
    as_json: bool,
    message: str | None = None,
    data: str | None = None,
) -> None:
    from graphcodes.codes.loading.word_file import NO_TEXT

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
    from graphcodes.codes.loading.word_file import word_lines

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


@command(
    *(o.CODE, o.SIZE),
    Option("--message FILE", "The message: its labels as text, or .npy."),
    Option("--data FILE", "Encode this file's bytes; - is standard input."),
    *(Option("--random", "Encode a random message."), o.SEED),
    Option("--shards FOLDER", "Write --data here, as a file for each edge."),
    *(o.RHO, o.timeout("Give up on verifying the code after S seconds.")),
    *(o.OUTPUT, o.JSON, *o.CODE_OPTIONS),
)
def encode(
    code: Any, output: str | None = None, random: bool = False, json: bool = False, **options: Any
) -> int:
    """Encode a file as shards, or a message as a labeling matrix.

    graphcodes encode field:3 12 --data photo.jpg --shards photo
    graphcodes encode c2 11 --random --seed 1 -o word.csv
    graphcodes encode c3 13 --message bits.txt -o word.npy
    """
    message, data, shards = map(options.get, ("message", "data", "shards"))
    if [random, message is not None, data is not None].count(True) != 1:
        raise InputError("give exactly one of --message FILE, --data FILE and --random")
    if shards is not None and output is not None:
        raise InputError("give --shards FOLDER or -o FILE, not both")
    if data is not None and shards is None and output is None and not json:
        raise InputError("--data needs --shards FOLDER, or for one word a .npy file; give -o")
    require_writable(output, message, None if data == "-" else data)
    made = graphcodes.encode(code, **options)
    if shards is not None:
        return emit(made, json)
    _deliver(made, output, json)
    return OK


def _all_nodes(lists: tuple[str, ...]) -> list[int]:
    return [node for text in lists for node in o.nodes(text)]


@command(
    Argument("code", "CODE|FOLDER", "The word's code, or a folder of shards.", code_named),
    Argument("file", "[FILE]", "A labeling matrix; ? is erased. Left out with a folder."),
    Argument("more", "[FOLDER...]", "More folders of the same shards, such as one on each disk."),
    Option("--failed NODES", "Failed nodes, like 2,5, counted from 0.", _all_nodes, multiple=True),
    Option("--locate", "Also find and restore nodes that hold wrong labels."),
    Option("--method NAME", "auto (default), paper, algebraic or general."),
    Option("--message-out FILE", "Also write the message here.", output_name),
    Option("--data-out FILE", "Write what `encode --data` took. For a folder, as -o.", output_name),
    Option("--repair", "Rewrite the folder's bad shards."),
    Option("--check", "Only say which shards are bad; status 1 if any is."),
    Option("--digest D", "Which data is meant, if there are shards of several."),
    Option(
        "--into FOLDER", "Where a repair puts a lost node's shards. May be repeated.", multiple=True
    ),
    Option("--force", "Replace a file with other content."),
    *(o.OUTPUT, o.JSON, *o.CODE_OPTIONS),
)
def decode(code: Any, file: str | None = None, json: bool = False, **options: Any) -> int:
    """Restore a file from its shards, or a word with erased edges.

    graphcodes decode photo -o photo.jpg
    graphcodes decode disk1/photo disk2/photo disk3/photo --repair
    graphcodes decode c2 word.csv --failed 2,5
    graphcodes decode c3 damaged.csv --locate -o word.csv
    """
    own = "more", "message_out", "data_out", "output", "check"
    more, message, data, output, check = (options.pop(name, None) for name in own)
    names = [code, *([] if file is None else [file]), *(more or ())]
    if _are_folders(names, is_code=bool(options.keys() & CodeOptions.__annotations__)):
        if output and data:
            raise InputError("for a folder, -o and --data-out are the same; give one")
        data = data or output
        if message or "method" in options or bool(check) == bool(data or "repair" in options):
            raise InputError("for a folder, give --data-out FILE, --repair or both, or --check")
        return _decode_folders(names, json, data_out=data, **options)
    if file is None:
        raise InputError(f"{code} is no folder of shards; a CODE needs a FILE to decode")
    if more:
        files = [name for name in map(str, names) if os.path.isfile(name)]
        other = files[0] if files else code
        raise InputError(f"{other} is no folder; give folders of shards, or a CODE and one FILE")
    if os.path.isdir(file):
        raise InputError(f"{file} is a folder: shards name their own code, so leave it out")
    if check or options.keys() & {"repair", "digest", "into"}:
        raise InputError("--repair, --check, --digest and --into are for a folder of shards")
    if message and data:
        raise InputError("give --message-out or --data-out, not both")
    require_writable(output, file, message, data)
    require_writable(message or data, file)
    try:
        word = graphcodes.decode(code, file, **options)
        _deliver(word, output, json, message, data)
    except InputError:
        raise
    except graphcodes.DecodeError as error:
        _explain(error, getattr(code, "__name__", code), file)
        return REFUTED
    return OK


def _explain(error: Exception, code: str, file: str) -> None:
    tell(f"cannot decode {file}: {error}")
    if isinstance(error, graphcodes.AmbiguousErasure):
        tell(f"two codewords that fit differ in the labels of {error._where}")
        tell(f"more was lost than {code} can restore")
    elif isinstance(error, graphcodes.InconsistentWord):
        tell(f"a label is wrong, a failed node was not named, or the word is not of {code}")


def _are_folders(names: list[Any], is_code: bool) -> bool:
    """Some may be gone, as a failed disk is. A folder may also have the name of a code."""
    from graphcodes.codes.constructions.names import family_named

    if is_code or callable(names[0]):
        return len(names) == 1 and os.path.isdir(str(names[0]))
    are_there = [os.path.isdir(name) for name in names]
    if all(are_there):
        return True
    is_word = any(os.path.exists(name) and not os.path.isdir(name) for name in names)
    has_code = len(names) == 2 and family_named(names[0]) is not None
    return any(are_there) and not (is_word or has_code)


def _decode_folders(folders: list[str], as_json: bool, **options: Any) -> int:
    from graphcodes._results.shards import fault_lines

    try:
        return emit(graphcodes.decode(folders, **options), as_json)
    except graphcodes.DecodeError as error:
        faults, cause = getattr(error, "faults", []), str(error)
    tell(f"cannot decode {' '.join(folders)}: {cause}")
    if as_json:
        write_json([{"folder": folders[0], "error": cause, "faults": [*map(vars, faults)]}])
    else:
        for problem, text in fault_lines(faults):
            tell(f"  {problem:<9}  {text}")
    return REFUTED
