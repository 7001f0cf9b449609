"""Run the command line as ``python -m gravityviewer``."""

from gravityviewer.cli import main

main()
