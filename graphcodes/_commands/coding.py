"""`encode` and `decode`."""

import os
from collections.abc import Iterable, Sequence
from typing import IO, TYPE_CHECKING, Any, Unpack, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from graphcodes._commands.codeword import Codeword
from graphcodes._render.result import about
from graphcodes.codes.base.errors import InputError, one_of, warn, whole_number
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.progress import Progress, silent
from graphcodes.codes.code.code import Code, checked_rho
from graphcodes.codes.coding.dtypes import is_array
from graphcodes.codes.coding.encoder import Encoder
from graphcodes.codes.coding.erasure import erased_edges
from graphcodes.codes.coding.locator import explanations
from graphcodes.codes.coding.methods import Edges, best_method, decoded_by
from graphcodes.codes.coding.sources import Data, all_of, opened
from graphcodes.codes.constructions.names import working_code
from graphcodes.codes.formats.word_file import WordFile, read_message
from graphcodes.codes.graphs.edges import checked_nodes
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.labeling import numeric_array
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.loading.load import (
    CodeLike,
    is_family,
    load_code,
    on_nodes,
    request_of,
    with_model,
)
from graphcodes.codes.loading.model import Modulus
from graphcodes.codes.loading.reading_choices import MatrixOptions, require_no_choices

if TYPE_CHECKING:
    from graphcodes._commands.shards import Shards


@overload
def encode(code: CodeLike, n: int | None = ..., *, shards: PathLike, **more: Any) -> "Shards": ...
@overload
def encode(code: CodeLike, n: int | None = ..., **more: Any) -> Codeword: ...
def encode(  # type: ignore[misc]
    code: CodeLike,
    n: int | None = None,
    *,
    message: ArrayLike | bytes | PathLike | None = None,
    seed: int | None = None,
    data: Data | None = None,
    shards: PathLike | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    progress: Progress = silent,
    **matrix_options: Unpack[MatrixOptions],
) -> "Codeword | Shards":
    """Encode a `message` or some `data` as a word, or `data` as a folder of `shards`.

    A message is labels or rows of labels, in an array or a file. Data is `bytes`, the name of a
    file, or a file that is open for reading bytes; it may have any length, and gets a checksum.
    Without either, the message is random, from `seed`. For many messages, or for arrays of other
    numbers, keep an `Encoder`.

    >>> encode("c2", 5, message=[1, 0, 1, 1, 0, 0]).message().tolist()
    [1, 0, 1, 1, 0, 0]
    >>> encode("c2", 5, data=b"any length").data()
    b'any length'
    """
    if message is not None and data is not None:
        raise InputError("give a message or data, not both")
    if seed is not None:
        if message is not None or data is not None:
            raise InputError("a seed is for a random message; give a message or a seed, not both")
        whole_number("seed", seed, 0)
    if shards is not None and data is None:
        raise InputError("shards need data (--data FILE)")
    built = load_code(with_model(code, graph, q, modulus, matrix_options), n)
    survives = _known_failures(built)
    if data is not None:
        with opened(data) as file:
            if shards is not None:
                from graphcodes._commands.shards import encode_shards

                return encode_shards(built, file, shards, progress, survives)
            message = all_of(file)
    encoder = Encoder(built)
    if isinstance(message, str | os.PathLike):
        message = read_message(message, encoder.dimension, built.field)
    elif message is None:
        chance = np.random.default_rng(seed)
        message = chance.integers(built.q, size=encoder.dimension, dtype=built.field.dtype)
    is_data = isinstance(message, bytes | bytearray | memoryview)
    word = encoder.pack(message) if is_data else encoder._encode_labels(message)
    return Codeword(built.name, built.n, "systematic", (), word, built, **about(built))


def _known_failures(code: Code) -> int | None:
    """The code's usual number of failures if it is known to correct them. Otherwise this warns."""
    from graphcodes.proofs.coverage import known_to_correct  # slow to import

    if code.default_rho is None:
        return None
    rho = checked_rho(code, None)
    corrects = known_to_correct(code, rho)
    if corrects:
        return rho
    subject, failure = f"{code.name} {code.graph.size_text()}", Failures(rho).text(code.graph)
    if corrects is None:
        doubt = f"{subject} is not known to correct {failure} (verify decides it)"
    else:
        doubt = f"{subject} does not correct {failure}"
    if code.has_default_model and (other := working_code(code.n, rho)):
        doubt += f"; {other} does"
    warn(doubt)
    return None


