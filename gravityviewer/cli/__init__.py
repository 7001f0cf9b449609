"""The command line. With no command, it starts the window."""

from gravityviewer.cli.group import main

__all__ = ["main"]
