"""Loading matplotlib only when a picture is asked for, and saving one."""

import io
import warnings
from importlib.util import find_spec
from typing import Any

from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.installation import missing_extra
from graphcodes.codes.base.output import staged


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise missing_extra("pictures need matplotlib", "matplotlib")


def figure_bytes(figure: Any, kind: str, dpi: int) -> bytes:
    data = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # from a file's name in the title
        figure.savefig(data, format=kind, dpi=dpi, bbox_inches="tight", pad_inches=0.15)
    return data.getvalue()


def save_figure(figure: Any, path: PathLike, kind: str) -> None:
    with staged(path) as [draft]:
        draft.write_bytes(figure_bytes(figure, kind, dpi=130))
