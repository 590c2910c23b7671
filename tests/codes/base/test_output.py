import errno
import os
import shutil
from contextlib import suppress

import numpy as np
import pytest

import graphcodes
from graphcodes import InputError
from graphcodes.codes.base import drafts
from graphcodes.codes.base.output import atomic_folder, staged, write_text
from graphcodes.codes.loading.journal import open_journal
from tests.oracle import wait_for


def test_a_failed_write_keeps_the_old_file(tmp_path):
    def pieces():
        yield "half"
        raise KeyboardInterrupt

    (path := tmp_path / "file").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_text(path, pieces())
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("file", "old")]


@pytest.mark.posix
def test_a_link_and_a_mode_survive(tmp_path):
    (target := tmp_path / "target").touch(0o600)
    (link := tmp_path / "link").symlink_to(target)
    write_text(link, ["new"])
    assert (link.is_symlink(), target.read_text(), target.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


def test_a_folder_with_files_is_never_replaced(tmp_path):
    (tmp_path / "mine").touch()
    with pytest.raises(InputError, match="not an empty folder"), atomic_folder(tmp_path):
        pass


@pytest.mark.parametrize("failing", [None, "b"])
@pytest.mark.posix
def test_an_empty_folder_stays_the_same_folder(failing, tmp_path, monkeypatch):
    def rename(old, new):
        if os.path.basename(new) == failing:
            raise OSError(errno.ENOSPC, "No space left on device")
        os.replace(old, new)

    (path := tmp_path / "folder").mkdir(0o700)
    monkeypatch.chdir(path)
    monkeypatch.setattr(os, "rename", rename)
    with suppress(InputError), atomic_folder(".", index="b") as draft:
        for name in "abc":
            (draft / name).touch()
    assert sorted(os.listdir()) == ([] if failing else ["a", "b", "c"])
    assert (os.listdir(tmp_path), path.samefile(".")) == (["folder"], True)


@pytest.mark.parametrize("name", ["-", "/dev/stdout", "/dev/fd/1", "link"])
@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("export c2 5 --format json -o", '{"format": "graphcodes-code"'),
        ("report r.jsonl --format csv -o", "code,n"),
        ("regress m.toml --junit", "<?xml"),
    ],
)
@pytest.mark.posix
def test_standard_output_is_appended_to(line, start, name, spawn, tmp_path):
    graphcodes.search("c2", 5, out=tmp_path / "r.jsonl")
    (tmp_path / "m.toml").write_text('[[claim]]\ncode = "c2"\nn = 5\nrank = 9')
    (tmp_path / "link").symlink_to("/dev/stdout")
    (log := tmp_path / "log").write_text("before\n")
    with open(log, "a") as stream:
        process = spawn(f"{line} {name}", stdout=stream)
        said = process.communicate(timeout=60)[1]
    assert process.returncode == 0
    assert log.read_text().startswith("before\n" + start)
    assert said
    assert said not in log.read_text()


def test_an_empty_folder_is_filled_and_not_replaced(cli, tmp_path):
    before = tmp_path.stat().st_ino
    assert [cli(line)[0] for line in ("prove c2 5 -o .", "check .", "prove c2 5 -o .")] == [0, 0, 2]
    assert os.stat(".").st_ino == tmp_path.stat().st_ino == before
    assert not list(tmp_path.glob(".*"))


def test_files_that_belong_together_change_together(cli, tmp_path):
    def files():
        return {path.name: path.read_bytes() for path in tmp_path.iterdir()}

    cli("export c3 11 --cover 0,1,3 -o f.cnf --proof f.drat")
    np.save("blocks.npy", np.zeros((5, 5, 2), dtype=np.uint8))
    before = files()
    assert cli("export c3 101 -o f.cnf --proof f.drat --timeout 0.5")[0] == 3
    assert cli("decode c2 blocks.npy -o word.npy --message-out message.txt")[0] == 2
    assert files() == before
    assert cli("export c3 7 --cover 0,1,3 -o f.cnf --proof f.drat")[0] == 1
    assert files()["f.drat"] == before["f.drat"]  # nothing is deleted
    assert b"n = 7" in files()["f.cnf"]


