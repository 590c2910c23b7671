"""Writing files so that none is ever half there, and none takes the place of an input."""

import filecmp
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

from graphcodes.codes.base.clock import checkpoint, in_thread
from graphcodes.codes.base.drafts import (
    SUFFIX,
    draft_in,
    flush,
    flush_folder,
    is_intact,
    remove_abandoned,
    try_writing_in,
)
from graphcodes.codes.base.errors import InputError, one_of
from graphcodes.codes.base.files import (
    PathLike,
    descriptor_of,
    is_input,
    is_stream,
    open_stream,
    writing,
)
from graphcodes.codes.base.permissions import Permissions, restrict


def require_writable(path: PathLike | None, *others: PathLike | None) -> None:
    """Fail before long work rather than after it. `others` are the job's other files."""
    if path is None:
        return
    with writing(path):
        streamed = is_stream(path)
        for other in (other for other in others if other is not None):
            shared = descriptor_of(path) is not None and descriptor_of(path) == descriptor_of(other)
            if shared or (not streamed and os.path.realpath(path) == os.path.realpath(other)):
                raise InputError(f"writing {path} would overwrite another file of the same command")
        if streamed:
            return
        if is_input(path):
            raise InputError(f"writing {path} would overwrite an input of the same command")
        if os.path.isdir(path):
            raise InputError(f"cannot write {path}: it is a folder")
        try_writing_in(_target(path).parent)


def _target(path: PathLike) -> Path:
    target = Path(os.path.realpath(path))
    if target.is_symlink():
        raise InputError(f"cannot write {path}: it is a loop of links")
    return target


@contextmanager
def staged(
    *paths: PathLike, limit: Permissions | None = None, force: bool = True
) -> Iterator[list[Path]]:
    """A place to write each file. They take effect only once all are complete.

    The first file must be written, and the others may be. None gets wider permissions than the
    `limit`. Without `force`, none replaces a file with other content.
    """
    with ExitStack() as stack:
        drafts = []
        for path in paths:
            require_writable(path)
            with writing(path):
                folder = Path(tempfile.gettempdir()) if is_stream(path) else _target(path).parent
                drafts.append(stack.enter_context(draft_in(folder, _target(path).name)) / "content")
        files = list(zip(drafts, paths, strict=True))
        with writing(" and ".join(map(str, paths))):
            try:
                yield drafts
            except FileNotFoundError:
                for draft, path in files:
                    _require_draft(is_intact(draft.parent), path)
                raise
        written = [(draft, path) for draft, path in files if draft.exists()]
        for draft, path in files:
            _require_draft(is_intact(draft.parent), path)
        if files:
            _require_draft(files[0] in written, paths[0])
        for draft, path in written:
            with writing(path):
                if not is_stream(path):
                    _finish(draft, path, limit, force)
        for draft, path in written:
            with writing(path):
                if is_stream(path):
                    in_thread(partial(_pour, draft, path))  # a pipe blocks while nobody reads it
        for draft, path in written:
            with writing(path):
                if not is_stream(path):
                    os.replace(draft, _target(path))
                    flush_folder(_target(path).parent)


def _require_draft(is_there: bool, path: PathLike) -> None:
    if not is_there:
        raise InputError(
            f"cannot write {path}: its hidden draft was removed while it was being written. "
            "Nothing was replaced"
        )


def _finish(draft: Path, path: PathLike, limit: Permissions | None, force: bool) -> None:
    """All that can still fail, before any file is replaced."""
    flush(draft)
    if os.path.exists(path):
        if not force and os.path.getsize(path) and not filecmp.cmp(draft, path, shallow=False):
            raise other_content(path)
        shutil.copymode(path, draft)
        with suppress(AttributeError, OSError):
            os.chown(draft, os.stat(path).st_uid, os.stat(path).st_gid)
    if limit:
        restrict(draft, limit)


def other_content(path: PathLike) -> InputError:
    return InputError(f"{path} exists, with other content. Move it away, or give decode --force")


def _pour(draft: Path, path: PathLike) -> None:
    with open(draft, "rb") as file, open_stream(path) as stream:
        shutil.copyfileobj(file, stream)


def write_text(path: PathLike, pieces: Iterable[str]) -> None:
    with staged(path) as [draft]:
        write_draft(draft, pieces)


def write_draft(draft: Path, pieces: Iterable[str]) -> None:
    """Text, straight into a file that is staged or lies in a staged folder."""
    with open(draft, "wb") as file:
        for piece in pieces:
            checkpoint()
            file.write(piece.encode("utf-8", errors="replace"))


def require_new_folder(path: PathLike) -> Path:
    with writing(path):
        if is_stream(path):
            raise InputError(f"cannot write {path}: a folder cannot go to a stream")
        target = _target(path)
        remove_abandoned(target)
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            drafts = [draft.name for draft in target.glob(f".*{SUFFIX}")]
            cause = f"; {drafts[0]} in it is another run's draft" if drafts else ""
            raise InputError(f"cannot write {path}: it exists and is not an empty folder{cause}")
        try_writing_in(target if target.exists() else target.parent)
    return target


@contextmanager
def atomic_folder(path: PathLike, index: str = "") -> Iterator[Path]:
    """A folder whose files appear at `path` once they are complete. Nothing is overwritten.

    An empty folder that exists is filled and not replaced, as a shell may stand in it. The file
    `index` comes last, so that it marks the folder as whole.
    """
    target = require_new_folder(path)
    exists = target.exists()
    with writing(path), draft_in(target if exists else target.parent, target.name) as draft:
        content = draft / "content"
        content.mkdir()
        try:
            yield content
        except FileNotFoundError:
            _require_draft(is_intact(draft), path)
            raise
        _require_draft(is_intact(draft) and content.exists(), path)
        flush_folder(content)
        if not exists:
            content.rename(target)
        elif [*target.iterdir()] == [draft]:
            _fill(target, content, index)
        else:
            raise InputError(f"cannot write {path}: it is no longer empty")
        flush_folder(target if exists else target.parent)


def _fill(target: Path, content: Path, index: str) -> None:
    """The files first appear together in a subfolder, so that a kill leaves all or none."""
    incoming = content.rename(target / "incoming")
    with ExitStack() as undo:
        undo.callback(_put_back, incoming, content)
        for file in sorted(incoming.iterdir(), key=lambda file: file.name == index):
            undo.callback(_put_back, target / file.name, file)
            file.rename(target / file.name)
        undo.pop_all()
    incoming.rmdir()


def _put_back(moved: Path, origin: Path) -> None:
    with suppress(OSError):
        os.replace(moved, origin)


def format_of(
    path: PathLike, given: str | None, formats: tuple[str, ...], aliases: dict[str, str]
) -> str:
    """The format that was asked for, or else the one that the file's suffix names."""
    name = Path(path).suffix[1:].lower() if given is None else given
    name = aliases.get(name, name)
    one_of(f"the format, here the suffix of {path}," if given is None else "format", name, formats)
    return name


def name_with_suffix(output: PathLike | None, default: str) -> PathLike:
    """The name that decides the format. No output, or a stream such as `-`, takes the default's."""
    if not output or (is_stream(output) and not Path(output).suffix):
        return default
    return output