@overload
def decode(code: PathLike | Sequence[PathLike], word: None = ..., **more: Any) -> "Shards": ...
@overload
def decode(code: CodeLike, word: ArrayLike | PathLike, **more: Any) -> Codeword: ...
def decode(  # type: ignore[misc]
    code: CodeLike | Sequence[PathLike],
    word: ArrayLike | PathLike | None = None,
    *,
    failed: Iterable[int] = (),
    edges: Edges = (),
    method: str = "auto",
    locate: bool = False,
    data_out: PathLike | IO[bytes] | None = None,
    repair: bool = False,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    progress: Progress = silent,
    **matrix_options: Unpack[MatrixOptions],
) -> "Codeword | Shards":
    """Restore a word with `decode(code, word)`, or a folder of shards with `decode(folder)`.

    A word is a file, or an array as `Encoder` makes it. The edges at the `failed` nodes, the
    further `edges` and a file's ? cells are restored. With `locate`, so are those at corrupted
    nodes, which the result names. `method` is paper, algebraic, general, or auto for the first of
    those that applies. For many words with one erasure, keep a `Decoder`.

    A folder is checked, with its subfolders, and so is a list of folders. The data goes to
    `data_out`, a file's name or a file that is open for writing bytes. `repair` rewrites the bad
    shards, and the result's `whole` says whether that could be done for all.

    Either way, this raises `DecodeError` rather than guess.

    >>> word = encode("c3", 11, seed=1).matrix
    >>> received = word.copy()
    >>> received[[2, 5, 6]] = received[:, [2, 5, 6]] = 0
    >>> bool((decode("c3", received, failed=[2, 5, 6]).matrix == word).all())
    True
    """
    one_of("method", method, ("auto", "paper", "algebraic", "general"))
    lost = list(edges)
    if word is None:
        from graphcodes._commands.shards import decode_shards

        folders: list[Any] = list(code) if isinstance(code, list | tuple) else [code]
        are_folders = folders and all(isinstance(each, str | os.PathLike) for each in folders)
        has_model = any(option is not None for option in (graph, q, modulus))
        if not are_folders or has_model or list(failed) or lost or locate:
            raise InputError(
                "a folder of shards says by itself what its code is and what has failed, so it "
                "takes no options for those; and a code needs a word to decode"
            )
        require_no_choices(matrix_options, "not for a folder of shards")
        return decode_shards(folders, data_out, repair, progress)
    if isinstance(word, str | os.PathLike) and os.path.isdir(word):
        raise InputError(
            f"{word} is a folder: shards name their own code, so leave it out. "
            "Several folders go in one list"
        )
    code = with_model(cast("CodeLike", code), graph, q, modulus, matrix_options)
    if data_out is not None or repair:
        raise InputError("data_out and repair are for a folder of shards; a word has .data()")

    if isinstance(word, str | os.PathLike):
        file = WordFile(word)
        n = file.rows(request_of(code).model.field) if is_family(code) else None
        built = on_nodes(load_code(code, n), n)
        word, failed, marked = file.received(built.graph, built.field, failed)
        lost += marked
    else:
        n = _rows_of(word) if is_family(code) else None
        built = on_nodes(load_code(code, n), n)
    nodes = checked_nodes("failed", failed, built.n, built.graph.nouns.node)
    found = corrupted = None
    erased = nodes
    if locate:
        found = tuple(explanations(built, word, nodes, erased_edges(built.graph, nodes, lost)))
        corrupted = tuple(v for v in found[0] if all(v in other for other in found))
        erased = tuple(sorted(nodes + found[0]))
    if method == "auto":
        method = "general" if lost else best_method(built, len(erased), np.ndim(word) == 2)
    matrix = decoded_by(built, word, erased, lost, method)
    return Codeword(
        built.name, built.n, method, nodes, matrix, built, corrupted, found, **about(built)
    )


def _rows_of(word: Any) -> int:
    shape = (np.asarray(word) if is_array(word) else numeric_array("the word", word)).shape
    if len(shape) < 2:
        raise InputError(f"a labeling matrix has shape (n, n) or (n, n, B), not {shape}")
    return int(shape[0])