@pytest.mark.posix
def test_the_draft_of_a_killed_run_goes_and_that_of_a_live_one_stays(spawn, tmp_path):
    process = spawn("prove c3 419 -o proofs --jobs 1")
    [draft] = wait_for(lambda: [p.parent for p in tmp_path.glob(".*.part/content")])
    (tmp_path / ".mine.graphcodes.part").touch()
    os.utime(tmp_path / ".mine.graphcodes.part", (0, 0))
    write_text(tmp_path / "other", ["text"])
    assert draft.exists()
    process.kill()
    process.wait()
    wait_for(lambda: write_text(tmp_path / "other", ["text"]) or not draft.exists())
    assert sorted(path.name for path in tmp_path.iterdir()) == [".mine.graphcodes.part", "other"]


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_a_draft_from_another_host_stays_until_it_has_long_been_idle(tmp_path, monkeypatch):
    def no_such_process(*_):
        raise ProcessLookupError

    with staged(tmp_path / "first") as [draft]:
        draft.write_text("one")
        monkeypatch.setattr(drafts, "_machine", lambda: "0123abcd")
        monkeypatch.setattr(os, "kill", no_such_process)
        os.utime(draft.parent, (0, 0))
        write_text(tmp_path / "second", ["two"])
    assert contents(tmp_path) == {"first": "one", "second": "two"}

    (idle := tmp_path / ".x.ffffffff-1-00000000.graphcodes.part").mkdir()
    os.utime(idle, (0, 0))
    write_text(tmp_path / "second", ["two"])
    assert not idle.exists()


@pytest.mark.parametrize("lost", [0, 1])
@pytest.mark.parametrize("when", ["before", "after", "made again"])
def test_a_vanished_draft_is_an_error_and_the_old_files_stay(lost, when, tmp_path):
    def write():
        with staged(tmp_path / "formula", tmp_path / "proof") as places:
            if when == "before":
                shutil.rmtree(places[lost].parent)
            for place in places:
                place.write_text("new")
            shutil.rmtree(places[lost].parent)
            if when == "made again":
                places[lost].parent.mkdir()

    for name in ("formula", "proof"):
        write_text(tmp_path / name, ["old"])
    with pytest.raises(InputError, match="draft was removed"):
        write()
    assert contents(tmp_path) == {"formula": "old", "proof": "old"}


def test_old_files_come_back_if_the_first_cannot_be_replaced(tmp_path, monkeypatch):
    def replace(source, target, real=os.replace):
        if target.name == "formula":
            raise OSError(errno.ESTALE, "Stale file handle")
        real(source, target)

    for name in ("formula", "proof"):
        write_text(tmp_path / name, ["old"])
    monkeypatch.setattr(os, "replace", replace)
    paths = tmp_path / "formula", tmp_path / "proof"
    with pytest.raises(InputError, match="Stale"), staged(*paths) as places:
        places[0].write_text("new")
    assert contents(tmp_path) == {"formula": "old", "proof": "old"}


@pytest.mark.parametrize("name", [".", "new"])
def test_half_a_folder_is_never_published(name, tmp_path):
    def write():
        with atomic_folder(tmp_path / name) as folder:
            (folder / "first").touch()
            shutil.rmtree(folder.parent)
            (folder / "later").mkdir(parents=True)

    with pytest.raises(InputError, match="draft was removed"):
        write()
    assert not list(tmp_path.iterdir())


@pytest.mark.posix
def test_without_shared_locks_a_second_writer_of_a_journal_stops(tmp_path, monkeypatch):
    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.flock", no_locks)
    path = tmp_path / "rows.jsonl"
    with open_journal(path, int) as (first, _), open_journal(path, int) as (second, _):
        first.append("1")
        with pytest.raises(InputError, match="another run"):
            second.append("2")
        first.append("3")
        assert path.read_text() == "1\n3\n"
        path.unlink()
        with pytest.raises(InputError, match="was removed"):
            first.append("4")
        path.write_text("1\n3\n")
        with pytest.raises(InputError, match="replaced"):
            first.append("4")
