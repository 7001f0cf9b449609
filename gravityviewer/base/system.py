"""Words that differ between Windows, macOS and Linux."""

import re
import sys


def with_own_keys(text: str) -> str:
    """Qt takes Ctrl to be a Mac's Command key."""
    return re.sub(r"\bCtrl\b\+?", "⌘", text) if sys.platform == "darwin" else text


def advice_on_writing(error: OSError, exists: bool) -> str:
    if sys.platform == "win32" and exists and isinstance(error, PermissionError):
        return "If it is open, close it in Excel or the program that has it, and try again."
    return "Choose a folder that exists, has room and is yours to write in."
