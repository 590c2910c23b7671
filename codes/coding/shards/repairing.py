"""Carrying out a repair. Nothing is touched until all new shards are on their disks."""

import errno
import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from xxhash import xxh3_128

from graphcodes.codes.base.drafts import draft_in
from graphcodes.codes.base.durable import flush, flush_folder
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import writing
from graphcodes.codes.base.permissions import imitate, permissions_of
from graphcodes.codes.base.progress import Progress
from graphcodes.codes.base.wording import some
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.coding.shards.folder import ShardFolder
from graphcodes.codes.coding.shards.header import Header, key_of, records
from graphcodes.codes.coding.shards.listing import Listing
from graphcodes.codes.coding.shards.repair_plan import Change, RepairPlan, Step
from graphcodes.codes.coding.shards.restoring import read_all, restored_stripes
from graphcodes.codes.coding.shards.splitting import append


def repair(
    shards: ShardFolder, into: Sequence[Path], progress: Progress
) -> tuple[list[Change], ShardFolder]:
    """For a set that `read_all` has gone through: what was changed, and the set as read anew."""
    plan, done = RepairPlan(shards, into), list[Step]()
    if steps := plan.steps():
        shards = _carried_out(shards, steps, done, progress)
    if plan.homeless and not shards.absent():
        names = some([shards.code.names[edge] for edge in plan.homeless], 12, " ")
        with _telling(done):
            raise InputError(
                f"it is not known where {names} should go. Give --into a folder for each lost "
                f"{shards.code.code.graph.nouns.node}, which holds no other's shards"
            )
    return [step.change for step in done], shards


def _carried_out(
    shards: ShardFolder, steps: list[Step], done: list[Step], progress: Progress
) -> ShardFolder:
    with ExitStack() as stack:
        drafts = _drafts(shards, [step for step in steps if step.edge is not None], stack, progress)
        with _telling(done):
            for step in steps:
                with writing(step.path):
                    _take(step, step.source if step.edge is None else drafts[step.path])
                done.append(step)
            for folder in {step.path.parent for step in steps}:
                with writing(folder):
                    flush_folder(folder)
    done[:] = [step for step in done if not step.is_passing]
    with _telling(done):
        after = ShardFolder(Listing(shards.listing.named), shards.contents)
        if not after.held():
            raise DecodeError("the shards that are there now are of another set")
        read_all(after, progress, "reading back")
    return after


@contextmanager
def _telling(done: list[Step]) -> Iterator[None]:
    """An error leaves no result, so it says itself what has been changed."""
    try:
        yield
    except (InputError, DecodeError) as error:
        changes = [step.change for step in done]
        said = [f"{c.file} {c.action}" + (f" ({c.detail})" if c.detail else "") for c in changes]
        kind = InputError if isinstance(error, InputError) else DecodeError
        raise kind(f"{error}. The repair had changed: {'; '.join(said) or 'nothing'}") from None


def _take(step: Step, source: Path | None) -> None:
    if os.path.lexists(step.path):
        old, now = step.replaces, step.path.lstat()
        if old is None or (old.size, old.modified) != (now.st_size, now.st_mtime_ns):
            raise FileExistsError(errno.EEXIST, "something else has written there meanwhile")
    if source:
        os.replace(source, step.path)
    elif step.link:
        step.path.symlink_to(step.link)


def _drafts(
    shards: ShardFolder, writes: list[Step], stack: ExitStack, progress: Progress
) -> dict[Path, Path]:
    """For each place a hidden file beside it, which was written and read back."""
    rooms = {}
    for folder in dict.fromkeys(step.path.parent for step in writes):
        with writing(folder):
            rooms[folder] = stack.enter_context(draft_in(folder, "repair"))
    drafts = {step.path: rooms[step.path.parent] / f"new-{step.path.name}" for step in writes}
    digests = {path: xxh3_128() for path in drafts}
    usual = shards.permissions()
    for path, draft in drafts.items():
        with writing(path):
            draft.touch(0o600)  # a shard may hold plain data
    for path, piece in _pieces(shards, writes, progress):
        digests[path].update(piece)
        with writing(path):
            append(drafts[path], piece)
    for step in writes:
        with writing(step.path):
            flush(draft := drafts[step.path])
            if _digest_on_disk(draft) != digests[step.path].digest():
                raise OSError(errno.EIO, "it does not read back as it was written")
            imitate(draft, permissions_of(step.path) if step.replaces else usual)
    return drafts


def _pieces(
    shards: ShardFolder, writes: list[Step], progress: Progress
) -> Iterator[tuple[Path, memoryview]]:
    edges = {step.path: step.edge for step in writes if step.edge is not None}
    key = key_of(shards.contents.code, shards.salt)
    for path, edge in edges.items():
        yield path, memoryview(Header(shards.contents, edge, shards.salt).to_bytes())
    for batch, stripes in restored_stripes(shards, progress, "repairing") if edges else ():
        for path, edge in edges.items():
            yield path, records(stripes[:, edge], key, edge, batch.first).data


def _digest_on_disk(path: Path) -> bytes:
    digest = xxh3_128()
    with open(path, "rb") as file:
        if hasattr(os, "posix_fadvise"):  # or else the answer would come from memory
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        while piece := file.read(1 << 20):
            digest.update(piece)
    return digest.digest()
