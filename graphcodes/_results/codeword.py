"""What `encode`, `decode` and `protect` return for one word."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes._results.code_result import CodeResult
from graphcodes._results.result import Details, Result
from graphcodes.codes.base.files import PathLike, inputs_so_far, one_command
from graphcodes.codes.base.json_data import record
from graphcodes.codes.base.output import require_writable
from graphcodes.codes.base.permissions import Permissions
from graphcodes.codes.base.wording import count, node_set, some
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.provenance import provenance
from graphcodes.codes.coding.encoder import Encoder
from graphcodes.codes.coding.networks import fill_network
from graphcodes.codes.coding.protection import weights_in, wiped
from graphcodes.codes.coding.words import is_packed
from graphcodes.codes.graphs.topology import Cover, checked_nodes
from graphcodes.codes.loading.word_file import is_text, write_word


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Codeword(CodeResult):
    """A word of a code. NumPy takes it as its `matrix`.

    `method` made it: `systematic` for the encoder, or else the decoder's name.

    After `locate`, `corrupted` has the nodes that held wrong labels. A single wrong edge may be the
    fault of either end, so `explanations` lists each smallest set of nodes that has all the wrong
    edges, and `corrupted` the nodes that are in all of those.
    """

    method: str
    failed: Cover = ()
    matrix: NDArray[Any]
    _code: Code
    corrupted: Cover | None = None
    explanations: tuple[Cover, ...] | None = None
    _limit: Permissions | None = None  # those of what it was made from
    _force: bool = True
    _inputs: tuple[os.stat_result, ...] = field(default_factory=inputs_so_far)

    __eq__, __hash__ = object.__eq__, object.__hash__  # those of its base would overlook the word

    def message(self) -> Any:
        """The message that this word carries."""
        return Encoder(self._code).message(self.matrix)

    def data(self) -> Any:
        """The data that was packed into this word. Raises `DecodeError` unless it is whole."""
        return Encoder(self._code).unpack(self.matrix)

    def save(self, path: PathLike) -> None:
        """Write the labeling matrix: as an array if the name ends in .npy, else as text."""
        with one_command(self._inputs):
            self._save(path)

    def _save(self, path: PathLike | None, message: Any = None, to: PathLike | None = None) -> None:
        source = provenance(self._code).source
        require_writable(path, source)
        require_writable(to, source)
        files = (path, self.matrix), (to, message)
        write_word(self._code.graph, self._code.field, *files, limit=self._limit, force=self._force)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.matrix, dtype=dtype, copy=copy)

    @property
    def _ask_instead(self) -> str:
        return "the result of verify"

    def _headline(self) -> str:
        maker = "encoder" if self.method == "systematic" else "decoder"
        return f"a codeword of {self._subject}, from the {self.method} {maker}"

    def _is_text(self) -> bool:
        return is_text(self.matrix, len(self._code.graph.shape), self._code.field)

    def _is_packed(self) -> bool:
        return is_packed(self._code, self.matrix)

    def _located(self) -> str:
        if not self.explanations or self.explanations == ((),):
            return "none"
        sets = some([node_set(nodes) for nodes in self.explanations], 8, " or ")
        return f"{sets}, which lead to the same word" if len(self.explanations) > 1 else sets

    def _details(self) -> Details:
        is_shown = max(self.matrix.shape) <= 40 and self._is_text()
        rows = np.atleast_2d(self.matrix).astype(int) if is_shown else ()
        located = [("corrupted", self._located())] if self.explanations else []
        return located + [(str(i), " ".join(map(str, row))) for i, row in enumerate(rows)]


@dataclass(frozen=True, eq=False, repr=False)
class Protected(Result):
    """A word of `code` on n nodes. Nodes 0 to `nodes` - 1 and the edges among them are the user's.

    The other nodes are spare, and their labels are redundancy. A failed node loses its row and its
    column of `matrix`. Keep `code`, `nodes`, `directed` and `checksum` with it, for `recover`.
    """

    code: str
    n: int
    nodes: int
    rho: int
    matrix: NDArray[Any]
    _code: Code
    _graph_type: Any
    directed: bool = False
    checksum: str | None = None

    def recover(self, matrix: ArrayLike, failed: Iterable[int] = ()) -> Any:
        """What was protected, from a copy of `matrix` that has lost the `failed` nodes."""
        failed = checked_nodes("failed", failed, self.n)
        word = wiped(matrix, failed)
        if {word.dtype.kind, self.matrix.dtype.kind} <= set("biuf"):
            with np.errstate(all="ignore"):  # the checksum shows whether a cast has lost anything
                word = word.astype(self.matrix.dtype, copy=False)
        weights = weights_in(self._code, word, self.nodes, failed, self.checksum)
        return weights if self._graph_type is None else fill_network(self._graph_type(), weights)

    def to_json(self) -> dict[str, Any]:
        return record(self, ("code", "n", "nodes", "rho", "directed", "checksum"))

    def _headline(self) -> str:
        code = f"directed {self.code}" if self.directed else self.code
        return (
            f"{count(self.nodes, 'node')} and {self.n - self.nodes} spare, in {code} at "
            f"n = {self.n}: any {count(self.rho, 'node')} may fail"
        )
