"""A least-recently-used cache with a bound in bytes, and a property that is computed once."""

import dataclasses
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

import numpy as np

T = TypeVar("T")
MEGABYTE = 2**20


def size_of(value: object) -> int:
    """Bytes held in the arrays of a value, through sequences, dictionaries and dataclasses."""
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, (float, int, str)):
        return 0
    if isinstance(value, dict):
        return size_of(list(value.values()))
    if isinstance(value, (tuple, list)):
        return sum(map(size_of, value))
    if dataclasses.is_dataclass(value):
        return sum(size_of(getattr(value, field.name)) for field in dataclasses.fields(value))
    return 0


class Cache:
    """Safe to share between threads. The newest ``at_least`` entries are kept even when they exceed the bound."""

    def __init__(self, *, megabytes: int, entries: int = 1024, at_least: int = 1) -> None:
        self._max_bytes, self._max_entries, self._at_least = megabytes * MEGABYTE, entries, at_least
        self._items: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()
        self.bytes = 0

    def find(self, key: Hashable) -> Any:
        """The stored value, or None."""
        with self._lock:
            if key not in self._items:
                return None
            self._items.move_to_end(key)
            return self._items[key][0]

    def store(self, key: Hashable, value: T) -> T:
        size = size_of(value)
        with self._lock:
            self.bytes += size - self._items.pop(key, (None, 0))[1]
            self._items[key] = (value, size)
            while len(self._items) > self._max_entries or (
                self.bytes > self._max_bytes and len(self._items) > self._at_least
            ):
                self.bytes -= self._items.popitem(last=False)[1][1]
        return value

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        found = self.find(key)
        return self.store(key, make()) if found is None else found

    def clear(self) -> None:
        with self._lock:
            self._items.clear()
            self.bytes = 0


class computed_once(Generic[T]):
    """Like ``functools.cached_property``, which on Python 3.11 takes one lock for all of a class's instances. With
    that, two threads that ask for properties in different orders can wait for each other for ever."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        return instance.__dict__.setdefault(self._compute.__name__, self._compute(instance))
