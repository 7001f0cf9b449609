"""GeographicLib's pair of files: the text .egm and the binary .egm.cof."""

import re
import struct
from pathlib import PurePosixPath

import numpy as np

from gravityviewer.base.progress import checkpoint
from gravityviewer.formats.models.coefficients import Coefficients
from gravityviewer.formats.models.header import Header, Keys, checked_degree
from gravityviewer.formats.source import CUT_OFF, Source


def _is_binary_half(source: Source) -> bool:
    return bool(re.match(rb"[\w-]{8}..\0\0..\0\0", source.data[:16], re.S))


def detect(source: Source) -> bool:
    return source.data[:64].lstrip()[:5].upper() == b"EGMF-" or _is_binary_half(source)


def halves(source: Source) -> tuple[Source, Source]:
    name = PurePosixPath(source.member).name or source.path.name.removesuffix(".gz")
    if _is_binary_half(source):
        return source.companion(re.sub(r"(\.egm)?\.cof$", "", name, flags=re.I) + ".egm"), source
    return source, source.companion(f"{name}.cof")


def read(source: Source) -> tuple[Header, Coefficients]:
    text, binary = halves(source)
    keys = Keys(text, text.head)
    if binary.data[:8].decode("latin-1").lower() != keys.word("id"):
        raise binary.error(f"its ID is not the {keys.text('id')!r} of {text.path.name}. Get both files again.")
    if keys.word("normalization") not in ("", "full") or keys.word("byteorder") not in ("", "little"):
        raise text.error("only full normalisation and little-endian data are read. Get the standard files.")
    comments = " ".join(line.text for line in text.head).lower()
    header = Header(
        name=keys.text("name").upper() or source.name,
        gm=keys.number("modelmass"),
        radius=keys.number("modelradius"),
        scaling="4pi",
        citation=", ".join(filter(None, (keys.text("description"), keys.text("publisher")))),
    )
    if "tidefree" in comments:
        header.tide_system = "tide_free"
    return header, _coefficients(source, binary)


def _coefficients(source: Source, binary: Source) -> Coefficients:
    """The first set only: the second is a geoid correction, which is not part of the potential."""
    if len(binary.data) < 16:
        raise binary.error(f"it has no coefficients. {CUT_OFF}")
    degree, order = struct.unpack_from("<ii", binary.data[:16], 8)
    top = checked_degree(source, degree) or 0
    if not 0 <= order <= degree:
        raise binary.error(f"order {order} is above degree {degree}, or negative. Get the file again.")
    count = (order + 1) * (2 * degree - order + 2) - (degree + 1)
    if len(binary.data) < 16 + 8 * count:
        raise binary.error(f"it is too short for degree {degree}. {CUT_OFF}")
    whole = binary.data if isinstance(binary.data, bytes) else binary.data[: 16 + 8 * count]
    values = np.frombuffer(whole, "<f8", count, 16)
    if not np.isfinite(values).all():
        raise binary.error("a coefficient is not finite. Get the file again.")
    c, s = np.zeros((top + 1, top + 1)), np.zeros((top + 1, top + 1))
    start = 0
    for array, first in ((c, 0), (s, 1)):
        checkpoint(first / 2, f"Reading {binary.path.name}")
        for low in range(first, order + 1, 64):  # single columns would miss the processor's cache at every step
            present = np.arange(low, degree + 1) >= np.arange(low, min(low + 64, order + 1))[:, None]
            block, stop = np.zeros(present.shape), start + int(np.count_nonzero(present))
            block[present], start = values[start:stop], stop
            kept = array[low:, low : low + len(block)]
            kept[:] = block.T[: kept.shape[0], : kept.shape[1]]
    c[0, 0] = 1.0  # stored as 0
    return Coefficients(c, s)
