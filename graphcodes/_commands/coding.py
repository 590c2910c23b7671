"""`encode` and `decode`; and `protect` and `recover`, which do the same for a weighted graph."""

import os
from collections.abc import Iterable, Sequence
from typing import IO, TYPE_CHECKING, Any, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from graphcodes._commands.command import command, take
from graphcodes._results.codeword import Codeword, Protected
from graphcodes.codes.base.clock import time_limit
from graphcodes.codes.base.errors import InputError, Undecided, UnsafeCode, one_of, whole_number
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.options import CodeAndLimits, MatrixOptions
from graphcodes.codes.base.output import require_new_folder
from graphcodes.codes.base.permissions import PRIVATE, Permissions, permissions_of
from graphcodes.codes.code.code import Code, checked_rho
from graphcodes.codes.coding import networks
from graphcodes.codes.coding.decoder import Edges, best_method, decoded_by
from graphcodes.codes.coding.encoder import Encoder
from graphcodes.codes.coding.erasure import erased_edges
from graphcodes.codes.coding.locator import explanations
from graphcodes.codes.coding.payloads import from_blocks, is_array
from graphcodes.codes.coding.protection import recovered, square
from graphcodes.codes.coding.shards.header import ShardCode
from graphcodes.codes.coding.shards.splitting import Data, all_of, opened, permissions_behind
from graphcodes.codes.constructions.names import working_code
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.labeling import numeric_array
from graphcodes.codes.graphs.topology import checked_nodes
from graphcodes.codes.loading.load import load, on_nodes
from graphcodes.codes.loading.spec import CodeLike, CodeSpec, optional_spec
from graphcodes.codes.loading.word_file import WordFile, read_message

if TYPE_CHECKING:
    from graphcodes._results.shards import Shards


