"""The array type used in annotations, and small helpers for arrays."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def runs_of(counts: Array) -> tuple[Array, Array]:
    """For runs of these lengths laid end to end: each item's run, and its place in it."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


@contextmanager
def unbuffered() -> Iterator[None]:
    """NumPy copies a broadcast operand whose rows are shorter than its buffer, which doubles the time for long rows."""
    with np.errstate():
        np.setbufsize(256)
        yield
