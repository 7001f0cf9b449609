"""Writes monthly solutions in the centres' formats, and reads our results back."""

import gzip

import numpy as np

from gravityviewer.base.paths import RESOURCES

BUNDLED = RESOURCES / "water/csr_rl06_2002_2007.npz"


def months_in(archive=BUNDLED):
    """Each solution's start, end, C and S, straight from the archive."""
    packed = dict(np.load(archive))
    c, s = (packed[f"base_{x}"] + packed["step"] * packed[f"delta_{x}"] for x in "cs")
    return list(zip(packed["start"].tolist(), packed["end"].tolist(), c, s, strict=True))


def _rows(c, s, degree):
    return zip(*(x.tolist() for x in np.tril_indices(degree + 1)), c.tolist(), s.tolist(), strict=False)


def write_gsm(folder, month, *, degree=30, centre="UTCSR", product="GSM", header=None):
    start, end, c, s = month
    last = (np.datetime64(end, "D") - 1).item()
    path = folder / f"{product}-2_{start:%Y%j}-{last:%Y%j}_GRAC_{centre}_B{'AB'[degree > 30]}01_0600.gz"
    header = header or f"FIRST  {path.stem} SHM\nEARTH 0.3986004415E+15 0.6378136300E+07\nSHM {degree} {degree} 1.00\n"
    tail = f"0.1000E-11 0.1000E-11 {start:%Y%m%d}.0000 {end:%Y%m%d}.0000 yynn"
    rows = "".join(f"GRCOF2 {n:4d} {m:4d} {a:18.11E} {b:18.11E} {tail}\n" for n, m, a, b in _rows(c, s, degree))
    folder.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress((header + rows).encode(), 1))
    return path


def write_gfc(path, month, name, *, degree=30, tide="zero_tide", radius=6378136.3, shift=0.0):
    _, _, c, s = month
    scale = (6378136.3 / radius) ** np.tril_indices(97)[0]
    c, s = (c + shift * (np.arange(len(c)) == 3)) * scale, s * scale
    head = f"modelname {name}\nearth_gravity_constant 3.986004415e14\nradius {radius}\nmax_degree {degree}\n"
    rows = "".join(f"gfc {n} {m} {a:.13e} {b:.13e}\n" for n, m, a, b in _rows(c, s, degree))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"product_type gravity_field\n{head}tide_system {tide}\nend_of_head\n{rows}")
    return path


def read_series(path):
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    return np.genfromtxt(lines, delimiter=",", names=True, dtype=None, encoding="utf-8")


def fitted(year, values):
    """The trend, the annual amplitude and the days from New Year to its peak."""
    angle = 2 * np.pi * year
    columns = [year**0, year - 2010, np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)]
    _, trend, a, b, _, _ = np.linalg.lstsq(np.transpose(columns), values)[0]
    return trend, np.hypot(a, b), np.arctan2(b, a) / (2 * np.pi) % 1 * 365.25
