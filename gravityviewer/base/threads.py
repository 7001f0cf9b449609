"""Spreads array work, which releases the GIL, over the processor's cores."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from typing import Any, TypeVar

from gravityviewer.base.progress import checkpoint

T = TypeVar("T")
R = TypeVar("R")

CORES = min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, 16)


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(CORES, thread_name_prefix="compute")


def in_parallel(work: Callable[[T], R], items: Sequence[T], message: str = "") -> Iterator[R]:
    """Results in order, with a checkpoint after each batch. ``work`` must not call this function."""
    if len(items) < 2 or CORES < 2:
        for item in items:
            checkpoint()
            yield work(item)
        return
    for start in range(0, len(items), CORES):
        checkpoint(start / len(items) if message else None, message)
        first, *others = items[start : start + CORES]
        futures = [_pool(os.getpid()).submit(work, item) for item in others]
        yield from [work(first), *(future.result() for future in futures)]


def switch_threads_quickly() -> None:
    """A thread that wants the GIL otherwise waits 5 ms for it, each time."""
    sys.setswitchinterval(0.0002)


@cache
def _blas() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def single_blas_thread() -> AbstractContextManager[Any]:
    """BLAS threads spin after their work is done, and would take the cores from the next transform."""
    return _blas().limit(limits=1, user_api="blas")
