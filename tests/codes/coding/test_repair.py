"""A repair destroys nothing, says all that it changed, and reads its result back."""

import errno
import json
import os
import random
import shutil
import stat
from contextlib import suppress
from itertools import count, pairwise
from pathlib import Path

import pytest
from xxhash import xxh3_128_hexdigest

import graphcodes
from graphcodes import InputError
from graphcodes.codes.coding.shards import repair
from tests.codes.coding.shard_sets import (
    DATA,
    DIGEST,
    EDITED,
    change,
    encoded,
    files,
    mess_up,
    record,
    restore,
)

pytestmark = pytest.mark.usefixtures("small_shards")


SHORT = xxh3_128_hexdigest(DATA[:19_000])


class Killed(BaseException):
    pass


def to_disk(shard, disk, name="shard"):
    """Move a shard to another folder, and leave a link."""
    disk.mkdir(exist_ok=True)
    shard.symlink_to(shard.rename(disk / name))
    return disk / name


def state(root):
    """What each name below `root` is: a link's text, or a file's bytes."""
    paths = (Path(folder, name) for folder, _, names in os.walk(root) for name in names)
    return {path: os.readlink(path) if path.is_symlink() else path.read_bytes() for path in paths}


def actions(result):
    return [(each.file, each.action) for each in result.changes]


def test_every_kind_of_fault_is_named_and_repaired(folder):
    whole, faults = files(folder), mess_up(folder)
    before = files(folder)
    assert restore(folder, DIGEST) == (DATA, faults)
    assert files(folder) == before
    result = graphcodes.decode(folder, repair=True, digest=DIGEST)
    kept = {name: before[name] for name in ("twin.shard", "notes.txt")}
    aside = {f"{name}.foreign": before[name] for name in ("4-0.shard", "4-1.shard")}
    assert files(folder) == whole | kept | aside
    assert "rewrote 8 of its 28 shards, and moved 3" in str(result)
    assert (len(result.rewritten), result.whole, result.left) == (11, True, ())


@pytest.mark.posix
def test_a_repair_follows_a_link_to_another_disk(folder, tmp_path):
    content = (shard := folder / "3-3.shard").read_bytes()
    far = to_disk(shard, tmp_path / "disk")
    for damage in (lambda: change(far, 999), lambda: change(far, 30), far.unlink):
        damage()
        assert f"written 3-3.shard: to {far}" in " ".join(
            str(graphcodes.decode(folder, repair=True)).split()
        )
        assert (shard.is_symlink(), files(far.parent)) == (True, {"shard": content})


@pytest.mark.parametrize("content", [b"my thesis", b"x" * 4800, "another shard"])
@pytest.mark.posix
def test_a_link_to_some_other_file_leaves_that_file_alone(content, folder, tmp_path):
    if content == "another shard":
        content = (encoded(tmp_path / "other", EDITED) / "1-0.shard").read_bytes()
    right = (shard := folder / "1-0.shard").read_bytes()
    (far := to_disk(shard, tmp_path / "disk", "thesis")).write_bytes(content)
    result = graphcodes.decode(folder, repair=True, digest=DIGEST)
    assert files(far.parent) == {"thesis": content, "1-0.shard": right}
    assert (shard.resolve().parent, (folder / "1-0.shard.foreign").resolve()) == (far.parent, far)
    assert {action for _, action in actions(result)} == {"written", "set aside", "linked"}


def test_a_plain_file_that_only_has_the_name_is_set_aside(folder):
    whole = files(folder)
    (folder / "1-0.shard").write_text("my thesis")
    (folder / "1-0.shard.foreign").write_text("my first thesis")
    graphcodes.decode(folder, repair=True)
    kept = {"1-0.shard.foreign": b"my first thesis", "1-0.shard.2.foreign": b"my thesis"}
    assert files(folder) == whole | kept


@pytest.mark.posix
def test_swapped_disks_keep_their_shards_and_their_links(folder, tmp_path):
    a, b = (to_disk(folder / f"{k}-0.shard", tmp_path / f"disk{k}") for k in (1, 2))
    for old, new in ((a, tmp_path / "t"), (b, a), (tmp_path / "t", b)):
        old.rename(new)
    before = a.read_bytes(), b.read_bytes()
    result = graphcodes.decode(folder, repair=True)
    assert sorted(actions(result)) == [("1-0.shard", "moved"), ("2-0.shard", "moved")]
    assert [(folder / f"{k}-0.shard").resolve() for k in (1, 2)] == [b, a]
    assert (a.read_bytes(), b.read_bytes()) == before


