"""`encode` and `decode`."""

import os
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from graphcodes._results.coding import Codeword
from graphcodes.codes.code import Code, checked_rho
from graphcodes.codes.coding import algebraic_decoder, paper_decoder
from graphcodes.codes.coding.decoder import Decoder
from graphcodes.codes.coding.encoder import Encoder
from graphcodes.codes.constructions.names import working_code
from graphcodes.codes.errors import InputError, one_of, warn, whole_number
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.graph_file import read_graph, read_message
from graphcodes.codes.formats.load import CodeLike, is_family, load_code
from graphcodes.codes.graphs.edges import checked_nodes
from graphcodes.codes.graphs.labeling import numeric_array
from graphcodes.proofs.coverage import known_to_correct


def encode(
    code: CodeLike,
    n: int | None = None,
    *,
    message: ArrayLike | bytes | PathLike | None = None,
    seed: int | None = None,
) -> Codeword:
    """Encode a message, given as bits, rows of bytes, `bytes` or a file.

    Without one, encode random bits from `seed`. For many messages, or for other arrays, keep
    an `Encoder`.

    >>> encode("c2", 5, message=[1, 0, 1, 1, 0, 0]).message().tolist()
    [1, 0, 1, 1, 0, 0]
    """
    if seed is not None:
        if message is not None:
            raise InputError("a seed is for a random message; give a message or a seed, not both")
        whole_number("seed", seed, 0)
    built = load_code(code, n)
    encoder = Encoder(built)
    if isinstance(message, str | os.PathLike):
        message = read_message(message, encoder.dimension)
    elif message is None:
        message = np.random.default_rng(seed).integers(2, size=encoder.dimension, dtype=np.uint8)
    _warn_unless_known(built)
    is_data = isinstance(message, bytes | bytearray | memoryview)
    word = encoder.pack(message) if is_data else encoder._encode_symbols(message)
    return Codeword(built.name, built.n, "systematic", (), word, built, reading=built.reading)


def _warn_unless_known(code: Code) -> None:
    if code.default_rho is None:
        return
    rho = checked_rho(code, None)
    if (corrects := known_to_correct(code, rho)) is not True:
        doubt = "is not known to correct" if corrects is None else "does not correct"
        other = working_code(code.n, rho)
        warn(
            f"{code.name} at n = {code.n} {doubt} every failure of {rho} nodes"
            + " (verify decides it)" * (corrects is None)
            + f"; {other} does" * bool(other)
        )


def decode(
    code: CodeLike,
    word: ArrayLike | PathLike,
    *,
    failed: Iterable[int] = (),
    edges: Iterable[Iterable[int]] = (),
    method: str = "auto",
) -> Codeword:
    """Restore the edges at the `failed` nodes, the further `edges`, and a file's ? cells.

    `word` is a graph file, or an array of shape (n, n) for bits or (n, n, B) for blocks of bytes.
    `method` is paper, algebraic, general, or auto for the first of those that applies. Raises
    `AmbiguousErasure` or `InconsistentWord` rather than guess. For many words with one erasure,
    keep a `Decoder`.

    >>> word = encode("c3", 11, seed=1).matrix
    >>> received = word.copy()
    >>> received[[2, 5, 6]] = received[:, [2, 5, 6]] = 0
    >>> bool((decode("c3", received, failed=[2, 5, 6]).matrix == word).all())
    True
    """
    one_of("method", method, ("auto", "paper", "algebraic", "general"))
    lost: list[Iterable[int]] = list(edges)
    if isinstance(word, str | os.PathLike):
        word, failed, marked = read_graph(word, failed)
        lost += marked
    matrix = numeric_array("the labeling matrix", word)
    if matrix.ndim < 2:
        raise InputError(f"a labeling matrix has shape (n, n) or (n, n, B), not {matrix.shape}")
    built = load_code(code, len(matrix) if is_family(code) else None)
    nodes = checked_nodes("failed", failed, built.n)
    if method == "auto":
        method = "general" if lost else _best_method(built, len(nodes), matrix.ndim == 2)
    if method == "general":
        decoded = Decoder(built, nodes, lost)._decode_symbols(matrix)
    elif lost:
        raise InputError(f"the {method} decoder restores whole nodes, not single edges")
    elif method == "paper":
        decoded = paper_decoder.paper_decode(built, matrix, nodes)
    else:
        decoded = algebraic_decoder.algebraic_decode(built, matrix, nodes)
    return Codeword(built.name, built.n, method, nodes, decoded, built, reading=built.reading)


def _best_method(code: Code, failures: int, bits: bool) -> str:
    """The algebraic decoder takes a block bit by bit, where the general one takes it whole."""
    if paper_decoder.applies(code, failures):
        return "paper"
    return "algebraic" if bits and algebraic_decoder.applies(code, failures) else "general"