@overload
def encode(code: CodeLike, n: int | None = ..., *, shards: PathLike, **more: Any) -> "Shards": ...
@overload
def encode(code: CodeLike, n: int | None = ..., **more: Any) -> Codeword: ...
@command  # type: ignore[misc]
def encode(
    code: CodeLike,
    n: int | None = None,
    *,
    message: ArrayLike | bytes | PathLike | None = None,
    seed: int | None = None,
    data: Data | None = None,
    shards: PathLike | None = None,
    rho: int | None = None,
    **options: Unpack[CodeAndLimits],
) -> "Codeword | Shards":
    """Encode a `message` or some `data` as a word, or `data` as a folder of `shards`.

    A message is labels or rows of labels, in an array or a file. Data is `bytes`, the name of a
    file, or a file that is open for reading bytes; it may have any length, and gets a checksum.
    Without either, the message is random, from `seed`. For many messages, or for arrays of other
    numbers, keep an `Encoder`.

    Data is encoded only once the code is proved to correct `rho` failures, by default its own
    number. Otherwise this raises `UnsafeCode`, or `Undecided` if the proof takes over `timeout`
    seconds. For a message, that holds only if you give `rho`.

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
    built = load(take(CodeSpec, options, source=code), n)
    if data is None and isinstance(message, bytes | bytearray | memoryview):
        data = bytes(message)
    if data is None:
        if rho is not None:
            _proved_rho(built, rho, options)
        return _encoded_message(built, message, seed)
    with opened(data) as file:
        if shards is None:
            _proved_rho(built, rho, options)
            return _encoded(built, Encoder(built).pack(all_of(file)), permissions_behind(file))
        from graphcodes._commands.shards import encode_shards

        prepared = ShardCode(built)
        require_new_folder(shards)
        return encode_shards(prepared, file, shards, _proved_rho(built, rho, options))


def _encoded_message(code: Code, message: Any, seed: int | None) -> Codeword:
    encoder, limit = Encoder(code), None if message is None else PRIVATE
    if isinstance(message, str | os.PathLike):
        limit = permissions_of(message)
        message = read_message(message, encoder.dimension, code.field)
    elif message is None:
        chance = np.random.default_rng(seed)
        message = chance.integers(code.q, size=encoder.dimension, dtype=code.field.dtype)
    return _encoded(code, encoder._encode_labels(message), limit)


def _encoded(code: Code, word: Symbols, limit: Permissions | None) -> Codeword:
    return Codeword.of(code, method="systematic", matrix=word, _code=code, _limit=limit)


def _proved_rho(code: Code, rho: int | None, options: CodeAndLimits) -> int:
    from graphcodes.checkers.decide import corrects  # both are slow to import
    from graphcodes.checkers.run import Run

    rho = checked_rho(code, rho)
    subject, failure = f"{code.name} {code.graph.size_text()}", Failures(rho).text(code.graph)
    try:
        with time_limit(options.get("timeout")):
            if corrects(code, rho, take(Run, options)):
                return rho
    except Undecided as error:
        raise Undecided(f"whether {subject} corrects {failure}: {error}") from None
    other = working_code(code.n, rho) if code.has_default_model else None
    advice = f"; {other} does" if other else "; verify shows one that it fails on"
    raise UnsafeCode(f"{subject} does not correct {failure}, so nothing was encoded{advice}")


@overload
def decode(code: PathLike | Sequence[PathLike], word: None = ..., **more: Any) -> "Shards": ...
@overload
def decode(code: CodeLike, word: ArrayLike | PathLike, **more: Any) -> Codeword: ...
@command  # type: ignore[misc]
def decode(
    code: CodeLike | Sequence[PathLike],
    word: ArrayLike | PathLike | None = None,
    *,
    failed: Iterable[int] = (),
    edges: Edges = (),
    method: str = "auto",
    locate: bool = False,
    data_out: PathLike | IO[bytes] | None = None,
    repair: bool = False,
    digest: str | None = None,
    into: PathLike | Sequence[PathLike] | None = None,
    force: bool = False,
    **options: Unpack[CodeAndLimits],
) -> "Codeword | Shards":
    """Restore a word with `decode(code, word)`, or a folder of shards with `decode(folder)`.

    A word is a file, or an array as `Encoder` makes it. The edges at the `failed` nodes, the
    further `edges` and a file's ? cells are restored. With `locate`, so are those at corrupted
    nodes, which the result names. `method` is paper, algebraic, general, or auto for the first of
    those that applies. For many words with one erasure, keep a `Decoder`.

    A folder is checked, with its subfolders, and so is a list of folders. The data goes to
    `data_out`, a file's name or a file that is open for writing bytes. `repair` rewrites the bad
    shards, and the result's `whole` says whether that could be done for all. `into` is a folder for
    the shards of a lost node, or a list with one for each. If the folders hold the shards of
    several files, `digest` says which is meant.

    Either way, this raises `DecodeError` rather than guess. Neither `data_out` nor the word's
    `save` replaces a file with other content, unless `force` is given.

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
        has_model = take(CodeSpec, options) != CodeSpec()
        if not are_folders or has_model or list(failed) or lost or locate:
            raise InputError(
                "a folder of shards says by itself what its code is and what has failed, so it "
                "takes no options for those; and a code needs a word to decode"
            )
        if into is not None and not repair:
            raise InputError("into (--into) is for a repair")
        targets = [into] if isinstance(into, str | os.PathLike) else list(into or ())
        return decode_shards(folders, data_out, repair, digest, targets, force)
    if isinstance(word, str | os.PathLike) and os.path.isdir(word):
        raise InputError(
            f"{word} is a folder: shards name their own code, so leave it out. "
            "Several folders go in one list"
        )
    spec = take(CodeSpec, options, source=code)
    if data_out is not None or repair or (digest, into) != (None, None):
        raise InputError("data_out, repair, digest and into are for a folder of shards")
    return _decoded_word(spec, word, failed, lost, method, locate, force)


