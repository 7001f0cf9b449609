"""From starting the process to the first painted map."""

import compileall
import subprocess
import sys
import time
from statistics import median

import gravityviewer
from benchmarks.measure import duration, report

# The real entry point, with one line added to the painting of a map.
_SCRIPT = """
import os, sys
def hook(event, arguments):
    pane = sys.modules.get("gravityviewer.gui.panes.map_pane")
    if event == "import" and hasattr(pane, "MapPane") and not hasattr(pane, "hooked"):
        pane.hooked, paint = True, pane.paint_colour_bar
        pane.paint_colour_bar = lambda *given: (paint(*given), print(flush=True), os._exit(0))
sys.addaudithook(hook)
from gravityviewer.cli import main
main([])
"""


def run() -> None:
    compileall.compile_dir(gravityviewer.__path__[0], quiet=1)  # as pip does, and PYTHONDONTWRITEBYTECODE prevents
    times = []
    for _ in range(7):
        started = time.perf_counter()
        with subprocess.Popen([sys.executable, "-c", _SCRIPT], stdout=subprocess.PIPE) as process:
            if not process.stdout.readline():
                sys.exit("The window did not paint a map.")
            times.append(time.perf_counter() - started)
    report("Launch to the first map, all of EGM2008", duration(median(times)), "1.5 s", median(times) <= 1.5)
