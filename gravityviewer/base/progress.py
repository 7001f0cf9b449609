"""Lets long computations report progress and be cancelled without knowing who is watching."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[float | None, str], None]
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def checkpoint(fraction: float | None = None, message: str = "") -> None:
    """Mark a place between steps. The watcher may raise Cancelled here."""
    if watcher := _watcher.get():
        watcher(fraction, message)


@contextmanager
def quietly() -> Iterator[None]:
    """Inner steps can still be cancelled, but leave the outer progress as it stands."""
    outer = _watcher.get()
    with watched(lambda _fraction, _message: outer(None, "") if outer else None):
        yield


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
