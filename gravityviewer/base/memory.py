"""Gives freed memory back to the system."""

import ctypes
import sys


def release_freed() -> None:
    """glibc keeps the gaps between arrays, which after a tour of the tabs add up to a fifth of the process."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
