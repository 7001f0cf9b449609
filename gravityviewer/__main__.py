"""Run the command line as ``python -m gravityviewer``, with or without a console."""

from gravityviewer.cli.group import windowed

windowed()
