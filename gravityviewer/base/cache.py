"""A least-recently-used cache with a bound in bytes, and a property that is computed once."""

import dataclasses
import itertools
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, NamedTuple, TypeVar
from weakref import WeakSet

import numpy as np

T = TypeVar("T")
MEGABYTE = 2**20
SHARED_MEGABYTES = 280
_SMALL = 2**16  # bytes, which are not worth adding up all the caches for

_lock, _clock = threading.RLock(), itertools.count()


def size_of(value: object) -> int:
    """Bytes held in the arrays of a value, through sequences, dictionaries and dataclasses."""
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, dict):
        return size_of(list(value.values()))
    if isinstance(value, (tuple, list)):
        return sum([size_of(part) for part in value if not isinstance(part, (float, int, str))])
    if dataclasses.is_dataclass(value):
        return sum(size_of(getattr(value, field.name)) for field in dataclasses.fields(value))
    return 0


class _Entry(NamedTuple):
    value: Any
    size: int
    used: int  # on the clock of all caches


class Cache:
    """Safe to share between threads. The newest ``at_least`` entries are kept even when they exceed the bound.

    Results also share one bound, under which what was used longest ago in any cache goes first. That spares the
    newest entry of a ``slow`` cache. ``files`` that were read stand apart, or one large model would push out all else.
    """

    def __init__(
        self, *, megabytes: int, entries: int = 1024, at_least: int = 1, slow: bool = False, files: bool = False
    ) -> None:
        self._max_bytes, self._max_entries, self._at_least = megabytes * MEGABYTE, entries, at_least
        self._spared = at_least if slow or at_least > 1 else 0
        self._items: OrderedDict[Hashable, _Entry] = OrderedDict()
        self.bytes = 0
        if not files:
            with _lock:
                _caches.add(self)

    def find(self, key: Hashable) -> Any:
        """The stored value, or None."""
        with _lock:
            if (found := self._items.pop(key, None)) is None:
                return None
            self._items[key] = _Entry(found.value, found.size, next(_clock))
            return found.value

    def store(self, key: Hashable, value: T) -> T:
        size = size_of(value)
        with _lock:
            self.bytes += size - (earlier.size if (earlier := self._items.pop(key, None)) else 0)
            self._items[key] = _Entry(value, size, next(_clock))
            while len(self._items) > self._max_entries or (
                self.bytes > self._max_bytes and len(self._items) > self._at_least
            ):
                self._drop_oldest()
            while size > _SMALL and sum(cache.bytes for cache in _caches) > SHARED_MEGABYTES * MEGABYTE:
                others = [x for x in _caches if len(x._items) > max(x._spared, x is self) and x.bytes > _SMALL]
                if not others:
                    break
                min(others, key=lambda cache: next(iter(cache._items.values())).used)._drop_oldest()
        return value

    def _drop_oldest(self) -> None:
        self.bytes -= self._items.popitem(last=False)[1].size

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        found = self.find(key)
        return self.store(key, make()) if found is None else found

    def clear(self) -> None:
        with _lock:
            self._items.clear()
            self.bytes = 0


_caches = WeakSet[Cache]()


class computed_once(Generic[T]):
    """Like ``functools.cached_property``, which on Python 3.11 takes one lock for all of a class's instances. With
    that, two threads that ask for properties in different orders can wait for each other for ever."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        return instance.__dict__.setdefault(self._compute.__name__, self._compute(instance))