@pytest.mark.parametrize("allowed", range(5))
@pytest.mark.posix
def test_links_and_their_disks_in_one_tree_are_mended_after_a_kill(allowed, folder, monkeypatch):
    whole, steps, replace = files(folder), iter(range(allowed)), os.replace
    a, b = (
        to_disk(folder / n, folder.parent / f"disk{n[0]}", n) for n in ("1-0.shard", "2-0.shard")
    )
    a.write_bytes(whole[b.name])
    b.write_bytes(whole[a.name])
    with monkeypatch.context() as patch, suppress(StopIteration, RuntimeError):
        patch.setattr(os, "replace", lambda *paths: (next(steps), replace(*paths)))
        graphcodes.decode(folder.parent, repair=True)
    assert not graphcodes.decode(folder.parent, repair=True).left
    assert (files(folder), (folder / a.name).resolve()) == (whole, b)


@pytest.mark.parametrize("step", [1, -1])
def test_names_that_are_all_off_by_one(step, folder):
    whole = files(folder)
    names = [*sorted(whole)[::step], "last.shard"]
    for old, new in reversed(list(pairwise(names))):
        (folder / old).rename(folder / new)
    assert {action for _, action in actions(graphcodes.decode(folder, repair=True))} == {"moved"}
    assert files(folder) == whole


@pytest.mark.parametrize("target", ["gone/shard", ".", os.devnull, "set/1-0.shard"])
@pytest.mark.posix
def test_a_link_that_leads_to_no_file_stays_and_is_no_success(target, folder, cli, tmp_path):
    (folder / "1-0.shard").unlink()
    change(folder / "2-0.shard", 999)
    (folder / "1-0.shard").symlink_to(tmp_path / target)
    status, output, _ = cli("decode set --repair --json")
    result = json.loads(output)
    assert (status, result["whole"], result["action"]) == (1, False, "checked")
    assert (result["rewritten"], result["left"][0]["file"]) == (["2-0.shard"], "1-0.shard")
    assert os.readlink(folder / "1-0.shard") == str(tmp_path / target)
    status, output, _ = cli("decode set --repair -o out")
    assert (status, output[:8], (tmp_path / "out").read_bytes()) == (1, "DAMAGED:", DATA)


@pytest.mark.parametrize("holds", [None, b"", "1-0.shard", "2-0.shard"])
@pytest.mark.posix
def test_two_links_with_one_target_end_with_two_files(holds, folder, tmp_path):
    whole, target = files(folder), tmp_path / "disk" / "shard"
    target.parent.mkdir()
    if holds is not None:
        target.write_bytes(whole.get(holds, b""))
    for name in ("1-0.shard", "2-0.shard"):
        (folder / name).unlink()
        (folder / name).symlink_to(target)
    assert graphcodes.decode(folder, repair=True).whole
    assert files(folder).items() >= whole.items()
    assert sorted(files(target.parent).values()) == sorted([whole["1-0.shard"], whole["2-0.shard"]])


@pytest.mark.posix
def test_a_dead_link_does_not_take_the_name_of_a_lost_shard(folder):
    whole = files(folder)
    for name in ("1-0.shard", "2-0.shard"):
        (folder / name).unlink()
    (folder / "1-0.shard").symlink_to("2-0.shard")
    assert graphcodes.decode(folder, repair=True).whole
    assert files(folder).items() >= whole.items()


@pytest.mark.parametrize("name", ["1-0.shard.bak", "1-0.shard~", "spare"])
@pytest.mark.parametrize("size", [None, 10])
def test_a_backup_stays(name, size, folder):
    whole = files(folder)
    (folder / "1-0.shard").rename(folder / name)
    if size:
        (folder / "1-0.shard").write_bytes(whole["1-0.shard"][:size])
    assert actions(graphcodes.decode(folder, repair=True)) == [("1-0.shard", "written")]
    assert files(folder) == whole | {name: whole["1-0.shard"]}


