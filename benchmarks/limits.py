"""The memory that the largest model and the finest figure need."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import report
from gravityviewer.base.limits import MAX_DEGREE


def write_simulated_model(path: Path) -> None:
    """With sigmas, in rows as long as a published model's."""
    chance = np.random.default_rng(0)
    with path.open("w") as file:
        file.write(f"earth_gravity_constant 3.986004415e14\nradius 6378136.3\nmax_degree {MAX_DEGREE}\nend_of_head\n")
        pool = [
            f"{c:19.12e} {s:19.12e} 1.0000e-14 1.0000e-14\n" for c, s in chance.normal(0, 1e-13, (MAX_DEGREE + 1, 2))
        ]
        file.write("gfc 2 0 -4.84165e-4 0 0 0\ngfc 2 1 0 0 0 0\ngfc 2 2 0 0 0 0\n")
        for n in range(3, MAX_DEGREE + 1):
            file.write("".join([f"gfc {n:5} {m:5} {pool[m]}" for m in range(n + 1)]))


def peak(job: str, *arguments: str) -> None:
    process = subprocess.Popen([sys.executable, "-m", "gravityviewer", *arguments], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{job} failed.")
    gigabytes = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
    report(job, f"{gigabytes:.1f} GB at the peak", "3 GB", gigabytes <= 3)


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        model, figure = Path(folder, "large.gfc"), f"{folder}/a.png"
        peak("A page-wide figure at 1400 dpi", "figure", "gem8", "--dpi", "1400", "-o", figure)
        peak("… of the 3-D globe", "figure", "gem8", "--dpi", "1400", "--exaggerate", "auto", "-o", figure)
        write_simulated_model(model)
        peak(f"Reading and mapping a simulated model of degree {MAX_DEGREE}", "figure", str(model), "-o", figure)
