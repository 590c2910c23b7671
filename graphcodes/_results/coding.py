"""What `encode` and `decode` return, and its wording."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes._results.result import CodeResult
from graphcodes.codes.code import Code
from graphcodes.codes.coding.encoder import Encoder
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.graph_file import write_word
from graphcodes.codes.graphs.edges import Bytes, Cover


@dataclass(frozen=True, eq=False)
class Codeword(CodeResult):
    """A word of a code. NumPy takes it as its `matrix`.

    `method` made it: `systematic` for the encoder, or else the decoder's name.
    """

    code: str
    n: int
    method: str
    failed: Cover
    matrix: Bytes
    _code: Code = field(repr=False)

    def message(self) -> Any:
        """The message that this word carries."""
        return Encoder(self._code).message(self.matrix)

    def data(self) -> Any:
        """The data that was packed into this word. Raises `DecodeError` unless it is whole."""
        return Encoder(self._code).unpack(self.matrix)

    def save(self, path: PathLike) -> None:
        """Write the labeling matrix: as an array if the name ends in .npy, else as text."""
        write_word(self.matrix, path)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.matrix, dtype=dtype, copy=copy)

    def _headline(self) -> str:
        maker = "encoder" if self.method == "systematic" else "decoder"
        return f"a codeword of {self.code} at n = {self.n}, from the {self.method} {maker}"

    def _details(self) -> list[tuple[str, str]]:
        rows = self.matrix if self.matrix.ndim == 2 and self.n <= 40 else ()
        return [(str(i), " ".join(map(str, row))) for i, row in enumerate(rows)]
