"""What Windows, macOS and ARM do otherwise, acted out on this system."""

import errno
import io
import os
import tempfile
import threading
import types

import llvmlite.binding as llvm
import pytest

import graphcodes
from graphcodes._cli.app import expanded
from graphcodes.codes.base import drafts
from graphcodes.codes.kernels.runtime.target import processor


@pytest.mark.parametrize("setting", [None, "NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES"])
def test_on_arm_no_name_switches_on_what_the_system_hides(setting, monkeypatch):
    features = types.SimpleNamespace(flatten=lambda: "+crc,+neon")
    monkeypatch.setattr(llvm, "get_process_triple", lambda: "aarch64-unknown-linux-gnu")
    monkeypatch.setattr(llvm, "get_host_cpu_name", lambda: "neoverse-v1")
    monkeypatch.setattr(llvm, "get_host_cpu_features", lambda: features)
    if setting:
        monkeypatch.setenv(setting, "a64fx" if setting.endswith("NAME") else "+sve,+neon")
    kept = {None: "+crc,+neon", "NUMBA_CPU_NAME": "", "NUMBA_CPU_FEATURES": "+neon"}
    assert processor() == ("generic", kept[setting])


def test_a_pipe_that_claims_to_be_seekable_is_read_once(tmp_path):
    class Pipe(io.FileIO):
        def seekable(self):
            return True

        def seek(self, *_):
            return 0

        tell = seek

    data, (reader, writer) = bytes(range(256)) * 999, os.pipe()

    def fill():
        with open(writer, "wb") as file:
            file.write(data)

    threading.Thread(target=fill, daemon=True).start()
    with Pipe(reader) as pipe:
        graphcodes.encode("c2", 3, data=pipe, shards=tmp_path / "set")
    graphcodes.decode(tmp_path / "set", data_out=tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == data


@pytest.mark.parametrize("line", ["export c2 5 -o locked/c.csv", "prove c2 5 -o locked/proofs"])
def test_a_folder_that_cannot_be_written_is_tried_once(line, cli, tmp_path, monkeypatch):
    tries, plain = [], os.open

    def refusing(path, *more, **named):
        if "locked" in os.fspath(path):
            tries.append(path)
            raise PermissionError(errno.EACCES, "Permission denied")
        return plain(path, *more, **named)

    (tmp_path / "locked").mkdir()
    monkeypatch.setattr(os, "open", refusing)
    monkeypatch.setattr(tempfile, "_os", None)  # it is what would try again
    status, _, errors = cli(line)
    assert (status, "Permission denied" in errors, len(tries)) == (2, True, 1)


def test_patterns_are_expanded_as_a_shell_would(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a2.json", "a1.json", "b.json", "1", "[1]x"):
        (tmp_path / name).touch()
    words = ["check", "a*.json", "?.json", "c*.json", "[1]", "[1]*", ""]
    assert expanded(words) == [
        "check",
        "a1.json",
        "a2.json",
        "b.json",
        "c*.json",
        "[1]",
        "[1]x",
        "",
    ]


@pytest.mark.parametrize(
    ("error", "calls"), [(0, ["full"]), (errno.ENOTSUP, ["full", "plain"]), (errno.EIO, None)]
)
def test_on_macos_a_write_is_flushed_to_the_disk(error, calls, monkeypatch):
    fcntl, made = pytest.importorskip("fcntl"), []

    def full(descriptor, request):
        made.append("full" if request == 51 else request)
        if error:
            raise OSError(error, os.strerror(error))

    monkeypatch.setattr(fcntl, "F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr(fcntl, "fcntl", full)
    monkeypatch.setattr(os, "fsync", lambda _: made.append("plain"))
    if calls is None:
        with pytest.raises(OSError, match="Input/output"):
            drafts.sync(3)
    else:
        drafts.sync(3)
        assert made == calls