@pytest.mark.parametrize("mode", [0o600, 0o440, 0o664])
@pytest.mark.posix
def test_a_new_shard_has_the_mode_and_owner_of_the_others(mode, folder, monkeypatch):
    (folder / "0-0.shard").unlink()
    change(folder / "1-0.shard", 999)
    owner = (1234, 5678) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
    for shard in folder.iterdir():
        os.chown(shard, *owner)
        shard.chmod(0o640 if shard.name == "1-0.shard" else mode)
    append, drafts = repair.append, set()

    def watched(path, piece):
        drafts.add(stat.S_IMODE(path.stat().st_mode))
        append(path, piece)

    monkeypatch.setattr(repair, "append", watched)
    graphcodes.decode(folder, repair=True)
    found = [(folder / name).stat() for name in ("0-0.shard", "1-0.shard")]
    assert [stat.S_IMODE(each.st_mode) for each in found] == [mode & 0o640] * 2
    assert ({(each.st_uid, each.st_gid) for each in found}, drafts) == ({owner}, {0o600})


def test_a_shard_that_was_written_wrongly_replaces_nothing(folder, monkeypatch):
    change(folder / "1-0.shard", 999)
    before, append = files(folder), repair.append
    monkeypatch.setattr(repair, "append", lambda path, piece: append(path, bytes(piece)[::-1]))
    with pytest.raises(InputError, match="does not read back"):
        graphcodes.decode(folder, repair=True)
    assert files(folder) == before


def test_what_goes_bad_during_a_repair_is_not_called_repaired(folder, monkeypatch):
    (folder / "1-0.shard").unlink()
    monkeypatch.setattr(repair, "flush_folder", lambda _: change(folder / "1-0.shard", 999))
    result = graphcodes.decode(folder, repair=True)
    assert (result.whole, result.rewritten, result.left[0].problem) == (False, (), "corrupted")
    assert "repaired" not in str(result) + result.action


def test_a_set_that_is_replaced_during_a_repair_is_not_called_repaired(folder, monkeypatch):
    def replace_all(_):
        shutil.rmtree(folder)
        encoded(folder, EDITED)

    (folder / "1-0.shard").unlink()
    monkeypatch.setattr(repair, "flush_folder", replace_all)
    with pytest.raises(graphcodes.DecodeError, match=r"another set\. .* 1-0\.shard written"):
        graphcodes.decode(folder, repair=True)


@pytest.mark.parametrize("name", ["1-0.shard", "2-0.shard"])
def test_a_file_that_appears_during_a_repair_is_kept(name, folder):
    (folder / "0-0.shard").unlink()
    (folder / "1-0.shard").unlink()
    change(folder / "2-0.shard", 999)

    def meanwhile(label, done, total):
        if label == "repairing":
            (folder / name).write_text("my thesis")

    with pytest.raises(InputError, match=r"written there meanwhile.* changed: "):
        graphcodes.decode(folder, repair=True, progress=meanwhile)
    assert (folder / name).read_text() == "my thesis"


@pytest.mark.posix
def test_a_disk_that_cannot_be_written_is_named(folder, tmp_path, monkeypatch):
    def refusing(place, name):
        raise OSError(errno.EROFS, "Read-only file system")

    to_disk(folder / "1-0.shard", tmp_path / "disk").unlink()
    monkeypatch.setattr(repair, "draft_in", refusing)
    with pytest.raises(InputError, match="disk: Read-only"):
        graphcodes.decode(folder, repair=True)


def tangle(root, seed):
    """A set of 15 shards with a few accidents. Gives its folders and what a repair may replace."""
    chance, folders = random.Random(seed), [root / "set"]
    code = graphcodes.load_code("mds:2", 5, q=256)  # any 6 shards restore the data
    whole = files(encoded(root / "set", DATA[:19_000], code, None))
    other, names = files(encoded(root / "other", EDITED[:19_000], code, None)), sorted(whole)
    if seed % 2:
        folders = [root / "set" / f"node{v}" for v in range(5)]
        for name in names:
            os.renames(root / "set" / name, folders[int(name[0])] / name)
    place = {name: next((root / "set").rglob(name)) for name in names}
    (disk := root / "disk").mkdir()
    replaceable = set()
    for name in (hit := chance.sample(names, 6)):
        path, content = place[name], whole[name]
        damaged = [content[:size] for size in (0, 10, 900)] + [content[:-1] + b"?!"]
        replaceable.update(damaged)
        strangers = [b"thesis " + name.encode(), other[name], whole[chance.choice(hit)]]
        path.unlink()
        if chance.random() < 0.5:
            target = chance.choice([disk / "a", disk / "b", disk / name, path.with_name("near")])
            path.symlink_to(target)
            path = target
        elif chance.random() < 0.3:
            path = path.with_name(chance.choice([f"found-{name}", f"{name}.bak"]))
        if chance.random() < 0.8:
            path.write_bytes(chance.choice([content, *damaged, *strangers, *strangers]))
    return folders if seed % 4 == 3 else [root / "set"], whole, replaceable


