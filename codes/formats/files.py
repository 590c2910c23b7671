"""Reading a user's file as text, and writing a file so that nothing is ever half there."""

import codecs
import io
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from graphcodes.codes.clock import checkpoint
from graphcodes.codes.errors import InputError, one_of
from graphcodes.codes.limits import MAX_TEXT_BYTES

PathLike = str | os.PathLike[str]

_TOO_LARGE = (
    f"the file is larger than the limit of {MAX_TEXT_BYTES >> 20} MiB for text; "
    "use .npy for a large graph and .npz for a large code"
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def reading(path: PathLike) -> Iterator[None]:
    """Put the file's name on whatever goes wrong."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


@contextmanager
def writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


@contextmanager
def open_text(path: PathLike) -> Iterator[IO[str]]:
    """A text file in any usual encoding, with its line ends as \\n."""
    with open(path, "rb") as file:
        start = file.peek(4)[:4]
        encoding = next((name for mark, name in _MARKS if start.startswith(mark)), "utf-8-sig")
        if encoding == "utf-8-sig" and start[:2].count(0) == 1:
            encoding = "utf-16-be" if start[0] == 0 else "utf-16-le"
        # Data is ASCII in all our formats, so an unknown code page can only touch titles.
        yield io.TextIOWrapper(file, encoding, errors="replace")


def read_text(path: PathLike) -> str:
    too_large = InputError(_TOO_LARGE)
    if os.path.getsize(path) > MAX_TEXT_BYTES:
        raise too_large
    with open_text(path) as file:
        text = file.read(MAX_TEXT_BYTES + 1)
    if len(text) > MAX_TEXT_BYTES:  # a pipe has no size
        raise too_large
    if "\0" in text:
        raise InputError("this is not a text file")
    return text.lstrip("\ufeff").rstrip("\x1a")


def too_large_to_read(path: PathLike) -> str | None:
    """A notice for a text file that was written for other tools, but that we would refuse."""
    large = os.path.getsize(path) > MAX_TEXT_BYTES
    return f"note: graphcodes cannot read {path} back: {_TOO_LARGE}" if large else None


def format_of(
    path: PathLike, given: str | None, formats: tuple[str, ...], aliases: dict[str, str]
) -> str:
    """The format that was asked for, or else the one that the file's suffix names."""
    name = Path(path).suffix[1:].lower() if given is None else given
    name = aliases.get(name, name)
    one_of(f"the format, here the suffix of {path}," if given is None else "format", name, formats)
    return name


def require_writable(path: PathLike | None, *others: PathLike | None) -> None:
    """Fail before long work rather than after it. `others` are the job's other files."""
    if path is None:
        return
    target = Path(path)
    with writing(path):
        if any(target.resolve() == Path(other).resolve() for other in others if other is not None):
            raise InputError(f"writing {path} would overwrite another file of the same command")
        if target.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if target.is_file() or not target.exists():
            tempfile.TemporaryFile(dir=target.resolve().parent).close()


@contextmanager
def atomic_file(path: PathLike) -> Iterator[IO[bytes]]:
    """A binary file that takes the place of `path` only once it is complete."""
    with writing(path):
        if Path(path).exists() and not Path(path).is_file():  # a pipe or a device
            with open(path, "wb") as file:
                yield file
            return
        target = Path(path).resolve()
        draft = _draft_of(target)
        try:
            with open(draft, "xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def atomic_folder(path: PathLike) -> Iterator[Path]:
    """A folder that appears at `path` only once it is complete. Nothing is overwritten."""
    with writing(path):
        target = Path(path).resolve()
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise InputError(f"cannot write {path}: it exists and is not an empty folder")
        draft = _draft_of(target)
        draft.mkdir()
        try:
            yield draft
            if target.exists():
                target.rmdir()  # Windows renames nothing onto a folder
            os.replace(draft, target)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def _draft_of(target: Path) -> Path:
    return target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")


def write_text(path: PathLike, pieces: Iterable[str]) -> None:
    with atomic_file(path) as file:
        for piece in pieces:
            checkpoint()
            file.write(piece.encode("utf-8", errors="replace"))
