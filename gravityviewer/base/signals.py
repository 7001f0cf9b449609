"""Lets the program tidy up when it is told to end."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def on_termination(end: Callable[[int], object]) -> Iterator[None]:
    """Calls ``end`` with the signal's number. A signal that is ignored, as under nohup, stays ignored."""
    earlier = {}
    if threading.current_thread() is threading.main_thread():
        for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
            if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
                earlier[number] = signal.signal(number, lambda number, _frame: end(number))
    try:
        yield
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