def _decoded_word(
    spec: CodeSpec,
    word: Any,
    failed: Iterable[int],
    lost: list[Any],
    method: str,
    locate: bool,
    force: bool,
) -> Codeword:
    limit = PRIVATE
    if isinstance(word, str | os.PathLike):
        file, limit = WordFile(word), permissions_of(word)
        n = file.rows(spec.field) if spec.is_family else None
        built = on_nodes(load(spec, n), n)
        word, failed, marked = file.received(built.graph, built.field, failed, lost)
        lost += marked
    else:
        n = _rows_of(word) if spec.is_family else None
        built = on_nodes(load(spec, n), n)
    nodes = checked_nodes("failed", failed, built.n, built.graph.nouns.node)
    if nodes:
        built.graph.require_own_numbers("failed")
    found = corrupted = None
    erased = nodes
    if locate:
        found = tuple(explanations(built, word, nodes, erased_edges(built.graph, nodes, lost)))
        corrupted = tuple(v for v in found[0] if all(v in other for other in found))
        erased = tuple(sorted(nodes + found[0]))
    if method == "auto":
        method = "general" if lost else best_method(built, len(erased), np.ndim(word) == 2)
    matrix = decoded_by(built, word, erased, lost, method)
    return Codeword.of(
        built,
        method=method,
        failed=nodes,
        matrix=matrix,
        corrupted=corrupted,
        explanations=found,
        _code=built,
        _limit=limit,
        _force=force,
    )


def _rows_of(word: Any) -> int:
    shape = (np.asarray(word) if is_array(word) else numeric_array("the word", word)).shape
    if len(shape) < 2:
        raise InputError(f"a labeling matrix has shape (n, n) or (n, n, B), not {shape}")
    return int(shape[0])


@command
def protect(
    graph: Any,
    *,
    rho: int | None = None,
    code: CodeLike | None = None,
    directed: bool | None = None,
    **options: Unpack[MatrixOptions],
) -> Protected:
    """Add the fewest spare nodes with which a graph survives the failure of any rho nodes.

    `graph` is a (k, k, ...) array of any fixed-size dtype, or a NetworkX Graph or DiGraph, whose
    nodes are numbered in their order. Without a `code`, it is `field:rho`. The code is directed if
    the array is not symmetric bit for bit, or if `directed` says so.

    >>> import numpy as np
    >>> weights = np.array([[0.0, 2.5, 0.1], [2.5, 0.0, np.inf], [0.1, np.inf, 7.0]])
    >>> kept = protect(weights, rho=2)
    >>> damaged = kept.matrix.copy()
    >>> damaged[[0, 2]] = damaged[:, [0, 2]] = np.nan
    >>> kept.n, kept.recover(damaged, failed=[0, 2]).tobytes() == weights.tobytes()
    (5, True)
    """
    from graphcodes.proofs.protecting import protected_word  # slow, and `recover` does without

    spec = optional_spec(code, options)
    graph_type = type(graph) if networks.is_network(graph) else None
    if graph_type:
        weights = networks.matrix_of(graph)
        directed = graph.is_directed() or directed
    else:
        weights = square(graph.toarray() if hasattr(graph, "toarray") else graph)
    protection, survived, word = protected_word(weights, spec, rho, directed)
    built = protection.code
    return Protected(
        built.name,
        built.n,
        len(weights),
        survived,
        from_blocks(word, weights, 2),
        built,
        graph_type,
        directed=not built.graph.mirrored,
        checksum=protection.checksum(word),
    )


@command
def recover(
    code: CodeLike,
    matrix: ArrayLike,
    *,
    nodes: int,
    failed: Iterable[int] = (),
    into: Any = None,
    directed: bool | None = None,
    checksum: str | None = None,
    **options: Unpack[MatrixOptions],
) -> Any:
    """The weights among the first `nodes` nodes of a matrix from `protect`, bit for bit.

    `directed` and `checksum` are those of its result. For a NetworkX graph, `into` is its class.
    Raises `DecodeError` if too much was lost, or if the weights fail the `checksum` or the one
    that the matrix carries itself where its code has room. After a failure, it needs one of
    the two.
    """
    spec = take(CodeSpec, options, source=code)
    weights = recovered(spec, matrix, nodes, failed, directed, checksum)
    return weights if into is None else networks.fill_network(into(), weights)
