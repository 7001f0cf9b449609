"""Tells a path on another computer by its text alone. Merely looking for such a file can hand over a password."""

import re

_LOCAL_DEVICE = re.compile(r"/[/?][?.]/[a-z]:")  # Windows's long form of a drive's path
_REMOTE = re.compile(r"(?:/[/?][?.]/(?:unc/)?|//+|/(?:net|afs|smb|network/servers)/+|[a-z]{2,}://)([^/]+)")


def host_of(path: str) -> str:
    """The computer in a UNC path, an automounted one or an address, on any system; empty for a local path."""
    text = path.replace("\\", "/").lower()
    match = None if _LOCAL_DEVICE.match(text) else _REMOTE.match(text)
    return match[1] if match else ""