def repaired(folders, root, digest=SHORT):
    """As a user would, who gives new folders if asked. What was said, and the last result."""
    try:
        result = graphcodes.decode(folders, repair=True, digest=digest)
        return str(result), result
    except InputError as error:
        assert "Give --into" in str(error)
        new = [root / "set" / f"new{k}" for k in range(5)]
        result = graphcodes.decode(folders, repair=True, digest=digest, into=new)
        return f"{error} {result}", result


def shards_in(folder):
    """Under each name, the files that can be read."""
    return {(p.name, p.read_bytes()) for p in folder.rglob("?-?.shard") if p.is_file()}


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.posix
def test_after_any_accidents_a_repair_keeps_and_tells_everything(seed, tmp_path):
    folders, whole, replaceable = tangle(tmp_path, seed)
    before = state(tmp_path)
    said, result = repaired(folders, tmp_path)
    after = state(tmp_path)
    assert set(before.values()) - replaceable <= set(after.values())
    assert all(
        p.name in said for p in before.keys() | after.keys() if before.get(p) != after.get(p)
    )
    assert not result.left
    assert shards_in(tmp_path / "set") >= whole.items()
    for folder in (tmp_path / "set").glob("new*/"):
        ends = [set(name[:3:2]) for name, _ in shards_in(folder) & whole.items()]
        assert not ends or set.intersection(*ends)


@pytest.mark.parametrize("seed", [None, *range(8)])
@pytest.mark.posix
def test_a_repair_that_is_stopped_at_any_step_loses_nothing(seed, tmp_path, monkeypatch):
    replace = os.replace
    for allowed in count():
        (root := tmp_path / str(allowed)).mkdir()
        if seed is None:
            folders, replaceable = [encoded(root / "set")], None
            whole, _ = files(folders[0]), mess_up(folders[0])
            for k in (0, 2, 3, 4, 5, 6):
                (folders[0] / f"6-{k}.shard").unlink()
        else:
            folders, whole, replaceable = tangle(root, seed)
        held, steps = set(state(root).values()), iter(range(allowed))
        held = held - replaceable if replaceable else held & set(whole.values())

        def counted(*paths, steps=steps):
            if next(steps, None) is None:
                raise Killed
            replace(*paths)

        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", counted)
            try:
                repaired(folders, root, DIGEST if seed is None else SHORT)
                break
            except Killed:
                pass
        assert held <= set(state(root).values())
        folders = [*folders, *(root / "set").glob("new*")]
        assert not repaired(folders, root, DIGEST if seed is None else SHORT)[1].left
        assert shards_in(root / "set") >= whole.items()
        shutil.rmtree(root)
    assert allowed > (15 if seed is None else 2)


@pytest.mark.parametrize("allowed", range(9))
def test_blocks_behind_foreign_headers_stay_until_their_shards_are_there(
    allowed, tmp_path, monkeypatch
):
    code = graphcodes.load_code("mds:2", graph="disks:8x1", q=256)
    folder = encoded(tmp_path / "set", DATA, code, None)
    other = encoded(tmp_path / "old", EDITED, code, None)
    for shard in sorted(folder.iterdir())[:3]:  # one more than the code can do without
        start = slice(record(shard, 0).start)
        change(shard, start, (other / shard.name).read_bytes()[start])
    steps, replace = iter(range(allowed)), os.replace
    with monkeypatch.context() as patch, suppress(StopIteration, RuntimeError):
        patch.setattr(os, "replace", lambda *paths: (next(steps), replace(*paths)))
        graphcodes.decode(folder, repair=True, digest=DIGEST)
    assert restore(folder, DIGEST)[0] == DATA
