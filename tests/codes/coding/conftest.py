import os

import pytest

from graphcodes.codes.coding.shards import header
from tests.codes.coding.shard_sets import BLOCK, encoded


@pytest.fixture
def small_shards(monkeypatch):
    monkeypatch.setattr(header, "_BLOCK", BLOCK)
    monkeypatch.setattr(header, "_SHARD_BYTES", 4 * BLOCK)
    monkeypatch.setattr(os, "fsync", lambda descriptor: None)


@pytest.fixture
def folder(tmp_path, small_shards):
    return encoded(tmp_path / "set")
