"""The bound that all caches of results share."""

from weakref import WeakSet

import numpy as np
import pytest

from gravityviewer.base import cache
from gravityviewer.base.cache import MEGABYTE, Cache


@pytest.fixture(autouse=True)
def ten_megabytes_between_them(monkeypatch):
    monkeypatch.setattr(cache, "SHARED_MEGABYTES", 10)
    monkeypatch.setattr(cache, "_caches", WeakSet())


def block(megabytes):
    return np.zeros(megabytes * MEGABYTE, np.uint8)


def test_what_was_used_longest_ago_in_any_cache_goes_first():
    one, other = Cache(megabytes=9), Cache(megabytes=9)
    one.store("a", block(4))
    other.store("b", block(4))
    one.find("a")
    other.store("c", block(4))
    assert [found is not None for found in (one.find("a"), other.find("b"), other.find("c"))] == [True, False, True]


def test_files_and_the_newest_slow_result_are_not_pushed_out():
    files, slow, quick = Cache(megabytes=30, files=True), Cache(megabytes=9, slow=True), Cache(megabytes=30)
    files.store("model", block(20))
    slow.store("old", block(2))
    slow.store("new", block(3))
    for key in range(4):
        quick.store(key, block(8))
    assert [held.bytes // MEGABYTE for held in (files, slow, quick)] == [20, 3, 8]
    assert quick.find(3) is not None
